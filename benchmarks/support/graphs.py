"""The graphs to measure on: generated families, and folders of edge lists."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from mincut_connector.files import read_network
from mincut_oracle import Analysis, Network
from mincut_oracle.runtime.arrays import Numbers

RATED_GRIDS = {"power-activsg2000": "7346", "power-activsg10k": "11011", "power-activsg70k": "26893"}
"""Each with its source."""


class Graph(NamedTuple):
    a: Numbers
    b: Numbers
    capacity: Numbers | None = None
    source: int = 0

    def network(self) -> Network:
        return Network.from_arrays(self.a, self.b, self.capacity, reciprocal="separate")

    def build(self, threads: int | None = None) -> Analysis:
        """What the benchmarks call a build."""
        analysis = Analysis(self.network(), [self.source], threads=threads)
        analysis.impacts()
        return analysis


def read_folder(folder: Path) -> Iterator[tuple[str, Graph]]:
    """Each file by its name, smallest first. Every row counts 1; the node with most links is the source."""
    for path in sorted(folder.iterdir(), key=lambda path: path.stat().st_size):
        if path.is_file() and path.suffix != ".md":
            network = read_network(path, reciprocal="separate")
            yield path.name.split(".")[0], Graph(network.a, network.b, source=best_linked(network))


def read_rated(folder: Path, name: str) -> Network:
    """From the folder ``rated`` beside this one."""
    return read_network(folder.with_name("rated") / f"{name}.csv.gz", "capacity", reciprocal="separate")


def best_linked(network: Network) -> int:
    return int(np.bincount(np.append(network.a, network.b)).argmax())


def ring(size: int) -> Graph:
    return Graph(np.arange(size), (np.arange(size) + 1) % size)


def path(size: int) -> Graph:
    return Graph(np.arange(size - 1), np.arange(1, size))


def falling_path(size: int) -> Graph:
    return path(size)._replace(capacity=np.arange(size - 1, 0, -1))


def _grid(rows: int, columns: int) -> Graph:
    nodes = np.arange(rows * columns).reshape(rows, columns)
    return Graph(np.append(nodes[:-1], nodes[:, :-1]), np.append(nodes[1:], nodes[:, 1:]))


def ladder(size: int) -> Graph:
    return _grid(size // 2, 2)


def weighted_grid(size: int) -> Graph:
    """The strongest node is the source. A weak one would cap all levels, and make the build easy."""
    grid = _grid(round(size**0.5), round(size**0.5))
    capacity = np.random.default_rng(0).integers(1, 101, len(grid.a))
    strongest = int(np.bincount(np.append(grid.a, grid.b), np.tile(capacity, 2)).argmax())
    return grid._replace(capacity=capacity, source=strongest)


def torus(size: int) -> Graph:
    nodes = np.arange(round(size**0.5) ** 2).reshape(-1, round(size**0.5))
    return Graph(np.append(nodes, nodes), np.append(np.roll(nodes, 1, 0), np.roll(nodes, 1, 1)))


def triangles(size: int) -> Graph:
    joints = np.arange(0, size - 2, 2)
    return Graph(
        np.concatenate([joints, joints, joints + 1]), np.concatenate([joints + 1, joints + 2, joints + 2])
    )


def random_regular(size: int) -> Graph:
    """Four links at each node, paired at random."""
    ends = np.random.default_rng(0).permutation(np.repeat(np.arange(size), 4))
    return Graph(ends[::2], ends[1::2])


def preferential_attachment(size: int) -> Graph:
    links = np.array(list(nx.barabasi_albert_graph(size, 3, seed=0).edges))
    return Graph(links[:, 0], links[:, 1])


def _chains(firsts: Numbers, lasts: Numbers, length: int, numbered_from: int) -> tuple[Numbers, Numbers]:
    """Return the links of a chain of ``length`` new nodes from each of ``firsts`` to its one of ``lasts``."""
    inner = numbered_from + np.arange(len(firsts) * length).reshape(-1, length)
    nodes = np.column_stack((firsts, inner, lasts))
    return nodes[:, :-1].ravel(), nodes[:, 1:].ravel()


def _in_tiers(*tiers: tuple[Numbers, Numbers, int]) -> Graph:
    """Return the graph of several lists of links, each with one capacity."""
    a, b, capacities = zip(*tiers, strict=True)
    return Graph(np.concatenate(a), np.concatenate(b), np.repeat(capacities, list(map(len, a))))


def ring_hierarchy(size: int) -> Graph:
    """Return a core ring of 400 with aggregation rings of 100, and access rings of 10 on those.

    Each lower ring has 8 nodes of its own, and ends at two neighbours of the ring above.
    """
    core = ring(max(3, size // 81))
    aggregation = _chains(core.a, core.b, 8, len(core.a))
    access = _chains(*aggregation, 8, 9 * len(core.a))
    return _in_tiers((core.a, core.b, 400), (*aggregation, 100), (*access, 10))


def ring_of_rings(size: int) -> Graph:
    """Return a ring of 100, each of whose links is bridged by a chain of 19 nodes with links of 10 or 40."""
    core = ring(max(3, size // 20))
    graph = _in_tiers((core.a, core.b, 100), (*_chains(core.a, core.b, 19, len(core.a)), 0))
    lower = np.random.default_rng(0).choice([10, 40], len(core.a)).repeat(20)
    return graph._replace(capacity=np.append(np.full(len(core.a), 100), lower))


def _homed_on_hubs(size: int, homes: int, hubs: int = 20) -> Graph:
    rng, mesh = np.random.default_rng(0), np.triu_indices(hubs, 1)
    chosen = rng.random((size - hubs, hubs)).argsort(axis=1)[:, :homes].ravel()
    capacity = np.append(np.full(len(mesh[0]), 400), rng.choice([1, 10, 40, 100], len(chosen)))
    sites = np.arange(hubs, size).repeat(homes)
    return Graph(np.append(mesh[0], sites), np.append(mesh[1], chosen), capacity)


def dual_homed(size: int) -> Graph:
    """Return 20 fully meshed hubs, and sites that each have links of mixed capacities to two of them."""
    return _homed_on_hubs(size, 2)


def triple_homed(size: int) -> Graph:
    """Return the same with three hubs for each site, so that no site can be bypassed."""
    return _homed_on_hubs(size, 3)


def rated_ring(size: int) -> Graph:
    return ring(size)._replace(capacity=np.random.default_rng(0).choice([10, 40, 100], size))


def radial_feeders(size: int) -> Graph:
    """Return feeders of 50 nodes from one substation, whose capacities fall towards their ends.

    A weak tie joins the end of each feeder to that of the next.
    """
    nodes = 1 + np.arange(max(2, size // 50) * 50).reshape(-1, 50)
    upstream = np.column_stack((np.zeros(len(nodes), int), nodes[:, :-1]))
    capacity = np.append(np.tile(np.arange(50, 0, -1) * 10, len(nodes)), np.full(len(nodes) - 1, 5))
    return Graph(np.append(upstream, nodes[:-1, -1]), np.append(nodes, nodes[1:, -1]), capacity)


TELECOM_SHAPES: dict[str, Callable[[int], Graph]] = {
    "core, aggregation and access rings": ring_hierarchy,
    "dual-homed sites on 20 hubs": dual_homed,
    "ring with three capacities": rated_ring,
    "radial feeders with ties": radial_feeders,
    "ring of rings": ring_of_rings,
}

FAMILIES: dict[str, Callable[[int], Graph]] = {
    "ring": ring,
    "path": path,
    "ladder": ladder,
    "torus": torus,
    "random regular": random_regular,
    "preferential attachment": preferential_attachment,
    "chain of triangles": triangles,
    "grid with random capacities": weighted_grid,
    "path with falling capacities": falling_path,
}
