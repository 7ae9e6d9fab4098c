"""All cuts of a small network, by trying every set of nodes."""

import itertools

import networkx as nx
import numpy as np


def sets_of_capacity(network, sources, capacity):
    """The sets without a source that links of just this capacity leave."""
    masks = np.arange(1 << network.node_count)
    masks = masks[masks & sum(1 << source for source in sources) == 0]
    crossing = (masks[:, None] >> network.a ^ masks[:, None] >> network.b) & 1
    return [
        frozenset(node for node in range(network.node_count) if mask >> node & 1)
        for mask in masks[crossing @ network.units == capacity].tolist()
    ]


def canonical_sides(cactus, away_from):
    """For each canonical cut, the members on the side that does not hold the cactus node ``away_from``."""
    cuts = [[edge] for edge in nx.bridges(cactus)]
    for cycle in nx.cycle_basis(cactus):
        edges = nx.utils.pairwise(cycle, cyclic=True)
        cuts += [[one, other] for one, other in itertools.combinations(edges, 2) if not {*one} & {*other}]
    for cut in cuts:
        near = nx.node_connected_component(nx.restricted_view(cactus, [], cut), away_from)
        yield frozenset().union(*(cactus.nodes[node]["members"] for node in set(cactus) - near))
