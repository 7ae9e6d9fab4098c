"""Delimited text as columns: CSV, TSV and lists separated by whitespace."""

import csv
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from itertools import chain, repeat
from typing import Any

from mincut_connector.files.records import Records, fold_name
from mincut_connector.files.tables.dialect import COMMENT_MARKS, FILLED_LINE, Layout, find_layout
from mincut_connector.files.tables.headers import column_names
from mincut_connector.files.tables.separators import SPACES, without_remarks
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_RULE = re.compile(r":?[-=]{2,}:?")


@dataclass
class Table:
    """A table's trimmed cells by column, with "" for a gap. ``lines`` holds each row's line number."""

    file: str
    layout: Layout
    header: list[str] | None
    columns: list[list[str]]
    lines: list[int]

    def where(self, row: int) -> str:
        return f"{self.file}, line {self.lines[row]}"

    @property
    def names(self) -> list[str]:
        return column_names(self.header or [""] * len(self.columns))

    def row(self, row: int) -> list[str]:
        return [column[row] for column in self.columns]

    def take_header(self) -> None:
        """Make the first row the header."""
        self.header = [column.pop(0) for column in self.columns]
        del self.lines[0]
        _drop_repeated_headers(self, self.header)

    def drop_rows(self, rows: Collection[int]) -> None:
        if rows:
            self.columns = [[x for row, x in enumerate(cells) if row not in rows] for cells in self.columns]
            self.lines = [line for row, line in enumerate(self.lines) if row not in rows]

    def records(self) -> Records:
        """Return the table with None for a gap, and without the columns that have neither name nor value."""
        columns: dict[str, list[Any]] = {}
        for place, (name, cells) in enumerate(zip(self.names, self.columns, strict=True)):
            if all(cells):
                columns[name] = cells
            elif any(cells) or (self.header and self.header[place]):
                columns[name] = [cell or None for cell in cells]
        return Records(self.file, len(self.lines), columns, self.where, self.layout.separator == ";")

    def refuse_rows_among_titles(self, places: Collection[int]) -> None:
        """Refuse a line above the table that holds one of its keys, since it would be lost as a title."""
        titles = [(line, cells) for line, cells in self.layout.titles if len(cells) > max(places)]
        keys = {key for place in places for key in self.columns[place]} - {""} if titles else set()
        for line, cells in titles:
            if any(cells[place] in keys for place in places):
                raise InputError(
                    f"{self.file}, line {line}: this looks like a row, but the table seems to start "
                    f"at line {self.layout.first_line}; complete it, or put a header above it"
                )


def read_table(file: InputFile, is_header: Callable[[list[str]], bool]) -> Table:
    """Read the table below the first row that ``is_header`` accepts, or else a table without a header."""
    return parse_table(file, find_layout(file, is_header))


def parse_table(file: InputFile, layout: Layout) -> Table:
    """Read a table whose layout is known."""
    text = without_remarks(file.text) if layout.separator == SPACES else file.text
    try:
        table = _parse_padded(text, file.name, layout)
    except InputError as error:
        # The first single quote may stand below the lines that the layout was found from.
        if file.hints.quote is not None or layout.quote == "'" or f"{layout.separator}'" not in text:
            raise
        try:
            table = _parse_padded(text, file.name, replace(layout, quote="'"))
        except InputError:
            raise error from None
    if file.hints.quote is None and table.layout.quote == "'":
        warn(f"{file.name}: single quotes are taken to enclose cells; pass --quote none if they are text")
    return table


def _parse_padded(text: str, file: str, layout: Layout) -> Table:
    try:
        return _parse(text, file, layout)
    except _QuotingError:
        # Strict parsing catches an unclosed quote, but also objects to spaces after a closed one.
        padded = rf"({re.escape(layout.quote)}) +(?={re.escape(layout.separator)}|$)"
        return _parse(re.sub(padded, r"\1", text, flags=re.MULTILINE), file, layout)


class _QuotingError(InputError):
    pass


def _parse(text: str, file: str, layout: Layout) -> Table:
    skipped = layout.first_line - (layout.header is None)
    _check_size(text, skipped, file, layout)
    lines = text.rstrip("\n").split("\n")[skipped:]
    if layout.separator == SPACES:
        lines = list(map(str.strip, lines))
    columns = _plain_columns(lines, file, layout)
    if columns:
        numbers = list(range(skipped + 1, skipped + 1 + len(lines)))
    else:
        width = len(layout.header or ())
        # One flat list: a list for each of a million rows would keep the garbage collector busy.
        flat: list[str] = []
        numbers = []
        for number, cells in _rows(lines, skipped, file, layout):
            width = width or len(cells)
            if len(cells) != width:
                cells = _fit_to_width(cells, width, f"{file}, line {number}", layout)
            limits.check_cells(len(flat) + width, file)
            flat += cells
            numbers.append(number)
        columns = _as_columns(flat, width, file)
    table = Table(file, layout, layout.header, columns, numbers)
    if layout.header:
        _drop_repeated_headers(table, layout.header)
    return table


