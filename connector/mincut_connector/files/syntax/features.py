"""The features of GeoJSON, as points and lines with their properties."""

import math
import re
from dataclasses import dataclass
from typing import Any

from mincut_connector.files.records import Records
from mincut_connector.files.syntax.coordinate_systems import crs_in_degrees
from mincut_connector.files.syntax.json_values import (
    is_json,
    json_records,
    json_value,
    member,
    object_at,
    text_at,
)
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

_TYPE = re.compile(r'"type"\s*:\s*"Feature"')
# Far below any survey's precision, and above the noise of arithmetic.
_DECIMALS = 9

LINES = ("LineString", "MultiLineString")

Place = tuple[float, float]
Part = list[Place]


@dataclass
class Features:
    """Each feature's properties, the type of its geometry, and its parts. A point is a part of one place.

    ``crs`` names the coordinate system, and ``in_degrees`` is None if nothing is known about that.
    """

    records: Records
    types: list[str | None]
    parts: list[list[Part]]
    crs: str | None
    in_degrees: bool | None

    def of_type(self, *types: str | None) -> list[int]:
        return [row for row, kind in enumerate(self.types) if kind in types]

    def properties(self, rows: list[int]) -> Records:
        """Return the properties that these rows have. Points and lines each have their own."""
        some = self.records.select(rows)
        some.columns = {name: x for name, x in some.columns.items() if any(value is not None for value in x)}
        return some


def is_geojson(file: InputFile) -> bool:
    return is_json(file) and bool(_TYPE.search(file.text)) and bool(_listed(json_value(file)))


def features_of(file: InputFile) -> Features:
    value = json_value(file)
    features = _listed(value)

    def where(row: int) -> str:
        return f"{file.name}, features[{row}]"

    rows = [{"id": text_at(feature, "id")} | object_at(feature, "properties") for feature in features]
    crs = text_at(value, "crs", "properties", "name")
    geometries = [member(feature, "geometry") for feature in features]
    return with_geometries(
        json_records(file, rows, where), geometries, crs, crs_in_degrees(crs) if crs else True
    )


def with_geometries(
    records: Records, geometries: list[Any], crs: str | None, in_degrees: bool | None
) -> Features:
    """Return the features that have these properties and these GeoJSON geometries."""
    types: list[str | None] = []
    parts: list[list[Part]] = []
    for row, geometry in enumerate(geometries):
        kind = _kind(geometry)
        is_read = kind in ("Point", *LINES)
        try:
            parts.append([list(map(_place, part)) for part in (_parts(geometry) if is_read else ()) if part])
        except (TypeError, ValueError, LookupError):
            raise InputError(f"{records.where(row)}: the coordinates are not those of a {kind}") from None
        # An empty geometry means the same as none.
        types.append(None if is_read and not parts[-1] else kind)
    return Features(records, types, parts, crs, in_degrees)


def _listed(value: Any) -> list[Any]:
    """Return the features of a collection or of a sequence, or a single feature as a list."""
    found = member(value, "features") or (value if isinstance(value, list) else [value])
    is_ours = isinstance(found, list) and any(member(feature, "type") == "Feature" for feature in found)
    return found if is_ours else []


def _kind(geometry: Any) -> str | None:
    """Return a geometry's type. A collection of nothing but lines is a line of several parts."""
    members, shape = member(geometry, "geometries"), member(geometry, "coordinates")
    if text_at(geometry, "type") == "MultiPoint" and isinstance(shape, list) and len(shape) == 1:
        return "Point"
    is_lines = isinstance(members, list) and all(text_at(part, "type") in LINES for part in members)
    return "MultiLineString" if is_lines else text_at(geometry, "type")


def _parts(geometry: Any) -> Any:
    kind, shape = text_at(geometry, "type"), member(geometry, "coordinates")
    if kind == "GeometryCollection":
        return [part for line in geometry["geometries"] for part in _parts(line)]
    if kind == "Point":
        return [shape and [shape]]
    return [shape] if kind in ("LineString", "MultiPoint") else shape


def _place(position: Any) -> Place:
    if not isinstance(position, list):
        raise TypeError
    x, y = float(position[0]), float(position[1])
    if not math.isfinite(x + y):
        raise ValueError
    # Adding zero turns -0.0 into 0.0.
    return round(x, _DECIMALS) + 0.0, round(y, _DECIMALS) + 0.0
