"""The layers of a GeoPackage, a Shapefile or another GIS file, read by GDAL through pyogrio."""

import io
import json
import math
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from mincut_connector.files.records import Records, Row
from mincut_connector.files.syntax.coordinate_systems import crs_in_degrees
from mincut_connector.files.syntax.features import Features, with_geometries
from mincut_connector.files.syntax.sheets import check_unpacked_size
from mincut_connector.files.text import limits
from mincut_connector.files.text.decoding import even_out
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.errors import did_you_mean
from mincut_oracle.inputs.rules import warn

_GEOPACKAGE, _SHAPEFILE, _FLATGEOBUF, _ZIP = (
    b"SQLite format 3\0",
    b"\0\0\x27\x0a",
    b"fgb\x03fgb",
    b"PK\x03\x04",
)
_MEMBER = re.compile(r"\.(?:shp|gpkg|gdbtable)$", re.IGNORECASE)
_DRIVERS = ("GPKG", "ESRI Shapefile", "FlatGeobuf", "OpenFileGDB")
_UNKNOWN_CRS = re.compile(r"LOCAL_CS|ENGCRS|Undefined", re.IGNORECASE)


def is_gis_file(file: InputFile) -> bool:
    if file.data.startswith(_ZIP):
        return bool(_zipped_layers(file))
    is_geopackage = file.data.startswith(_GEOPACKAGE) and b"gpkg_contents" in file.data
    return is_geopackage or file.data.startswith((_SHAPEFILE, _FLATGEOBUF))


class Layers:
    """An open GIS file. ``lines`` and ``points`` are the names of the layers that may hold such features."""

    def __init__(self, file: InputFile) -> None:
        try:
            import pyogrio
        except ImportError:
            raise InputError(
                f"{file.name} is a GIS file, and reading it needs pyogrio: pip install 'mincut-oracle[gis]'"
            ) from None
        self._file = file
        self._sources: dict[str, str | bytes] = {}
        self.lines: list[str] = []
        self.points: list[str] = []
        with self._reading():
            for source in _sources(file):
                for name, kind in pyogrio.list_layers(source):
                    self._sources[name] = source
                    if kind and "Point" in kind:
                        self.points.append(name)
                    elif kind and not re.search("Polygon|Surface", kind):
                        self.lines.append(name)

    def find(self, wanted: str) -> str:
        """Return the name of the layer that ``wanted`` means, ignoring letter case."""
        for name in self._sources:
            if name.casefold() == wanted.strip().casefold():
                return name
        others = did_you_mean(wanted, self._sources) or f"; there is {', '.join(map(repr, self._sources))}"
        raise InputError(f"there is no layer {wanted!r} in {self._file.name}{others}")

    def features(self, names: Sequence[str]) -> Features:
        """Return the features of these layers. A layer in another system than the first is passed over."""
        rows: list[Row] = []
        places: list[tuple[str, int]] = []
        geometries: list[Any] = []
        systems: list[str | None] = []
        for name in names:
            with self._reading():
                crs, ids, properties, shapes = self._read(name)
            systems.append(crs)
            if crs != systems[0]:
                warn(
                    f"{self._file.name}: the layer {name!r} is not read, as it has another coordinate system"
                )
                continue
            rows += properties
            places += [(name, id) for id in ids]
            geometries += shapes
        file, crs = self._file.name, systems[0]
        records = Records.of(file, rows, lambda row: "{}, layer {!r}, feature {}".format(file, *places[row]))
        return with_geometries(records, geometries, crs, crs_in_degrees(crs) if crs else None)

    def _read(self, name: str) -> tuple[str | None, list[int], list[Row], list[Any]]:
        """Return a layer's coordinate system, and its features' numbers, properties and geometries."""
        from pyogrio import raw, read_info

        file, options = self._file, {"layer": name, "encoding": self._file.hints.encoding}
        info = read_info(self._sources[name], force_feature_count=True, **options)
        if info["driver"] not in _DRIVERS:
            raise InputError(
                f"{file.name} is a GIS file of the kind {info['driver']}; save it as a GeoPackage"
            )
        limits.check(info["features"], limits.MOST_LINES, "features", file.name)
        limits.check_table(info["features"], len(info["fields"]), file.name)
        meta, ids, shapes, fields = raw.read(
            self._sources[name], force_2d=True, return_fids=True, datetime_as_string=True, **options
        )
        columns = {name: _texts(values) for name, values in zip(meta["fields"], fields, strict=True)}
        if info["fid_column"]:
            columns.setdefault(info["fid_column"], list(map(str, ids.tolist())))
        rows = [{name: values[row] for name, values in columns.items()} for row in range(len(ids))]
        crs = meta["crs"] if meta["crs"] and not _UNKNOWN_CRS.search(meta["crs"][:40]) else None
        return crs, ids.tolist(), rows, [None] * len(ids) if shapes is None else _as_geojson(shapes)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """Turn pyogrio's errors into an ``InputError``, and hide GDAL's remarks on what it simplifies."""
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except InputError:
            raise
        except (RuntimeError, ValueError, LookupError, OSError, zipfile.BadZipFile) as error:
            raise InputError(
                f"{self._file.name} is a damaged or incomplete GIS file: {error!s:.200}"
            ) from None


