"""What needs no browser: the command, the file, the histogram's bars and the nodes' places."""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import pdist

from mincut_connector.report.figures import histogram
from mincut_connector.report.positions import place
from mincut_oracle import Network
from tests.cli.commands import error, run

REPORT = "report --file links.csv --source s"
LINKS = "from,to\ns,a\na,b\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("links.csv").write_text(LINKS)


def test_the_command_writes_the_same_single_file_each_time():
    assert run(REPORT).stderr.endswith("Wrote report.html.\n")
    first = Path("report.html").read_bytes()
    run(REPORT)
    assert b"<h1>Resilience of links</h1>" in first
    assert Path("report.html").read_bytes() == first
    assert sorted(path.name for path in Path().iterdir()) == ["links.csv", "report.html"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o .", "is a folder"),
        ("-o nowhere/report.html", "there is no folder nowhere"),
        ("-o links.csv", "overwrite its own input"),
        ("--plan links.csv", "a plan has the columns a, b and cost"),
        ("--plan report.html", "overwrite its own input"),
        ("--weight load", "a node file"),
    ],
)
def test_bad_input_loses_no_file(options, message):
    Path("report.html").write_text("yesterday's")
    assert message in error(f"{REPORT} {options}")
    assert (Path("links.csv").read_text(), Path("report.html").read_text()) == (LINKS, "yesterday's")


@pytest.mark.parametrize("values", [range(18), range(2000), range(2**60, 2**60 + 50), [1, 2**61]])
def test_bars_count_each_node_once_and_keep_the_weakest_apart(values):
    bars = [(int(bar["low"]), int(bar["high"]), bar["nodes"]) for bar in histogram(np.array([-1, *values]))]
    assert 2 <= len(bars) <= 10
    assert sum(nodes for _, _, nodes in bars) == len(values)
    for low, high, nodes in bars:
        assert nodes == sum(low <= value <= high for value in values)
        assert low == high or low > 3


def path_with(**node_data):
    count = len(next(iter(node_data.values())))
    return Network(range(count), range(count - 1), range(1, count), node_data=node_data)


def test_north_is_up_and_the_date_line_is_no_edge():
    (fiji, samoa, auckland), given, _ = place(path_with(lon=[178, -172, 175], lat=[-18, -14, -37]))
    assert auckland.real < fiji.real < samoa.real and auckland.imag < fiji.imag < samoa.imag
    assert given.all()


def test_a_node_without_coordinates_lies_between_its_neighbours():
    points, given, _ = place(path_with(x=[0, 10, None, 30, 40], y=[0, 0, None, 0, 0]))
    assert points[1].real < points[2].real < points[3].real
    assert given.tolist() == [True, True, False, True, True]


@pytest.mark.parametrize(
    "network",
    [
        path_with(x=[0, 0, 0, 5], y=[1, 1, 1, 2]),
        path_with(x=[3, 3, 3], y=[3, 3, 3]),
        Network.from_networkx(nx.star_graph(40)),
        Network.from_networkx(nx.empty_graph(12)),
        Network.from_networkx(nx.disjoint_union(nx.cycle_graph(30), nx.complete_graph(6))),
    ],
)
def test_every_node_has_a_place_of_its_own(network):
    points = place(network).points
    plane = np.c_[points.real, points.imag]
    assert plane.min() >= 0 and plane.max() <= 1 + 1e-9
    assert pdist(plane).min() > 0.01


@pytest.mark.parametrize("format", ["table", "csv", "json", "geojson"])
def test_the_output_of_reinforce_is_drawn_as_the_plan(format):
    Path("links.csv").write_text("from,to\ns,New York\nNew York,=b\n")
    Path("nodes.csv").write_text("id,name,lon,lat\ns,,0,0\nNew York,Big Apple,1,0\n=b,,1,1\n")
    Path("offers.csv").write_text("from,to,cost\ns,=b,1234.5\ns,New York,9000\n")
    network = "--file links.csv --nodes nodes.csv --source s"
    Path("plan").write_text(run(f"reinforce {network} --candidates offers.csv --format {format}").stdout)
    run(f"report {network} --plan plan")
    assert "1 new link</a>, at a cost of 1,234.5." in Path("report.html").read_text()
    Path("links.csv").write_text(LINKS)
    assert "plan, row 1: unknown node" in error(f"{REPORT} --plan plan")


def test_the_unit_is_the_columns_name_unless_it_is_given():
    Path("links.csv").write_text("from,to,gbps\ns,a,10\ns,a,4\n")
    Path("nodes.csv").write_text("id,traffic\na,7\n")
    command = f"{REPORT} --nodes nodes.csv --capacity gbps"
    for options, words in {
        "": "below 4 <bdi>gbps</bdi>",
        "--demand traffic": "3 <bdi>traffic</bdi> go unserved",
        "--demand traffic --unit Gbit/s": "3 <bdi>Gbit/s</bdi> go unserved",
    }.items():
        run(f"{command} {options}")
        assert words in Path("report.html").read_text()
