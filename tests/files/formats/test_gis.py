"""GIS files, coordinate systems, and how GeoJSON's lines meet."""

import itertools
import json
import sys
import zipfile

import pytest
from pyogrio import raw

from mincut_connector.files import read_network
from mincut_oracle import InputError
from tests.files.formats.test_exports import collection, feature
from tests.files.links import arcs, links, node

# New York's Long Island system, in US feet. Its false origin is at 74° W, 40° 10' N.
FEET = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2263"}}
ORIGIN, EAST, NORTH = [984250, 0], [994250, 0], [994250, 10000]
PIPES = collection(
    feature("LineString", [ORIGIN, [990000, 500], EAST], id="P-1", from_node=1, to_node=2, size=12),
    feature("LineString", [EAST, NORTH], id="P-2", from_node=2, to_node=3, size=None),
    crs=FEET,
)
JUNCTIONS = collection(feature("Point", EAST, code=2, load=1.5), crs=FEET)


def convert(geojson, path, **options):
    meta, _, shapes, fields = raw.read(geojson.encode())
    raw.write(
        str(path),
        shapes,
        fields,
        meta["fields"],
        geometry_type=meta["geometry_type"],
        crs=meta["crs"],
        **options,
    )
    return path


def zipped(folder):
    convert(PIPES, folder / "pipes.shp")
    with zipfile.ZipFile(folder / "all.zip", "w") as archive:
        for part in folder.glob("pipes.*"):
            archive.write(part, f"export/{part.name}")
    return folder / "all.zip"


@pytest.mark.filterwarnings("error::mincut_oracle.InputWarning")
@pytest.mark.parametrize("name", ["pipes.geojson", "pipes.gpkg", "pipes.shp", "pipes.fgb", "zip"])
def test_a_projected_file_is_read_in_degrees(tmp_path, name):
    options = {"layer_options": {"SPATIAL_INDEX": "NO"}} if name.endswith("fgb") else {}
    path = zipped(tmp_path) if name == "zip" else convert(PIPES, tmp_path / name, **options)
    network = read_network(path, "size", default_capacity=1)
    assert (links(network), network.link_ids, network.capacity(0)) == (
        [("1", "2"), ("2", "3")],
        ["P-1", "P-2"],
        12,
    )
    assert node(network, "1", "lon", "lat", "x") == pytest.approx((-74, 40 + 1 / 6, 984250), abs=1e-4)
    line = network.link_geometry[0]["coordinates"]
    assert (network.crs, len(line), tuple(line[0])) == ("EPSG:4326", 3, node(network, "1", "lon", "lat"))


def test_layers_are_chosen_and_points_describe_the_nodes(tmp_path):
    path = convert(PIPES, tmp_path / "town.gpkg", layer="pipes")
    convert(JUNCTIONS, path, layer="junctions")
    assert read_network(path, demand="load").node_data["load"] == [None, 1.5, None]
    convert(
        collection(feature("LineString", [NORTH, ORIGIN], from_node=3, to_node=1), crs=FEET),
        path,
        layer="pumps",
    )
    with pytest.raises(InputError, match="layers 'pipes', 'pumps'; pass --sheet"):
        read_network(path)
    with pytest.raises(InputError, match=r"no layer 'pump' .* did you mean 'pumps'"):
        read_network(path, sheet="pump")
    with pytest.warns(match="points at no line's end"):
        assert read_network(path, sheet=["Pipes", "pumps"]).link_count == 3


def test_points_in_a_gis_file_are_a_node_file(tmp_path, read):
    network = read("1 2\n", nodes=convert(JUNCTIONS, tmp_path / "junctions.shp"))
    assert node(network, "2", "lat") == pytest.approx((40.1667,), abs=1e-3)


def test_an_incomplete_shapefile_is_refused(tmp_path):
    path = convert(PIPES, tmp_path / "pipes.shp")
    path.with_suffix(".shx").unlink()
    with pytest.raises(InputError, match="damaged or incomplete GIS file"):
        read_network(path)
    path.with_suffix(".dbf").unlink()
    with pytest.raises(InputError, match=r"without its \.dbf"):
        read_network(path)


def test_without_pyogrio_a_gis_file_says_what_to_install_and_geojson_keeps_its_system(
    tmp_path, read, monkeypatch
):
    path = convert(PIPES, tmp_path / "pipes.gpkg")
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    with pytest.raises(InputError, match=r"pip install 'mincut-oracle\[gis\]'"):
        read_network(path)
    network = read(PIPES)
    assert ("lon" in network.node_data, network.crs) == (False, FEET["properties"]["name"])
    assert list(network.link_geometry[1]["coordinates"][0]) == EAST


