"""Print rows as a GeoJSON feature collection, each with the geometry of its nodes or links."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from importlib.util import find_spec
from itertools import chain, repeat
from typing import Any

from mincut_connector.cli.output import Row, as_json, note
from mincut_oracle import InputError, Network

Geometry = Mapping[str, Any]

# The columns that hold nodes or links in a row that is about several: a group, or a pair of failures.
_SEVERAL = ("links", "nodes", "failed", "first", "second")
_DEGREES, _PLANE = ("lon", "lat"), ("x", "y")


class GeoJsonWriter:
    """Finds the geometry of rows about one network, and prints them.

    Longitude and latitude are used where nodes have them, as RFC 7946 asks. Otherwise x and y are written
    as they are, and the member ``crs`` names their system, which GDAL and therefore QGIS heed.
    """

    def __init__(self, network: Network) -> None:
        from mincut_connector.files.syntax.coordinate_systems import crs_in_degrees, to_degrees

        self._network = network
        data, crs = network.node_data, network.crs
        is_projected = crs is not None and not crs_in_degrees(crs)
        choices = (_PLANE, _DEGREES) if is_projected else (_DEGREES, _PLANE)
        self._axes = next((axes for axes in choices if _has_points(data, axes)), None)
        if self._axes is None:
            raise InputError(
                "--format geojson needs coordinates, and no node has any: give the nodes lon and lat, "
                "or x and y (for a file, with --nodes)"
            )
        self._xs, self._ys = (data[axis] for axis in self._axes)
        self._crs = crs if self._axes == _PLANE else None
        if self._crs and find_spec("pyogrio"):
            point = next(point for point in zip(self._xs, self._ys, strict=True) if None not in point)
            if to_degrees([point], self._crs) is None:
                note(f"warning: GDAL cannot place the system {self._crs!r:.60}; a name looks like EPSG:28992")

    def print_rows(
        self, columns: Sequence[str], rows: Iterable[Row], lines: Iterable[Geometry | None] = ()
    ) -> None:
        """Print one feature for each row, with the row's cells as its properties.

        ``lines`` may give the rows their geometry, where their links are not this network's.
        """
        crs = f' "crs": {as_json({"type": "name", "properties": {"name": self._crs}})},' if self._crs else ""
        sys.stdout.write(f'{{"type": "FeatureCollection",{crs} "features": [')
        separator, unplaced = "", 0
        for row, line in zip(rows, chain(lines, repeat(None)), strict=False):
            cells = dict(zip(columns, row, strict=True))
            geometry = line or self._of_row(cells)
            feature = {"type": "Feature", "properties": cells, "geometry": geometry}
            sys.stdout.write(f"{separator}\n  {as_json(feature)}")
            separator, unplaced = ",", unplaced + (geometry is None)
        sys.stdout.write("\n]}\n")
        if self._axes == _PLANE and not self._crs:
            note(
                "warning: the coordinates are x and y in an unknown system, which a GIS takes for degrees; "
                "name the system with --crs, such as --crs EPSG:28992"
            )
        if unplaced:
            note(f"warning: rows without a geometry, as their nodes have no coordinates: {unplaced:,}")

    def _of_row(self, cells: Mapping[str, Any]) -> Geometry | None:
        if cells.get("node") is not None:
            return self._of_node(cells["node"])
        if "a" in cells:
            return self._of_link(cells["a"], cells["b"], cells.get("link"))
        lists = (cell if isinstance(cell := cells.get(name, []), list) else [cell] for name in _SEVERAL)
        items = (item for items in lists for item in items)
        parts = (self._of_row(item) if isinstance(item, dict) else self._of_node(item) for item in items)
        return _joined([part for part in parts if part])

    def _of_node(self, key: Hashable) -> Geometry | None:
        point = self._point(key)
        return {"type": "Point", "coordinates": point} if point else None

    def _of_link(self, a: Hashable, b: Hashable, number: int | None) -> Geometry | None:
        """Return the link's own line if it has one, or else a straight line between its ends."""
        lines = self._network.link_geometry
        if lines is not None and number is not None and (line := lines[number]):
            return line
        ends = [self._point(a), self._point(b)]
        return {"type": "LineString", "coordinates": ends} if all(ends) else None

    def _point(self, key: Hashable) -> list[float] | None:
        node = self._network.keys.index(key)
        point = [self._xs[node], self._ys[node]]
        return None if None in point else point


def _has_points(columns: Mapping[str, Sequence[Any]], axes: tuple[str, str]) -> bool:
    return any(None not in point for point in zip(*(columns.get(axis, ()) for axis in axes), strict=False))


def _joined(parts: list[Geometry]) -> Geometry | None:
    """Return one geometry for several: a MultiPoint, a MultiLineString, or a collection of both kinds."""
    if not parts:
        return None
    points = [part["coordinates"] for part in parts if part["type"] == "Point"]
    if len(points) == len(parts):
        return {"type": "MultiPoint", "coordinates": points}
    if points:
        return {"type": "GeometryCollection", "geometries": parts}
    lines = (
        part["coordinates"] if part["type"] == "MultiLineString" else [part["coordinates"]] for part in parts
    )
    return {"type": "MultiLineString", "coordinates": [line for some in lines for line in some]}
