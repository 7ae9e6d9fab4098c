"""Print results as a table, JSON or CSV on standard output, and notes on standard error.

Users' text is escaped, so that it can neither control a terminal nor be a formula in a spreadsheet.
"""

import csv
import json
import math
import re
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from enum import StrEnum
from itertools import chain, islice
from typing import Any


class OutputFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    GEOJSON = "geojson"

    @property
    def is_json(self) -> bool:
        """Whether a cell can hold objects and arrays."""
        return self in (OutputFormat.JSON, OutputFormat.GEOJSON)


Row = Sequence[Any]

# The exit code of a command that found what it was to guard against.
CHECK_FAILED = 1

# Control characters, line separators, overrides of the writing direction, and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
# Where spreadsheets separate by semicolons, a cell begins after each, even within our quotes.
_FORMULA_WITHIN = re.compile(r";(?=[=+\-@])")
_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
# A table takes its widths from its first rows, so that a long one can stream.
_ROWS_MEASURED = 2000
_MOST_SECONDS_MEASURING = 2
_WIDEST_PADDING = 60


def print_rows(columns: Sequence[str], rows: Iterable[Row], format: OutputFormat, *, empty: str = "") -> None:
    """Stream rows, each with one value for each column. ``empty`` is the note for a table with none.

    A value is text, a number, None, or a list or dict of values. In a table or CSV, a tuple is shown as
    a link or path (``a - b``) and a list with semicolons; in JSON both are arrays.
    """
    if format is OutputFormat.JSON:
        sys.stdout.writelines(_json_lines(columns, rows))
    elif format is OutputFormat.CSV:
        _print_csv(columns, rows)
    else:
        _print_table(columns, iter(rows), empty)


def note(message: str) -> None:
    """Print one line on standard error, after the results so far."""
    with suppress(OSError):
        sys.stdout.flush()
    print(printable(message), file=sys.stderr, flush=True)


def printable(text: str) -> str:
    r"""Return the text with its control characters escaped, so that a terminal only shows it.

    >>> print(printable("a\x1b[2J\n"))
    a\x1b[2J\n
    """
    return text if text.isprintable() else _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def as_text(value: Any) -> str:
    """Return a value as the text of a cell.

    >>> as_text([("a", "b"), ("b", "c")]), as_text(Decimal("1e-7")), as_text(None)
    ('a - b; b - c', '0.0000001', '')
    """
    if isinstance(value, str):
        return value
    if isinstance(value, tuple | list):
        return (" - " if isinstance(value, tuple) else "; ").join(map(as_text, value))
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, dict):
        return ", ".join(f"{name}: {as_text(item)}" for name, item in value.items())
    return "" if value is None or value == math.inf else str(value)


def rounded(value: float) -> Decimal:
    """Return a float to six digits, or to a whole number if it has more before the point.

    >>> [as_text(rounded(value)) for value in (40.0, 2 / 3, 1234567.8)]
    ['40', '0.666667', '1234568']
    """
    return Decimal(f"{value:.6g}" if abs(value) < 1e6 else f"{value:.0f}")


def as_json(value: Any) -> str:
    """Return a value as JSON, with every digit of a Decimal, and null for infinity.

    >>> print(as_json({"a": [Decimal("4.30"), math.inf]}))
    {"a": [4.30, null]}
    """
    if type(value) is int:
        return str(value)
    if isinstance(value, str) and value.isprintable():
        return _encode(value)
    if isinstance(value, Decimal):
        return as_text(value)
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(as_json, value))}]"
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{as_json(str(name))}: {as_json(item)}' for name, item in value.items())}}}"
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", _encode(value))


_encode = json.JSONEncoder(ensure_ascii=False, default=str).encode


def _json_lines(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    names = [as_json(column) for column in columns]
    before = "["
    for row in rows:
        members = ", ".join(f"{name}: {as_json(value)}" for name, value in zip(names, row, strict=True))
        yield f"{before}\n  {{{members}}}"
        before = ","
    yield "[]\n" if before == "[" else "\n]\n"


def _print_csv(columns: Sequence[str], rows: Iterable[Row]) -> None:
    def cell(value: Any) -> str:
        if _is_plain(value):
            return str(value)
        text = _FORMULA_WITHIN.sub(";'", as_text(value))
        if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
            text = f"'{text}"
        # A line feed is safe once quoted; any other control could reach a terminal through a pipe.
        return text if text.isprintable() else "\n".join(map(printable, text.split("\n")))

    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerows(map(cell, row) for row in chain([columns], rows))


def _print_table(columns: Sequence[str], rows: Iterator[Row], empty: str) -> None:
    first = _first_rows(rows)
    if not first and empty:
        note(empty)
        return
    places = range(len(columns))
    numeric = [any(isinstance(row[place], int | float | Decimal) for row in first) for place in places]
    widths = [
        min(_WIDEST_PADDING, max(_width(_shown(row[place])) for row in (columns, *first))) for place in places
    ]
    ascii_line = "  ".join(f"{{:{'>' if numeric[place] else '<'}{widths[place]}}}" for place in places)
    for row in chain([columns, ["-" * width for width in widths]], first, rows):
        cells = list(map(_shown, row))
        text = ascii_line.format(*cells)
        if not text.isascii():
            text = "  ".join(map(_padded, cells, widths, numeric))
        sys.stdout.write(text.rstrip() + "\n")


def _padded(text: str, width: int, to_the_right: bool) -> str:
    padding = " " * (width - _width(text))
    return padding + text if to_the_right else text + padding


def _first_rows(rows: Iterator[Row]) -> list[Row]:
    """Take the rows that set a table's column widths, but do not wait long for slow ones."""
    first, deadline = [], time.monotonic() + _MOST_SECONDS_MEASURING
    for row in islice(rows, _ROWS_MEASURED):
        first.append(row)
        if time.monotonic() > deadline:
            break
    return first


def _is_plain(value: Any) -> bool:
    """Return whether a value needs no escaping. Most do not, and a result can have millions."""
    return type(value) is int or (type(value) is str and value.isalnum())


def _shown(value: Any) -> str:
    if _is_plain(value):
        return str(value)
    if isinstance(value, float):
        return "source" if value == math.inf else as_text(rounded(value))
    return printable(as_text(value))


def _width(text: str) -> int:
    """Return how many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
