"""Where each node goes on the map: at its coordinates, beside its neighbours, or where a layout puts it."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from mincut_connector.report.arrangement import Points, adjacency, lay_out, settle, spiral
from mincut_oracle import Network
from mincut_oracle.runtime.arrays import Flags, Numbers

# Nodes at one place are set this share of a typical link's length apart, so that each can be clicked.
_SHARED_PLACE_GAP = 0.08


class Projection(NamedTuple):
    """From degrees to the map. A degree of longitude is ``squeeze`` times as long as one of latitude."""

    squeeze: float
    corner: complex
    size: float

    def of(self, degrees: Points) -> Points:
        return np.asarray((self.squeeze * degrees.real + 1j * degrees.imag - self.corner) / self.size)


class Placement(NamedTuple):
    points: Points  # within the unit square, north up
    given: Flags  # which of them the nodes' coordinates gave
    projection: Projection | None = None  # if those were degrees


def place(network: Network) -> Placement:
    graph = adjacency(network.node_count, network.a, network.b)
    points, squeeze = _coordinates(network)
    given = np.isfinite(points)
    if len(np.unique(points[given])) < 2:
        return Placement(_fitted(lay_out(graph))[0], np.zeros_like(given))
    points[given], corner, size = _fitted(points[given])
    lengths = np.abs(points[network.a] - points[network.b])
    step = float(np.median(lengths[lengths > 0])) if (lengths > 0).any() else len(points) ** -0.5
    step = min(step, 2 * len(points) ** -0.5)
    points[given] += _SHARED_PLACE_GAP * step * spiral(_repeats(points[given]))
    if not given.all():
        points = step * _completed(graph, points / step, given)
    points, shift, growth = _fitted(points)
    projection = Projection(squeeze, corner + shift * size, growth * size) if squeeze else None
    return Placement(points, given, projection)


def _coordinates(network: Network) -> tuple[Points, float | None]:
    """NaN for a node that has none. If they are degrees, also how much the longitudes were squeezed."""
    for axes in (("lon", "lat"), ("x", "y")):
        if all(axis in network.node_data for axis in axes):
            x, y = (np.array([_number(value) for value in network.node_data[axis]]) for axis in axes)
            given = ~np.isnan(x + y)
            if not given.any():
                continue
            if axes == ("x", "y") or np.abs(y[given]).max() > 90:
                return x + 1j * y, None
            squeeze = float(np.cos(np.radians((y[given].min() + y[given].max()) / 2)))
            x[given] = _unwrapped(x[given]) * squeeze
            return x + 1j * y, squeeze
    return np.full(network.node_count, np.nan, np.complex128), None


def _number(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return np.nan
    return number if abs(number) < 1e300 else np.nan


def _unwrapped(longitudes: Numbers) -> Numbers:
    """Keep a network that straddles the date line in one piece."""
    usual, pacific = (longitudes + 180) % 360 - 180, longitudes % 360
    return np.asarray(pacific if np.ptp(pacific) < np.ptp(usual) - 60 else usual)


def _repeats(points: Points) -> Numbers:
    """For each point, how many equal ones come before it."""
    order = np.argsort(points, kind="stable")
    repeats = np.empty(len(points), np.int64)
    repeats[order] = np.arange(len(points)) - np.searchsorted(points[order], points[order])
    return repeats


def _completed(graph: csr_array, points: Points, given: Flags) -> Points:
    """Put nodes beside the nearest one with coordinates, or else below the map. Links are about 1 long."""
    hops, _, nearest = dijkstra(
        graph, indices=np.flatnonzero(given), unweighted=True, min_only=True, return_predecessors=True
    )
    near, apart = np.isfinite(hops) & ~given, np.flatnonzero(np.isinf(hops))
    turns = np.random.default_rng(0).random(np.count_nonzero(near))
    points[near] = points[nearest[near]] + 0.5 * np.sqrt(hops[near]) * np.exp(2j * np.pi * turns)
    if len(apart):
        island = lay_out(graph[apart][:, apart])
        top = points[given].real.mean() + 1j * (points[given].imag.min() - 2)
        points[apart] = island - island.real.mean() - 1j * island.imag.max() + top
    return settle(graph, points, near)


def _fitted(points: Points) -> tuple[Points, complex, float]:
    """The points in the unit square, and the corner and the size of the square that held them."""
    corner = complex(points.real.min(), points.imag.min())
    size = float(max(np.ptp(points.real), np.ptp(points.imag))) or 1
    return (points - corner) / size, corner, size
