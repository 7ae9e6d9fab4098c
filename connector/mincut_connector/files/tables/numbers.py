"""Numbers as people write them: with a decimal point or comma, and with their thousands grouped."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from mincut_connector.files.records import Records
from mincut_oracle import InputError

DECIMAL_MARKS = ("point", "comma")
_GROUP_MARKS = " '\u2019\xa0\u202f\u2009"


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    in_threes = rf"[1-9]\d{{0,2}}(?:[{other}{_GROUP_MARKS}]\d{{3}})+"
    in_lakhs = rf"[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}"
    whole = rf"(?:\d+|{in_threes}|{in_lakhs})"
    return re.compile(rf"[-+\u2212]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,4}})?")


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}
_TO_PLAIN = {
    "point": str.maketrans("\u2212", "-", "," + _GROUP_MARKS),
    "comma": str.maketrans(",\u2212", ".-", "." + _GROUP_MARKS),
}
_ZERO = re.compile(r"[-+]?(?:0+[.,]?0*|[.,]0+)(?:[eE][-+]?\d+)?")
GAPS = frozenset(("", "-", "na", "n/a", "#n/a", "nan", "null", "none", "\\n"))
_INFINITIES = frozenset(("inf", "+inf", "infinity", "+infinity", "infinite", "unlimited", "\u221e"))
# Longer runs of digits are no 64-bit integer, and int() refuses the very long ones.
_MOST_PLAIN_DIGITS = 18

Number = int | Decimal
UNLIMITED = Decimal("Infinity")


def simplest(number: Decimal) -> Number:
    """Return a computed number as an int if it is whole, and else without trailing zeros.

    >>> simplest(Decimal("1.2E+2")), simplest(Decimal("0.50"))
    (120, Decimal('0.5'))
    """
    return int(number) if number.is_finite() and number == number.to_integral_value() else number.normalize()


def is_number(text: str) -> bool:
    return any(grammar.fullmatch(text) for grammar in _GRAMMARS.values())


def is_gap(text: str) -> bool:
    return text.casefold() in GAPS


def is_infinite(text: str) -> bool:
    return text.casefold() in _INFINITIES


def is_amount(text: str) -> bool:
    """Return whether the text can stand in a column of capacities: a number, a gap or infinity."""
    return is_number(text) or is_gap(text) or is_infinite(text)


def is_zero(text: str) -> bool:
    """Return whether the text is a way to write 0.

    >>> is_zero("0"), is_zero("-0.00e+00"), is_zero("0.01")
    (True, True, False)
    """
    return text == "0" or bool(_ZERO.fullmatch(text))


def amounts(
    records: Records, column: str, role: str, decimal: str | None, *, is_limit: bool = False
) -> list[Number | None]:
    """Parse a column of numbers that may not be negative. With ``is_limit``, infinity becomes a gap."""
    values = records.columns[column]
    if is_limit and (endless := set(filter(is_infinite, set(map(str, values))))):
        values = [None if str(value) in endless else value for value in values]
    numbers = parse_numbers(values, records.where, role, decimal, has_semicolons=records.has_semicolons)
    for row, number in enumerate(numbers):
        if number is not None and number < 0:
            raise InputError(f"{records.where(row)}: the {role} is negative: {number}")
    return numbers


def parse_numbers(
    values: Sequence[Any],
    where: Callable[[int], str],
    role: str,
    decimal: str | None = None,
    *,
    has_semicolons: bool = False,
) -> list[Number | None]:
    """Parse exact numbers, with None for a gap. The column as a whole decides the decimal mark.

    >>> parse_numbers(["1,500", "2,25", "7", None], str, "cost")
    [Decimal('1.500'), Decimal('2.25'), 7, None]
    """
    if decimal not in (None, *DECIMAL_MARKS):
        raise InputError(f"decimal must be 'point' or 'comma', not {decimal!r}")
    if all(value is None or type(value) is int or _is_finite_decimal(value) for value in values):
        return list(values)
    texts = ["" if value is None else str(value).strip() for value in values]
    numbers: dict[str, Number | None] = {}
    marked = []
    for text in dict.fromkeys(texts):
        if text.isdecimal() and len(text) <= _MOST_PLAIN_DIGITS:
            numbers[text] = int(text)
        elif is_gap(text):
            numbers[text] = None
        else:
            marked.append(text)

    def refuse(text: str, fault: str) -> InputError:
        return InputError(f"{where(texts.index(text))}: the {role} {text!r:.60} {fault}")

    mark = decimal or _decimal_mark(marked, has_semicolons, refuse)
    for text in marked:
        if not _GRAMMARS[mark].fullmatch(text):
            raise refuse(text, f"is not a number{f' with a decimal {mark}' if is_number(text) else ''}")
        numbers[text] = Decimal(text.translate(_TO_PLAIN[mark]))
    return [numbers[text] for text in texts]


def _is_finite_decimal(value: Any) -> bool:
    return isinstance(value, Decimal) and value.is_finite()


def _decimal_mark(texts: list[str], has_semicolons: bool, refuse: Callable[[str, str], InputError]) -> str:
    doubtful = None
    for text in texts:
        fitting = [mark for mark, grammar in _GRAMMARS.items() if grammar.fullmatch(text)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting and ("," in text or ("." in text and has_semicolons)):
            doubtful = doubtful or text
    if doubtful:
        raise refuse(doubtful, "may have decimals or thousands: pass --decimal point or --decimal comma")
    return "point"
