"""Preparing a network for outages: reduce it, and give its nodes positions and ranks."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.flow.build import vertex_levels
from mincut_oracle.flow.failures import Ragged
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.kernels.outages.dominators import place_in_preorder
from mincut_oracle.kernels.outages.outage import ReducedNetwork
from mincut_oracle.kernels.reduction.bypassing import reduce_network
from mincut_oracle.kernels.reduction.edges import EDGE, INTERIOR, NODE, UNLIMITED, Reduction
from mincut_oracle.kernels.reduction.interiors import PLACEMENT, assign_positions, describe_interiors
from mincut_oracle.outages.rank_index import rank_index
from mincut_oracle.outages.reduced_graph import ReducedGraph, for_repairs, reduced_graph
from mincut_oracle.runtime.arrays import Flags, Ints, Longs
from mincut_oracle.tables import NONE, Records, copied, records, resized, scratch


class Prepared(NamedTuple):
    """A network's reduction, with what Python needs beside it."""

    network: ReducedNetwork
    rank: Ints  # by node
    links: Records  # PLACEMENT

    def in_best_order(self, outages: Ragged) -> Longs:
        """Return the numbers of the ``outages``, which list links, but for those that list none.

        Nearby edges of the reduced graph follow each other, to share the processor's cache. Within one edge,
        chains of equal capacity do. They mostly lower that edge alike, and so share a repair.
        """
        rows, links = np.flatnonzero(np.diff(outages.start)), self.links[outages.items]
        roots = self.network.roots.edges
        later_end = np.append(np.maximum(roots["x"], roots["y"]), 0).astype(np.int64)[links["root"]]
        capacity = self.network.reduction.edges["forward"][links["chain"]] * (links["root"] != NONE)
        keys = links["begin"], capacity, later_end << 32 | links["root"] + 1
        return rows[np.lexsort([np.maximum.reduceat(key, outages.start[rows]) for key in keys])]


def prepare(flow_network: FlowNetwork, levels: Longs, rank: Ints | None, threads: int | None) -> Prepared:
    """Return the reduced network. ``levels`` and ``rank`` are by node; if ``rank`` is None, choose one."""
    reduction = _reduce(flow_network, levels)
    reduced = reduced_graph(reduction, threads)
    placements, dominators = _place(reduction, reduced, rank)
    positions = np.array(reduction.nodes["begin"][: len(levels)])
    if rank is None:
        rank = _ranks(levels, positions, dominators[: len(levels)])
    index = rank_index(int(reduced.tree["end"][0]), positions, levels, rank)
    network = ReducedNetwork(
        reduction, reduced.roots, for_repairs(reduced.graph, reduced.tree), reduced.tree, index
    )
    return Prepared(network, rank, copied(placements[: flow_network.link_count]))


def _reduce(flow_network: FlowNetwork, levels: Longs) -> Reduction:
    """Return the reduction, whose first links are those of the network.

    The sources without a limit become one new node, the last. Each source with a limit stays a node, and gets
    a link of that capacity from the new one.
    """
    source = flow_network.node_count
    nodes = records(source + 1, NODE)
    nodes["level"], nodes["limit"], nodes["end"] = np.append(levels, UNLIMITED), UNLIMITED, 1
    supplies = levels[flow_network.limited] < 0
    nodes["limit"][flow_network.limited[~supplies]] = flow_network.limits[~supplies]
    suppliers = flow_network.limited[supplies]
    merged = np.arange(source + 1, dtype=np.int32)
    merged[flow_network.sources], merged[suppliers] = source, suppliers

    a, b, forward, backward = flow_network.links
    link_count = len(a) + len(suppliers)
    edges = scratch(2 * link_count + 1, EDGE)
    # The last of these is the empty edge.
    links = edges[: link_count + 1]
    links["x"] = np.concatenate([merged[a], np.full(len(suppliers) + 1, source)])
    links["y"] = np.concatenate([merged[b], suppliers, [source]])
    links["forward"] = np.concatenate([forward, flow_network.limits[supplies], [0]])
    links["backward"] = np.append(backward, np.zeros(len(suppliers) + 1, np.int64))
    _finish_links(links, nodes, _is_reached(flow_network, levels))
    del links

    # The levels do not say how much gets to a source with a limit, but the reduced graph's will.
    kept = np.append(levels < 0, True)
    edges = resized(edges, reduce_network(nodes, edges, link_count, kept))
    reduction = Reduction(nodes, edges, records(len(edges) - link_count, INTERIOR), link_count)
    describe_interiors(reduction)
    return reduction


def _is_reached(flow_network: FlowNetwork, levels: Longs) -> Flags:
    """Return for each node, and for the merged source, whether any flow gets to it."""
    if (levels[flow_network.limited[flow_network.limits == 0]] < 0).any():
        # A source that may supply nothing can still pass on what others supply. Its level does not tell.
        levels = vertex_levels(flow_network, None)[flow_network.entries()]
    return np.append(levels != 0, True)


def _finish_links(links: Records, nodes: Records, is_reached: Flags) -> None:
    """Fill in the links' other fields. A link that can carry no flow becomes a loop, and takes no part."""
    x, y, limits = np.array(links["x"]), np.array(links["y"]), np.array(nodes["limit"])
    forward, backward = links["forward"] * (limits[x] > 0), links["backward"] * (limits[y] > 0)
    is_used = is_reached[x] & is_reached[y] & (forward | backward > 0)
    links["forward"], links["backward"], links["y"] = forward, backward, np.where(is_used, y, x)
    links["symmetric"] = (forward == backward) & (limits[x] == UNLIMITED) & (limits[y] == UNLIMITED)
    links["first"] = links["second"] = links["middle"] = links["parent"] = links["root"] = NONE
    # Nothing leaves a node with a limit of 0 any more, so it need not be split.
    nodes["limit"][limits == 0] = UNLIMITED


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
    """Return ranks in which all that a node dominates is one span, and so are its equals on a ring.

    As in the oracle, the nodes that no source reaches follow the others, and the sources come last.
    """
    reached = np.flatnonzero(levels > 0)
    reached = reached[np.lexsort((positions[reached], -levels[reached], dominators[reached]))]
    rank = np.empty(len(levels), np.int32)
    rank[np.concatenate([reached, np.flatnonzero(levels == 0), np.flatnonzero(levels < 0)])] = np.arange(
        len(levels)
    )
    return rank
