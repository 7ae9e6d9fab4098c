"""What a DAG node needs from its ancestors: its parents, its representatives and its nearest mincut parent.

DAG nodes are finished from the lowest level up, so before their ancestors. Each is then *pending*: it waits
in a list at its pivot, and is updated by every later farthest mincut that holds the pivot, until nothing
above can matter any more. So no vertex keeps an entry for each of its ancestors.

The wait can end early because a mincut from outside a farthest mincut F either runs between the nodes of F's
chain, or keeps together everything in F that is not stretched over the root edge.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.dag.projections import common_ancestor, projection_in, separators
from mincut_oracle.kernels.dag.skeleton import PROJECTION
from mincut_oracle.kernels.jit import helper, unsigned
from mincut_oracle.runtime.arrays import Ints, Numbers
from mincut_oracle.tables import (
    CHAIN,
    NONE,
    ROOT,
    Records,
    Tables,
    lone_record,
    record_type,
    scratch,
)

PENDING_NODE = record_type(
    pivot="u4",
    next="i4",  # the next pending node at the same vertex
    near_parent="i4",  # the nearest mincut parent of its highest terminals
    near_inherits_from="i4",  # or else the DAG node that has the same one
    needs_parent="?",  # true while it is stretched over the root edge of each ancestor
)
QUESTION = record_type(
    p="u4",  # who separates p from q? One question for each representative.
    q="u4",
    inherits_from="i4",  # the DAG node whose chain answers for everything above it, or NONE
    open="?",
)
LINKED_COUNTS = record_type(nodes="i8", skeleton_nodes="i8", merges="i8")


class LinkState(NamedTuple):
    """The state of linking DAG nodes to their ancestors."""

    counts: Records  # one LINKED_COUNTS
    pending: Records  # for each DAG node
    questions: Records
    first: Ints  # for each vertex, the first node that waits there
    leader: Numbers  # for each vertex, the one that it was contracted into, or itself
    projections: Records  # for each vertex


def new_link_state(count: int) -> LinkState:
    """Allocate the state for a graph of ``count`` vertices."""
    pending, questions = scratch(count, PENDING_NODE), scratch(3 * count, QUESTION)
    first, leader = np.empty(count, np.int32), np.empty(count, np.uint32)
    return LinkState(
        lone_record(LINKED_COUNTS), pending, questions, first, leader, scratch(count, PROJECTION)
    )


@helper
def undo_contractions(state: LinkState) -> None:
    """Put each pending node back at its pivot, as each range of levels begins with the whole graph."""
    state.counts[0].merges = 0
    for vertex in range(len(state.first)):
        state.first[vertex], state.leader[vertex], state.projections[vertex].owner = NONE, vertex, NONE
    for node in range(state.counts[0].nodes):
        _wait_at(state, node, state.pending[node].pivot)


@helper
def add_pending_node(state: LinkState, tables: Tables, node: int, pivot: int) -> None:
    """Make a finished DAG node pending, with no parent and no representative yet."""
    pending = state.pending[node]
    pending.pivot, pending.near_parent, pending.near_inherits_from, pending.needs_parent = (
        pivot,
        NONE,
        NONE,
        True,
    )
    tables.edges[2 * node].parent = tables.edges[2 * node + 1].parent = NONE
    for number in range(3 * node, 3 * node + 3):
        tables.representatives[number].first = tables.representatives[number].second = NONE
        state.questions[number].inherits_from, state.questions[number].open = NONE, False
    _wait_at(state, node, pivot)


@helper
def open_question(state: LinkState, number: int, p: int, q: int) -> None:
    """Ask for the representative ``number``: the highest terminals with a mincut between p and q."""
    question = state.questions[number]
    question.p, question.q, question.open = p, q, True


@helper
def update_pending_nodes(state: LinkState, tables: Tables, ancestor: int, vertex: int) -> None:
    """Update the nodes that wait at ``vertex``, which lies in the farthest mincut of ``ancestor``."""
    node = state.first[vertex]
    state.first[vertex] = NONE
    while node >= 0:
        pending = state.pending[node]
        following = pending.next
        for number in range(3 * node, 3 * node + 3):
            if state.questions[number].open:
                _answer(state, tables, ancestor, number)
        if pending.needs_parent:
            _add_parent(state, tables, ancestor, node, vertex)
        _wait_at(state, node, vertex)
        node = following


@helper
def _wait_at(state: LinkState, node: int, vertex: int) -> None:
    """Add a DAG node to the list at ``vertex``, unless it needs nothing more from its ancestors."""
    questions, node = state.questions, unsigned(node)
    if (
        state.pending[node].needs_parent
        or questions[3 * node].open
        or questions[3 * node + 1].open
        or questions[3 * node + CHAIN].open
    ):
        state.pending[node].next = state.first[vertex]
        state.first[vertex] = node


@helper
def follow_contraction(state: LinkState, vertex: int, leader: int) -> None:
    """Move the nodes that wait at ``vertex`` to ``leader``, into which it has been contracted."""
    state.leader[vertex] = leader
    while state.first[vertex] != NONE:
        node = state.first[vertex]
        state.first[vertex] = state.pending[node].next
        state.pending[node].next = state.first[leader]
        state.first[leader] = node


@helper
def _leader_of(state: LinkState, vertex: int) -> int:
    """Return the vertex that stands for this one after all contractions."""
    while state.leader[vertex] != vertex:
        state.leader[vertex] = state.leader[state.leader[vertex]]
        vertex = state.leader[vertex]
    return vertex


@helper
def _lies_below(state: LinkState, node: int, ancestor: int) -> bool:
    """Return whether the DAG node ``node`` lies in the farthest mincut of ``ancestor``, the latest one."""
    return bool(state.projections[_leader_of(state, state.pending[node].pivot)].owner == ancestor)


@helper
def _add_parent(state: LinkState, tables: Tables, ancestor: int, node: int, vertex: int) -> None:
    """Add the DAG edge unless a parent lies between the two, and look for the nearest mincut parent."""
    pending, projection = state.pending[node], state.projections[vertex]
    stretched_out = projection.second == ROOT
    parent = tables.edges[2 * node].parent
    if tables.edges[2 * node + 1].parent == NONE and (
        parent == NONE or not _lies_below(state, parent, ancestor)
    ):
        side = 0 if parent == NONE else 1
        edge = tables.edges[2 * node + side]
        edge.parent, edge.strand = ancestor, projection.strand
        edge.first, edge.second = projection.first, projection.second
        if stretched_out:
            open_question(state, 3 * node + side, state.pending[ancestor].pivot, pending.pivot)
    if not stretched_out:
        place = common_ancestor(tables.skeleton, projection.first, projection.second)
        holder = tables.skeleton[place]
        pending.near_parent = place if holder.own_end > holder.start else holder.near_parent
        pending.near_inherits_from, pending.needs_parent = ancestor, False


@helper
def _answer(state: LinkState, tables: Tables, ancestor: int, number: int) -> None:
    """Update one representative by what ``ancestor`` separates, and close its question if that is final."""
    question, best = state.questions[number], tables.representatives[number]
    p, q = state.projections[_leader_of(state, question.p)], state.projections[_leader_of(state, question.q)]
    if p.owner != ancestor:
        return
    first, second, on_chain = separators(
        tables.skeleton, tables.dag[ancestor].top, projection_in(p), projection_in(q)
    )
    question.open = first != NONE and (p.second == ROOT or q.second == ROOT)
    if on_chain:
        question.inherits_from = ancestor
    if first != NONE:
        # An earlier answer stays if its DAG node is unrelated to this one. Both are then whole nodes.
        for earlier in (best.first, best.second):
            if earlier != NONE and not _lies_below(state, tables.skeleton[earlier].owner, ancestor):
                second = earlier
        best.first, best.second = first, second
