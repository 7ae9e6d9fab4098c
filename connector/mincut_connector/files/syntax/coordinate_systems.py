"""Coordinate systems: telling degrees from a projection, and converting a projection to degrees."""

import io
import json
import re
import struct
import warnings
from collections.abc import Sequence

import numpy as np

WGS84 = "EPSG:4326"

_DEGREES = re.compile(
    r"\b(?:4326|4269|4258|4283|4167|4612|4674|CRS:?84|longlat|latlong)\b|^WGS.?84$", re.IGNORECASE
)
_PROJECTED = re.compile(r"\bPROJ(?:ECTED)?CR?S\b", re.IGNORECASE)
# GDAL would also take a path or a URL as the name of a system, and open it.
_CODE = re.compile(
    r"(?:urn:ogc:def:crs:|\+init=|https?://www.opengis.net/def/crs/)?(EPSG|ESRI)[:/](?:[\d.]*[:/])?(\d+)",
    re.IGNORECASE,
)
_DEFINITION = re.compile(r"[A-Z_]+\[.*\]\s*|\+proj=[\w\s+=.,-]+", re.DOTALL)
_WKB_HEADER = struct.Struct("<BII")
_WKB_POINT = np.dtype([("order", "u1"), ("type", "<u4"), ("xy", "<f8", 2)])
_WKB_POINT_TYPE, _WKB_MULTIPOINT_TYPE = 1, 4
_DECIMALS = 9


def crs_in_degrees(crs: str) -> bool:
    """Return whether a system's coordinates can be taken as the longitude and latitude of WGS 84.

    >>> crs_in_degrees("urn:ogc:def:crs:EPSG::4326"), crs_in_degrees("EPSG:32631")
    (True, False)
    """
    return bool(_DEGREES.search(crs)) and not _PROJECTED.search(crs)


def to_degrees(points: Sequence[Sequence[float]], crs: str) -> list[list[float]] | None:
    """Return points as longitude and latitude, or None without pyogrio or if GDAL cannot convert them.

    pyogrio has no function for this, but GDAL converts what it writes as GeoJSON of RFC 7946.
    """
    code = _CODE.fullmatch(crs)
    if not points or not (code or _DEFINITION.fullmatch(crs)):
        return None
    try:
        from pyogrio import errors, raw
    except ImportError:
        return None
    members = np.zeros(len(points), _WKB_POINT)
    members["order"], members["type"], members["xy"] = 1, _WKB_POINT_TYPE, points
    multipoint = _WKB_HEADER.pack(1, _WKB_MULTIPOINT_TYPE, len(points)) + members.tobytes()
    written = io.BytesIO()
    try:
        # GDAL only warns where it leaves the coordinates as they are.
        with warnings.catch_warnings(record=True, action="always") as complaints:
            raw.write(
                written,
                np.array([multipoint], object),
                [],
                [],
                driver="GeoJSON",
                geometry_type="MultiPoint",
                crs=f"{code[1]}:{code[2]}" if code else crs,
                layer_options={"RFC7946": "YES", "COORDINATE_PRECISION": _DECIMALS},
            )
        converted: list[list[float]] = json.loads(written.getvalue())["features"][0]["geometry"][
            "coordinates"
        ]
    except (errors.DataSourceError, errors.DataLayerError, ValueError, LookupError, TypeError):
        return None
    has_failed = any(issubclass(complaint.category, RuntimeWarning) for complaint in complaints)
    return None if has_failed or len(converted) != len(points) else converted
