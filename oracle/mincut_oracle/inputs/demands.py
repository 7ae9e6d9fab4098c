"""Users' demands and supplies, checked and made whole units of one power of ten."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.inputs.exact import FLOAT_DIGITS, as_text
from mincut_oracle.inputs.links import Columns
from mincut_oracle.inputs.nodes import NodeValues, node_values
from mincut_oracle.inputs.rules import MOST_DECIMALS, warn
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, frozen

UNLIMITED = -1
"""The supply of a source that can give any amount."""

DEMAND_LIMIT = 2**61
"""Demands, and supplies, must total fewer units than this."""

_Number = int | Decimal


class NodeAmounts(NamedTuple):
    """Each node's ``demand`` and ``supply`` in units of ``10 ** -decimals``. A supply may be UNLIMITED.

    ``links_limit`` is False for a network without capacities, whose links can carry any demand.
    """

    demand: Longs
    supply: Longs
    decimals: int
    links_limit: bool


class GivenAmounts(NamedTuple):
    """Demands and supplies as they were given, in units. A demand may be negative, and a gap is 0."""

    keys: Keys
    demand: Longs
    supply: Longs
    has_supply: Flags  # whether a supply was given at all, be it 0
    decimals: int

    @property
    def suppliers(self) -> Ints:
        """The nodes whose supply makes them sources."""
        return np.flatnonzero(self.supply).astype(np.int32)

    def with_sources(self, sources: Ints, links_limit: bool) -> NodeAmounts:
        """Return the amounts once the sources are known. Negative demands become supply, with a warning."""
        supply = self.supply.copy()
        supply[sources[~self.has_supply[sources]]] = UNLIMITED
        if len(idle := sources[supply[sources] == 0]):
            warn(
                f"the source {self.keys[idle.item(0)]!r} has a supply of 0, so it serves no demand; "
                f"leave its supply empty to make it unlimited. Such sources: {len(idle):,}"
            )
        if len(negative := np.flatnonzero(self.demand < 0)):
            first = negative.item(0)
            warn(
                f"the demand of node {self.keys[first]!r} is negative, "
                f"{from_units(self.demand.item(first), self.decimals)}, and counts as supply; "
                f"such nodes: {len(negative):,}"
            )
            supply[negative] -= self.demand[negative] * (supply[negative] != UNLIMITED)
        return NodeAmounts(frozen(self.demand.clip(min=0)), frozen(supply), self.decimals, links_limit)


def read_amounts(
    keys: Keys, node_data: Columns, demand: NodeValues, supply: NodeValues, tell: Callable[[str], None] = warn
) -> GivenAmounts:
    """Return demands and supplies in units. Each is a column's name, values by node, or None.

    Raises ``InputError``, which names the node or the column, for what is no amount or is too large.
    ``tell`` hears of any rounding.

    >>> read_amounts(Keys.of("sab"), {}, {"a": 0.7, "b": "2"}, {"s": 10})[1:3]
    (array([ 0,  7, 20]), array([100,   0,   0]))
    """
    demands, supplies = (
        _numbers(keys, node_data, demand, "demand"),
        _numbers(keys, node_data, supply, "supply"),
    )
    is_unlimited = np.array([type(value) is Decimal and value.is_infinite() for value in supplies], np.bool_)
    finite = [value or 0 for value in demands]
    finite += [
        0 if unlimited else value or 0 for value, unlimited in zip(supplies, is_unlimited, strict=True)
    ]

    def name(place: int) -> str:
        return f"the {'demand' if place < len(keys) else 'supply'} of node {keys[place % len(keys)]!r}"

    decimals = _decimals(finite, name, tell)
    scale = 10**decimals
    units = [value * scale if type(value) is int else round(Fraction(value) * scale) for value in finite]
    demand_units, supply_units = np.array(units, np.int64).reshape(2, len(keys))
    supply_units[is_unlimited] = UNLIMITED
    has_supply = np.array([value is not None for value in supplies], np.bool_)
    return GivenAmounts(keys, demand_units, supply_units, has_supply, decimals)


def _numbers(keys: Keys, node_data: Columns, given: NodeValues, role: str) -> list[_Number | None]:
    """Return each node's demand or supply as an exact number, or None for a gap."""
    if given is None:
        return [None] * len(keys)
    values = node_values(keys, node_data, given, {"demand": "demands", "supply": "supplies"}[role])
    numbers: list[_Number | None] = []
    for node, value in enumerate(values):
        try:
            numbers.append(_number(value, role))
        except ValueError as fault:
            column = f" in {given!r}" if isinstance(given, str) else ""
            raise InputError(f"the {role} of node {keys[node]!r}{column} is {fault}") from None
    return numbers


def _number(value: Any, role: str) -> _Number | None:
    """Return one value as a number. Raises a ``ValueError`` whose message completes "the demand is"."""
    if value is None or (type(value) is int and 0 <= value < DEMAND_LIMIT):
        return value
    if not (text := as_text(value).strip()):
        return None
    try:
        number = Decimal(text)
    except InvalidOperation:
        raise ValueError(f"not a number: {text!r:.60}") from None
    if number.is_nan():
        return None
    if number < 0 and role == "supply":
        raise ValueError(f"negative: {number!s:.60}")
    if number.is_infinite():
        if role == "demand":
            raise ValueError("infinite")
        return number
    if number.copy_abs() >= DEMAND_LIMIT:
        raise ValueError(f"too large: {number:.3e}; all must total less than 2^61")
    if number and _places(number) > MOST_DECIMALS:
        raise ValueError(f"finer than {MOST_DECIMALS} decimals")
    return int(number) if number == int(number) else number


def _decimals(numbers: list[_Number], name: Callable[[int], str], tell: Callable[[str], None]) -> int:
    """Return as few decimals as hold all numbers.

    Computed floats, which have 15 digits or more, rarely fit. They are rounded so that the total keeps 15.
    """
    fractions = {place: number for place, number in enumerate(numbers) if isinstance(number, Decimal)}
    places = {place: _places(number) for place, number in fractions.items()}
    finest = max(places, key=places.__getitem__, default=0)
    decimals = places.get(finest, 0)
    sizes = [-number if number < 0 else number for number in numbers]
    total = sum(sizes)
    if total * 10**decimals < DEMAND_LIMIT:
        return decimals

    is_computed = {
        place: len(number.as_tuple().digits) >= FLOAT_DIGITS for place, number in fractions.items()
    }
    written = max((places[place] for place in places if not is_computed[place]), default=0)
    if any(is_computed.values()) and total * 10**written >= DEMAND_LIMIT:
        written = 0  # among thousands of computed floats, some have fewer digits by chance
    rounded = max(written, FLOAT_DIGITS - 1 - math.floor(math.log10(total)))
    if total * 10**rounded >= DEMAND_LIMIT:
        largest = sizes.index(max(sizes))
        scaled = f" once scaled to the {decimals} decimals of {name(finest)}" if decimals else ""
        raise InputError(
            f"demands and supplies must total less than 2^61{scaled}; the largest is {name(largest)}"
        )
    tell(
        f"demands and supplies have too many digits to add up exactly, and were rounded to {rounded} "
        f"decimals: {name(finest)} is {numbers[finest]}"
    )
    return rounded


def _places(number: Decimal) -> int:
    """Return how many decimals a number other than 0 has, without its trailing zeros."""
    _, digits, exponent = number.as_tuple()
    trailing_zeros = next(count for count, digit in enumerate(reversed(digits)) if digit)
    return max(0, -int(exponent) - trailing_zeros)
