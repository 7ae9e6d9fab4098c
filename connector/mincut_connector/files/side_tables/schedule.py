"""A table of planned works."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from mincut_connector.files.records import Records, fold_name
from mincut_connector.files.side_tables.table_file import read_records
from mincut_connector.files.side_tables.times import parse_times
from mincut_oracle import InputError
from mincut_oracle.planning import Work

_TIMES = ("{}", "{}time", "{}datetime", "{}utc", "{}at", "{}sat", "{}date", "planned{}")
_STARTS = (*(form.format("start") for form in _TIMES), "begin", "from")
_ENDS = (*(form.format("end") for form in _TIMES), "finish", "until", "stop", "to")
_LINK_ENDS = (("a", "b"), ("from", "to"), ("source", "target"))
_HEADINGS = {
    "start": _STARTS,
    "end": _ENDS,
    "name": ("name", "work", "title", "ticket"),
    "link": ("link",),
    "node": ("node",),
    "group": ("group",),
}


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
    A ``Work`` for each row, for ``planning.windows``.

    Raises
    ------
    InputError : the file cannot be read, lacks a column, or has a time that is missing, bad or in doubt.
    """
    records = read_records(Path(path), _is_header, encoding=encoding)
    columns = _columns(records)
    texts = [str(cell or "") for pair in zip(columns["start"], columns["end"], strict=True) for cell in pair]
    if "" in texts:
        row, is_end = divmod(texts.index(""), 2)
        raise InputError(f"{records.where(row)}: the work's {'end' if is_end else 'start'} is missing")
    times = parse_times(texts, lambda place: records.where(place // 2), dates)
    columns |= {"start": times[::2], "end": times[1::2]}
    works = (
        Work(**dict(zip(columns, cells, strict=True)), origin=records.where(row))
        for row, cells in enumerate(zip(*columns.values(), strict=True))
    )
    return with_keys(works, resolve)


def with_keys(works: Iterable[Work], resolve: Callable[[str], Hashable]) -> list[Work]:
    """The works, with a key in the place of each node's text."""

    def resolved(work: Work) -> Work:
        try:
            a, b, node = (
                None if text is None else resolve(str(text)) for text in (work.a, work.b, work.node)
            )
        except InputError as error:
            raise type(error)(f"{work.origin}: {error}") from None
        return replace(work, a=a, b=b, node=node)

    return list(map(resolved, works))


def _columns(records: Records) -> dict[str, list[Any]]:
    """The cells for each field of a Work that the table has."""
    unused = {fold_name(name): cells for name, cells in reversed(records.columns.items())}
    columns = {}
    for field, headings in _HEADINGS.items():
        if heading := next((heading for heading in headings if heading in unused), None):
            columns[field] = unused.pop(heading)
    if ends := next((pair for pair in _LINK_ENDS if unused.keys() >= set(pair)), None):
        columns |= {"a": unused[ends[0]], "b": unused[ends[1]]}
    if not {"start", "end"} <= columns.keys() or columns.keys() <= {"start", "end", "name"}:
        raise InputError(
            f"{records.file} needs a header with start, end, and what is out: a and b, link, node or group"
        )
    # Some exports keep a date and its time of day apart.
    for field in ("start", "end"):
        if days := unused.get(f"{field}date"):
            columns[field] = [
                f"{day or ''} {cell or ''}".strip() for day, cell in zip(days, columns[field], strict=True)
            ]
    return columns


def _is_header(cells: list[str]) -> bool:
    names = set(map(fold_name, cells))
    return not (names.isdisjoint(_STARTS) or names.isdisjoint(_ENDS))
