"""Where each node goes on the map: at its coordinates, beside its neighbours, or where a layout puts it."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from mincut_connector.report.layout import Points, adjacency, lay_out, relax, spiral
from mincut_oracle import Network
from mincut_oracle.runtime.arrays import Flags, Numbers

# Nodes at one place are set this share of a typical link's length apart, so that each can be clicked.
_SHARED_PLACE_GAP = 0.08


class Projection(NamedTuple):
    """The map from degrees to the page. A degree of longitude is ``longitude_scale`` degrees of latitude."""

    longitude_scale: float
    corner: complex
    size: float

    def of(self, degrees: Points) -> Points:
        return np.asarray((self.longitude_scale * degrees.real + 1j * degrees.imag - self.corner) / self.size)


class Placement(NamedTuple):
    """Where the nodes lie on the map."""

    points: Points  # within the unit square, north up
    given: Flags  # which of them the nodes' coordinates gave
    projection: Projection | None = None  # if those were degrees


def place(network: Network) -> Placement:
    """Return the nodes' places, from their coordinates as far as they have any."""
    graph = adjacency(network.node_count, network.a, network.b)
    points, longitude_scale = _coordinates(network)
    given = np.isfinite(points)
    if len(np.unique(points[given])) < 2:
        return Placement(_fit_to_square(lay_out(graph))[0], np.zeros_like(given))
    points[given], corner, size = _fit_to_square(points[given])
    lengths = np.abs(points[network.a] - points[network.b])
    step = float(np.median(lengths[lengths > 0])) if (lengths > 0).any() else len(points) ** -0.5
    step = min(step, 2 * len(points) ** -0.5)
    points[given] += _SHARED_PLACE_GAP * step * spiral(_count_repeats(points[given]))
    if not given.all():
        points = step * _place_the_rest(graph, points / step, given)
    points, shift, growth = _fit_to_square(points)
    projection = (
        Projection(longitude_scale, corner + shift * size, growth * size) if longitude_scale else None
    )
    return Placement(points, given, projection)


def _coordinates(network: Network) -> tuple[Points, float | None]:
    """Return the nodes' coordinates, NaN for a gap; and if they are degrees, the scale of longitudes."""
    for axes in (("lon", "lat"), ("x", "y")):
        if all(axis in network.node_data for axis in axes):
            x, y = (np.array([_number(value) for value in network.node_data[axis]]) for axis in axes)
            given = ~np.isnan(x + y)
            if not given.any():
                continue
            if axes == ("x", "y") or np.abs(y[given]).max() > 90:
                return x + 1j * y, None
            longitude_scale = float(np.cos(np.radians((y[given].min() + y[given].max()) / 2)))
            x[given] = _unwrap_longitudes(x[given]) * longitude_scale
            return x + 1j * y, longitude_scale
    return np.full(network.node_count, np.nan, np.complex128), None


def _number(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        return np.nan
    return number if abs(number) < 1e300 else np.nan


def _unwrap_longitudes(longitudes: Numbers) -> Numbers:
    """Return longitudes in which a network across the antimeridian is in one piece."""
    usual, pacific = (longitudes + 180) % 360 - 180, longitudes % 360
    return np.asarray(pacific if np.ptp(pacific) < np.ptp(usual) - 60 else usual)


def _count_repeats(points: Points) -> Numbers:
    """Return for each point how many equal ones come before it."""
    order = np.argsort(points, kind="stable")
    repeats = np.empty(len(points), np.int64)
    repeats[order] = np.arange(len(points)) - np.searchsorted(points[order], points[order])
    return repeats


def _place_the_rest(graph: csr_array, points: Points, given: Flags) -> Points:
    """Put nodes without coordinates beside the nearest one that has some, or else below the map."""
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
    return relax(graph, points, near)


def _fit_to_square(points: Points) -> tuple[Points, complex, float]:
    """Return the points scaled to the unit square, and the corner and size of the square that held them."""
    corner = complex(points.real.min(), points.imag.min())
    size = float(max(np.ptp(points.real), np.ptp(points.imag))) or 1
    return (points - corner) / size, corner, size
