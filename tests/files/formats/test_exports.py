"""Workbooks, GeoJSON, APOC's exports and other JSON."""

import datetime
import io
import json
from decimal import Decimal

import openpyxl
import pytest

from mincut_connector.files.side_tables.table_file import read_records
from mincut_oracle import InputError
from tests.files.links import links, links_with_capacities, node


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Old" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


LINES = [["Survey"], [], [None, "From", "To", "MW"], [None, "007", 12.0, 0.1 * 3], [None, 12, "a, b", 100]]
TRAFOS = [["bus0", "bus1", "mw"], ["a, b", "c", 5]]


def test_a_workbook_gives_its_sheet_of_links_and_that_of_nodes(read):
    content = workbook(Notes=[["Read me"]], Old=TRAFOS, Lines=LINES, Nodes=[["id", "name"], [12, "Ede"]])
    network = read(content, "mw")
    assert links_with_capacities(network) == [("007", "12", Decimal("0.3")), ("12", "a, b", 100)]
    assert node(network, "12", "name") == ("Ede",)


def test_sheets_can_be_chosen(read, write):
    content = workbook(Lines=LINES, Trafos=TRAFOS)
    assert links(read(content, sheet="trafos")) == [("a, b", "c")]
    assert read(content, "mw", sheet=["Lines", "Trafos"]).link_count == 3
    assert read(workbook(Links=LINES, Demands=TRAFOS), warns="only 'Links' is read").link_count == 2
    assert links(read(workbook(M=[[None, "a", "b"], ["a", 0, 1], ["b", 1, 0]]))) == [("a", "b")]
    nodes = write(workbook(Sheet1=[["id", "name"], ["a", "Ede"]]), "nodes.xlsx")
    assert node(read("a b\n", nodes=nodes), "a", "name") == ("Ede",)


def test_a_date_in_a_workbook_is_written_as_in_iso_8601(write):
    path = write(workbook(Works=[["start", "node"], [datetime.datetime(2030, 4, 3, 22), "a"]]))
    assert read_records(path, lambda cells: "start" in cells).columns["start"] == ["2030-04-03T22:00:00"]


def feature(kind, coordinates, **properties):
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


def test_lines_meet_where_their_ends_coincide(read):
    text = collection(
        feature("LineString", [[5, 52], [5.5, 52.5], [6, 52, 10]]),
        feature("MultiLineString", [[[6.0, 52.0], [7, 52]], [[7, 52], [0.1 * 3, 51]]]),
        feature("LineString", [[0.3, 51], [5, 52]]),
        feature("Point", [5, 52], name="hub"),
        feature("Polygon", [[[0, 0], [1, 1], [0, 1], [0, 0]]]),
    )
    network = read(text, warns="neither lines nor points are left out: 1")
    assert links(network) == [("hub", "6.0 52.0"), ("6.0 52.0", "0.3 51.0"), ("0.3 51.0", "hub")]
    assert node(network, "hub", "lon", "lat") == (5, 52)


@pytest.mark.parametrize("start", [[5.5, 52.5], [6.000001, 52]])
def test_lines_that_only_seem_to_meet_are_pointed_out(read, start):
    lines = feature("LineString", [[5, 52], [5.5, 52.5], [6, 52]]), feature("LineString", [start, [7, 50]])
    assert read(collection(*lines), warns="only ends that coincide are joined").node_count == 4


def test_named_ends_are_placed_whichever_way_a_line_is_drawn(read, write):
    places = {"a": [10, 20], "b": [30, 40], "c": [50, 60], "d": [70, 80]}
    lines = [feature("LineString", [places[x], places[y]], van=x, naar=y) for x, y in ("bc", "bd")]
    lines.append(feature("LineString", [places["b"], places["a"]], van="a", naar="b"))
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}}
    network = read(collection(*lines, crs=crs), ends=["van", "naar"])
    assert (node(network, "b", "x", "y"), node(network, "a", "x", "y")) == ((30, 40), (10, 20))
    assert node(network, "b", "lon", "lat") == pytest.approx((3.314, 47.975), abs=1e-3)
    points = write(collection(feature("Point", [5, 52], code="a", name="Ede")), "nodes.geojson")
    assert node(read("a b\n", nodes=points), "a", "name", "lon") == ("Ede", 5)


