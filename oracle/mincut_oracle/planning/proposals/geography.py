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
class Places:
    """A point in space for each node, in km, or NaN. Chords rank as distances on the globe do."""

    points: Numbers
    on_globe: bool

    @classmethod
    def of(cls, network: Network) -> Places | None:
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
        chords: Numbers = np.linalg.norm(self.points[xs] - self.points[ys], axis=1)
        if not self.on_globe:
            return chords
        return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / (2 * EARTH_RADIUS_KM), 1)))

    def pairs_within(self, km: float) -> tuple[Numbers, Numbers]:
        from scipy.spatial import KDTree

        placed = self._placed(np.arange(len(self.points), dtype=np.int32))
        half_angle = km / (2 * EARTH_RADIUS_KM)
        chord = 2 * EARTH_RADIUS_KM * np.sin(half_angle) if half_angle < np.pi / 2 else np.inf
        reach = chord if self.on_globe else km
        tree = KDTree(self.points[placed])
        count = (int(tree.count_neighbors(tree, reach)) - len(placed)) // 2
        if count > MOST_PAIRS:
            raise InputError(
                f"{count:,} pairs of nodes lie within {km:g} km, and the limit is {MOST_PAIRS:,}: "
                "choose a shorter distance, or list the candidates"
            )
        xs, ys = placed[tree.query_pairs(reach, output_type="ndarray")].T
        return xs, ys

    def nearest(self, nodes: Numbers, among: Numbers) -> Numbers:
        """For each node the closest of some others, or the first of those where places are unknown."""
        closest = np.full(len(self.points), among[0])
        nodes_placed, others = self._placed(nodes), self._placed(among)
        if len(others) > 1:
            from scipy.spatial import KDTree

            closest[nodes_placed] = others[KDTree(self.points[others]).query(self.points[nodes_placed])[1]]
        elif len(others):
            closest[nodes_placed] = others[0]
        return np.asarray(closest[nodes])

    def _placed(self, nodes: Numbers) -> Numbers:
        return np.asarray(nodes[~np.isnan(self.points[nodes, 0])])
