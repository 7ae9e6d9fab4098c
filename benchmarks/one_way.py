"""One-way links and node-disjoint paths: connectivities and all outages, in passes."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.outages import PLAIN, Case, passes, plain_case
from benchmarks.support.checking import require
from benchmarks.support.graphs import path, ring
from benchmarks.support.table import Row
from benchmarks.support.timing import against_a_pass, best_time, shown
from mincut_oracle import connectivities

MOST_FOR_LEVELS, MOST_FOR_OUTAGES, MOST_NODE_DISJOINT = 200, 6_000, 10_000
_ONE_WAY_SHARE = 0.2


def measure(folder: Path) -> Iterator[Row]:
    for name in PLAIN:
        plain = plain_case(folder, name)
        directed = _partly_one_way(plain)
        yield _levels(f"one-way `{name}`", directed, MOST_FOR_LEVELS)
        yield passes(f"one-way `{name}`", directed, MOST_FOR_OUTAGES)
        yield passes(f"node-disjoint `{name}`", plain._replace(node_disjoint=True), MOST_NODE_DISJOINT)
    yield _beside_igraph("telecom-kdl", _partly_one_way(plain_case(folder, "telecom-kdl")))


def chains(size: int) -> Iterator[Row]:
    """Without contraction, nested cuts could take quadratic time. These nest as deep as any."""
    rising = np.arange(1, size + 1)
    capacities = {"equal": 0 * rising + 5, "rising": rising, "falling": rising[::-1]}
    capacities["random"] = np.random.default_rng(0).permutation(rising)
    for shape in (ring, path):
        for kind, capacity in capacities.items():
            network = shape(size).network()
            network = network.with_units(capacity[: network.link_count], 0 * network.units)
            yield _levels(
                f"one-way {shape.__name__} of {size:,} nodes, {kind} capacities", Case(network, [0]), None
            )


def _partly_one_way(case: Case) -> Case:
    network, lot = case.network, np.random.default_rng(0).random(case.network.link_count)
    half = _ONE_WAY_SHARE / 2
    return case._replace(
        network=network.with_units(network.units * (lot >= half), network.units * (lot < 1 - half))
    )


def _levels(name: str, case: Case, most: int | None) -> Row:
    sweep = partial(best_time, partial(connectivities, case.network, case.sources), 0.2, 1)
    seconds, one_pass = against_a_pass(case.network, case.sources[0], sweep)
    return Row(
        f"connectivities / pass, {name}",
        seconds / one_pass,
        most,
        True,
        f"{shown(seconds)} / {shown(one_pass)}",
    )


def _beside_igraph(name: str, case: Case) -> Row:
    import igraph

    network, (source,) = case.network, case.sources
    arcs = np.column_stack((np.append(network.a, network.b), np.append(network.b, network.a)))
    graph = igraph.Graph(
        network.node_count, arcs[np.append(network.forward, network.backward) > 0], directed=True
    )

    def flows() -> list[float]:
        return [
            -1 if node == source else graph.maxflow_value(source, node) for node in range(network.node_count)
        ]

    sweep = partial(connectivities, network, [source])
    require(flows() == sweep().tolist(), f"igraph's flows on one-way {name} are our connectivities")
    theirs, ours = best_time(flows), best_time(sweep)
    return Row(
        f"igraph's flows / connectivities, one-way `{name}`",
        theirs / ours,
        None,
        False,
        f"{shown(theirs)} / {shown(ours)}",
    )
