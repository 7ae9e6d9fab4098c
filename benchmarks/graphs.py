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
