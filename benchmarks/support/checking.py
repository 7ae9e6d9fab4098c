"""Checking a benchmark's answers with SciPy's maximum flow."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow

from benchmarks.support.graphs import Graph
from mincut_oracle import Analysis, Network
from mincut_oracle.runtime.arrays import Numbers


def matrix_of(network: Network) -> "sparse.csr_array[np.int32]":
    ends = np.append(network.a, network.b), np.append(network.b, network.a)
    units = np.tile(network.units, 2).astype(np.int32)
    return sparse.csr_array((units, ends), shape=(network.node_count, network.node_count))


def require(condition: object, claim: str) -> None:
    if not condition:
        raise SystemExit(f"wrong answer: it is not true that {claim}")


def check_samples(graph: Graph, analysis: Analysis, samples: int = 2) -> None:
    """For random links that matter, try a node that is said to lose, and a random node."""
    network, rng = analysis.network, np.random.default_rng(0)
    before = matrix_of(network)
    for link in rng.choice(np.flatnonzero(analysis.impacts()), samples).tolist():
        units: Numbers = network.units - (np.arange(network.link_count) == link)
        after = matrix_of(Network(network.keys, network.a, network.b, units))
        losers = analysis.link_degradation(link)
        for node in {int(rng.choice(losers.numbers())), int(rng.integers(network.node_count))} - {
            graph.source
        }:
            old, new = (maximum_flow(matrix, node, graph.source).flow_value for matrix in (before, after))
            require(old == analysis.connectivity(node), f"node {node} has the connectivity {old}")
            require((new < old) == (node in losers), f"node {node} goes from {old} to {new} with link {link}")
