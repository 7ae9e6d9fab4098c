"""The features of GeoJSON, as points and lines with their properties."""

import math
import re
from dataclasses import dataclass
from typing import Any

from mincut_connector.files.records import Records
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

_TYPE = re.compile(r'"type"\s*:\s*"Feature(?:Collection)?"')
# Far below any survey's precision, and above the noise of arithmetic.
_DECIMALS = 9

LINES = ("LineString", "MultiLineString")

Place = tuple[float, float]


@dataclass
class Features:
    """Each feature's properties, the type of its geometry, and its lines. A point is a line of one place."""

    records: Records
    types: list[str | None]
    lines: list[list[list[Place]]]
    crs: str | None

    def of_type(self, *types: str | None) -> list[int]:
        return [row for row, kind in enumerate(self.types) if kind in types]

    def properties(self, rows: list[int]) -> Records:
        """Points and lines each have properties of their own."""
        some = self.records.select(rows)
        some.columns = {name: x for name, x in some.columns.items() if any(value is not None for value in x)}
        return some


def is_geojson(file: InputFile) -> bool:
    return is_json(file) and bool(_TYPE.search(file.head)) and bool(_listed(json_value(file)))


def features_of(file: InputFile) -> Features:
    value = json_value(file)
    features = _listed(value)

    def where(row: int) -> str:
        return f"{file.name}, features[{row}]"

    lines = []
    types = [_kind(member(feature, "geometry")) for feature in features]
    for row, (feature, kind) in enumerate(zip(features, types, strict=True)):
        try:
            parts = _parts(member(feature, "geometry")) if kind in ("Point", *LINES) else []
            lines.append(_joined([list(map(_place, part)) for part in parts if part]))
        except (TypeError, ValueError, LookupError):
            raise InputError(f"{where(row)}: the coordinates are not those of a {kind}") from None
    # An empty geometry means the same as none.
    types = [
        None if kind in ("Point", *LINES) and not found else kind
        for kind, found in zip(types, lines, strict=True)
    ]
    rows = [{"id": text_at(feature, "id")} | object_at(feature, "properties") for feature in features]
    return Features(
        json_records(file, rows, where), types, lines, text_at(value, "crs", "properties", "name")
    )


def _listed(value: Any) -> list[Any]:
    """The features of a collection, of a sequence, or one alone."""
    found = member(value, "features") or (value if isinstance(value, list) else [value])
    is_ours = isinstance(found, list) and any(member(feature, "type") == "Feature" for feature in found)
    return found if is_ours else []


def _kind(geometry: Any) -> str | None:
    """A collection of nothing but lines is a line of several parts."""
    members = member(geometry, "geometries")
    is_lines = isinstance(members, list) and all(text_at(part, "type") in LINES for part in members)
    return "MultiLineString" if is_lines else text_at(geometry, "type")


def _parts(geometry: Any) -> Any:
    kind, shape = text_at(geometry, "type"), member(geometry, "coordinates")
    if kind == "GeometryCollection":
        return [part for line in geometry["geometries"] for part in _parts(line)]
    return [shape and [shape]] if kind == "Point" else [shape] if kind == "LineString" else shape


def _place(position: Any) -> Place:
    if not isinstance(position, list):
        raise TypeError
    x, y = float(position[0]), float(position[1])
    if not math.isfinite(x + y):
        raise ValueError
    # Adding zero turns -0.0 into 0.0.
    return round(x, _DECIMALS) + 0.0, round(y, _DECIMALS) + 0.0


def _joined(parts: list[list[Place]]) -> list[list[Place]]:
    """Parts that follow on from each other are one line, across the antimeridian too."""
    lines: list[list[Place]] = []
    for part in parts:
        x, y = part[0]
        if lines and lines[-1][-1] in ((x, y), (-x if abs(x) == 180 else x, y)):
            lines[-1] += part[1:]
        else:
            lines.append(part)
    return lines
