"""The build beside Gomory-Hu trees, which give the connectivities of a single scenario.

Each peer gets the graph with its parallel links already merged, and only its tree is timed.
"""

import multiprocessing
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import networkx as nx
from scipy import sparse

from benchmarks.support.checking import matrix_of, require
from benchmarks.support.graphs import Graph
from benchmarks.support.table import Row
from benchmarks.support.timing import best_time, shown

Links = list[tuple[int, int, int]]
Outcome = tuple[float, int]
"""Seconds, and the sum of all connectivities."""

TARGETS = {"igraph": 300, "LEMON": 50}
TARGET_NETWORKS = ("power-pegase9241", "air-openflights")
_MOST_TURNS, _SECONDS_FOR_TURNS = 3, 10


def measure(name: str, graph: Graph, cap: float) -> Iterator[Row]:
    network = graph.network()
    merged = sparse.triu(matrix_of(network), 1, format="coo")
    links = list(zip(merged.row.tolist(), merged.col.tolist(), merged.data.tolist(), strict=True))
    total, arguments = graph.build().levels.sum() + 1, (network.node_count, links, graph.source)
    peers: dict[str, Callable[[], Outcome]] = {
        "igraph": lambda: _capped(_igraph, arguments, cap),
        "LEMON": lambda: _lemon(*arguments, cap),
        "NetworkX": lambda: _capped(_networkx, arguments, cap),
    }
    for peer, run in peers.items():
        target = TARGETS.get(peer) if name in TARGET_NETWORKS else None
        ours: list[float] = []
        theirs: list[float] = []
        try:
            # They take turns, so that a slow spell of the machine meets both.
            while len(theirs) < _MOST_TURNS and sum(theirs) < _SECONDS_FOR_TURNS:
                ours.append(best_time(graph.build))
                seconds, their_total = run()
                require(their_total == total, f"{peer}'s connectivities of {name} sum to {total}, as ours do")
                theirs.append(seconds)
        except (subprocess.TimeoutExpired, multiprocessing.TimeoutError):
            theirs.append(cap)
        except (FileNotFoundError, subprocess.CalledProcessError):
            print("LEMON is left out: it needs g++ and Debian's liblemon-dev", file=sys.stderr)
            continue
        detail = f"{shown(min(theirs))} / {shown(min(ours))}" + (", stopped" if min(theirs) == cap else "")
        yield Row(f"{peer} / build, `{name}`", min(theirs) / min(ours), target, False, detail)


def _capped(run: Callable[..., Outcome], arguments: tuple[Any, ...], cap: float) -> Outcome:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(_sum_over_tree, ([], 0))  # imports are not the peer's time
        return pool.apply_async(run, arguments).get(cap)


def _igraph(nodes: int, links: Links, source: int) -> Outcome:
    import igraph

    graph = igraph.Graph(nodes, [link[:2] for link in links])
    capacities = [link[2] for link in links]
    start = time.perf_counter()
    tree = graph.gomory_hu_tree(capacities)
    seconds = time.perf_counter() - start
    return seconds, _sum_over_tree([(*edge.tuple, round(edge["flow"])) for edge in tree.es], source)


def _networkx(nodes: int, links: Links, source: int) -> Outcome:
    graph = nx.empty_graph(nodes)
    graph.add_weighted_edges_from(links, "capacity")
    start = time.perf_counter()
    tree = nx.gomory_hu_tree(graph)
    return time.perf_counter() - start, _sum_over_tree(list(tree.edges(data="weight")), source)


def _lemon(nodes: int, links: Links, source: int, cap: float) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        program, code = Path(folder, "peer"), Path(__file__).with_name("lemon_gomory_hu.cpp")
        subprocess.run(
            ["g++", "-O3", "-DNDEBUG", "-o", program, code, "-llemon"], check=True, capture_output=True
        )
        text = f"{nodes} {source}\n" + "".join(f"{a} {b} {capacity}\n" for a, b, capacity in links)
        output = subprocess.run([program], input=text, text=True, capture_output=True, timeout=cap).stdout
    seconds, total = output.split()
    return float(seconds), int(total)


def _sum_over_tree(links: Links, source: int) -> int:
    tree = nx.empty_graph([source])
    tree.add_weighted_edges_from(links)
    weakest = {source: sys.maxsize}
    for parent, child in nx.bfs_edges(tree, source):
        weakest[child] = min(weakest[parent], tree[parent][child]["weight"])
    return sum(weakest.values()) - sys.maxsize
