"""Finding a table's separator, its quotes and its header, below whatever title and comments it has."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from mincut_connector.files.tables.separators import (
    SEPARATORS,
    SPACES,
    is_padding,
    likeliest_quote,
    likeliest_separator,
    split,
)
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile

COMMENT_MARKS = "#%"
FILLED_LINE = re.compile(r"^[^\S\n]*\S.*", re.MULTILINE)
_EXCEL_HINT = re.compile(r"""\"?sep=([^"'])"?[,;\t]*""", re.IGNORECASE)
_LINES_SEARCHED = 200
_LONGEST_HEADER = 300_000

Line = tuple[int, str]


@dataclass(frozen=True)
class Layout:
    """How a table is written: its separator, its quote and its header.

    ``first_line`` is the number of the header's line, or without a header that of the first row. ``titles``
    are the lines above it, and ``sample`` holds the first rows.
    """

    separator: str
    quote: str
    first_line: int
    header: list[str] | None
    titles: list[tuple[int, list[str]]]
    sample: list[str]

    @property
    def width(self) -> int:
        return len(self.header or self.cells(self.sample[0] if self.sample else ""))

    def cells(self, line: str) -> list[str]:
        return split(line, self.separator, self.quote)


def find_layout(file: InputFile, is_header: Callable[[list[str]], bool]) -> Layout:
    """Return the table's layout. Its header is the first row that ``is_header`` accepts, if there is one."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.LONGEST_CELL))
    hints = file.hints
    lines = _first_lines(file.text, hints.header_line or 1)
    if hints.header_line and (not lines or lines[0][0] != hints.header_line):
        raise file.fault(hints.header_line, "--header-line names this line, but it holds nothing")
    stated = hints.separator
    if lines and (hint := _EXCEL_HINT.fullmatch(lines[0][1])):
        lines, stated = lines[1:], stated or hint[1]
    rows = [(number, line) for number, line in lines if line.lstrip()[0] not in COMMENT_MARKS]

    def starting_at(number: int, separator: str, header: str | None) -> Layout:
        sample = [line for later, line in rows if later >= number + (header is not None)]
        quote = hints.quote or likeliest_quote(sample, separator)
        titles = [(above, split(line, separator, quote)) for above, line in rows if above < number]
        return Layout(
            separator, quote, number, split(header, separator, quote) if header else None, titles, sample
        )

    candidates = lines if hints.header_line is None else lines[: bool(hints.header_line)]
    # Any sentence splits at its spaces, so spaces are the last thing to try.
    for tried in [[stated]] if stated else [SEPARATORS, [SPACES]]:
        for number, line in candidates:
            bare = _strip_comment_mark(line)
            for separator in tried:
                cells = split(bare, separator, hints.quote)
                if len(cells) < 2 or is_padding(line, separator) or not is_header(cells):
                    continue
                below = next(
                    (split(row, separator, hints.quote) for later, row in rows if later > number), cells
                )
                if len(below) == len(cells) or (separator != SPACES and bare == line):
                    return starting_at(number, separator, bare)

    separator = stated or likeliest_separator([line for _, line in rows])
    if hints.header_line and lines:
        return starting_at(lines[0][0], separator, _strip_comment_mark(lines[0][1]))
    wide = (number for number, line in rows if sum(map(bool, split(line, separator, hints.quote))) > 1)
    return starting_at(next(wide, rows[0][0] if rows else 1), separator, None)


def _strip_comment_mark(line: str) -> str:
    """Return a header without its comment mark. A mark that is a cell of its own is a column's name."""
    return line.lstrip(COMMENT_MARKS) if line[1:2] not in SEPARATORS[1:] else line


def _first_lines(text: str, first: int) -> list[Line]:
    """Return the first lines that are not empty, with their numbers.

    Of long comments, only the start is kept.
    """
    lines: list[Line] = []
    number, position, rows = 1, 0, 0
    for match in islice(FILLED_LINE.finditer(text), first + 100 * _LINES_SEARCHED):
        number += text.count("\n", position, match.start())
        position = match.start()
        if number < first:
            continue
        line = text[position : min(match.end(), position + _LONGEST_HEADER)]
        is_row = line.lstrip()[:1] not in COMMENT_MARKS
        if is_row or (len(lines) < _LINES_SEARCHED and not line.isspace()):
            lines.append((number, line))
        rows += is_row
        if rows == _LINES_SEARCHED or (rows > 2 and sum(len(line) for _, line in lines) > _LONGEST_HEADER):
            break
    return lines
