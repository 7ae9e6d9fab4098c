"""Planned works: as users give them, and as the links and nodes that each takes out for a while."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.inputs.rules import warn
from mincut_oracle.planning.groups import Groups
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.values import plain

if TYPE_CHECKING:
    from mincut_oracle import Analysis

_ZONE_COLUMN = re.compile(r"time.?zone|utc.?offset|(^|[ _])tz($|[ _]|id|name|info)", re.IGNORECASE)


@result
class Work:
    """Something that is out for a while. Works that share a name and both times count as one.

    Attributes
    ----------
    start, end : datetimes, dates, ISO 8601 text or plain numbers. The end is not part of the work.
        A work whose end is None lasts on.
    name : what results call it. By default that is what is out.
    a, b : the ends of a link that is out.
    link : the number or the id of a link that is out. Beside ``a`` and ``b`` it says which of their links.
    node : a node that is out.
    group : "column=value" or ``(column, value)`` of ``link_data``. A bare value is of the column "group".
    origin : where it was read, for messages.
    """

    start: Any
    end: Any
    name: str | None = None
    a: Hashable = None
    b: Hashable = None
    link: int | str | None = None
    node: Hashable = None
    group: Any = None
    origin: str | None = field(default=None, compare=False, repr=False)


class Moment(NamedTuple):
    """A time as it was ``given``, and a value to ``order`` by that holds when summer time ends."""

    order: Any
    given: Any


@dataclass
class ScheduledWork:
    """A work in the network's numbers. It takes out ``failed``, and one link of each list in ``one_of``."""

    name: str
    start: Moment
    end: Moment | None
    failed: FailureSet = field(default_factory=FailureSet.of)
    one_of: list[list[int]] = field(default_factory=list)


def group_parts(group: Any) -> tuple[str, Any]:
    """Return a work's group as a column and a value.

    >>> group_parts("duct = A12"), group_parts("A12"), group_parts(("duct", 7))
    (('duct', 'A12'), ('group', 'A12'), ('duct', 7))
    """
    if isinstance(group, Mapping) and len(group) == 1:
        (group,) = group.items()
    if isinstance(group, str) and "=" in group:
        group = tuple(map(str.strip, group.split("=", 1)))
    return (group[0], group[1]) if isinstance(group, tuple) and len(group) == 2 else ("group", group)


def read_works(analysis: Analysis, works: Iterable[Any], node_groups: Iterable[str]) -> list[ScheduledWork]:
    """Return the works that last any time at all, in the order given."""
    groups = Groups(analysis.network, node_groups)
    schedule: dict[Any, ScheduledWork] = {}
    first_of_kind: dict[str, str] = {}
    for position, work in enumerate(_as_works(works)):
        origin = work.origin or f"work {position}"
        try:
            start = _moment(work.start, origin, first_of_kind)
            end = None if work.end is None else _moment(work.end, origin, first_of_kind)
            if end and end.order < start.order:
                raise InputError(f"it ends at {end.given}, before its start at {start.given}")
            name = _described(work) if work.name is None else str(work.name)
            identity = position if work.name is None else (name, start.order, end and end.order)
            _add_failures(
                analysis, groups, work, schedule.setdefault(identity, ScheduledWork(name, start, end))
            )
        except InputError as error:
            raise type(error)(f"{origin}: {error}") from None
        if end and start.order == end.order:
            del schedule[identity]
            warn(f"{origin} ends as it starts, so nothing is out: the end is not part of a work")
    return list(schedule.values())


