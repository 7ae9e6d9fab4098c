"""Reducing a flow network by the steps of ``kernels.reduction``, and the flow network that is left.

Where an edge is not symmetric, the connectivities of its ends do not settle those in its interior. That also
takes their joint cut. So such an edge gets a *probe*: one more node, which both ends supply, and which
supplies nobody. A probe's connectivity is that joint cut, as far as it matters to the interior.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.flow.flow_network import Edges, FlowNetwork
from mincut_oracle.kernels.reduction.bypassing import reduce_network
from mincut_oracle.kernels.reduction.edges import EDGE, INTERIOR, NODE, UNLIMITED, Reduction
from mincut_oracle.kernels.reduction.interiors import describe_interiors
from mincut_oracle.runtime.arrays import Flags, Longs
from mincut_oracle.tables import NONE, Records, records, resized, scratch


class Remainder(NamedTuple):
    """What a reduction leaves. In ``network`` the probes and their links come after these nodes and edges."""

    network: FlowNetwork
    nodes: Longs  # by their numbers in the reduction, with the source last
    edges: Longs  # likewise
    interiors: Records  # the INTERIOR of each of those edges
    probed: Longs  # for each probe, the place of its edge in ``edges``


def reduction_of(flow_network: FlowNetwork, levels: Longs, is_reached: Flags) -> Reduction:
    """Return the reduction, whose first links are those of the network.

    The sources without a limit become one new node, the last. Each source with a limit stays a node, and gets
    a link of that capacity from the new one. ``levels`` has -1 for a source, and may be upper bounds for the
    others. A node without ``is_reached`` loses its links.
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
    _finish_links(links, nodes, np.append(is_reached, True))
    del links

    # The levels do not say how much gets to a source with a limit, but the reduced graph's will.
    kept = np.append(levels < 0, True)
    edges = resized(edges, reduce_network(nodes, edges, link_count, kept))
    reduction = Reduction(nodes, edges, records(len(edges) - link_count, INTERIOR), link_count)
    describe_interiors(reduction)
    return reduction


def remainder_of(reduction: Reduction) -> Remainder:
    """Return the reduced graph, with its probes, as a flow network."""
    every = reduction.edges
    edges = np.flatnonzero((every["parent"] == NONE) & (every["x"] != every["y"]))
    x, y, forward, backward = (every[field][edges] for field in ("x", "y", "forward", "backward"))
    is_left = np.zeros(len(reduction.nodes), np.bool_)
    is_left[x] = is_left[y] = is_left[-1] = True
    nodes, number = np.flatnonzero(is_left), np.cumsum(is_left, dtype=np.int32) - 1

    interiors = reduction.interiors[(edges - reduction.empty).clip(min=0)]
    probed = np.flatnonzero(~every["symmetric"][edges] & (interiors["highest"] > 0))
    probes = np.arange(len(nodes), len(nodes) + len(probed), dtype=np.int32)
    links = Edges(
        np.concatenate([number[x], number[x[probed]], number[y[probed]]]),
        np.concatenate([number[y], probes, probes]),
        np.append(forward, np.tile(interiors["highest"][probed], 2)),
        np.append(backward, np.zeros(2 * len(probes), np.int64)),
    )
    limits = reduction.nodes["limit"][nodes]
    limited = np.flatnonzero(limits != UNLIMITED).astype(np.int32)
    is_one_way = not np.array_equal(links.forward, links.backward)
    network = FlowNetwork(links, len(nodes) + len(probes), number[-1:], limited, limits[limited], is_one_way)
    return Remainder(network, nodes, edges, interiors, probed)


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
