"""Nodes' names and coordinates under one spelling: ``name``, and ``lon`` and ``lat`` or ``x`` and ``y``."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from mincut_connector.files.records import fold_name
from mincut_connector.files.tables.numbers import is_number, parse_numbers
from mincut_oracle.inputs.rules import warn

_NAMES = ("name", "label", "displayname", "nodename", "sitename", "stationname", "pointname", "title")
_AXES = {
    "lon": ("lon", "longitude", "lng", "long"),
    "lat": ("lat", "latitude"),
    "x": ("x", "easting", "xcoord"),
    "y": ("y", "northing", "ycoord"),
}
_POSITIONS = ("pos", "position", "location", "coordinates")
KNOWN_COLUMNS = (*_NAMES, *_POSITIONS, *(name for names in _AXES.values() for name in names))
# Neo4j's property names have one letter case, so the usual ones are each asked for.
KNOWN_PROPERTIES = tuple(
    dict.fromkeys(
        spelling
        for name in ("name", "label", *_POSITIONS, *_AXES["lon"], *_AXES["lat"], "x", "y")
        for spelling in (name, name.title())
    )
)

# A point as neo4j-admin import takes it: {latitude: 52.1, longitude: 4.3}
_POINT_FIELD = re.compile(r"\b(longitude|latitude|x|y)\W?\s*:\s*([-+.\deE]+)")
# Whole numbers so far from the origin are no drawing's either.
_FAR_DEGREES = 20
_OCEAN_DEGREES = 70

Columns = dict[str, Sequence[Any]]


def standardise_columns(
    columns: Mapping[str, Sequence[Any]],
    where: Callable[[int], str],
    decimal: str | None,
    in_degrees: bool | None = None,
) -> Columns:
    """Return the columns with names as text, and coordinates as floats, under their standard names.

    ``in_degrees`` is what the file says of x and y. With None, their values decide.
    """
    data = dict(columns)
    spelled = {fold_name(name): name for name in reversed(data)}
    named = [spelled[name] for name in _NAMES if name in spelled]
    name = next((name for name in named if any(value is not None for value in data[name])), None)
    if name:
        data["name"] = [None if value is None else str(value) for value in data[name]]
        if name != "name" and fold_name(name) == "name":
            del data[name]

    found = {axis: next((spelled[x] for x in names if x in spelled), "") for axis, names in _AXES.items()}
    for pair in (("lon", "lat"), ("x", "y")):
        if all(found[axis] for axis in pair):
            data |= {axis: _floats(data.pop(found[axis]), where, axis, decimal) for axis in pair}
            if (
                pair == ("x", "y")
                and fold_name(found["x"]) != "easting"
                and _are_degrees(data, where, in_degrees)
            ):
                data |= {"lon": data["x"], "lat": data["y"]}
            break
    else:
        exported = [name for name, values in data.items() if _holds_exported_points(values)]
        for position in [spelled[name] for name in _POSITIONS if name in spelled] or exported[:1]:
            data |= _split_positions(data[position], where)
    if "lon" in data and "lat" in data:
        _drop_impossible_degrees(data, where)
    return data


def _are_degrees(data: Columns, where: Callable[[int], str], stated: bool | None) -> bool:
    """Return whether x and y are longitude and latitude.

    If the file does not say, the values decide: a drawing or a local grid begins at the origin, while a
    region lies away from it or spans the Atlantic.
    """
    placed = [
        (row, x, y) for row, (x, y) in enumerate(zip(data["x"], data["y"], strict=True)) if None not in (x, y)
    ]
    if stated is False or not placed or any(abs(x) > 180 or abs(y) > 90 for _, x, y in placed):
        return False
    if stated or any("4326" in name for name in data):
        return True
    rows, xs, ys = zip(*placed, strict=True)
    extent = max(max(axis) - min(axis) for axis in (xs, ys))
    distance = max(max(min(axis), -max(axis)) for axis in (xs, ys))
    has_fractions = any(x % 1 for x in xs + ys)
    is_region = distance > max(extent / 2, 1) and (distance >= _FAR_DEGREES or has_fractions)
    is_likely = is_region or (has_fractions and min(xs) < 0 and max(xs) - min(xs) > _OCEAN_DEGREES)
    if is_likely:
        warn(
            f"{where(rows[0])}: x {xs[0]:g} and y {ys[0]:g} are taken as longitude and latitude; "
            "call the columns easting and northing if they are on a plane"
        )
    return is_likely


def _holds_exported_points(values: Sequence[Any]) -> bool:
    """Return whether a column holds points as APOC writes them: JSON with a coordinate system."""
    first = next((value for value in values if value is not None), None)
    return isinstance(first, dict | str) and (
        "crs" in first if isinstance(first, dict) else first.startswith('{"crs"')
    )


def _floats(values: Sequence[Any], where: Callable[[int], str], axis: str, decimal: str | None) -> list[Any]:
    if axis in ("lon", "lat"):
        # Degrees have no thousands, so either mark is the decimal one.
        values, decimal = [x.replace(",", ".") if isinstance(x, str) else x for x in values], "point"
    numbers = parse_numbers(values, where, f"{axis} coordinate", decimal)
    return [None if number is None else float(number) for number in numbers]


def _split_positions(positions: Sequence[Any], where: Callable[[int], str]) -> Columns:
    """Return two coordinate columns for a column of pairs or points, and none for anything else."""
    points = [_point(position) for position in positions]
    axes = ("longitude", "latitude") if any("latitude" in point for point in points) else ("x", "y")
    if not any(points):
        return {}
    xs, ys = (_floats([point.get(axis) for point in points], where, axis, "point") for axis in axes)
    widest, highest = (max((abs(value) for value in values if value), default=0) for values in (xs, ys))
    # Bare pairs are degrees where they can be, but a drawing's layout lies in the unit square.
    fit_degrees = (
        any("bare" in point for point in points) and 1 < max(widest, highest) <= 180 and highest <= 90
    )
    return {"lon": xs, "lat": ys} if fit_degrees or "latitude" in axes else {"x": xs, "y": ys}


def _point(position: Any) -> Mapping[str, Any]:
    if isinstance(position, str):
        return dict(_POINT_FIELD.findall(position)) if "{" in position else {}
    if hasattr(position, "srid"):  # the Neo4j driver's points
        axes = ("longitude", "latitude") if hasattr(position, "latitude") else ("x", "y")
        return dict(zip(axes, position, strict=False))
    if isinstance(position, list | tuple) and len(position) in (2, 3):
        is_numeric = all(is_number(str(value)) for value in position)
        return {"x": position[0], "y": position[1], "bare": True} if is_numeric else {}
    return position if isinstance(position, dict) and ("x" in position or "latitude" in position) else {}


def _drop_impossible_degrees(data: Columns, where: Callable[[int], str]) -> None:
    """Remove coordinates that are not on Earth, with a warning.

    Most questions need none, so this is no error.
    """
    lons, lats = list(data["lon"]), list(data["lat"])
    rows = enumerate(zip(lons, lats, strict=True))
    wrong = [row for row, (lon, lat) in rows if abs(lon or 0) > 360 or abs(lat or 0) > 90]
    if wrong:
        warn(
            f"{where(wrong[0])}: longitude {lons[wrong[0]]} and latitude {lats[wrong[0]]} are no place on "
            f"Earth; nodes left without coordinates: {len(wrong):,}"
        )
        for row in wrong:
            lons[row] = lats[row] = None
        data["lon"], data["lat"] = lons, lats
