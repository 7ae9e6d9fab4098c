"""The residual graph, with an undo log so that a failure costs only what it touches."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime.arrays import Ints, Longs, starts_of
from mincut_oracle.tables import Records, copied, lone_record, record_type, records, scratch

SERVED, SHORT = 1.0, 0.0
"""The two values of a vertex's ``share`` under a maximum flow.

The *short region* holds every deficit and no excess, and no residual arc enters it.
"""

EXCESS, DEFICIT = 1, -1
"""The sign of a balance. An excess moves along residual arcs, and a deficit against them."""

# A vertex with more edges than this is a hub. Searches try the arcs to hubs first.
_HUB_DEGREE = 64

VERTEX = record_type(
    begin="u4",  # its arcs are begin..end
    end="u4",
    seen="i8",  # the stamp of the last search that reached it
    share="f8",  # the fraction of their demands that it and its equals get, or just SERVED or SHORT
    balance="i8",
    consumed="i8",  # what it is meant to consume
    distance="i8",  # from a spare supply with nothing out, if that is to guide the searches
    saved="i8",  # the last epoch in which it was written to the undo log
)
ARC = record_type(
    head="u4",
    twin="u4",
    outward="i8",  # its residual capacity
    inward="i8",  # that of its twin
    saved="i8",
)
STATE = record_type(
    stamp="i8",
    epoch="i8",  # counts the checkpoints; nothing is logged before the first
    vertices_saved="i8",
    arcs_saved="i8",
    steps="i8",  # arcs looked at, for the budget
)
SAVED_VERTEX = record_type(vertex="i8", share="f8", balance="i8", consumed="i8")
SAVED_ARC = record_type(arc="i8", outward="i8", inward="i8")
TREE_ENTRY = record_type(
    vertex="u4",
    arc="u4",  # from its parent in the search tree
    parent="u4",  # as a position in the tree
    cursor="u4",  # the next of its own arcs to follow
    next="u4",  # the position after it in the queue
    room="i8",  # the most that can flow along the tree between the root and it
    amount="i8",  # what it has to give, or to take
)
LABEL = record_type(
    distance="i4",  # a lower bound on its distance from an opposite balance
    current_arc="u4",
    next="i4",  # the next vertex that is queued at the same distance
)

Checkpoint = tuple[int, int]
"""The lengths of the two undo logs."""


class Flow(NamedTuple):
    """A flow that nobody changes any more. Each thread works on a ``Residual`` with its own copy."""

    vertices: Records
    arcs: Records


class Residual(NamedTuple):
    vertices: Records
    arcs: Records
    state: Records  # one STATE
    saved_vertices: Records  # each log has room for two checkpoints, one within the other
    saved_arcs: Records
    tree: Records  # a search tree, parents first
    members: Ints  # a set of vertices, for the kernels that work on one
    labels: Records  # these two are push-relabel's: by vertex, and the first vertex queued at each distance
    first_at: Ints


def zero_flow(x: Ints, y: Ints, forward: Longs, backward: Longs, balance: Longs) -> tuple[Flow, Longs]:
    """Return the graph of the edges between ``x`` and ``y`` without flow, and each edge's arc from x to y."""
    tails, heads = np.append(x, y).astype(np.int64), np.append(y, x)
    degree = np.bincount(tails, minlength=len(balance))
    order = np.argsort(2 * tails + (degree[heads] <= _HUB_DEGREE), kind="stable")
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    vertices, arcs, begin = records(len(balance), VERTEX), records(len(order), ARC), starts_of(degree)
    vertices["begin"], vertices["end"] = begin[:-1], begin[1:]
    vertices["balance"], vertices["share"] = balance, SERVED
    arcs["head"], arcs["twin"] = heads[order], np.roll(place, len(x))[order]
    arcs["outward"], arcs["inward"] = np.append(forward, backward)[order], np.append(backward, forward)[order]
    return Flow(vertices, arcs), place[: len(x)].copy()


def new_residual(flow: Flow) -> Residual:
    """Return a copy of a flow to work on."""
    count, state = len(flow.vertices), lone_record(STATE)
    state["stamp"] = flow.vertices["seen"].max(initial=0)
    return Residual(
        copied(flow.vertices),
        copied(flow.arcs),
        state,
        scratch(2 * count, SAVED_VERTEX),
        scratch(len(flow.arcs), SAVED_ARC),
        scratch(count, TREE_ENTRY),
        np.empty(count, np.int32),
        scratch(count, LABEL),
        np.empty(count + 1, np.int32),
    )