def _check_size(text: str, skipped: int, file: str, layout: Layout) -> None:
    """Refuse too large a table before it is split, as its cells take many times the room of its text."""
    if (text.count("\n") + 1 - skipped) * layout.width > limits.MOST_CELLS:
        limits.check_cells((sum(1 for _ in FILLED_LINE.finditer(text)) - skipped) * layout.width, file)


def _plain_columns(lines: list[str], file: str, layout: Layout) -> list[list[str]] | None:
    """Split a table quickly if it has no quote, comment, gap or uneven row. Otherwise return None."""
    separator = layout.separator
    widths = {count + 1 for count in set(map(str.count, lines, repeat(separator)))}
    # A quoted cell may hold any number of separators, but it has a limit of its own.
    limits.check(max(widths, default=0), limits.LONGEST_CELL, "separators in a line", file)
    if len(widths) != 1:
        return None
    joined = separator.join(lines)
    if any(mark in joined for mark in (layout.quote, separator * 2, *COMMENT_MARKS)):
        return None
    (width,) = widths
    limits.check_table(len(lines), width, file)
    columns = _as_columns(joined.split(separator), width, file)
    return columns if width == len(layout.header or columns) and all(columns[0]) else None


def _as_columns(cells: list[str], width: int, file: str) -> list[list[str]]:
    limits.check_table(0, width, file)
    return [list(map(str.strip, cells[place::width])) for place in range(width)]


def _rows(lines: list[str], skipped: int, file: str, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Yield the rows with their line numbers, but for empty rows and comments."""
    line = skipped + 1
    within_row = False

    def uncommented() -> Iterator[str]:
        # Decided line by line, as a quoted cell may hold a line that looks like a comment.
        nonlocal within_row
        for content in lines:
            if not within_row and content.lstrip()[:1] in COMMENT_MARKS and _is_comment(content, layout):
                content = ""
            within_row = True
            yield content + "\n"

    reader = csv.reader(
        uncommented(), delimiter=layout.separator, quotechar=layout.quote, skipinitialspace=True, strict=True
    )
    try:
        for cells in reader:
            if cells and (cells[0].strip() or "".join(cells).strip()):
                yield line, cells
            line, within_row = skipped + reader.line_num + 1, False
    except csv.Error as error:
        raise _QuotingError(f"{file}, line {line}: a quote is unclosed or misplaced ({error})") from None


def _is_comment(line: str, layout: Layout) -> bool:
    """Return whether a line that begins with a comment mark is a comment. ``#12,#13`` is a row."""
    if layout.separator == SPACES or layout.separator not in line:
        return True
    return line.strip().lstrip(COMMENT_MARKS)[:1] == " "


def _fit_to_width(cells: list[str], width: int, place: str, layout: Layout) -> list[str]:
    """Pad or trim a row to the table's width, or refuse it if a value would be lost."""
    # With no header to go by, rows of unequal length may be anything, such as adjacency lists.
    if "".join(cells[width:]).strip() or (len(cells) < width and layout.header is None):
        model = "the header" if layout.header else "the first row"
        advice = f"; put quotes around a value that holds {layout.separator!r}" if len(cells) > width else ""
        raise InputError(f"{place}: {model} has {width} cells, but this row has {len(cells)}{advice}")
    return cells[:width] + [""] * (width - len(cells))


def _drop_repeated_headers(table: Table, header: list[str]) -> None:
    """Remove repeats of the header, as paged exports have, and the rule that Markdown draws below it."""
    place, name = next(((place, name) for place, name in enumerate(header) if name), (0, ""))
    column = table.columns[place]
    spellings = {name, name.lower(), name.upper(), name.title()}
    suspects = [] if spellings.isdisjoint(column) else [row for row, x in enumerate(column) if x in spellings]
    # Letter case may differ, but not where the header could pass for a link between nodes a and b.
    same = fold_name if len(name) > 1 else str
    wanted = list(map(same, header))
    repeats = {row for row in suspects if list(map(same, table.row(row))) == wanted}
    # Under the header node1,node2 there may be a link between those nodes.
    if repeats and len(header) == 2 and sum(x in header for x in chain(*table.columns)) > 2 * len(repeats):
        repeats.clear()
    if column and _RULE.fullmatch(column[0]) and all(_RULE.fullmatch(x) for x in table.row(0) if x):
        repeats.add(0)
    table.drop_rows(repeats)
