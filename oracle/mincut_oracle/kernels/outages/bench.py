"""What repairs work on: the witnesses, which all threads read, and each thread's own bench.

Vertices with one root take *turns*: by falling level, and ties at random. A vertex's *witness* is a flow of
its level into its root and into vertices of an earlier turn, its *sinks*. It proves the level, since a
smaller cut would hold a sink.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import ARC, Graph
from mincut_oracle.kernels.flow.search import Search, new_search
from mincut_oracle.kernels.outages.pieces import Sheet, new_sheet
from mincut_oracle.kernels.outages.seating import Tree
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Records, copied, lone_record, record_type, records

STATION = record_type(
    begin="u4",  # these five are a VERTEX's, so the flows' helpers work on it
    end="u4",
    via="u4",
    branch="u4",
    seen="i8",
    value="i8",  # its level, or the least cut around it that this outage has found
    deficit="i8",  # what it sends on beyond what it receives
    turn="i4",
    loaded="i4",  # 1 once the flows on its arcs have been looked up
)
CASE = record_type(
    supply="i8",  # what its arcs can still carry
    surplus="i8",  # what its witness has on failed arcs beyond their capacity
    breaks="i8",  # its last BREAK, or 0
    suspected="?",
    touched="?",
    unbalanced="?",
)
BREAK = record_type(surplus="i8", previous="i8", arc="i8")
COUNTS = record_type(
    suspects="i8",
    touched="i8",
    unbalanced="i8",
    loaded="i8",
    breaks="i8",
    gave_up="?",  # the last call ended at an outage that took too much work
    lazy_begin="i8",  # the entries of a witness whose flows are looked up as a search meets them
    lazy_end="i8",
)


class Lists(NamedTuple):
    """List i is the entries start[i]..start[i + 1]."""

    start: Longs
    item: Ints
    amount: Longs


class Witnesses(NamedTuple):
    flows: Lists  # by vertex: each arc with its flow, and its twin with minus that, by rising arc
    sinks: Lists  # by vertex: each sink but the root, with what it receives
    users: Lists  # by arc: whose witness has flow on it
    dependants: Lists  # by sink: whose witness ends in it
    cuts: Ints  # a row for each of a few nearest mincuts: by vertex, its way back, or NONE outside
    cut_of: Ints  # by vertex: its row there, or NONE
    large: int  # a witness with more entries is not loaded, but looked up where a search goes


class Bench(NamedTuple):
    """The graph's last vertex is the *spring*, whose arcs lead to whoever holds an excess."""

    tree: Tree
    by_turn: Ints
    graph: Graph
    search: Search
    counts: Records  # one COUNTS
    cases: Records
    breaks: Records
    suspects: Ints  # a heap of turns
    touched: Ints  # the vertices to restore after an outage
    unbalanced: Ints  # those to restore after a repair, and those whose flows it has looked up
    loaded: Ints
    keys: Longs  # room to sort the losers
    sheet: Sheet


def new_bench(tree: Tree, graph: Graph, most_breaks: int) -> Bench:
    """``graph`` has a STATION for each vertex and for the spring, and no room for the spring's arcs."""
    count, arcs = len(graph.vertices), len(graph.arcs)
    own = Graph(copied(graph.vertices), records(arcs + 2 * count, ARC), np.zeros(arcs + 2 * count, np.int64))
    own.arcs[:arcs].view(np.int64)[:] = graph.arcs.view(np.int64)
    own.capacities[:arcs] = graph.capacities
    cases = records(count, CASE)
    below = np.append(0, np.cumsum(graph.capacities))
    cases["supply"] = below[graph.vertices["end"]] - below[graph.vertices["begin"]]
    by_turn = np.empty(count, np.int32)
    by_turn[graph.vertices["turn"]] = np.arange(count)
    suspects, touched, unbalanced, loaded = (np.empty(count, np.int32) for _ in range(4))
    return Bench(
        tree,
        by_turn,
        own,
        new_search(own, 0)._replace(used_arcs=np.empty(arcs, np.uint32)),
        lone_record(COUNTS),
        cases,
        records(most_breaks + 1, BREAK),
        suspects,
        touched,
        unbalanced,
        loaded,
        np.empty(count, np.int64),
        new_sheet(len(tree.seats)),
    )
