"""The lines of links, and the positions of nodes, in a GeoDataFrame."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from mincut_oracle.errors import InputError
from mincut_oracle.runtime.values import is_a

Geometry: TypeAlias = Mapping[str, Any]
"""A GeoJSON geometry, such as ``{"type": "LineString", "coordinates": [...]}``."""

_Point: TypeAlias = tuple[float, float]

_WGS_84 = "EPSG:4326"


class Shapes(NamedTuple):
    """A GeoJSON geometry or None for each row, and their coordinate system if it is known."""

    geometry: list[Geometry | None]
    crs: str | None

    @property
    def axes(self) -> tuple[str, str]:
        """The names under which ``node_data`` keeps such coordinates."""
        return ("lon", "lat") if self.crs == _WGS_84 else ("x", "y")


def has_geometry(frame: Any) -> bool:
    """Return whether this is a GeoDataFrame with an active column of geometry."""
    return is_a(frame, "geopandas", "GeoDataFrame") and hasattr(frame, "crs")


def shapes_of(frame: Any) -> Shapes:
    """Return a GeoDataFrame's geometry, in degrees if its system allows, so that distances come out in km."""
    is_on_earth = frame.crs is not None and frame.crs.geodetic_crs is not None
    shapes = frame.geometry.to_crs(_WGS_84) if is_on_earth else frame.geometry
    crs = _WGS_84 if is_on_earth else frame.crs and frame.crs.to_string()
    return Shapes([shape.__geo_interface__ if shape else None for shape in shapes], crs)


def ends_of_lines(frame: Any) -> list[tuple[_Point, _Point]]:
    """Return the first and the last point of each row's line, to serve as the keys of its ends."""
    ends = [_ends(shape.__geo_interface__ if shape else None) for shape in frame.geometry]
    if None in ends:
        raise InputError(f"link {ends.index(None)} has no line: name the ends with ends=(first, second)")
    return [pair for pair in ends if pair]


def point_columns(shapes: Shapes) -> dict[str, list[float | None]]:
    """Return the coordinates of the shapes that are points."""
    points = [
        shape["coordinates"] if shape and shape["type"] == "Point" else None for shape in shapes.geometry
    ]
    return _columns(shapes, points)


def node_positions(
    shapes: Shapes, a: Sequence[int], b: Sequence[int], node_count: int
) -> dict[str, list[float | None]]:
    """Return the coordinates of the nodes, from the ends of their links' lines.

    A line may be drawn against the order of its link's ends. So a node is put where most of its lines meet.
    """
    lines = [
        (x, y, ends) for x, y, shape in zip(a, b, shapes.geometry, strict=True) if (ends := _ends(shape))
    ]
    touches: dict[int, Counter[_Point]] = defaultdict(Counter)
    for x, y, (first, last) in lines:
        touches[x].update([first, last])
        touches[y].update([last, first])
    points = {node: counts.most_common(1)[0][0] for node, counts in touches.items()}
    for x, y, (first, last) in lines:
        if x != y and points[x] == points[y]:
            # Only one of the two has other lines that meet there. The other is at the far end.
            lone = min(x, y, key=lambda node: touches[node][points[node]])
            points[lone] = last if points[lone] == first else first
    return _columns(shapes, [points.get(node) for node in range(node_count)])


def _columns(shapes: Shapes, points: Sequence[Any]) -> dict[str, list[float | None]]:
    if not any(points):
        return {}
    return {axis: [point and point[place] for point in points] for place, axis in enumerate(shapes.axes)}


def _ends(shape: Geometry | None) -> tuple[_Point, _Point] | None:
    if shape is None or shape["type"] not in ("LineString", "MultiLineString"):
        return None
    parts = [shape["coordinates"]] if shape["type"] == "LineString" else shape["coordinates"]
    return (parts[0][0][0], parts[0][0][1]), (parts[-1][-1][0], parts[-1][-1][1])