@helper
def new_stamp(graph: Residual) -> int:
    graph.state[0].stamp += 1
    return int(graph.state[0].stamp)


@helper
def room_on(graph: Residual, arc: int, sign: int) -> int:
    """Return how much of a balance of this sign can move from an arc's tail to its head."""
    return int(graph.arcs[arc].outward if sign == EXCESS else graph.arcs[arc].inward)


@helper
def checkpoint(graph: Residual) -> Checkpoint:
    """Begin to log changes, and return what ``roll_back`` needs to undo them."""
    state = graph.state[0]
    state.epoch += 1
    return int(state.vertices_saved), int(state.arcs_saved)


@helper
def roll_back(graph: Residual, start: Checkpoint) -> None:
    """Undo all changes since a checkpoint."""
    state = graph.state[0]
    for position in range(state.vertices_saved - 1, start[0] - 1, -1):
        old = graph.saved_vertices[position]
        vertex = graph.vertices[old.vertex]
        vertex.share, vertex.balance, vertex.consumed = old.share, old.balance, old.consumed
    for position in range(state.arcs_saved - 1, start[1] - 1, -1):
        old = graph.saved_arcs[position]
        arc, twin = graph.arcs[old.arc], graph.arcs[graph.arcs[old.arc].twin]
        arc.outward = twin.inward = old.outward
        arc.inward = twin.outward = old.inward
    state.vertices_saved, state.arcs_saved = start


@helper
def save_vertex(graph: Residual, vertex: int) -> None:
    """Log a vertex that is about to change, once for each checkpoint."""
    state, now = graph.state[0], graph.vertices[vertex]
    if now.saved != state.epoch:
        now.saved = state.epoch
        old = graph.saved_vertices[state.vertices_saved]
        old.vertex, old.share, old.balance, old.consumed = vertex, now.share, now.balance, now.consumed
        state.vertices_saved += 1


@helper
def add_balance(graph: Residual, vertex: int, amount: int) -> None:
    save_vertex(graph, vertex)
    graph.vertices[vertex].balance += amount


@helper
def add_residual(graph: Residual, arc: int, outward: int, inward: int) -> None:
    """Add to the residual capacities of an arc and of its twin."""
    state, near = graph.state[0], graph.arcs[arc]
    far = graph.arcs[near.twin]
    if near.saved != state.epoch:
        near.saved = far.saved = state.epoch
        old = graph.saved_arcs[state.arcs_saved]
        old.arc, old.outward, old.inward = arc, near.outward, near.inward
        state.arcs_saved += 1
    near.outward = far.inward = near.outward + outward
    near.inward = far.outward = near.inward + inward


@helper
def push(graph: Residual, arc: int, amount: int) -> None:
    """Send flow along an arc, from the balance of its tail to that of its head. It may be negative."""
    add_residual(graph, arc, -amount, amount)
    add_balance(graph, graph.arcs[graph.arcs[arc].twin].head, -amount)
    add_balance(graph, graph.arcs[arc].head, amount)


@helper
def added_deficit(graph: Residual, start: Checkpoint) -> int:
    """Return by how much the deficits have grown since the last checkpoint."""
    added = 0
    for position in range(start[0], graph.state[0].vertices_saved):
        old = graph.saved_vertices[position]
        added += min(0, old.balance) - min(0, graph.vertices[old.vertex].balance)
    return added


@helper
def select_all(graph: Residual) -> int:
    """Make all vertices ``members``, and return their count."""
    for vertex in range(len(graph.vertices)):
        graph.members[vertex] = vertex
    return len(graph.vertices)


@helper
def close_backwards(graph: Residual, count: int, either_way_if_short: bool) -> int:
    """Add all that can reach ``members[:count]`` to them, and return their new count.

    No residual arc then enters the set. Its vertices have the latest stamp. With ``either_way_if_short``,
    every neighbour whose share is below 1 is added too.
    """
    vertices, members, stamp = graph.vertices, graph.members, new_stamp(graph)
    for position in range(count):
        vertices[members[position]].seen = stamp
    position = 0
    while position < count:
        near = vertices[members[position]]
        position += 1
        graph.state[0].steps += near.end - near.begin
        for arc in range(near.begin, near.end):
            far = vertices[graph.arcs[arc].head]
            if far.seen != stamp and (graph.arcs[arc].inward > 0 or (either_way_if_short and far.share < 1)):
                far.seen = stamp
                members[count] = graph.arcs[arc].head
                count += 1
    return count
