"""Preparing a network for outages: reduce it, and give its nodes positions and ranks."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.flow.build import vertex_levels
from mincut_oracle.flow.failures import Ragged
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.reduction import reduction_of
from mincut_oracle.kernels.outages.dominators import place_in_preorder
from mincut_oracle.kernels.outages.outage import ReducedNetwork
from mincut_oracle.kernels.reduction.edges import Reduction
from mincut_oracle.kernels.reduction.interiors import PLACEMENT, assign_positions
from mincut_oracle.outages.rank_index import rank_index
from mincut_oracle.outages.reduced_graph import ReducedGraph, for_repairs, reduced_graph
from mincut_oracle.runtime.arrays import Flags, Ints, Longs
from mincut_oracle.tables import NONE, Records, copied, records


class Prepared(NamedTuple):
    """A network's reduction, with what Python needs beside it."""

    network: ReducedNetwork
    rank: Ints  # by node
    links: Records  # PLACEMENT

    def in_best_order(self, outages: Ragged) -> Longs:
        """Return the numbers of the ``outages``, which list links, leaving out the empty ones.

        Nearby edges of the reduced graph follow each other, to share the processor's cache. Within one edge,
        chains of equal capacity do. They mostly lower that edge alike, and so share a repair.
        """
        rows, links = np.flatnonzero(np.diff(outages.start)), self.links[outages.items]
        roots = self.network.roots.edges
        later_end = np.append(np.maximum(roots["x"], roots["y"]), 0).astype(np.int64)[links["root"]]
        capacity = self.network.reduction.edges["forward"][links["chain"]] * (links["root"] != NONE)
        keys = links["begin"], capacity, later_end << 32 | (links["root"] + 1)
        return rows[np.lexsort([np.maximum.reduceat(key, outages.start[rows]) for key in keys])]


def prepare(flow_network: FlowNetwork, levels: Longs, rank: Ints | None, threads: int | None) -> Prepared:
    """Return the reduced network. ``levels`` and ``rank`` are by node; if ``rank`` is None, choose one."""
    reduction = reduction_of(flow_network, levels, _is_reached(flow_network, levels))
    reduced = reduced_graph(reduction, threads)
    placements, dominators = _place(reduction, reduced, rank)
    positions = np.array(reduction.nodes["begin"][: len(levels)])
    if rank is None:
        rank = _ranks(levels, positions, dominators[: len(levels)])
    index = rank_index(int(reduced.tree["end"][0]), positions, levels, rank)
    graph = for_repairs(reduced.graph, reduced.tree)
    network = ReducedNetwork(reduction, reduced.roots, graph, reduced.tree, index)
    return Prepared(network, rank, copied(placements[: flow_network.link_count]))


def _is_reached(flow_network: FlowNetwork, levels: Longs) -> Flags:
    """Return for each node whether any flow gets to it."""
    if (levels[flow_network.limited[flow_network.limits == 0]] < 0).any():
        # A source that may supply nothing can still pass on what others supply. Its level does not tell.
        levels = vertex_levels(flow_network, None)[flow_network.entries()]
    return np.asarray(levels != 0)


def _place(reduction: Reduction, reduced: ReducedGraph, rank: Ints | None) -> tuple[Records, Ints]:
    """Give all nodes their positions. Return each edge's PLACEMENT, and each node's dominator's position.

    The reduced graph's vertices come in a preorder of its dominator tree. The interior of an edge comes just
    before the end that is further from the source, and so has the same dominators as that end.
    """
    nodes, tree, vertices = reduction.nodes, reduced.tree, reduced.node_vertices
    later_ends = np.maximum(reduced.roots.edges["x"], reduced.roots.edges["y"])
    lengths = reduction.interiors["end"][(reduced.edges - reduction.empty).clip(min=0)]
    own, before = np.ones(len(tree), np.int32), np.bincount(later_ends, lengths, len(tree)).astype(np.int32)
    own[vertices] = nodes["end"][reduced.nodes]
    sibling_order = reduced.visit
    if rank is not None:
        # In the order of their ranks, what a vertex dominates is mostly one span.
        sibling_order = np.zeros(len(tree), np.int32)
        sibling_order[vertices[:-1]] = rank[reduced.nodes[:-1]]
    place_in_preorder(tree, 1 + np.argsort(sibling_order[1:], kind="stable"), before, own)

    begins = np.array(tree["begin"])
    dominator_begins, dominators = begins[tree["dominator"]], np.zeros(len(nodes), np.int32)
    nodes["begin"][reduced.nodes], dominators[reduced.nodes] = begins[vertices], dominator_begins[vertices]
    nodes["end"][reduced.nodes] += begins[vertices]

    placements = records(len(reduction.edges), PLACEMENT)
    placements["root"], placements["chain"] = reduction.edges["root"], np.arange(len(placements))
    by_end = np.argsort(later_ends)
    offsets = np.cumsum(lengths[by_end]) - lengths[by_end] - np.cumsum(before)[later_ends[by_end]]
    placements["begin"][reduced.edges[by_end]] = begins[later_ends[by_end]] + offsets
    placements["dominator"][reduced.edges] = dominator_begins[later_ends]
    assign_positions(reduction, placements, dominators, np.ones(len(nodes), np.int32))
    return placements, dominators


def _ranks(levels: Longs, positions: Ints, dominators: Ints) -> Ints:
    """Return ranks in which all that a node dominates is one span, and so is each level of a ring.

    As in the oracle, the nodes that no source reaches follow the others, and the sources come last.
    """
    reached = np.flatnonzero(levels > 0)
    reached = reached[np.lexsort((positions[reached], -levels[reached], dominators[reached]))]
    order = np.concatenate([reached, np.flatnonzero(levels == 0), np.flatnonzero(levels < 0)])
    rank = np.empty(len(levels), np.int32)
    rank[order] = np.arange(len(levels))
    return rank