def _zipped_layers(file: InputFile) -> list[str]:
    """Return the paths within a zip archive that GDAL can open."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            names = [name for name in archive.namelist() if _MEMBER.search(name) and "__MACOSX" not in name]
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return []
    return list(dict.fromkeys(re.sub(r"/[^/]*\.gdbtable$", "", name) for name in names))


def _sources(file: InputFile) -> list[str | bytes]:
    """Return what to hand to GDAL: paths where there are neighbouring files to find, and else the content."""
    is_on_disk = file.path is not None and file.path.is_file() and file.path.stat().st_size == len(file.data)
    path = file.path.resolve() if file.path and is_on_disk else None
    if file.data.startswith((_GEOPACKAGE, _FLATGEOBUF)):
        # While QGIS has a GeoPackage open, its latest changes are in a file beside it.
        return [str(path) if path and path.with_name(f"{path.name}-wal").exists() else file.data]
    if path is None:
        raise InputError(f"{file.name} is a GIS file of several parts; decompress it first")
    if file.data.startswith(_ZIP):
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            check_unpacked_size(archive, file)
        return [f"/vsizip/{{{path}}}/{name}" for name in _zipped_layers(file)]
    tables = [table for suffix in (".dbf", ".DBF") if (table := path.with_suffix(suffix)).exists()]
    if not tables:
        raise InputError(f"{file.name} is a Shapefile without its .dbf file, which holds the attributes")
    limits.check_size(tables[0].stat().st_size, str(tables[0]))
    return [str(path)]


def _as_geojson(shapes: Any) -> list[Any]:
    """Return geometries in well-known binary as those of GeoJSON, which GDAL writes."""
    from pyogrio import raw

    written = io.BytesIO()
    raw.write(written, shapes, [], [], driver="GeoJSON", geometry_type="Unknown")
    return [feature["geometry"] for feature in json.loads(written.getvalue())["features"]]


def _texts(values: Any) -> list[str | None]:
    # Widening a float of 32 bits would turn 0.1 into 0.10000000149.
    return list(
        map(_text, (values.astype(str).astype(float) if values.dtype == "float32" else values).tolist())
    )


def _text(value: Any) -> str | None:
    """Return an attribute as text, as the other formats give it. A column of integers with a gap has floats.

    >>> _text(12.0), _text(0.1), _text(math.nan), _text(" a ")
    ('12', '0.1', None, 'a')
    """
    if isinstance(value, float):
        return None if math.isnan(value) else str(int(value)) if value.is_integer() else repr(value)
    return None if value is None or isinstance(value, bytes) else even_out(str(value)).strip() or None
