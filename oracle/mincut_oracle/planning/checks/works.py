"""Planned works: as users give them, and as the links that each takes out for a while."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from datetime import UTC, date, datetime, time
from decimal import Decimal
from functools import cache, cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_oracle.errors import InputError, InputWarning
from mincut_oracle.inputs.link_lookup import link_number
from mincut_oracle.planning.groups import groups_of, links_in_groups
from mincut_oracle.planning.links import links_named, require_alike
from mincut_oracle.runtime.arrays import Numbers, starts_of
from mincut_oracle.runtime.values import plain

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True, slots=True)
class Work:
    """Something that is out for a while. Works that share a name and both times count as one.

    Attributes
    ----------
    start, end : datetimes, dates, ISO 8601 text or plain numbers. The end is not part of the work.
    name : what results call it. By default that is what is out.
    a, b : the ends of a link that is out.
    link : the number of a link that is out. Beside ``a`` and ``b`` it says which of their links.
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
    """``order`` compares as time passes, which wall clocks do not when summer time ends."""

    order: Any
    given: Any


@dataclass
class Closure:
    """A work in the network's numbers. It takes out ``links``, and one link of each list of ``one_of``."""

    name: str
    start: Moment
    end: Moment
    links: list[int] = field(default_factory=list)
    one_of: list[list[int]] = field(default_factory=list)
    nodes: list[int] = field(default_factory=list)


def group_parts(group: Any) -> tuple[str, Any]:
    """A work's group as a column and a value.

    >>> group_parts("duct = A12"), group_parts("A12"), group_parts(("duct", 7))
    (('duct', 'A12'), ('group', 'A12'), ('duct', 7))
    """
    if isinstance(group, Mapping) and len(group) == 1:
        (group,) = group.items()
    if isinstance(group, str) and "=" in group:
        group = tuple(map(str.strip, group.split("=", 1)))
    return (group[0], group[1]) if isinstance(group, tuple) and len(group) == 2 else ("group", group)


def closures_of(analysis: Analysis, works: Iterable[Any]) -> list[Closure]:
    """The works that last any time at all, in the order given."""
    finder = _LinkFinder(analysis)
    closures: dict[Any, Closure] = {}
    first_of_kind: dict[str, str] = {}
    for place, work in enumerate(_as_works(works)):
        origin = work.origin or f"work {place}"
        try:
            start, end = (_moment(value, origin, first_of_kind) for value in (work.start, work.end))
            if end.order < start.order:
                raise InputError(f"it ends at {end.given}, before its start at {start.given}")
            name = _described(work) if work.name is None else str(work.name)
            identity = place if work.name is None else (name, start.order, end.order)
            finder.add(work, closures.setdefault(identity, Closure(name, start, end)))
        except InputError as error:
            raise type(error)(f"{origin}: {error}") from None
        if start.order == end.order:
            del closures[identity]
            message = f"{origin} ends as it starts, so nothing is out: the end is not part of a work"
            warnings.warn(message, InputWarning, stacklevel=3)
    return list(closures.values())


def _as_works(works: Any) -> Iterator[Work]:
    if isinstance(works, str | Mapping) or not isinstance(works, Iterable):
        raise InputError(f"works takes a list of Work, of mappings, or a DataFrame; not {works!r:.60}")
    names = [each.name for each in fields(Work)]
    for row in works.to_dict("records") if hasattr(works, "to_dict") else works:
        if isinstance(row, Mapping):
            cells = list(map(row.get, names))
        elif hasattr(row, "start") and hasattr(row, "end"):
            cells = [getattr(row, name, None) for name in names]
        else:
            raise InputError(
                f"a work is a Work, or a mapping with start, end and what is out; not {row!r:.60}"
            )
        yield Work(*map(_plain_cell, cells))


def _plain_cell(value: Any) -> Any:
    """A table with a gap in a column of integers makes floats of the rest."""
    value = plain(value)
    if isinstance(value, np.datetime64):
        return value.astype("datetime64[us]").item()
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return None if value == "" else value


def _moment(value: Any, origin: str, first_of_kind: dict[str, str]) -> Moment:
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
        raise InputError("it needs a start and an end" if value is None else f"{value!r:.60} is no time")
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


class _LinkFinder:
    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._network = analysis, analysis.network
        self._groups_of = cache(partial(groups_of, self._network))

    def add(self, work: Work, closure: Closure) -> None:
        """Put what the work takes out in the closure."""
        if (work.a is None) != (work.b is None):
            raise InputError("a link needs both its ends, a and b")
        if all(part is None for part in (work.a, work.link, work.node, work.group)):
            raise InputError("nothing is out: give a and b, link, node or group")
        if work.link is not None:
            link = self._numbered(work.link)
            closure.links.append(
                link if work.a is None else self._analysis.link_between(work.a, work.b, link)
            )
        elif work.a is not None:
            parallel = links_named(self._analysis, work.a, work.b)
            if len(parallel) > 1:
                require_alike(self._network, parallel)
            closure.one_of.append(parallel)
        if work.node is not None:
            node = self._network.keys.index(work.node)
            begin, links = self._links_by_node
            closure.nodes.append(node)
            closure.links += links[begin[node] : begin[node + 1]].tolist()
        if work.group is not None:
            name, values = group_parts(work.group)
            if name == "group" and name not in self._network.link_data:
                raise InputError(f"a group is written COLUMN=VALUE, such as duct=north; not {values!r:.60}")
            closure.links += links_in_groups(self._groups_of(name), name, values)

    def _numbered(self, link: Any) -> int:
        if not str(link).strip().removeprefix("-").isdecimal():
            raise InputError(
                f"link takes a link's number, not {link!r:.60}; for its id use a group, id={link}"
            )
        return link_number(int(link), self._network.link_count)

    @cached_property
    def _links_by_node(self) -> tuple[Numbers, Numbers]:
        ends = np.append(self._network.a, self._network.b)
        begin = starts_of(np.bincount(ends, minlength=self._network.node_count))
        return begin, np.tile(np.arange(self._network.link_count), 2)[np.argsort(ends)]
