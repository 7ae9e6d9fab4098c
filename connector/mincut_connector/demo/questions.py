"""The demo's questions, each in Cypher and in Python."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from mincut_oracle import Analysis, Outage


class Question(NamedTuple):
    """A question in words, in Cypher and in Python. ``rows`` computes its answer without Neo4j."""

    words: str
    columns: tuple[str, ...]
    cypher: str
    python: str
    rows: Callable[[Analysis], list[tuple[Any, ...]]]


def _link_outage(x: str, y: str) -> Question:
    return Question(
        f"If the link {x} - {y} fails, who loses, and how much?",
        ("site", "before", "after"),
        f"MATCH (:Site {{name: '{x}'}})-[r:LINK]-(:Site {{name: '{y}'}})\n"
        "CALL mincut.outage('backbone', r) YIELD node, before, after\n"
        "RETURN node.name AS site, before, after ORDER BY site",
        f"analysis.outage(links=analysis.links_between({x!r}, {y!r}))",
        lambda analysis: _changes(analysis.outage(links=analysis.links_between(x, y))),
    )


def _node_outage(town: str) -> Question:
    return Question(
        f"And if all of {town} fails?",
        ("site", "before", "after"),
        f"MATCH (n:Site {{name: '{town}'}})\n"
        "CALL mincut.outage('backbone', n) YIELD node, before, after\n"
        "RETURN node.name AS site, before, after ORDER BY site",
        f"analysis.outage(nodes=[{town!r}])",
        lambda analysis: _changes(analysis.outage(nodes=[town])),
    )


def _shortage(x: str, y: str) -> Question:
    def rows(analysis: Analysis) -> list[tuple[Any, ...]]:
        shortage = analysis.shortage(links=analysis.links_between(x, y))
        return sorted((town, shortage.demand(town), after) for town, after in shortage.items())

    return Question(
        f"When all towns draw at once and the link {x} - {y} fails, who goes without?",
        ("site", "demand", "after"),
        f"MATCH (:Site {{name: '{x}'}})-[r:LINK]-(:Site {{name: '{y}'}})\n"
        "CALL mincut.shortage('backbone', r) YIELD node, demand, after\n"
        "RETURN node.name AS site, demand, after ORDER BY site",
        f"analysis.shortage(links=analysis.links_between({x!r}, {y!r}))",
        rows,
    )


def _insertion(x: str, y: str) -> Question:
    return Question(
        f"If we add a link {x} - {y}, who gains?",
        ("site", "before"),
        f"MATCH (a:Site {{name: '{x}'}}), (b:Site {{name: '{y}'}})\n"
        "CALL mincut.insertion('backbone', a, b) YIELD node, connectivity\n"
        "RETURN node.name AS site, connectivity AS before ORDER BY site",
        f"analysis.insertion({x!r}, {y!r})",
        lambda analysis: sorted((town, analysis.connectivity(town)) for town in analysis.insertion(x, y)),
    )


def _changes(outage: Outage) -> list[tuple[Any, ...]]:
    return sorted((town, outage.before(town), after) for town, after in outage.items())


QUESTIONS = (
    _link_outage("Eindhoven", "Utrecht"),
    _node_outage("Breda"),
    _shortage("Tilburg", "Breda"),
    _insertion("Vlissingen", "Rotterdam"),
)
