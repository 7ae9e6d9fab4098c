"""The plan of least cost, against the greedy choice."""

import time
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

from benchmarks.support.checking import require
from benchmarks.support.table import Row
from benchmarks.support.timing import best_time, shown
from mincut_connector.files import read_candidates, read_network
from mincut_oracle import Analysis, Network, planning

_KY4_SOURCES = ["R-1", "T-1", "T-2", "T-3", "T-4"]
_KY4_OPTIMA = {"link": 107_488, "node": 126_354}
_TIME_LIMIT = 120


def measure(folder: Path) -> Iterator[Row]:
    """Time both plans for a water network. ``folder`` holds the edge lists, and ``rated`` lies beside it."""
    rated = folder.with_name("rated")
    network = read_network(rated / "water-ky4.csv.gz", reciprocal="separate")
    offers = read_candidates(rated / "water-ky4-candidates.csv.gz")

    def choose_greedily() -> None:
        analysis = Analysis(network, _KY4_SOURCES, node_disjoint=True)
        with warnings.catch_warnings(action="ignore"):
            planning.suggest(analysis, network.node_count, candidates=offers, target=2)

    def plan(outage: str) -> None:
        found = planning.reinforce(Analysis(network, _KY4_SOURCES), outage, candidates=offers)
        require(found.cost == _KY4_OPTIMA[outage], f"the plan that survives any {outage} is the cheapest")

    greedy = best_time(choose_greedily, 0, 1)
    for outage in _KY4_OPTIMA:
        seconds = best_time(partial(plan, outage), 0, 2)
        name = f"`reinforce --survive {outage}` / `suggest --target 2 --node-disjoint`, `water-ky4`"
        yield Row(name, seconds / greedy, 1, True, f"{shown(seconds)} / {shown(greedy)}")


def large_plans(size: int) -> Iterator[Row]:
    """Plan for a generated network of ``size`` nodes, with each node's nearest neighbours as candidates."""
    analysis = Analysis(branched_network(size), [0])
    for outage in ("link", "node"):
        start = time.perf_counter()
        plan = planning.reinforce(analysis, outage, time_limit=_TIME_LIMIT)
        yield Row(
            f"cost / its lower bound, `reinforce --survive {outage}` on {size:,} nodes",
            float(plan.cost) / float(plan.lower_bound),
            None,
            True,
            f"{len(plan.links):,} new links in {shown(time.perf_counter() - start)}",
        )


def branched_network(size: int) -> Network:
    """Return the shortest tree over random points, with 15% more links between neighbours."""
    rng = np.random.default_rng(0)
    points = rng.random((size, 2)) * size**0.5
    corners = np.sort(Delaunay(points).simplices)
    a, b = np.unique(np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=0).T
    lengths = np.linalg.norm(points[a] - points[b], axis=1)
    tree_a, tree_b = minimum_spanning_tree(coo_array((lengths, (a, b)), shape=(size, size)).tocsr()).nonzero()
    more = rng.choice(len(a), size * 15 // 100, replace=False)
    data = {"x": points[:, 0].tolist(), "y": points[:, 1].tolist()}
    return Network(range(size), np.append(tree_a, a[more]), np.append(tree_b, b[more]), node_data=data)
