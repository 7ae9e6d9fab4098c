"""A table of planned works."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from mincut_connector.files.records import Records, fold_name
from mincut_connector.files.side_tables.table_file import read_records
from mincut_connector.files.side_tables.times import is_zone, parse_times
from mincut_connector.files.tables import meanings
from mincut_connector.files.tables.numbers import is_gap
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn
from mincut_oracle.planning import Work

_TIMES = ("{}", "{}time", "{}datetime", "{}utc", "{}at", "{}sat", "{}date", "planned{}")
_STARTS = (*(form.format("start") for form in _TIMES), "begin", "from")
_ENDS = (*(form.format("end") for form in _TIMES), "finish", "until", "stop", "to")
_LINK_ENDS = (("a", "b"), ("from", "to"), ("source", "target"))
_LINK_IDS = ("linkid", "circuitid", "circuit", "assetid", "asset", "id")
_NO_END = ("", "tbd", "tba", "tbc", "open", "ongoing", "unknown", "indefinite", "untilfurthernotice", "ufn")
_HEADINGS = {
    "start": _STARTS,
    "end": _ENDS,
    "name": ("name", "work", "title", "ticket"),
    "link": ("link",),
    "node": ("node",),
    "group": ("group",),
}

Columns = dict[str, list[Any]]


def read_schedule(
    path: str | PathLike[str],
    *,
    resolve: Callable[[str], Hashable] = str,
    encoding: str | None = None,
    dates: str | None = None,
) -> list[Work]:
    """Read a table of works: ``start``, ``end``, an optional ``name``, and what is out, as in ``Work``.

    Parameters
    ----------
    path : delimited text or a workbook.
    resolve : turns the text of a node into its key.
    encoding : that of a file that is not Unicode.
    dates : "day-first" or "month-first", where dates such as 03/04/2026 leave doubt.

    Returns
    -------
    A ``Work`` for each row that is not cancelled, for ``planning.windows``. One without an end lasts on.

    Raises
    ------
    InputError : the file cannot be read, lacks a column, or has a time that is bad or in doubt.
    """
    records = _without_cancelled(read_records(Path(path), _is_header, encoding=encoding))
    columns, unused = _columns(records)
    columns["start"], columns["end"] = _times(records, columns, unused, dates)
    _warn_of_unused_columns(records, unused)
    works = (
        Work(**dict(zip(columns, cells, strict=True)), origin=records.where(row))
        for row, cells in enumerate(zip(*columns.values(), strict=True))
    )
    return with_keys(works, resolve)


def with_keys(works: Iterable[Work], resolve: Callable[[str], Hashable]) -> list[Work]:
    """Return the works with a key in the place of each node's text."""

    def resolved(work: Work) -> Work:
        try:
            a, b, node = (
                None if text is None else resolve(str(text)) for text in (work.a, work.b, work.node)
            )
        except InputError as error:
            raise type(error)(f"{work.origin}: {error}") from None
        return replace(work, a=a, b=b, node=node)

    return list(map(resolved, works))


def _without_cancelled(records: Records) -> Records:
    """Return the works that are to take place, and warn of the others."""
    for name, values in records.columns.items():
        if marks := meanings.cancelled_values(name, values):
            rows = [row for row, value in enumerate(values) if value in marks]
            warn(
                f"{records.where(rows[0])}: this work is left out, as its {name!r} is {marks[0]!r:.40}; "
                f"such works: {len(rows):,}"
            )
            return _without_cancelled(records.select([row for row, x in enumerate(values) if x not in marks]))
    return records


