"""Reading capacities as exact decimal numbers."""

from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, NamedTuple

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.rules import MOST_DECIMALS, Rules
from mincut_oracle.runtime.values import plain

# A residual capacity reaches twice the total, and must fit 63 bits.
TOTAL_LIMIT = 2**62
# A float holds this many digits, so a number that has as many is taken for the result of arithmetic.
FLOAT_DIGITS = 15

LinkNamer = Callable[[int], str]


class Exact(NamedTuple):
    """``digits * 10 ** power``, with no trailing zero in the digits."""

    digits: int
    power: int

    @property
    def is_computed(self) -> bool:
        return self.power < 0 and self.digits >= 10 ** (FLOAT_DIGITS - 1)

    def units(self, decimals: int) -> int:
        """Return the number in units of these decimals, with a half rounded to the even one."""
        shift = self.power + decimals
        return int(self.digits * 10**shift if shift >= 0 else round(self.digits, shift) // 10**-shift)


def parse_all(
    values: list[Any], name_link: LinkNamer, rules: Rules | None, default: Exact | None
) -> list[Exact]:
    """Return each value as a number. One that is missing or infinite takes the default."""
    known: dict[str, Exact] = {}
    exact = []
    for link, value in enumerate(values):
        text = as_text(value)
        if text not in known:
            try:
                known[text] = _parse(text)
            except _NoAmountError as fault:
                if default is None:
                    way_out = (
                        f"; {rules.option('default_capacity')} says what such a link counts" if rules else ""
                    )
                    raise InputError(f"the capacity of {name_link(link)} is {fault}{way_out}") from None
                known[text] = default
            except ValueError as fault:
                raise InputError(f"the capacity of {name_link(link)} is {fault}") from None
        exact.append(known[text])
    return exact


def default_of(rules: Rules) -> Exact | None:
    """Return the default capacity as a number, or None if there is none."""
    if rules.default_capacity is None:
        return None
    try:
        return _parse(as_text(rules.default_capacity))
    except ValueError as fault:
        raise InputError(f"the default capacity is {fault}") from None


class _NoAmountError(ValueError):
    """A capacity that the default may stand in for."""


def as_text(value: Any) -> str:
    """Return a value as decimal text, which is empty for a gap."""
    if isinstance(value, Fraction) and 10**18 % value.denominator == 0:
        return f"{value.numerator * (10**18 // value.denominator)}e-18"
    if type(value) is int:  # str() refuses thousands of digits
        return str(Decimal(value))
    return str(value) if isinstance(value, str | float | Decimal) or plain(value) is not None else ""


def _parse(text: str) -> Exact:
    """Return a text as a number. Raises a ``ValueError`` whose message completes "the capacity is"."""
    if not text.strip():
        raise _NoAmountError("missing")
    try:
        number = Decimal(text)
    except InvalidOperation:
        raise ValueError(f"not a decimal number: {text!r:.60}") from None
    if number.is_nan():
        raise _NoAmountError("NaN")
    if number < 0:
        raise ValueError(f"negative: {number!s:.60}")
    if number.is_infinite():
        raise _NoAmountError("infinite")
    if not number:
        return Exact(0, 0)
    if number >= TOTAL_LIMIT:
        raise ValueError("too large: all capacities must total less than 2^62")
    _, digits, exponent = number.as_tuple()
    significant = "".join(map(str, digits)).rstrip("0")
    power = int(exponent) + len(digits) - len(significant)
    if power < -MOST_DECIMALS:
        raise ValueError(f"finer than {MOST_DECIMALS} decimals")
    return Exact(int(significant), power)
