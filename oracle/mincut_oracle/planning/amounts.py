"""Users' weights, costs and thresholds as exact numbers."""

import math
import operator
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from mincut_oracle.errors import InputError, did_you_mean
from mincut_oracle.inputs.capacities import TOTAL_LIMIT, from_units
from mincut_oracle.inputs.nodes import by_node
from mincut_oracle.network import Columns, Network
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers

Amount: TypeAlias = int | Decimal
Quantity: TypeAlias = int | float | Decimal | str
# The name of a column of node_data, a mapping or a Series by key, or a weight for each node in order.
WeightsLike: TypeAlias = str | Mapping[Hashable, Any] | Sequence[Any] | Numbers | None

# ``suggest`` adds up two gains, which can be twice the total weight. That must fit 63 bits.
_MOST_WEIGHT_DIGITS = 18
_MOST_DECIMALS = 400


def exact(value: Any, role: str) -> Amount:
    """Return ``value`` as an exact number of at least 0. A float means its shortest decimal form.

    >>> exact(0.7, "the cost"), exact("3", "the cost")
    (Decimal('0.7'), 3)
    """
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        raise InputError(f"{role} is not a number: {value!r:.60}") from None
    if not number.is_finite() or not 0 <= number < TOTAL_LIMIT:
        raise InputError(f"{role} must be at least 0 and below 2^62, not {value!s:.60}")
    if number.adjusted() < -_MOST_DECIMALS:
        raise InputError(f"{role} is finer than {_MOST_DECIMALS} decimals")
    return int(number) if number == int(number) else number


def positive_count(value: Any, role: str) -> int:
    """Return ``value`` if it is a whole number of at least 1. ``role`` names it in the error."""
    if not isinstance(value, int | np.integer) or value < 1:
        raise InputError(f"{role} must be a whole number of at least 1, not {value!r}")
    return operator.index(value)


def least_units(threshold: Quantity, decimals: int, role: str) -> int:
    """Return the fewest units that are not below the threshold."""
    return min(math.ceil(Fraction(exact(threshold, role)) * 10**decimals), TOTAL_LIMIT)


def below(levels: Longs, threshold: Quantity, decimals: int, role: str) -> Flags:
    """Return for each node whether its connectivity is below the threshold. A source's never is."""
    return (levels >= 0) & (levels < least_units(threshold, decimals, role))


def column(columns: Columns, name: str, elements: str) -> Sequence[Any]:
    """Return the column ``name``, which must have a value. ``elements`` is "node" or "link"."""
    if all(value is None for value in columns.get(name, ())):
        others = [other for other in columns if other != name]
        raise InputError(f"no {elements} has a value for {name!r}{did_you_mean(name, others)}")
    return columns[name]


@dataclass(frozen=True)
class Weights:
    """What each node counts for, in whole units of ``10 ** -decimals``, so that sums are exact."""

    units: Longs
    decimals: int = 0

    @classmethod
    def of(cls, network: Network, weights: WeightsLike) -> "Weights":
        """Read users' ``weights``. Without any each node counts 1; otherwise a gap counts 0."""
        if weights is None:
            return cls(np.ones(network.node_count, np.int64))
        given = column(network.node_data, weights, "node") if isinstance(weights, str) else weights
        numbers = (0 if value is None else value for value in by_node(network.keys, given, "weights"))
        values = [
            value if type(value) is int and value >= 0 else exact(value, f"the weight of {key!r}")
            for key, value in zip(network.keys, numbers, strict=True)
        ]
        total_digits = Decimal(sum(values)).adjusted() + 1
        if total_digits > _MOST_WEIGHT_DIGITS:
            raise InputError(f"the weights must total less than 10^{_MOST_WEIGHT_DIGITS}")
        fractions = (value.normalize() for value in values if isinstance(value, Decimal))
        needed = max((-int(value.as_tuple().exponent) for value in fractions), default=0)
        decimals = min(needed, _MOST_WEIGHT_DIGITS - total_digits)
        return cls(np.array([round(value * 10**decimals) for value in values], np.int64), decimals)

    def amount(self, units: int) -> Amount:
        return from_units(units, self.decimals)

    def total(self, nodes: Numbers) -> Amount:
        return self.amount(int(self.units[nodes].sum()))
