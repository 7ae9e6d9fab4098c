"""What lies between the selected nodes, for a user whose selection has found no links."""

import shlex
from collections import Counter
from typing import NamedTuple

from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.transport.connection import Database

# A sample tells the shape, and keeps the look quick on a graph of any size.
_MOST_WALKS = 500
_MOST_STEPS_FROM_A_NODE = 50
_LONGEST_WALK = 6
_MOST_SHAPES = 3


class _Step(NamedTuple):
    type: str
    is_forward: bool
    label: str

    def arrow(self) -> str:
        relationship = f"-[:{_plain(self.type)}]-"
        return f"{relationship}>" if self.is_forward else f"<{relationship}"


class _Walk(NamedTuple):
    label: str
    nodes: tuple[str, ...]
    steps: tuple[_Step, ...]

    @property
    def shape(self) -> str:
        return _node(self.label) + "".join(step.arrow() + _node(step.label) for step in self.steps)


def what_lies_between(database: Database, settings: Settings, starts: list[str]) -> str:
    """Describe the commonest shortest paths from the ``starts`` to other selected nodes, and give advice."""
    query = "UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id RETURN id, labels(n)"
    rows = database.rows(query, ids=starts[:_MOST_WALKS])
    walks = [_Walk(_label(labels, settings), (id,), ()) for id, labels in rows]
    neighbours: list[_Walk] = []
    for _ in range(_LONGEST_WALK):
        arrived, walks = _extended(database, settings, walks)
        if arrived:
            return f"Between the selected nodes lies {_shapes(arrived)}. {_advice(arrived, settings)}"
        neighbours = neighbours or walks
    if not neighbours:
        return "They have no relationship to any other node"
    return f"No other selected node was found within {_LONGEST_WALK} steps; they have {_shapes(neighbours)}"


def _extended(database: Database, settings: Settings, walks: list[_Walk]) -> tuple[list[_Walk], list[_Walk]]:
    """Extend the walks by a step. Return those that reach a selected node, and a sample of the rest."""
    query = f"""
        UNWIND $ids AS id MATCH (n) WHERE elementId(n) = id
        CALL {{ WITH n MATCH (n)-[r]-(m) RETURN r, m LIMIT {_MOST_STEPS_FROM_A_NODE} }}
        WITH id, [elementId(m), type(r), startNode(r) = n, labels(m), {settings.selects_node("m")}] AS step
        RETURN id, collect(step)"""
    ids = list({walk.nodes[-1] for walk in walks})
    steps = {row[0]: row[1] for row in database.rows(query, ids=ids, **settings.parameters)}
    arrived: list[_Walk] = []
    under_way: list[_Walk] = []
    for walk in walks:
        for id, type, is_forward, labels, is_selected in steps.get(walk.nodes[-1], ()):
            if id not in walk.nodes:
                step = _Step(type, is_forward, _label(labels, settings))
                longer = _Walk(walk.label, (*walk.nodes, id), (*walk.steps, step))
                (arrived if is_selected else under_way).append(longer)
    return arrived, under_way[:: 1 + len(under_way) // _MOST_WALKS]


def _shapes(walks: list[_Walk]) -> str:
    return ", or ".join(shape for shape, _ in Counter(w.shape for w in walks).most_common(_MOST_SHAPES))


def _advice(walks: list[_Walk], settings: Settings) -> str:
    """Return the option that would make these walks links."""
    if len(walks[0].steps) > 1:
        return "If that is a link, --links can say so: docs/schemas.md has a recipe for each shape"
    if types := sorted({walk.steps[0].type for walk in walks} - set(settings.relationships)):
        return f"If that is a link, pass --relationship {shlex.quote(types[0])}"
    return "Check the links' filter, their capacities and their orientation"


def _label(labels: list[str], settings: Settings) -> str:
    return min(set(labels).intersection(settings.labels) or labels, default="")


def _node(label: str) -> str:
    return f"(:{_plain(label)})" if label else "()"


def _plain(name: str) -> str:
    return name if name.isidentifier() else f"`{name.replace('`', '``')}`"
