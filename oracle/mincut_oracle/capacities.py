"""Exact capacities: whole numbers of units, where a unit is a power of ten."""

from collections.abc import Callable, Iterable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import numpy as np

from mincut_oracle.arrays import Longs, Numbers
from mincut_oracle.errors import InputError

# A residual capacity reaches twice the total, and must fit 63 bits.
TOTAL_LIMIT = 2**62
_MOST_DECIMALS = 400


def to_units(capacities: Iterable[Any], name_link: Callable[[int], str]) -> tuple[Longs, int]:
    """Each capacity in units, and the number of decimals that makes all of them whole.

    >>> to_units([0.7, 2, "1.25"], str)
    (array([ 70, 200, 125]), 2)
    """
    if isinstance(capacities, np.ndarray) and _surely_units(capacities):
        return capacities.astype(np.int64), 0
    values = _plain_values(capacities)
    decimals, finest = 0, 0
    if not all(type(value) is int and value >= 0 for value in values):
        exact = [_parse(value, link, name_link) for link, value in enumerate(values)]
        finest = max(range(len(exact)), key=lambda link: -exact[link][1])
        decimals = max(0, -exact[finest][1])
        values = [digits * 10 ** (exponent + decimals) for digits, exponent in exact]
    if sum(values) >= TOTAL_LIMIT:
        largest = max(range(len(values)), key=values.__getitem__)
        scaling = f" once scaled to the {decimals} decimals of {name_link(finest)}; round them"
        raise InputError(
            f"the capacity of {name_link(largest)} is too large: "
            f"all capacities must total less than 2^62{scaling if decimals else ''}"
        )
    return np.array(values, np.int64), decimals


def from_units(units: int, decimals: int) -> int | Decimal:
    """The amount that users see.

    >>> from_units(43, 1), from_units(43, 0)
    (Decimal('4.3'), 43)
    """
    return Decimal(f"{units}e-{decimals}") if decimals else int(units)


def _surely_units(values: Numbers) -> bool:
    """A quick test that most arrays of integers pass. The margin covers the rounding of the sum."""
    whole = type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "iu"
    return bool(whole and values.min(initial=0) >= 0 and values.sum(dtype=float) < TOTAL_LIMIT / 2)


def _plain_values(capacities: Iterable[Any]) -> list[Any]:
    # tolist() would widen a float32 to a float64, which has another shortest form.
    if isinstance(capacities, np.ndarray) and capacities.dtype.kind != "f":
        return list(capacities.tolist())
    return list(capacities)


def _parse(value: Any, link: int, name_link: Callable[[int], str]) -> tuple[int, int]:
    """Digits and a power of ten, with no trailing zero in the digits."""

    def refuse(fault: str) -> InputError:
        return InputError(f"the capacity of {name_link(link)} is {fault}")

    if value is None or (isinstance(value, str) and not value.strip()):
        raise refuse("missing")
    if isinstance(value, Fraction) and 10**18 % value.denominator == 0:
        value = f"{value.numerator * (10**18 // value.denominator)}e-18"
    try:
        number = Decimal(str(value))
    except (InvalidOperation, ValueError):
        raise refuse(f"not a decimal number: {value!r:.60}") from None
    if not number.is_finite():
        raise refuse(f"{'NaN' if number.is_nan() else 'infinite'}")
    if number < 0:
        raise refuse(f"negative: {number}")
    if not number:
        return 0, 0
    if number >= TOTAL_LIMIT:
        raise refuse("too large: all capacities must total less than 2^62")
    _, digits, exponent = number.as_tuple()
    significant = "".join(map(str, digits)).rstrip("0")
    power = int(exponent) + len(digits) - len(significant)
    if power < -_MOST_DECIMALS:
        raise refuse(f"finer than {_MOST_DECIMALS} decimals")
    return int(significant), power
