"""Putting the nodes and the links' lines of all files in one coordinate system, in degrees if possible."""

import re
from collections.abc import Sequence
from typing import Any

from mincut_connector.files.listing import Geometry, Listing, geometry_of
from mincut_connector.files.syntax.coordinate_systems import WGS84, crs_in_degrees, to_degrees
from mincut_connector.files.tables.node_columns import Columns

_LINE_COLUMN = re.compile("geom|wkt", re.IGNORECASE)
_WKT_LINE = re.compile(r"(?:SRID=\d+;)?(?:MULTI)?LINESTRING ?Z? ?(\([-+\d.eE (),]*\))", re.IGNORECASE)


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
        own = listing.geometry or _lines_in_a_column(listing)
        lines += (_to_degrees(own, listing.crs) if in_degrees else own) or [None] * listing.links.count
    return lines if any(lines) else None, WGS84 if crs and in_degrees else crs


def _lines_in_a_column(listing: Listing) -> list[Geometry | None]:
    """Return the lines of a column of well-known text, as OSMnx and PyPSA write it, if there is one."""
    for name, values in listing.links.columns.items():
        if _LINE_COLUMN.search(name) and any(lines := list(map(_line_of_text, values))):
            return lines
    return []


def _line_of_text(text: Any) -> Geometry | None:
    """Return the line that a cell of well-known text holds, or None.

    >>> _line_of_text("SRID=4326;LINESTRING(9.5 52, 9.1 52.5)")
    {'type': 'LineString', 'coordinates': [[9.5, 52.0], [9.1, 52.5]]}
    """
    if not (match := isinstance(text, str) and _WKT_LINE.fullmatch(text)):
        return None
    try:
        parts = [
            [[float(x), float(y)] for x, y, *_ in map(str.split, part.split(","))]
            for part in re.findall(r"\(([^()]*)\)", match[1])
        ]
    except ValueError:
        return None
    return geometry_of(parts)


def _to_degrees(lines: list[Geometry | None], crs: str | None) -> list[Geometry | None] | None:
    """Return the lines in longitude and latitude, or None if they cannot be converted."""
    points = [point for line in lines if line for part in _parts(line) for point in part]
    if not crs or crs_in_degrees(crs):
        return lines if all(abs(x) <= 360 and abs(y) <= 90 for x, y in points) else None
    if (converted := to_degrees(points, crs)) is None:
        return None
    remaining = iter(converted)

    def moved(line: Geometry) -> Geometry:
        parts = [[next(remaining) for _ in part] for part in _parts(line)]
        return line | {"coordinates": parts[0] if line["type"] == "LineString" else parts}

    return [line and moved(line) for line in lines]


def _parts(line: Geometry) -> Any:
    return [line["coordinates"]] if line["type"] == "LineString" else line["coordinates"]
