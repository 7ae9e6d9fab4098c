"""Deciding whether a table's first row is a header or a link, where its names do not tell."""

import re
from itertools import chain
from string import ascii_letters, digits

from mincut_connector.files.records import fold_name
from mincut_connector.files.tables.dialect import Layout
from mincut_connector.files.tables.headers import end_columns
from mincut_connector.files.tables.numbers import is_amount, is_number
from mincut_connector.files.tables.table import Table
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_MEASURES = re.compile(
    "cap(acity)?|weight|cost|length|distance|bandwidth|speed|value|rating|[mg]bps|mw|mva|km"
)
_NODE_WORDS = re.compile(
    "node|site|device|host|name|id|from|to|source|target|origin|destination|parent|child|neighbou?r|supplier"
)


def is_link_after_all(layout: Layout, header: list[str]) -> bool:
    """Return whether a row that looks like a header, such as ``host1,host2``, is a link."""
    (places, *_), rows = (
        end_columns(header),
        [cells for cells in map(layout.cells, layout.sample) if cells != header],
    )
    above = [cells for _, cells in layout.titles if len(cells) == len(header) and all(cells)]
    ends = {header[place] for place in places}
    has_values = any(map(is_number, header))
    names_a_node = any(not ends.isdisjoint(cells) for cells in rows + above)
    if end_columns(header, usual_only=True):
        others = [place for place in range(len(header)) if place not in places and header[place]]
        recurs = any(cells[place : place + 1] == [header[place]] for place in others for cells in rows)
        series = _series(*(header[place] for place in places))
        is_of_series = any(not series.isdisjoint(cells) for cells in rows + above)
        return (names_a_node and has_values) or (is_of_series and (has_values or recurs))
    return names_a_node or has_values or len(above) > 1 or not rows


def warn_of_doubtful_header(table: Table, places: tuple[int, int]) -> None:
    """Warn if the names of the end columns also look like keys of nodes."""
    if not table.header:
        return
    x, y = (table.header[place] for place in places)
    names = _series(x, y) | ({x, y} if len(table.header) == 2 else set())
    if not names or all(names.isdisjoint(table.columns[place]) for place in places):
        return
    others = [
        pair
        for place, pair in enumerate(zip(table.header, table.columns, strict=True))
        if place not in places
    ]
    if not any(cells and not is_amount(top) and is_number(cells[0]) for top, cells in others):
        warn(
            f"{table.file}, line {table.layout.first_line}: this is taken as the header, but names a node or "
            "looks as if it did; pass --header-line 0 if it is a link"
        )


def _series(x: str, y: str) -> set[str]:
    """Return the names that continue a pair such as node1 and node2, or Site A and Site B."""
    return {x[:-1] + last for last in digits + ascii_letters} if x[:-1] == y[:-1] != "" else set()


def classify_first_row(table: Table) -> None:
    """Make the first row the header if it surely is one.

    Warn if it may be one, and refuse if nothing tells.
    """
    if len(table.columns) > 2 and _has_verbs(*table.columns[:3]):
        raise InputError(
            f"{table.where(0)}: {table.columns[1][0]!r:.40} seems to be no node; "
            "number the columns of a link's ends, as in --ends 1,3"
        )
    first = table.row(0)
    x, y = first[:2]
    others = set(chain(table.columns[0][1:], table.columns[1][1:]))
    headings = _headings_of_numbers(table)
    is_apart = bool(others) and others.isdisjoint({x, y} | _series(x, y))
    if is_apart and not (is_number(x) and is_number(y)):
        if not headings or (len(first) > 2 and fold_name(x + y) not in ("ab", "uv")):
            raise InputError(
                f"{table.where(0)}: cannot tell whether {x!r:.40} and {y!r:.40} are column names or a link; "
                "name the columns of a link's ends with --ends FIRST,SECOND, or pass --header-line 0 if "
                "there is no header"
            )
        table.take_header()
    elif _is_surely_a_header(table, headings, others):
        _take_header(table, (0, 1))
    elif set(headings) - others or _may_be_no_link(table, others):
        _doubt_first_row(table, (0, 1))


def classify_first_row_by_places(table: Table, places: tuple[int, int]) -> None:
    """Make the first row the header if it looks like one, where ``--ends`` gave the columns by number."""
    ends = [table.columns[place][0] for place in places]
    others = {key for place in places for key in table.columns[place][1:]}
    is_apart = bool(others) and others.isdisjoint(ends) and not any(map(is_number, ends))
    has_headings = bool(set(_headings_of_numbers(table)) - others)
    if is_apart and has_headings:
        _take_header(table, places)
    elif is_apart or has_headings:
        _doubt_first_row(table, places)


def _take_header(table: Table, places: tuple[int, int]) -> None:
    x, y = (table.columns[place][0] for place in places)
    warn(f"{table.where(0)}: {x!r:.40} and {y!r:.40} are taken as column names; else pass --header-line 0")
    table.take_header()


def _doubt_first_row(table: Table, places: tuple[int, int]) -> None:
    x, y = (table.columns[place][0] for place in places)
    warn(
        f"{table.where(0)}: {x!r:.40} to {y!r:.40} is taken as a link, but may be a header; "
        f"pass --header-line {table.lines[0]} if it is one, or --header-line 0 if there is none"
    )


def _headings_of_numbers(table: Table) -> list[str]:
    """Return the words in the first row whose columns hold only numbers, or repeats of that word."""
    return [
        top
        for column in table.columns
        if not is_amount(top := column[0])
        and all(is_amount(cell) or cell == top for cell in column)
        and any(map(is_number, column))
    ]


def _is_surely_a_header(table: Table, headings: list[str], others: set[str]) -> bool:
    first = table.row(0)
    if any(_MEASURES.fullmatch(fold_name(word)) for word in headings if word not in first[:2]):
        return True
    # pandas numbers the columns that have no name.
    if first == list(map(str, range(len(first)))) and others and not any(map(is_number, others)):
        return True
    return headings[:2] == first[:2] and _stands_apart(table)


def _may_be_no_link(table: Table, others: set[str]) -> bool:
    """Return whether the first row could be a header or a line of counts."""
    first = table.row(0)
    x, y = first[:2]
    if is_number(x) and is_number(y):
        # Some edge lists begin with their numbers of nodes and of links.
        counts = str(len(table.lines) - 1) in first[1:3] and x.isdecimal() and float(x) >= len(others) > 2
        return counts or (bool(others) and not any(map(is_number, others)))
    usual = [word for word in (x, y) if _NODE_WORDS.fullmatch(fold_name(word))]
    is_repeated_header = len(others) > 2 and x in others and y in others and _stands_apart(table)
    return len(usual) == 2 or bool(others and set(usual) - others) or is_repeated_header


def _stands_apart(table: Table) -> bool:
    """Return whether the first two cells only ever occur side by side, as in a repeated header."""
    pair = table.columns[0][0], table.columns[1][0]
    return all(
        row == pair or (row[0] not in pair and row[1] not in pair)
        for row in zip(*table.columns[:2], strict=True)
    )


def _has_verbs(firsts: list[str], seconds: list[str], thirds: list[str]) -> bool:
    """Return whether the rows read like ``a -> b`` or ``a feeds b``."""
    if not any(map(str.isalnum, seconds[0])):
        return True
    return not is_number(thirds[0]) and set(firsts).isdisjoint(seconds) and not set(firsts).isdisjoint(thirds)
