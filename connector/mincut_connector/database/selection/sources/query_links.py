"""Turning the rows of a user's query into distinct links, with messages for the rows that are wrong."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

from neo4j.graph import Path

from mincut_connector.database.selection.nodes import Nodes
from mincut_connector.database.selection.scan import Columns
from mincut_oracle.errors import InputError


@dataclass(slots=True)
class QueryLink:
    """One link. ``parts`` are its elements as ``query_rows`` gives them, and ``rows`` those that name it."""

    a: int
    b: int
    parts: list[list[Any]]
    rows: list[int] = field(default_factory=list)
    is_matched_both_ways: bool = False

    @property
    def shape(self) -> Hashable:
        """A value that is equal for links which differ only in the directions of their relationships."""
        return frozenset((self.a, self.b, *(frozenset(ends or [id]) for id, ends, *_ in self.parts)))

    def between(self, nodes: Nodes) -> str:
        return f"between {nodes.columns['key'][self.a]!r} and {nodes.columns['key'][self.b]!r}"


def distinct_links(found: Columns, nodes: Nodes) -> tuple[list[QueryLink], int]:
    """Return the links, and the count of those with an end outside the selection.

    Rows with the same elements are one link.
    """
    links: dict[frozenset[tuple[str, bool]], QueryLink] = {}
    outside, number = set(), nodes.by_id
    for row, (x, y, listed) in enumerate(zip(found["a"], found["b"], found["link"], strict=True)):
        parts = _parts(x, y, listed, nodes)
        identity = frozenset(parts)
        if x not in number or y not in number:
            outside.add(identity)
            continue
        for inner in (id for id, is_node in parts if is_node and id in number):
            raise InputError(
                f"{_row(x, y, listed, nodes)} has the selected node {_node(inner, nodes)} in 'link'; "
                "a node is either selected or part of a link, and --node-where can leave it out"
            )
        ends = number[x], number[y]
        link = links.setdefault(identity, QueryLink(*ends, list(parts.values())))
        if sorted(ends) != sorted((link.a, link.b)):
            raise InputError(
                f"{_row(x, y, listed, nodes)} has the same 'link' as the row {link.between(nodes)}, "
                f"such as the element {listed[0][0]}; add to 'link' what tells the two apart"
            )
        link.rows.append(row)
        link.is_matched_both_ways |= ends != (link.a, link.b)
    _orient(links.values(), nodes.columns["key"])
    return list(links.values()), len(outside - links.keys())


def _parts(x: Any, y: Any, listed: list[list[Any]], nodes: Nodes) -> dict[tuple[str, bool], list[Any]]:
    """Return a row's elements but for its own ends, by their id and whether they are nodes."""
    if isinstance(x, str) and isinstance(y, str) and all(part[0] for part in listed):
        parts = {(part[0], not part[1]): part for part in listed if part[1] or part[0] not in (x, y)}
        if parts:
            return parts
    raise InputError(f"{_row(x, y, listed, nodes)} has {_fault(x, y, listed)}")


def _orient(links: Iterable[QueryLink], keys: list[Any]) -> None:
    """Give a direction to each link that was matched from both sides, so that it passes for no twin.

    All such links run from the lower key, but for one whose relationships mirror those of another.
    """
    first_way: dict[Hashable, list[list[str]]] = {}
    for link in links:
        if link.is_matched_both_ways:
            way = sorted(ends for _, ends, *_ in link.parts if ends)
            is_mirrored = bool(way) and first_way.setdefault(link.shape, way) != way
            link.a, link.b = sorted((link.a, link.b), key=keys.__getitem__, reverse=is_mirrored)


def _fault(x: Any, y: Any, parts: list[list[Any]]) -> str:
    """Return what is wrong with a row."""
    for name, end in (("a", x), ("b", y)):
        if end == [None]:
            return f"no end {name!r}: it is null"
        if not isinstance(end, str):
            return f"{end[0]!r:.60} in {name!r}, which must be a node"
    for wrong in (part[1] for part in parts if part[0] is None):
        shown = "a path (return its relationships)" if isinstance(wrong, Path) else f"{wrong!r:.60}"
        return f"{shown} in 'link', which must be a relationship, a node or a flat list of them"
    return "nothing in 'link' that stands for the link"


def _row(x: Any, y: Any, parts: list[list[Any]], nodes: Nodes) -> str:
    """Return the words by which a message names a row."""
    known = [f"{name} = {_node(end, nodes)}" for name, end in (("a", x), ("b", y)) if isinstance(end, str)]
    known = known or [f"the element {part[0]}" for part in parts[:1] if part[0]]
    return f"the --links query's row with {' and '.join(known)}" if known else "a row of the --links query"


def _node(id: str, nodes: Nodes) -> str:
    return repr(nodes.columns["key"][nodes.by_id[id]]) if id in nodes.by_id else id
