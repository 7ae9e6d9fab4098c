"""Distances between nodes: along the Earth for ``lon`` and ``lat``, and straight for ``x`` and ``y``."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.rules import warn
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Numbers

EARTH_RADIUS_KM = 6371.0088
MOST_PAIRS = 20_000_000


@dataclass(frozen=True)
class Coordinates:
    """A point for each node, in km, or NaN where it is unknown.

    Points on the globe have three dimensions. A straight line between two of them grows with their distance
    along the surface, so a k-d tree finds the closest ones.
    """

    points: Numbers
    on_globe: bool

    @classmethod
    def of(cls, network: Network) -> Coordinates | None:
        """Read the coordinates from ``node_data``. Return None if no node has any."""
        for axes in (("lon", "lat"), ("x", "y")):
            if not all(axis in network.node_data for axis in axes):
                continue
            try:
                points = np.array([network.node_data[axis] for axis in axes], np.float64).T
            except (TypeError, ValueError) as error:
                raise InputError(f"the nodes' {axes[0]} and {axes[1]} must be numbers: {error}") from None
            points[~np.isfinite(points).all(axis=1)] = np.nan
            if np.isnan(points).all():
                continue
            if axes == ("x", "y"):
                if (farthest := np.nanmax(np.abs(points))) > 2 * np.pi * EARTH_RADIUS_KM:
                    warn(
                        f"x and y reach {farthest:,.0f}, so they seem to be metres or feet; "
                        "every distance called km is in their unit"
                    )
                return cls(points, on_globe=False)
            lon, lat = np.radians(points).T
            directions = np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
            return cls(EARTH_RADIUS_KM * directions, on_globe=True)
        return None

    def km(self, xs: Numbers, ys: Numbers) -> Numbers:
        """Return the distance between ``xs[i]`` and ``ys[i]`` for each i, or NaN."""
        chords: Numbers = np.linalg.norm(self.points[xs] - self.points[ys], axis=1)
        if not self.on_globe:
            return chords
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / (2 * EARTH_RADIUS_KM), 1)))

    def pairs_within(self, km: float) -> tuple[Numbers, Numbers]:
        """Return the two ends of every pair of nodes that are at most ``km`` apart."""
        from scipy.spatial import KDTree

        located = self.located(np.arange(len(self.points), dtype=np.int32))
        half_angle = km / (2 * EARTH_RADIUS_KM)
        chord = 2 * EARTH_RADIUS_KM * np.sin(half_angle) if half_angle < np.pi / 2 else np.inf
        reach = chord if self.on_globe else km
        tree = KDTree(self.points[located])
        count = (int(tree.count_neighbors(tree, reach)) - len(located)) // 2
        if count > MOST_PAIRS:
            raise InputError(
                f"{count:,} pairs of nodes lie within {km:g} km, and the limit is {MOST_PAIRS:,}: "
                "choose a shorter distance, or list the candidates"
            )
        xs, ys = located[tree.query_pairs(reach, output_type="ndarray")].T
        return xs, ys

    def nearest(self, nodes: Numbers, among: Numbers) -> Numbers:
        """Return for each node the closest one ``among`` some others, or the first if that is unknown."""
        closest = np.full(len(self.points), among[0])
        askers, others = self.located(nodes), self.located(among)
        if len(others) > 1:
            from scipy.spatial import KDTree

            closest[askers] = others[KDTree(self.points[others]).query(self.points[askers])[1]]
        elif len(others):
            closest[askers] = others[0]
        return np.asarray(closest[nodes])

    def neighbours(self, nodes: Numbers, among: Numbers, count: int) -> tuple[Numbers, Numbers]:
        """Return pairs of each node and the ``count`` closest ``among`` some others, as far as located."""
        from scipy.spatial import KDTree

        nodes, among = self.located(nodes), self.located(among)
        count = min(count, len(among))
        if not count:
            return among, among
        closest = np.ravel(KDTree(self.points[among]).query(self.points[nodes], count)[1])
        return np.repeat(nodes, count), among[closest]

    def located(self, nodes: Numbers) -> Numbers:
        """Return those of the ``nodes`` that have coordinates."""
        return np.asarray(nodes[~np.isnan(self.points[nodes, 0])])
