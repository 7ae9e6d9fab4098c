"""The countries around a network, cut out of the atlas and simplified to the scale of its map."""

import gzip
import json
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

import numpy as np

from mincut_connector.report.layout import Points
from mincut_connector.report.positions import Projection

# The atlas is off by some km, which would put the nodes of one town in the sea.
_FEWEST_DEGREES = 1
# These lengths are in the map's units, in which the network fills the unit square.
_MARGIN = 1.5
_NEARBY = 0.15
_DETAIL_NEARBY, _DETAIL_ELSEWHERE = 1 / 450, 1 / 60
_STEPS_A_UNIT = 10_000


def base_map(projection: Projection, points: Points) -> dict[str, Any] | None:
    """Return the sea's rectangle and the countries' outlines, or None for a network of one town.

    Lengths are whole steps, with y downwards. An outline is x, y, x, y: each point's offset from the last.
    """
    if projection.size < _FEWEST_DEGREES:
        return None
    far_corner = complex(points.real.max(), points.imag.max())
    world = projection.of(np.array([-180 - 90j, 180 + 90j]))
    around_the_world = (world[1] - world[0]).real
    reach = min(far_corner.real / 2 + _MARGIN, 0.6 * around_the_world)
    low = complex(far_corner.real / 2 - reach, max(-_MARGIN, world[0].imag))
    high = complex(far_corner.real / 2 + reach, min(far_corner.imag + _MARGIN, world[1].imag))
    rings = (
        ring + turns * around_the_world
        for ring in map(projection.of, _countries())
        for turns in (-1, 0, 1, 2)
    )
    outlines = (
        _simplify(cut, far_corner) for ring in rings if ((cut := _clamp(ring, low, high)) == ring).any()
    )
    return {
        "stepsAUnit": _STEPS_A_UNIT,
        "sheet": _offsets(np.array([low, high])),
        "outlines": [_offsets(outline) for outline in outlines if len(outline) > 3],
    }


def _countries() -> Iterator[Points]:
    """Yield each closed outline in degrees, in one piece even where it crosses the antimeridian."""
    packed = files(__package__).joinpath("atlas/countries-50m.json.gz").read_bytes()
    atlas = json.loads(gzip.decompress(packed))
    scale, shift = atlas["transform"]["scale"], atlas["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in atlas["arcs"]]
    for country in atlas["objects"]["countries"]["geometries"]:
        polygons = [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]
        for ring in (ring for polygon in polygons for ring in polygon):
            lon, lat = np.concatenate([arcs[arc] if arc >= 0 else arcs[~arc][::-1] for arc in ring]).T
            lon = np.unwrap(lon, period=360)
            # Antarctica's coast goes round the world, and closes at the pole.
            pole = lon[[-1, 0]] - 90j if abs(lon[-1] - lon[0]) > 180 else []
            yield np.append(lon + 1j * lat, pole)


def _clamp(points: Points, low: complex, high: complex) -> Points:
    """Return the points with those outside the box moved to its edge."""
    return np.asarray(points.real.clip(low.real, high.real) + 1j * points.imag.clip(low.imag, high.imag))


def _simplify(ring: Points, far_corner: complex) -> Points:
    """Return one point for each cell that the ring passes through. Cells are small near the network."""
    is_nearby = np.abs(ring - _clamp(ring, 0j, far_corner)) < _NEARBY
    cells = np.round(ring / np.where(is_nearby, _DETAIL_NEARBY, _DETAIL_ELSEWHERE))
    return np.asarray(ring[cells != np.roll(cells, 1)])


def _offsets(points: Points) -> list[int]:
    steps = np.round(np.c_[points.real, -points.imag] * _STEPS_A_UNIT).astype(np.int64)
    return list(np.diff(steps, axis=0, prepend=0).ravel().tolist())
