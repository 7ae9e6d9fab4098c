"""Exact capacities: whole numbers of units, where a unit is a power of ten."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.exact import FLOAT_DIGITS, Exact, LinkNamer, default_of, parse_all
from mincut_oracle.inputs.exact import TOTAL_LIMIT as TOTAL_LIMIT
from mincut_oracle.inputs.rules import MOST_DECIMALS, Rules
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.runtime.values import as_list

# A rounded total leaves room for the links that a plan adds.
_ROUNDED_TOTAL_DIGITS = 18


def to_units(
    capacities: Iterable[Any], name_link: LinkNamer, rules: Rules | None = None
) -> tuple[Longs, int]:
    """Return each capacity in units, and the number of decimals that makes all of them whole.

    With ``rules``, gaps take the default, and capacities are rounded on request or if nothing else fits.

    >>> to_units([0.7, 2, "1.25"], str)
    (array([ 70, 200, 125]), 2)
    >>> to_units([0.7, None, "1.26"], str, Rules(default_capacity=2, decimals=1))
    (array([ 7, 20, 13]), 1)
    """
    default = default_of(rules) if rules else None
    if _is_array_of_units(capacities):
        return np.array(capacities, np.int64), 0
    units, decimals = as_list(capacities, "capacity"), 0
    if not all(type(value) is int and value >= 0 for value in units):
        exact = parse_all(units, name_link, rules, default)
        units, decimals = _scaled(exact)
        if rules and rules.decimals is not None:
            units, decimals = _rounded_as_asked(exact, int(rules.decimals), name_link, rules)
        elif rules and decimals and sum(units) >= TOTAL_LIMIT:
            units, decimals = _rounded_to_fit(exact, name_link, rules) or (units, decimals)
    if sum(units) >= TOTAL_LIMIT:
        raise _too_large(units, decimals, name_link, rules)
    return np.array(units, np.int64), decimals


def from_units(units: int, decimals: int) -> int | Decimal:
    """Return the amount that users see.

    >>> from_units(43, 1), from_units(43, 0)
    (Decimal('4.3'), 43)
    """
    return Decimal(f"{units}e-{decimals}") if decimals else int(units)


def _is_array_of_units(values: Any) -> bool:
    """Return whether the values are an array of integers that surely fit, and so need no parsing.

    The margin covers the rounding of their sum.
    """
    whole = type(values) is np.ndarray and values.ndim == 1 and values.dtype.kind in "iu"
    return bool(whole and values.min(initial=0) >= 0 and values.sum(dtype=float) < TOTAL_LIMIT / 2)


def _scaled(exact: list[Exact], most_decimals: int = MOST_DECIMALS) -> tuple[list[int], int]:
    """Return the numbers in units, and as few decimals as hold them."""
    decimals = min(most_decimals, max(0, -min(number.power for number in exact)))
    units = [number.units(decimals) for number in exact]
    common, spare = math.gcd(10**decimals, *units), 0
    while common % 10 ** (spare + 1) == 0:
        spare += 1
    return [amount // 10**spare for amount in units] if spare else units, decimals - spare


def _vanished(exact: list[Exact], units: list[int]) -> list[int]:
    """Return the links whose capacity is not 0, but was rounded to 0."""
    return [link for link, number in enumerate(exact) if number.digits and not units[link]]


def _rounded_as_asked(
    exact: list[Exact], places: int, name_link: LinkNamer, rules: Rules
) -> tuple[list[int], int]:
    units, decimals = _scaled(exact, places)
    if vanished := _vanished(exact, units):
        rules.tell(
            f"rounded to {places} decimals, the capacity of {name_link(vanished[0])} is 0, "
            f"so it carries nothing; such links: {len(vanished):,}"
        )
    return units, decimals


def _rounded_to_fit(exact: list[Exact], name_link: LinkNamer, rules: Rules) -> tuple[list[int], int] | None:
    """Return units and decimals that fit, and tell of the rounding.

    Returns None if that would turn a capacity into 0 that was written out, and so is surely meant.
    """
    places = _fitting_places(exact)
    units, decimals = _scaled(exact, places)
    vanished = _vanished(exact, units)
    if sum(units) >= TOTAL_LIMIT or not all(exact[link].is_computed for link in vanished):
        return None
    link = vanished[0] if vanished else min(range(len(exact)), key=lambda link: exact[link].power)
    rules.tell(
        f"the capacities have too many digits to add up exactly, and were rounded to {places} decimals: "
        f"{name_link(link)} has {from_units(units[link], decimals)} for "
        f"{from_units(exact[link].digits, -exact[link].power)}; "
        f"pass {rules.option('decimals')} to choose the place"
    )
    return units, decimals


def _fitting_places(exact: list[Exact]) -> int:
    """Return as many decimals as fit, but none that hold only the noise of a float's last digits."""
    total = sum(number.digits * 10.0**number.power for number in exact)
    fitting = _ROUNDED_TOTAL_DIGITS - math.floor(math.log10(total or 1)) - 1
    sound = (FLOAT_DIGITS - len(str(number.digits)) - number.power for number in exact if number.is_computed)
    written = (-number.power for number in exact if not number.is_computed)
    return max(0, min(fitting, max([min(sound, default=0), *written])))


def _too_large(units: list[int], decimals: int, name_link: LinkNamer, rules: Rules | None) -> InputError:
    message = "all capacities must total less than 2^62"
    if decimals:
        finest = next(link for link, amount in enumerate(units) if amount % 10)
        way_out = f" with {rules.option('decimals')}" if rules else ""
        message += f" once scaled to the {decimals} decimals of {name_link(finest)}; round them{way_out}"
    return InputError(f"the capacity of {name_link(units.index(max(units)))} is too large: {message}")
