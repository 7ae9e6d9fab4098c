"""A layout for networks without coordinates, the same on every run. A link is about 1 long.

Pivot MDS gives the first positions, and stress majorization against the same pivots improves them. A round
costs O(n log n + m), where NetworkX's force-directed layouts cost O(n^2). A point is the complex number x +
iy.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from mincut_oracle.runtime.arrays import Flags, Numbers

Points = NDArray[np.complex128]

_FEWEST_PIVOTS = 32
# Small networks can afford more pivots: up to this many pairs of a node and a pivot.
_PIVOT_PAIRS = 150_000
_STRESS_ROUNDS = 60
_SPREADING_ROUNDS = 25
_NEIGHBOURS_PUSHED = 6
_LEAST_GAP = 0.7
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


def adjacency(count: int, a: Numbers, b: Numbers) -> csr_array:
    """Return the symmetric adjacency matrix of these links, without self-loops or parallel links."""
    a, b = a[a != b], b[a != b]
    graph = coo_array((np.ones(2 * len(a)), (np.r_[a, b], np.r_[b, a])), shape=(count, count)).tocsr()
    graph.data[:] = 1
    return graph


def spiral(steps: Numbers) -> Points:
    """Return points on Fermat's spiral, which are spread evenly around step 0."""
    return np.asarray(np.sqrt(steps) * np.exp(1j * _GOLDEN_ANGLE * steps))


def lay_out(graph: csr_array) -> Points:
    """Return a point for each node of a graph."""
    count = graph.shape[0]
    if count < 3:
        return np.arange(count, dtype=np.complex128)
    graph = _join_components(graph)
    pivots, hops = _pivots(graph)
    points = _reduce_stress(graph, _pivot_mds(graph, hops), pivots, hops)
    # Hubs pull thousands of nodes within a few links of each other; give each its share of the area.
    points *= max(1, 0.3 * count**0.5 / points.std())
    return _spread(points, np.ones(count, np.bool_))


def relax(graph: csr_array, points: Points, free: Flags) -> Points:
    """Return the points with the ``free`` ones moved to about the length of a link from their neighbours."""
    for _ in range(_STRESS_ROUNDS):
        pulls, degrees = _link_pulls(graph, points)
        points = np.where(free, (points + pulls) / (1 + degrees), points)
    return _spread(points, free)


def _join_components(graph: csr_array) -> csr_array:
    """Return the graph with its smaller components linked to the rim of the largest, to lie beside it."""
    count, component = connected_components(graph, directed=False)
    if count == 1:
        return graph
    firsts = np.unique(component, return_index=True)[1]
    largest = np.argmax(np.bincount(component))
    hops = dijkstra(graph, indices=firsts[largest], unweighted=True)
    rim = np.argmax(np.where(np.isfinite(hops), hops, -1))
    ties = adjacency(graph.shape[0], np.delete(firsts, largest), np.full(count - 1, rim))
    return csr_array(graph + ties)


def _pivots(graph: csr_array) -> tuple[Numbers, Numbers]:
    """Return nodes that are far from each other, and each node's distance from each, a column for a pivot."""
    count = graph.shape[0]
    pivots, columns, nearest = [], [], np.full(count, np.inf)
    for _ in range(min(count, max(_FEWEST_PIVOTS, _PIVOT_PAIRS // count))):
        pivots.append(int(np.argmax(nearest)))
        columns.append(dijkstra(graph, indices=pivots[-1:], unweighted=True, min_only=True))
        nearest = np.minimum(nearest, columns[-1])
    return np.array(pivots), np.column_stack(columns)


def _pivot_mds(graph: csr_array, hops: Numbers) -> Points:
    """Return first positions, by classical scaling of the distances to the pivots."""
    squares = hops.astype(np.float64) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    axes = np.linalg.eigh(centred.T @ centred)[1]
    points = centred @ (axes[:, -1] + 1j * axes[:, -2])
    a, b = graph.nonzero()
    # Nodes with the same neighbours have equal distances, and would get the same point.
    jitter = np.exp(2j * np.pi * np.random.default_rng(0).random(len(points)))
    return np.asarray(points / (np.abs(points[a] - points[b]).mean() or 1) + 0.3 * jitter)


def _reduce_stress(graph: csr_array, points: Points, pivots: Numbers, hops: Numbers) -> Points:
    """Return better positions. Each round puts a node at the weighted mean of its target positions."""
    stands_for = np.bincount(hops.argmin(axis=1), minlength=len(pivots))
    # A pivot stands for the nodes around it, but for fewer of them to a node that is close by.
    weights = np.where(hops > 0, np.minimum(stands_for, hops) / np.maximum(hops, 1) ** 2, 0)
    reach, total = weights * hops, weights.sum(axis=1)
    for _ in range(_STRESS_ROUNDS):
        pulls, degrees = _link_pulls(graph, points)
        away = _directions(points[:, None] - points[pivots])
        points = (points + pulls + weights @ points[pivots] + (reach * away).sum(axis=1)) / (
            1 + degrees + total
        )
    return points


def _link_pulls(graph: csr_array, points: Points) -> tuple[Points, Numbers]:
    """Return for each node the sum of the points one link away from its neighbours, and their number."""
    degrees = np.diff(graph.indptr)
    nodes, others = np.repeat(np.arange(len(points)), degrees), points[graph.indices]
    pulls = np.zeros_like(points)
    np.add.at(pulls, nodes, others + _directions(points[nodes] - others))
    return pulls, degrees


def _spread(points: Points, free: Flags) -> Points:
    """Return the points with those pushed apart that would hide each other."""
    closest = list(range(2, min(len(points), _NEIGHBOURS_PUSHED + 1) + 1))
    for _ in range(_SPREADING_ROUNDS):
        plane = np.c_[points.real, points.imag]
        gaps, others = KDTree(plane, balanced_tree=False).query(plane, closest)
        pushes = _directions(points[:, None] - points[others]) * np.maximum(_LEAST_GAP - gaps, 0)
        points = points + free * 0.4 * pushes.sum(axis=1)
    return points


def _directions(offsets: Points) -> Points:
    return np.asarray(offsets * (1 / np.maximum(np.abs(offsets), 1e-9)))
