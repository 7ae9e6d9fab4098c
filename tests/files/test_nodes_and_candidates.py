from decimal import Decimal

import pytest
from neo4j.spatial import CartesianPoint, WGS84Point

from mincut_connector.files import read_candidates, read_network
from mincut_connector.files.tables.node_columns import standardise_columns
from mincut_oracle import InputError, InputWarning, Network


@pytest.fixture
def read_nodes(write):
    return lambda text, **options: read_network(
        write("from,to\na,b\n"), nodes=write(text, "n.csv"), **options
    )


@pytest.mark.parametrize(
    "text",
    [
        "id,name,lat,lon,load\nb,Bern,46.9,7.4,1.5\n",
        "All sites\n\nLabel;Latitude;Longitude;LOAD;Key\nBern;46,9;7,400;1,5;b\n",
        "id,code,name,lat,lng,load\n0,b,Bern,46.9,7.4,1.5\n",
        "knoop\tname\tlat\tlong\tload\nb\tBern\t46.9\t7.4\t1.5\n",
        'k:ID,name,location:point,load:float,:LABEL\nb,Bern,"{latitude:46.9, longitude:7.4}",1.5,Site\n',
    ],
)
def test_a_node_file_gives_names_weights_and_coordinates(read_nodes, text):
    data = read_nodes(text, weight="load").node_data
    assert [data[name] for name in ("name", "lon", "lat", "load")] == [
        [None, "Bern"],
        [None, 7.4],
        [None, 46.9],
        [None, Decimal("1.5")],
    ]


@pytest.mark.parametrize(
    ("text", "are_degrees"),
    [
        ("id,x,y\na,5.0,52.0\nb,6.0,50.0\n", True),
        ("id,x,y\na,-122.4,37.8\nb,-71.1,42.4\n", True),
        ("id,x,y\na,-74.1,40.7\nb,151.2,-33.9\n", True),
        ("id,x,y\na,0,0\nb,30.5,40\n", False),
        ("id,x,y\na,10,10\nb,13,14\n", False),
        ("id,x,y\na,0.7,0.8\nb,0.9,0.9\n", False),
        ("id,x,y\na,155.5,463\nb,156,464\n", False),
        ("id,easting,northing\na,5.0,52.0\nb,6.0,50.0\n", False),
    ],
)
def test_x_and_y_are_degrees_where_they_lie_as_a_region_does(read, write, text, are_degrees):
    warns = "taken as longitude and latitude" if are_degrees else ()
    data = read("a b\n", nodes=write(text, "nodes.csv"), warns=warns).node_data
    assert data.get("lat") == (data["y"] if are_degrees else None)


def test_a_node_s_capacity_is_a_number_or_no_limit(read_nodes):
    assert read_nodes("id;MW\na;2,5\nb;inf\n", node_capacity="mw").node_data["mw"] == [Decimal("2.5"), None]


def test_a_node_without_links_is_kept_and_pointed_out(read_nodes):
    with pytest.warns(InputWarning, match="line 3: 'lonely' has no link"):
        assert list(read_nodes("id\na\nlonely\n").keys) == ["a", "b", "lonely"]


def test_impossible_degrees_are_dropped_with_a_warning(read_nodes):
    with pytest.warns(InputWarning, match=r"line 2: longitude 7\.0 and latitude 469\.0"):
        assert read_nodes("id,lat,lon\na,469,7\nb,46,7\n").node_data == {"lon": [None, 7], "lat": [None, 46]}


@pytest.mark.parametrize(
    ("position", "expected"),
    [
        (WGS84Point((7.4, 46.9)), {"lon": [7.4], "lat": [46.9]}),
        (CartesianPoint((7.4, 46.9)), {"x": [7.4], "y": [46.9]}),
        (["7.4", "46.9"], {"lon": [7.4], "lat": [46.9]}),
        ([0.5, -0.5], {"x": [0.5], "y": [-0.5]}),
        ([500, 20], {"x": [500], "y": [20]}),
        ("Main Street 1", {}),
        (["north", "south"], {}),
    ],
)
def test_positions_become_coordinates(position, expected):
    assert standardise_columns({"location": [position]}, str, None) == {"location": [position], **expected}


@pytest.mark.parametrize(
    ("text", "weight", "message"),
    [
        ("id,load\na,1\na,2\n", None, "line 3: the node 'a' is listed twice"),
        ("id,load\nx,1\n", None, "no column of .* holds the keys"),
        ("a,1\nb,2\n", None, "line 1: a node file needs a header"),
        ("id,lat,lon\na,north,7\n", None, "line 2: the lat coordinate 'north' is not a number"),
        ("id,load\na,-1\n", "load", "line 2: the weight is negative"),
        ("id,load\na,1\n", "laod", "did you mean 'load'"),
    ],
)
def test_a_bad_node_file_is_refused(read_nodes, text, weight, message):
    with pytest.raises(InputError, match=message):
        read_nodes(text, weight=weight)


def test_candidates_have_optional_costs(write):
    assert read_candidates(write("From;To;COST\na;b;2,5\n")) == [("a", "b", Decimal("2.5"))]
    assert read_candidates(write("from,to,price\na,b,3\n")) == [("a", "b")]
    assert read_candidates(write("from,to,price\na,b,3\n"), "price") == [("a", "b", 3)]


def test_a_candidate_with_an_unknown_end_names_its_line(write):
    keys = Network.from_links([("Breda", "Delft")]).keys
    with pytest.raises(InputError, match="line 3: unknown node 'Bred'; did you mean 'Breda'"):
        read_candidates(write("from,to\nBreda,Delft\nBred,Delft\n"), resolve=keys.index)
