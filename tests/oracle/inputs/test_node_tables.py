"""DataFrames of nodes, GeoDataFrames, and nodes by name."""

import geopandas as gpd
import pandas as pd
import pytest
from shapely import LineString, Point

from mincut_oracle import Analysis, InputError, InputWarning, Network, UnknownNodeError

LINKS = [(1, 2), (2, 0)]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"mw": [5, 7, None], "ID": [2, 1, 9]}),
        pd.DataFrame({"mw": [5, 7, None]}, index=[2, 1, 9]),
        pd.DataFrame({"station": [2, 1, 9], "mw": [5, 7, None]}).set_index("station"),
    ],
)
def test_a_table_of_nodes_is_read_by_key(frame):
    network = Network.from_links(LINKS, nodes=frame)
    assert list(network.keys) == [1, 2, 0, 9] and network.node_data == {"mw": [7, 5, None, None]}


def test_the_rows_numbers_are_keys_if_nothing_else_is():
    network = Network.from_links(LINKS, nodes=pd.DataFrame({"name": ["Ede", "Breda", "Delft"]}))
    assert network.node_data == {"name": ["Breda", "Delft", "Ede"]}
    assert Analysis(network, ["Ede"]).sources == (0,)
    with pytest.raises(UnknownNodeError, match="did you mean 'Breda'"):
        Analysis(network, ["Bredda"])
    with pytest.raises(InputError, match="2 nodes are called 'Ede'"):
        Analysis(network.with_data({"name": ["Ede", "Ede", None]}), ["Ede"])


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"id": ["1", "2"]}, "no column of the nodes holds"), ({"id": [1, 1]}, "several rows for 1")],
)
def test_a_table_that_does_not_fit_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        Network.from_links(LINKS, nodes=pd.DataFrame(columns))


def pipes(crs, **columns):
    """In the Dutch grid, 155000, 463000 is Amersfoort. The second line is drawn against its link."""
    a, b, c = (155_000, 463_000), (156_000, 463_000), (156_000, 465_000)
    return gpd.GeoDataFrame(
        columns, geometry=[LineString([a, (155_500, 462_000), b]), LineString([c, b])], crs=crs
    )


def test_projected_lines_become_degrees():
    network = Network.from_links(pipes("EPSG:28992", source=["a", "b"], target=["b", "c"]))
    assert network.crs == "EPSG:4326" and len(network.link_geometry[0]["coordinates"]) == 3
    assert network.node_data["lon"] == pytest.approx([5.3872, 5.4018, 5.4018], abs=1e-4)
    assert network.node_data["lat"] == pytest.approx([52.1552, 52.1552, 52.1731], abs=1e-4)
    assert network.select_links([1]).link_geometry == [network.link_geometry[1]]


def test_lines_without_named_ends_are_joined_where_they_meet():
    with pytest.warns(InputWarning, match="joined where their ends coincide"):
        network = Network.from_links(pipes(None, street=["x", "y"], owner=["us", "us"]))
    assert network.node_count == 3 and network.node_data["x"] == [155_000, 156_000, 156_000]


def test_points_place_the_nodes():
    nodes = gpd.GeoDataFrame({"id": [2]}, geometry=[Point(5, 52)], crs="EPSG:4326")
    assert Network.from_links(LINKS, nodes=nodes).node_data["lat"] == [None, 52, None]
