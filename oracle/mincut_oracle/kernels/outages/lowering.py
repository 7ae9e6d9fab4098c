"""The first step of an outage: lower the failed links, and then the edges of the reduction that hold them."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.heap import pop, push
from mincut_oracle.kernels.reduction.edges import Reduction, combined_capacities
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import NONE, Records, lone_record, record_type, records

_EDGE_STATE = record_type(
    forward="i8",  # its capacities during this outage
    backward="i8",
    damaged="?",  # it holds a failed link
    marked="?",  # it is in the list ``marked``
)
_COUNTS = record_type(marked="i8", tops="i8", lowered="i8", steps="i8")


class EdgeStates(NamedTuple):
    """One thread's view of the reduction's edges during an outage."""

    edges: Records  # _EDGE_STATE
    counts: Records  # one _COUNTS, with the lengths of the last three lists
    heap: Ints  # the damaged edges whose capacities are yet to be worked out
    marked: Ints  # the edges to restore after the outage
    tops: Ints  # the edges in whose interiors nodes may lose; none lies within another's tree
    lowered: Ints  # the edges of the reduced graph that have lost capacity, in rising order


def new_edge_states(reduction: Reduction) -> EdgeStates:
    edges = records(len(reduction.edges), _EDGE_STATE)
    edges["forward"], edges["backward"] = reduction.edges["forward"], reduction.edges["backward"]
    return EdgeStates(edges, lone_record(_COUNTS), *np.empty((4, len(edges)), np.int32))


@helper
def lower_edges(reduction: Reduction, states: EdgeStates, links: Longs, most: int) -> None:
    """Take up to ``most`` units from both directions of each link, and carry that up towards the roots."""
    counts, size = states.counts[0], 0
    for link in links:
        state = states.edges[link]
        state.forward, state.backward = max(0, state.forward - most), max(0, state.backward - most)
        size = _damage(states, link, size)
    while size > 0:
        number = pop(states.heap, size)
        size -= 1
        edge, state = reduction.edges[number], states.edges[number]
        if number > reduction.empty:
            first, second = states.edges[edge.first], states.edges[edge.second]
            state.forward, state.backward = combined_capacities(reduction.nodes, edge.middle, first, second)
        is_lowered = state.forward < edge.forward or state.backward < edge.backward
        if is_lowered and edge.root != NONE:
            states.lowered[counts.lowered] = number
            counts.lowered += 1
        # If no capacity has changed outside this edge, the edges above it need no visit. They may be many.
        if edge.parent == NONE or not (is_lowered or size > 0 or counts.lowered > 0):
            states.tops[counts.tops] = number
            counts.tops += 1
        else:
            size = _damage(states, edge.parent, size)
    counts.steps += 8 * counts.marked


@helper
def add_top(states: EdgeStates, edge: int) -> None:
    """Add an edge of the reduced graph to ``tops``, unless it is there already."""
    if not states.edges[edge].marked:
        _mark(states, edge)
        states.tops[states.counts[0].tops] = edge
        states.counts[0].tops += 1


@helper
def restore_edges(reduction: Reduction, states: EdgeStates) -> None:
    """Give every edge its full capacities again, and empty the lists."""
    counts = states.counts[0]
    for position in range(counts.marked):
        edge, state = reduction.edges[states.marked[position]], states.edges[states.marked[position]]
        state.forward, state.backward, state.damaged, state.marked = edge.forward, edge.backward, False, False
    counts.marked = counts.tops = counts.lowered = 0


@helper
def _damage(states: EdgeStates, edge: int, size: int) -> int:
    """Put an edge on the heap, which has ``size`` entries, unless it is there. Return the new size."""
    if states.edges[edge].damaged:
        return size
    states.edges[edge].damaged = True
    _mark(states, edge)
    push(states.heap, size, edge)
    return size + 1


@helper
def _mark(states: EdgeStates, edge: int) -> None:
    states.edges[edge].marked = True
    states.marked[states.counts[0].marked] = edge
    states.counts[0].marked += 1