A, B = ({"type": "node", "id": key, "labels": ["Site"], "properties": {"name": key * 2}} for key in "ab")
LINK = {"type": "relationship", "id": "a", "label": "LINK", "properties": {"mw": 5}, "start": A, "end": B}


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(map(json.dumps, [A, B, LINK])),
        json.dumps([A, B, LINK]),
        json.dumps({"nodes": [A, B], "rels": [LINK]}),
        json.dumps({"nodes": {"a": A, "b": B}, "rels": {"a": LINK}}),
        "\n".join(map(json.dumps, [{"x": A, "r": LINK}, {"x": B, "r": LINK}])),
        '"_id","_labels","mw","name","_start","_end","_type","mw"\n"a",":Site","1","aa",,,,\n'
        '"b",":Site","","bb",,,,\n,,,,"a","b","LINK","5"\n',
    ],
)
def test_each_shape_of_apoc_s_exports_is_read(read, text):
    network = read(text, "mw", where="type=LINK")
    assert (links_with_capacities(network), network.node_data["name"]) == ([("a", "b", 5)], ["aa", "bb"])


def test_an_export_of_several_types_is_pointed_out(read):
    text = json.dumps([LINK, LINK | {"id": "b", "label": "OWNS"}])
    assert read(text, warns="all of LINK, OWNS count as links").link_count == 2


@pytest.mark.parametrize(
    ("document", "ends"),
    [
        ([{"van": "a", "naar": "b", "mw": 5}], ["van", "naar"]),
        ({"tags": ["x"], "net": {"cables": [{"van": "a", "naar": "b", "mw": 5}]}}, ["van", "naar"]),
        ([{"x": {"host": "a"}, "y": {"host": "b"}, "mw": 5}], ["x.host", "y.host"]),
        ({"connections": [{"from_node": "a", "to_node": "b", "mw": 5}]}, None),
        (
            {
                "elements": {
                    "nodes": [{"data": {"id": x}} for x in "ab"],
                    "edges": [{"data": {"source": "a", "target": "b", "mw": 5}}],
                }
            },
            None,
        ),
        ([["from", "to", "mw"], ["a", "b", 5]], None),
        ([["a", "b", {"mw": 5}]], None),
        ({"source": "a", "target": "b", "mw": 5}, None),
    ],
)
def test_any_json_list_of_links_is_read(read, document, ends):
    assert links_with_capacities(read(json.dumps(document), "mw", ends=ends)) == [("a", "b", 5)]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (workbook(Lines=LINES, Trafos=TRAFOS), {}, "sheets 'Lines', 'Trafos'; pass --sheet"),
        (workbook(Lines=LINES), {"sheet": "Line"}, "no sheet 'Line' .* did you mean 'Lines'"),
        (
            workbook(L=[["from", "to"], ["a", "#N/A"]]),
            {},
            "sheet 'L', line 2: the link's second end is missing",
        ),
        (workbook(Lines=LINES)[:-30], {}, "damaged workbook"),
        (b"\xd0\xcf\x11\xe0", {}, "save it as .xlsx or CSV"),
        ("a b\n", {"sheet": "Lines"}, "--sheet does not go with .* whose format is table"),
        (collection(feature("Point", [5, 52])), {}, "a file of points goes to --nodes"),
        (collection(feature("LineString", [[5], [6]])), {}, r"features\[0\]: the coordinates are not"),
        ('{"a": [{"from": 1, "to": 2}], "b": [{"from": 1, "to": 2}]}', {}, "several lists of links: a, b"),
    ],
    ids=lambda value: str(value)[-20:] if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)
