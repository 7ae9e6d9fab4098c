"""The geometry of links and nodes in a GeoDataFrame."""

from collections.abc import Mapping
from typing import Any, TypeAlias

Geometry: TypeAlias = Mapping[str, Any]
"""A GeoJSON geometry, such as ``{"type": "LineString", "coordinates": [...]}``."""