def _columns(records: Records) -> tuple[Columns, Columns]:
    """Return the cells for each field of a Work that the table has, and the table's other columns."""
    names = {fold_name(name): name for name in reversed(records.columns)}
    unused = dict(records.columns)

    def take(heading: str) -> list[Any]:
        return unused.pop(names.pop(heading))

    columns = {}
    for field, headings in _HEADINGS.items():
        if heading := next((heading for heading in headings if heading in names), None):
            columns[field] = take(heading)
    if ends := next((pair for pair in _LINK_ENDS if names.keys() >= set(pair)), None):
        columns |= {"a": take(ends[0]), "b": take(ends[1])}
    ids = next((heading for heading in _LINK_IDS if heading in names), None)
    if ids and columns.keys() <= {"start", "end", "name"}:
        columns["link"] = [id and f"id={id}" for id in take(ids)]
    if not {"start", "end"} <= columns.keys() or columns.keys() <= {"start", "end", "name"}:
        raise InputError(
            f"{records.file} needs a header with start, end, and what is out: a and b, link, node or group"
        )
    # Some exports keep a date and its time of day apart.
    for field in ("start", "end"):
        if f"{field}date" in names:
            pairs = zip(take(f"{field}date"), columns[field], strict=True)
            columns[field] = [" ".join(filter(None, pair)) for pair in pairs]
    return columns, unused


def _times(
    records: Records, columns: Columns, unused: Columns, dates: str | None
) -> tuple[list[Any], list[Any]]:
    """Return each work's start and end. The end is None for a work that lasts on."""
    records.require(columns["start"], "the work's start")
    zones = _zones(records, unused)
    cells = [(row, field) for row in range(records.count) for field in ("start", "end")]
    cells = [(row, field) for row, field in cells if field == "start" or _has_end(columns["end"][row])]
    parsed = parse_times(
        [columns[field][row] for row, field in cells],
        lambda place: records.where(cells[place][0]),
        dates,
        [zones[field][row] for row, field in cells],
    )
    times = dict(zip(cells, parsed, strict=True))
    starts, ends = ([times.get((row, field)) for row in range(records.count)] for field in ("start", "end"))
    if None in ends:
        first = records.where(ends.index(None))
        warn(f"{first}: this work has no end, so it lasts on; such works: {ends.count(None):,}")
    return starts, ends


def _has_end(cell: str | None) -> bool:
    return not (is_gap(cell or "") or fold_name(cell or "") in _NO_END)


def _zones(records: Records, unused: Columns) -> Columns:
    """Return the time zone of each start and of each end, from the columns that hold them."""
    found: Columns = {}
    for name, cells in unused.items():
        times = meanings.zone_column_of(name)
        # "Zone" may as well be a part of the network, and "offset" a distance along a link.
        is_vague = fold_name(name) in ("zone", "zoneid", "zonename", "offset")
        if times and (not is_vague or any(map(_is_surely_a_zone, set(cells)))):
            for row, cell in enumerate(cells):
                if cell and not is_zone(cell):
                    raise InputError(
                        f"{records.where(row)}: {cell!r:.60} in the column {name!r} is no time zone of one "
                        "meaning; write it like Europe/Berlin or +01:00"
                    )
            found.setdefault(times, cells)
    gaps = [None] * records.count
    zones = {field: found.get(field) or next(iter(found.values()), gaps) for field in ("start", "end")}
    headings = set(map(fold_name, records.columns.keys() - unused.keys()))
    return zones | {field: ["UTC"] * records.count for field in zones if found and f"{field}utc" in headings}


def _is_surely_a_zone(cell: str | None) -> bool:
    return cell is not None and not cell.isdecimal() and cell.upper() not in ("WEST", "Z") and is_zone(cell)


def _warn_of_unused_columns(records: Records, unused: Columns) -> None:
    """Warn of a column that says that more is out, or for longer, than the row's own fields do."""
    for name, values in unused.items():
        if meanings.extends_work(name, values):
            warn(
                f"{records.file}: the column {name!r} is not heeded, so each work takes place once, from its "
                "start up to its end; list each occurrence with its times"
            )
        elif meanings.counts_other_than_one(name, values):
            warn(
                f"{records.file}: the column {name!r} is not heeded, so a row takes out one of several "
                "parallel links; repeat the row for each"
            )
        elif fold_name(name) in _LINK_IDS and fold_name(name) != "id" and not _names_links(records):
            warn(f"{records.file}: the column {name!r} is not heeded; to take such links out, call it 'link'")


def _names_links(records: Records) -> bool:
    headings = set(map(fold_name, records.columns))
    return "link" in headings or any(headings >= set(pair) for pair in _LINK_ENDS)


def _is_header(cells: list[str]) -> bool:
    names = set(map(fold_name, cells))
    return not (names.isdisjoint(_STARTS) or names.isdisjoint(_ENDS))
