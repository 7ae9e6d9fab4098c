"""A table of links, and which two of its columns are the ends."""

from collections import Counter
from collections.abc import Sequence

from mincut_connector.files.listing import Listing
from mincut_connector.files.records import find_column, fold_name
from mincut_connector.files.tables.dialect import COMMENT_MARKS, Layout, find_layout
from mincut_connector.files.tables.first_row import (
    classify_first_row,
    classify_first_row_by_places,
    is_link_after_all,
    warn_of_doubtful_header,
)
from mincut_connector.files.tables.headers import column_names, end_columns, id_space
from mincut_connector.files.tables.other_rows import drop_units_and_totals
from mincut_connector.files.tables.separators import may_be_spaced
from mincut_connector.files.tables.table import Table, parse_table
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_USUAL_FIRST_ENDS = frozenset(("source", "Source", "SOURCE", "from", "From", "FROM", "src", "target", "to"))


def link_layout(file: InputFile) -> Layout:
    """Return the layout of a table of links. Its header, if it has one, names a link's ends."""
    return file.parsed(_find_link_layout)


def read_link_table(file: InputFile) -> Listing:
    """Read a table of links.

    The ends are the columns that the hints name or number, else those with usual names, else the first two.
    """
    table, hints = parse_table(file, link_layout(file)), file.hints
    if not table.lines and not table.header:
        raise InputError(f"{file.name} holds only comments")
    if len(table.columns) < 2:
        raise file.fault(
            table.layout.first_line,
            "a link needs two columns, separated by commas, semicolons, tabs or spaces",
        )
    if hints.ends:
        places = _chosen_ends(table, hints.ends)
        if not table.header and hints.header_line is None:
            classify_first_row_by_places(table, places)
    elif table.header:
        places = _named_ends(table, table.header)
    else:
        places = 0, 1
        if hints.header_line is None:
            classify_first_row(table)
    if (
        not table.header
        and not hints.separator
        and may_be_spaced(table.layout.sample, table.layout.separator)
    ):
        warn(
            f"{file.name} is split at {table.layout.separator!r}; if that is in names, pass --separator space"
        )
    table.refuse_rows_among_titles(places)
    drop_units_and_totals(table, places)
    _refuse_doubtful_keys(table, places)
    if hints.header_line is None:
        warn_of_doubtful_header(table, places)
        _warn_of_other_headers(table, places)
    if hints.quote is None and table.layout.quote == '"' and "'" in file.text:
        _warn_of_single_quotes(table, places)
    return Listing.of(table.records(), *(table.names[place] for place in places))


def _find_link_layout(file: InputFile) -> Layout:
    ends = file.hints.ends
    if ends and not all(end.isdecimal() for end in ends):
        wanted = set(map(fold_name, ends))
        return find_layout(file, lambda cells: wanted <= set(map(fold_name, cells + column_names(cells))))
    layout = find_layout(file, lambda cells: bool(end_columns(cells)))
    if layout.header and file.hints.header_line is None and is_link_after_all(layout, layout.header):
        return find_layout(
            file, lambda cells: cells != layout.header and bool(end_columns(cells, usual_only=True))
        )
    return layout


def _chosen_ends(table: Table, ends: Sequence[str]) -> tuple[int, int]:
    if not all(end.isdecimal() for end in ends):
        if table.header is None:
            table.take_header()
        written = table.header or []
        names = written if set(ends) <= set(written) else table.names
        first, second = (names.index(find_column(names, end, table.file)) for end in ends)
        return first, second
    first, second = (int(end) - 1 for end in ends)
    if not 0 <= min(first, second) < max(first, second) < len(table.columns):
        raise InputError(
            f"--ends must number two of the {len(table.columns)} columns of {table.file}, from 1"
        )
    return first, second


def _named_ends(table: Table, header: list[str]) -> tuple[int, int]:
    pairs, place = end_columns(header), f"{table.file}, line {table.layout.first_line}"
    if len(pairs) > 1:
        choices = " or ".join(f"--ends {table.names[x]},{table.names[y]}" for x, y in pairs[:3])
        raise InputError(f"{place}: several columns could be a link's ends; pass {choices}")
    if not pairs and len(header) > 2:
        warn(f"{place}: {header[0]!r:.40} and {header[1]!r:.40} are taken as the ends; --ends names others")
    return pairs[0] if pairs else (0, 1)


def _warn_of_other_headers(table: Table, places: tuple[int, int]) -> None:
    """Warn of a row that looks like the header of a second table, as in files that were concatenated."""
    firsts, seconds = (table.columns[place] for place in places)
    for row in () if _USUAL_FIRST_ENDS.isdisjoint(firsts) else range(len(firsts)):
        if firsts[row] in _USUAL_FIRST_ENDS and end_columns([firsts[row], seconds[row]]):
            warn(f"{table.where(row)}: this is taken as a link, but may be the header of another table")
            return


def _warn_of_single_quotes(table: Table, places: tuple[int, int]) -> None:
    for row, keys in enumerate(zip(*(table.columns[place] for place in places), strict=True)):
        if any(len(key) > 2 and key[0] == key[-1] == "'" for key in keys):
            warn(f'{table.where(row)}: single quotes are taken as part of a key; else pass --quote "\'"')
            return


def _refuse_doubtful_keys(table: Table, places: tuple[int, int]) -> None:
    """Refuse a key that is in two ID spaces, or that may begin a comment."""
    firsts, seconds = (table.columns[place] for place in places)
    if table.header and len({id_space(table.header[place]) for place in places}) > 1:
        shared = set(firsts).intersection(seconds)
        if shared:
            raise InputError(
                f"{table.where(firsts.index(min(shared)))}: {min(shared)!r} is an id in two ID spaces, "
                "so it names two nodes; give the nodes distinct ids"
            )
    leftmost, marks = table.columns[0], tuple(COMMENT_MARKS)
    may_have_marks = 0 in places and any(mark in "".join(leftmost) for mark in marks)
    marked = [row for row, cell in enumerate(leftmost) if cell.startswith(marks)] if may_have_marks else []
    uses = Counter(firsts + seconds if marked else ())
    for row in marked:
        if leftmost[row][1:] in uses or uses[firsts[row]] == uses[seconds[row]] == 1:
            raise InputError(
                f"{table.where(row)}: {leftmost[row]!r:.60} may be a key or begin a comment; "
                "put a space after the mark to make it a comment, or rename the node"
            )
