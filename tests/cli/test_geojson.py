"""``--format geojson``, read back through GDAL as QGIS does."""

import json
from pathlib import Path

import pyogrio
import pytest

from tests.cli.commands import GRID, LOADED, error, run

P, A, B, C = [4, 52], [5, 52], [5, 53], [6, 53]


def geojson(command):
    Path("out.geojson").write_text(run(f"{command} --format geojson").stdout, "utf-8")
    features = json.loads(Path("out.geojson").read_text("utf-8"))["features"]
    about = pyogrio.read_info("out.geojson", force_total_bounds=bool(features))
    assert about["features"] == len(features)
    return about, features


@pytest.mark.parametrize(
    ("command", "kind", "coordinates"),
    [
        ("shortage b c", "Point", C),
        ("explain a", "Point", A),
        ("rank --top 1", "LineString", [P, A]),
        ("reinforce --min 1 --max-km 70", "LineString", [B, C]),
        ("rank --of link-pairs --top 1", "MultiLineString", [[P, A], [P, B]]),
        ("what-if --each-group zone", "MultiLineString", [[P, A]]),
    ],
)
def test_a_row_has_the_geometry_of_what_it_is_about(command, kind, coordinates):
    about, features = geojson(f"{command} {LOADED}")
    assert about["crs"] == "EPSG:4326"
    assert features[0]["geometry"] == {"type": kind, "coordinates": coordinates}
    as_json = json.loads(run(f"{command} {LOADED} --format json").stdout)
    assert [feature["properties"] for feature in features] == as_json


def test_a_group_with_nodes_and_an_empty_answer():
    _, (west, _) = geojson(f"what-if --each-group zone --node-group zone {LOADED}")
    assert [part["coordinates"] for part in west["geometry"]["geometries"]] == [[P, A], B]
    assert geojson(f"shortage {LOADED}")[1] == []


def test_a_link_keeps_its_own_line_and_lands_in_the_right_place():
    """In the Dutch national grid, the tower of Amersfoort is at 155000 463000."""
    line = [[155000, 463000], [155000, 464000], [156000, 464000]]
    geometry = {"type": "LineString", "coordinates": line}
    pipe = {"type": "Feature", "properties": {"from": "s", "to": "a"}, "geometry": geometry}
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
    Path("pipes.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "crs": crs, "features": [pipe]})
    )
    about, (feature,) = geojson("rank --file pipes.geojson --source s")
    assert len(feature["geometry"]["coordinates"]) == 3
    assert about["crs"] == "EPSG:4326"
    assert about["total_bounds"][:2] == pytest.approx((5.3872, 52.1552), abs=0.002)


def test_coordinates_on_a_plane_are_written_with_their_system():
    Path("buses.csv").write_text("bus,x,y\np,155000,463000\na,156000,464000\n")
    command = f"rank {GRID} --source p"
    about, _ = geojson(f"{command} --crs EPSG:28992")
    assert (about["crs"], about["total_bounds"]) == ("EPSG:28992", (155000, 463000, 156000, 464000))
    for crs, is_known in (("EPSG:28992", True), ("EPSG:999999", False), ("Dutch", False)):
        assert ("cannot place" not in run(f"{command} --format geojson --crs {crs}").stderr) == is_known
    warnings = run(f"{command} --format geojson").stderr
    assert "unknown system" in warnings and "no coordinates: 3" in warnings


def test_rows_without_a_place_are_refused():
    assert "no node has any" in error("rank --file links.csv --source s --format geojson")
    assert "nodes or links" in error("inspect links.csv --format geojson")