def _as_works(works: Any) -> Iterator[Work]:
    if isinstance(works, str | Mapping) or not isinstance(works, Iterable):
        raise InputError(f"works takes a list of Work, of mappings, or a DataFrame; not {works!r:.60}")
    names = [each.name for each in fields(Work)]
    columns: set[Any] = set()
    for position, row in enumerate(works.to_dict("records") if hasattr(works, "to_dict") else works):
        if isinstance(row, Mapping):
            if "end" not in row:
                raise InputError(
                    f"work {position}: it needs a start and an end, which is None if it lasts on"
                )
            cells = list(map(row.get, names))
        elif hasattr(row, "start") and hasattr(row, "end"):
            cells = [getattr(row, name, None) for name in names]
        else:
            raise InputError(
                f"a work is a Work, or a mapping with start, end and what is out; not {row!r:.60}"
            )
        columns.update(row if isinstance(row, Mapping) else getattr(row, "_fields", ()))
        yield Work(*map(_plain_cell, cells))
    for column in sorted(filter(_ZONE_COLUMN.search, map(str, columns))):
        warn(
            f"the column {column!r} is not heeded, so overlaps may be missed; put the zones in the times "
            "themselves, or read the table with mincut_connector.files.read_schedule"
        )


def _plain_cell(value: Any) -> Any:
    """Return a cell as a plain value. A whole float becomes an int, as a gap makes floats of a column."""
    value = plain(value)
    if isinstance(value, np.datetime64):
        return value.astype("datetime64[us]").item()
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return None if value == "" else value


def _moment(value: Any, origin: str, first_of_kind: dict[str, str]) -> Moment:
    """Read a time. Kinds of time may not be mixed, so ``first_of_kind`` notes where each was seen."""
    if isinstance(value, str):
        try:
            value = datetime.fromisoformat(value.strip())
        except ValueError:
            raise InputError(f"{value!r:.60} is no ISO 8601 time, such as 2026-03-01 22:00") from None
    if isinstance(value, datetime):
        is_local = value.utcoffset() is None
        kind = "a time without an offset" if is_local else "a time with an offset"
        order: Any = value if is_local else value.astimezone(UTC)
    elif isinstance(value, date):
        kind, order = "a time without an offset", datetime.combine(value, time())
    elif isinstance(value, int | float | Decimal):
        kind, order = "a number", value
    else:
        raise InputError("it needs a start" if value is None else f"{value!r:.60} is no time")
    first_of_kind.setdefault(kind, origin)
    for other, there in first_of_kind.items():
        if other != kind:
            raise InputError(f"{value} is {kind}, but {there} has {other}; they cannot be put in order")
    return Moment(order, value)


def _described(work: Work) -> str:
    parts = (
        work.a is not None and f"{work.a} - {work.b}",
        work.link is not None and f"link {work.link}",
        work.node is not None and f"node {work.node}",
        work.group is not None and "{}={}".format(*group_parts(work.group)),
    )
    return ", ".join(part for part in parts if part)


def _add_failures(analysis: Analysis, groups: Groups, work: Work, scheduled: ScheduledWork) -> None:
    """Add what the ``work`` takes out to the ``scheduled`` one."""
    network, failed = analysis.network, [scheduled.failed]
    if (work.a is None) != (work.b is None):
        raise InputError("a link needs both its ends, a and b")
    if all(part is None for part in (work.a, work.link, work.node, work.group)):
        raise InputError("nothing is out: give a and b, link, node or group")
    if work.link is not None:
        link = network.link_typed(work.link) if isinstance(work.link, str) else network.link_number(work.link)
        failed.append(
            FailureSet.of([link if work.a is None else analysis.link_between(work.a, work.b, link)])
        )
    elif work.a is not None:
        parallel = analysis.links_named(work.a, work.b)
        network.link_among(parallel)  # raises unless it does not matter which is meant
        scheduled.one_of.append(parallel)
    if work.node is not None:
        failed.append(FailureSet.of(nodes=[network.keys.index(work.node)]))
    if work.group is not None:
        name, values = group_parts(work.group)
        if name == "group" and name not in (*network.link_data, *network.node_data):
            raise InputError(f"a group is written COLUMN=VALUE, such as duct=north; not {values!r:.60}")
        failed.append(groups.named(name, values))
    scheduled.failed = FailureSet.union(failed)
