"""What repairs work on: the witnesses, which all threads read, and a workspace for each thread.

Vertices with the same immediate dominator are processed in a fixed *order*: by falling level, and ties at
random. A vertex's *sinks* are that dominator and the vertices before it in this order. Its *witness* is a
flow of at least its level into its sinks. This proves the level: a smaller cut around the vertex would have
to hold a sink, and no sink has a lower level.

As in ``kernels.flow``, flows run backwards, from a vertex towards the source.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.flow.graph import ARC, Graph
from mincut_oracle.kernels.flow.search import Search, new_search
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Records, copied, lone_record, record_type, records, scratch

VERTEX_STATE = record_type(
    begin="u4",  # these five are as in a VERTEX, so that the helpers of ``kernels.flow`` work on it
    end="u4",
    via="u4",
    branch="u4",
    seen="i8",
    value="i8",  # its level, or the smallest cut around it that this outage has found
    deficit="i8",  # what it sends on beyond what it receives; an excess if negative
    order="i4",  # its place in the order of processing
    loaded="i4",  # 1 once a large witness's flows on its arcs have been looked up
)
DAMAGE = record_type(
    degree="i8",  # the capacity that is left on the vertex's arcs
    overflow="i8",  # what its witness carries beyond the capacities that are left
    last_overflow="i8",  # the head of its list of OVERFLOW, or 0
    scheduled="?",
    touched="?",
    unbalanced="?",
)
OVERFLOW = record_type(amount="i8", previous="i8", arc="i8")
"""By how much a witness exceeds the lowered capacity of one arc."""

_COUNTS = record_type(
    scheduled="i8",  # these six are the lengths of the workspace's lists
    lowered="i8",
    touched="i8",
    unbalanced="i8",
    loaded="i8",
    overflows="i8",
    lazy_begin="i8",  # the entries of a large witness, whose flows are looked up as a search meets them
    lazy_end="i8",
    steps="i8",
)


class AmountLists(NamedTuple):
    """Lists of items with amounts, laid end to end. List i is the entries start[i]..start[i + 1]."""

    start: Longs
    item: Ints
    amount: Longs


class Witnesses(NamedTuple):
    flows: AmountLists  # by vertex: each arc with its flow, and its twin with minus that, by rising arc
    carried: Longs  # by vertex: the value of its witness, which is at least its level
    sinks: AmountLists  # by vertex: each sink but the dominator, with what it receives
    by_arc: AmountLists  # the vertices whose witnesses have flow on the arc
    by_sink: AmountLists  # the vertices whose witnesses end in the sink
    cuts: Ints  # a row for each kept nearest mincut: by vertex, its arc back, or NONE outside the cut
    cut_of: Ints  # by vertex: its row of ``cuts``, or NONE
    large: int  # a witness with more entries is not loaded whole, but looked up where a search goes


class Workspace(NamedTuple):
    """One thread's copy of the reduced graph, and the lists that its repairs fill.

    The graph's last vertex is a super-source. During a repair it has an arc to each vertex with an excess.
    """

    tree: Records  # TREE_VERTEX, shared by all threads
    by_order: Ints  # the vertices in the order of processing
    graph: Graph
    search: Search
    counts: Records  # one _COUNTS
    damage: Records  # DAMAGE, by vertex
    overflows: Records  # OVERFLOW, from 1 on
    lowered: Ints  # the arcs to restore after an outage
    scheduled: Ints  # a heap of the vertices whose witnesses are yet to be checked, by their order
    touched: Ints  # the vertices to restore after an outage
    unbalanced: Ints  # the vertices that have had an excess or a deficit in this repair
    loaded: Ints  # the vertices whose flows this repair has looked up


def new_workspace(tree: Records, graph: Graph, witness_arcs: int) -> Workspace:
    """Return a workspace with a copy of ``graph``, to which it adds room for the super-source's arcs.

    ``witness_arcs`` is the number of arcs with flow, summed over all witnesses.
    """
    count, arcs = len(graph.vertices), len(graph.arcs)
    own = Graph(copied(graph.vertices), records(arcs + 2 * count, ARC), np.zeros(arcs + 2 * count, np.int64))
    own.arcs[:arcs].view(np.int64)[:] = graph.arcs.view(np.int64)
    own.capacities[:arcs] = graph.capacities
    damage = records(count, DAMAGE)
    below = np.append(0, np.cumsum(graph.capacities))
    damage["degree"] = below[graph.vertices["end"]] - below[graph.vertices["begin"]]
    by_order = np.empty(count, np.int32)
    by_order[graph.vertices["order"]] = np.arange(count)
    search = new_search(own, 0)._replace(used_arcs=np.empty(arcs, np.uint32))
    # An outage lowers an arc at most twice.
    overflows = scratch(2 * witness_arcs + 1, OVERFLOW)
    lists = np.empty(2 * arcs, np.int32), *np.empty((4, count), np.int32)
    return Workspace(tree, by_order, own, search, lone_record(_COUNTS), damage, overflows, *lists)
