"""Putting the nodes and the links' lines of all files in one coordinate system, in degrees if possible."""

from collections.abc import Sequence
from typing import Any

from mincut_connector.files.listing import Geometry, Listing
from mincut_connector.files.syntax.coordinate_systems import WGS84, crs_in_degrees, to_degrees
from mincut_connector.files.tables.node_columns import Columns


def with_degrees(columns: Columns, crs: str | None) -> Columns:
    """Return the nodes' columns with ``lon`` and ``lat`` for their x and y, if those can be converted."""
    if not crs or "lon" in columns or not {"x", "y"} <= columns.keys():
        return columns
    points = list(zip(columns["x"], columns["y"], strict=True))
    placed = [point for point in points if None not in point]
    if crs_in_degrees(crs) or (converted := to_degrees(placed, crs)) is None:
        return columns
    degrees = dict(zip(placed, converted, strict=True))
    lons, lats = zip(*(degrees.get(point, (None, None)) for point in points), strict=True)
    return columns | {"lon": list(lons), "lat": list(lats)}


def joined_geometry(
    listings: Sequence[Listing], in_degrees: bool
) -> tuple[list[Geometry | None] | None, str | None]:
    """Return the lines of all files' links, and the coordinate system of lines and nodes.

    Lines must lie where the nodes do. So if the nodes are ``in_degrees``, lines that cannot be are dropped.
    """
    crs = next((listing.crs for listing in listings if listing.crs), None)
    lines: list[Geometry | None] = []
    for listing in listings:
        own = _lines_in_degrees(listing) if in_degrees else listing.geometry
        lines += own or [None] * listing.links.count
    return lines if any(lines) else None, WGS84 if crs and in_degrees else crs


def _lines_in_degrees(listing: Listing) -> list[Geometry | None] | None:
    lines = listing.geometry or []
    points = [point for line in lines if line for part in _parts(line) for point in part]
    if not listing.crs or crs_in_degrees(listing.crs):
        return lines if all(abs(x) <= 360 and abs(y) <= 90 for x, y in points) else None
    if (converted := to_degrees(points, listing.crs)) is None:
        return None
    remaining = iter(converted)

    def moved(line: Geometry) -> Geometry:
        parts = [[next(remaining) for _ in part] for part in _parts(line)]
        return line | {"coordinates": parts[0] if line["type"] == "LineString" else parts}

    return [line and moved(line) for line in lines]


def _parts(line: Geometry) -> Any:
    return [line["coordinates"]] if line["type"] == "LineString" else line["coordinates"]