@pytest.mark.parametrize("name", ["EPSG:1", "nonsense", 'LOCAL_CS["site",UNIT["metre",1]]'])
def test_an_unknown_system_leaves_the_coordinates_as_they_are(read, name):
    network = read(PIPES.replace(json.dumps(FEET["properties"]["name"]), json.dumps(name)))
    assert ("lon" in network.node_data, node(network, "1", "x")) == (False, (984250,))


def test_a_table_may_hold_its_lines_as_well_known_text(read):
    network = read(
        'from,to,geometry\na,b,"MULTILINESTRING ((1 2, 3 4), (5 6, 7 8))"\nb,c,\nc,a,LINESTRING (1)\n'
    )
    line = {"type": "MultiLineString", "coordinates": [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]}
    assert network.link_geometry == [line, None, None]


def test_the_order_and_direction_of_parts_mean_nothing(read):
    parts = [[[1, 45], [2, 45]], [[3, 45], [2, 45]], [[3, 45], [4, 45]]]
    for order in itertools.permutations(parts):
        (ends,) = links(read(collection(feature("MultiLineString", order))))
        assert set(ends) == {"1.0 45.0", "4.0 45.0"}


def test_parts_are_not_joined_where_a_third_ends(read):
    road, spur = [[[1, 45], [2, 45]], [[2, 45], [3, 45]]], [[2, 45], [2, 46]]
    for features in (
        [feature("MultiLineString", [*road, spur])],
        [feature("MultiLineString", road), feature("LineString", spur)],
    ):
        network = read(collection(*features))
        assert (network.node_count, network.link_count) == (4, 3)


def test_lines_meet_at_the_antimeridian(read):
    west, east = (
        feature("LineString", [[170, 45], [180, 45]]),
        feature("LineString", [[-180, 45], [-170, 45]]),
    )
    assert read(collection(west, east)).node_count == 3


def test_a_line_that_is_drawn_twice_is_named(read):
    read(collection(*[feature("LineString", [[1, 45], [2, 45]])] * 2), warns="drawn more than once")


def test_osmnx_s_ends_and_one_way_streets_are_heeded(read):
    streets = [(1, 2, True), (2, 3, False), (3, 2, False)]
    features = [feature("LineString", [[u, 45], [v, 45]], u=u, v=v, osmid=9, oneway=x) for u, v, x in streets]
    assert arcs(read(collection(*features), orientation="natural", reciprocal="merge")) == "1>2 2-3"


def test_u_and_v_are_no_ends_if_the_lines_disagree(read):
    winds = [feature("LineString", [[x, 45], [x + 1, 45]], u=x / 7, v=x / 9) for x in (1, 2)]
    assert links(read(collection(*winds)))[0] == ("1.0 45.0", "2.0 45.0")


@pytest.mark.parametrize(
    ("ends", "expected"), [(None, ("1", "2")), (["start.name", "end.name"], ("Ede", "Oss"))]
)
def test_ends_may_be_objects(read, ends, expected):
    span = feature(
        "LineString", [[5, 52], [6, 52]], start={"id": 1, "name": "Ede"}, end={"id": 2, "name": "Oss"}
    )
    assert links(read(collection(span), ends=ends)) == [expected]


def test_the_type_may_come_after_a_long_line(read):
    long = feature("LineString", [[1 + step / 1e6, 45] for step in range(30_000)])
    assert read(json.dumps(json.loads(collection(long)), sort_keys=True)).link_count == 1


@pytest.mark.parametrize(
    ("content", "name", "way"),
    [
        ("0,   100.00, 33, 0, 1, 60.00     / PSS(R)E-33.0\n", "PSS/E", "psse2mpc"),
        ("0 100.0\ntitle\n\n1,'A',138\n0 / END OF BUS DATA, BEGIN LOAD DATA\n", "PSS/E", "psse2mpc"),
        ("@!IC,SBASE,REV\n", "PSS/E", "psse2mpc"),
        ('<?xml version="1.0"?>\n<rdf:RDF xmlns:cim="urn:cim">', "CGMES", "from_cim"),
        (b"PK\x03\x04" + bytes(26) + b"grid_EQ_v1.xml", "CGMES", "from_cim"),
        ('{"_module": "pandapower.auxiliary", "_class": "pandapowerNet"}', "pandapower's JSON", "to_excel"),
        (b"\x89HDF\r\n\x1a\n", "netCDF", "export_to_csv_folder"),
        (b"CDF\x01\0\0", "netCDF", "export_to_csv_folder"),
        ('<?xml version="1.0"?>\n<osm version="0.6"/>', "OSM", "save_graphml"),
        (b"\0\0\0\x0d\n\tOSMHeader", "OSM", "osmium"),
        ('{"version": 0.6, "osm3s": {}, "elements": []}', "OSM", "save_graphml"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_format_that_is_not_read_is_named_with_a_way_to_convert_it(read, content, name, way):
    with pytest.raises(InputError, match=f"{name}.*{way}"):
        read(content)
