"""What a DAG node learns from its ancestors: its parents, its representatives and its nearest mincut parent.

DAG nodes are finished from the lowest level up. Each then *watches* at its pivot, and is visited by
every later farthest mincut that holds the pivot, until nothing above can matter any more. So no vertex
keeps an entry for each of its ancestors.

Why watching can end: a mincut from outside a farthest mincut F either runs between the beads of F's
chain, or keeps together everything in F that is not stretched over the root edge.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.dag.projections import common_ancestor, projection_in, separators
from mincut_oracle.kernels.dag.skeleton import PROJECTION
from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime.arrays import Ints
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

WATCHER = record_type(
    pivot="i4",
    next="i4",  # the next watcher at the same vertex
    near_parent="i4",  # the nearest mincut parent of its highest terminals
    near_heir="i4",  # or else the DAG node that has the same one
    seeking="?",  # it was stretched over the root edge of each ancestor so far
)
QUESTION = record_type(
    p="i4",  # who separates p from q? One question for each representative.
    q="i4",
    heir="i4",  # the DAG node whose chain answers for everything above it, or NONE
    open="?",
)
LINKED = record_type(nodes="i8", skeleton_nodes="i8", merges="i8")  # the merges are the present share's


class Watch(NamedTuple):
    counts: Records  # one LINKED
    watchers: Records  # for each DAG node
    questions: Records
    first: Ints  # for each vertex, its first watcher
    leader: Ints  # for each vertex, the one that it was contracted into, or itself
    projections: Records  # for each vertex


def new_watch(count: int) -> Watch:
    watchers, questions = scratch(count, WATCHER), scratch(3 * count, QUESTION)
    first, leader = np.empty(count, np.int32), np.empty(count, np.int32)
    return Watch(lone_record(LINKED), watchers, questions, first, leader, scratch(count, PROJECTION))


@helper
def return_to_pivots(watch: Watch) -> None:
    """Undo all contractions, as each share of the sweep begins with the whole graph."""
    watch.counts[0].merges = 0
    for vertex in range(len(watch.first)):
        watch.first[vertex], watch.leader[vertex], watch.projections[vertex].owner = NONE, vertex, NONE
    for node in range(watch.counts[0].nodes):
        _watch_on(watch, node, watch.watchers[node].pivot)


@helper
def start_watching(watch: Watch, tables: Tables, node: int, pivot: int) -> None:
    watcher = watch.watchers[node]
    watcher.pivot, watcher.near_parent, watcher.near_heir, watcher.seeking = pivot, NONE, NONE, True
    tables.edges[2 * node].parent = tables.edges[2 * node + 1].parent = NONE
    for number in range(3 * node, 3 * node + 3):
        tables.representatives[number].first = tables.representatives[number].second = NONE
        watch.questions[number].heir, watch.questions[number].open = NONE, False
    _watch_on(watch, node, pivot)


@helper
def ask(watch: Watch, number: int, p: int, q: int) -> None:
    question = watch.questions[number]
    question.p, question.q, question.open = p, q, True


@helper
def visit_watchers(watch: Watch, tables: Tables, ancestor: int, vertex: int) -> None:
    """Show a finished DAG node to those that watch at one of its farthest mincut's vertices."""
    node = watch.first[vertex]
    watch.first[vertex] = NONE
    while node != NONE:
        watcher = watch.watchers[node]
        following = watcher.next
        for number in range(3 * node, 3 * node + 3):
            if watch.questions[number].open:
                _answer(watch, tables, ancestor, number)
        if watcher.seeking:
            _adopt(watch, tables, ancestor, node, vertex)
        _watch_on(watch, node, vertex)
        node = following


@helper
def _watch_on(watch: Watch, node: int, vertex: int) -> None:
    """Unless the node has nothing left to learn."""
    questions = watch.questions
    if (
        watch.watchers[node].seeking
        or questions[3 * node].open
        or questions[3 * node + 1].open
        or questions[3 * node + CHAIN].open
    ):
        watch.watchers[node].next = watch.first[vertex]
        watch.first[vertex] = node


@helper
def follow_contraction(watch: Watch, vertex: int, leader: int) -> None:
    watch.leader[vertex] = leader
    while watch.first[vertex] != NONE:
        node = watch.first[vertex]
        watch.first[vertex] = watch.watchers[node].next
        watch.watchers[node].next = watch.first[leader]
        watch.first[leader] = node


@helper
def _present(watch: Watch, vertex: int) -> int:
    """The vertex that stands for this one after all contractions."""
    while watch.leader[vertex] != vertex:
        watch.leader[vertex] = watch.leader[watch.leader[vertex]]
        vertex = watch.leader[vertex]
    return vertex


@helper
def _lies_below(watch: Watch, node: int, ancestor: int) -> bool:
    return bool(watch.projections[_present(watch, watch.watchers[node].pivot)].owner == ancestor)


@helper
def _adopt(watch: Watch, tables: Tables, ancestor: int, node: int, vertex: int) -> None:
    """Add the DAG edge unless a parent lies between the two, and look for the nearest mincut parent."""
    watcher, projection = watch.watchers[node], watch.projections[vertex]
    stretched_out = projection.second == ROOT
    parent = tables.edges[2 * node].parent
    if tables.edges[2 * node + 1].parent == NONE and (
        parent == NONE or not _lies_below(watch, parent, ancestor)
    ):
        side = 0 if parent == NONE else 1
        edge = tables.edges[2 * node + side]
        edge.parent, edge.strand = ancestor, projection.strand
        edge.first, edge.second = projection.first, projection.second
        if stretched_out:
            ask(watch, 3 * node + side, watch.watchers[ancestor].pivot, watcher.pivot)
    if not stretched_out:
        place = common_ancestor(tables.skeleton, projection.first, projection.second)
        holder = tables.skeleton[place]
        watcher.near_parent = place if holder.own_end > holder.start else holder.near_parent
        watcher.near_heir, watcher.seeking = ancestor, False


@helper
def _answer(watch: Watch, tables: Tables, ancestor: int, number: int) -> None:
    question, best = watch.questions[number], tables.representatives[number]
    p, q = watch.projections[_present(watch, question.p)], watch.projections[_present(watch, question.q)]
    if p.owner != ancestor:
        return
    first, second, on_chain = separators(
        tables.skeleton, tables.dag[ancestor].top, projection_in(p), projection_in(q)
    )
    question.open = first != NONE and (p.second == ROOT or q.second == ROOT)
    if on_chain:
        question.heir = ancestor
    if first != NONE:
        # An earlier answer stays if its DAG node is unrelated to this one. Both are then whole nodes.
        for earlier in (best.first, best.second):
            if earlier != NONE and not _lies_below(watch, tables.skeleton[earlier].owner, ancestor):
                second = earlier
        best.first, best.second = first, second
