"""Results as DataFrames, and as tables in a notebook."""

import math
import pickle
import subprocess
import sys
from decimal import Decimal

import pandas as pd
import pytest

from mincut_oracle import Analysis, InputError, InputWarning, Network, planning
from mincut_oracle.frames.notebook import Results

LINES = {
    "id": ["L1", "L2", "L3", "L4"],
    "from": ["s", "s", "a", "b"],
    "to": ["a", "b", "b", "<c>"],
    "capacity": [2.5, 2, 1.25, 0.5],
    "lost": list("wxyz"),
}
BUSES = {"id": ["s", "a", "b", "<c>"], "mw": [None, 1.5, 2, 0.25]}


@pytest.fixture
def network():
    return Network.from_links(pd.DataFrame(LINES), nodes=pd.DataFrame(BUSES))


def is_flat(frame):
    cells = [cell for column in frame for cell in frame[column].dropna().tolist()]
    return {type(cell) for cell in cells} <= {int, float, str, bool}


def test_a_ranked_link_becomes_columns(network):
    frame = planning.to_frame(planning.rank(Analysis(network, ["s"]), by="lost"))
    assert list(frame) == ["link", "a", "b", "capacity", "id", "impact", "cut_off", "losing", "lost"]
    assert frame.iloc[0].tolist() == [0, "s", "a", 2.5, "L1", 1, 0, 2, 3.75]
    assert frame["lost"].dtype == float and frame["losing"].dtype == "int64"


def test_every_kind_of_result_is_flat(network):
    analysis = Analysis(network, ["s"])
    smaller = Analysis(network.select_links([0, 1, 2]), ["s"])
    for results in (
        planning.check(analysis, 4),
        planning.survive(analysis, "node", 2),
        planning.rank(analysis, of="nodes"),
        planning.each_group(analysis, "lost"),
        planning.what_if(analysis, failed_nodes=["b"]),
        planning.suggest(analysis),
        planning.explain(analysis, "b"),
        planning.diff(analysis, smaller),
        analysis.outages().risks("a"),
        analysis.disjoint_paths("a"),
        analysis.failure("s", "a"),
    ):
        frame = planning.to_frame(results)
        assert len(frame) and is_flat(frame) and not any(column.startswith("_") for column in frame), results


def test_an_outage_is_in_the_users_scale(network):
    frame = planning.to_frame(Analysis(network, ["s"]).outage(links=["L2"]))
    assert frame.to_dict("list") == {"node": ["a", "b"], "before": [3.75, 3.25], "after": [2.5, 1.25]}


def test_an_empty_list_keeps_its_columns(network):
    assert list(planning.to_frame(Analysis(network, ["s"]).outage())) == ["node", "before", "after"]
    assert list(planning.to_frame(Results([], planning.RankedLink))[:0])[:3] == ["link", "a", "b"]


def test_the_figures_of_all_nodes_and_links(network):
    analysis = Analysis(network, ["s"])
    nodes, links = analysis.nodes_frame(), analysis.links_frame()
    assert list(nodes) == ["node", "connectivity", "firm", "firm_nodes", "losing", "lost", "cut_off", "mw"]
    assert nodes["connectivity"].tolist() == [math.inf, 3.75, 3.25, 0.5]
    assert nodes["firm"].tolist() == [math.inf, 1.25, 1.25, 0]
    assert links.iloc[0].tolist() == [0, "s", "a", 2.5, "L1", 1, 0, 2, 3.75, "w"]
    assert links.columns[-1] == "lost_given" and is_flat(nodes) and is_flat(links)
    assert list(analysis.nodes_frame(["connectivity"])) == ["node", "connectivity", "mw"]
    with pytest.raises(InputError, match="no figure 'frim'; did you mean 'firm'"):
        analysis.nodes_frame(["frim"])


def test_a_files_numbers_become_numbers_but_ids_stay_text():
    data = {"km": ["1.5", None], "zone": ["7", "12"], "code": ["007", "8"], "id": ["1", "2"]}
    frame = Analysis(Network("sab", [0, 1], [1, 2], link_data=data), ["s"]).links_frame([])
    assert frame.iloc[0, 4:].to_dict() == {"id": "1", "km": 1.5, "zone": 7, "code": "007"}


def test_figures_that_pass_the_limit_are_left_out(network):
    with pytest.warns(InputWarning, match="leaves out 'firm'"):
        assert list(Analysis(network, ["s"], effort=1e-12).nodes_frame()) == ["node", "connectivity", "mw"]


def test_a_notebook_shows_a_table_in_which_text_stays_text(network):
    html = Analysis(network, ["s"]).outage(links=[3])._repr_html_()
    assert "<th>before</th>" in html and "<td>&lt;c&gt;</td><td>0.50</td>" in html
    many = Results([planning.Node(key, Decimal("0.5")) for key in range(500)])
    assert many._repr_html_().count("<tr>") == 51 and many[:2]._repr_html_().count("<tr>") == 3
    assert pickle.loads(pickle.dumps(many)) == list(many)


def test_only_a_frame_needs_pandas():
    program = """
import sys; sys.modules["pandas"] = None
from mincut_oracle import planning
print(planning.Difference([], [])._repr_html_())
planning.to_frame([])"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert "No rows" in ran.stdout and "MincutError: a DataFrame needs pandas" in ran.stderr


def test_the_figures_of_demand(network):
    analysis = Analysis(network, ["s"], demand="mw")
    nodes = analysis.nodes_frame(["demand", "supply", "served", "unserved"])
    assert nodes["served"].tolist() == pytest.approx([0, 1.5, 2, 0.25])
    assert nodes["supply"].tolist() == [math.inf, 0, 0, 0]
    assert nodes["unserved"].tolist() == [3.75, 1.75, 2.25, 0.25]
    assert analysis.links_frame()["unserved"].tolist() == [1.75, 1.25, 0.25, 0.25]
    shortage = planning.to_frame(analysis.shortage(links=["L4"]))
    assert shortage.to_dict("records") == [{"node": "<c>", "demand": 0.25, "before": 0.25, "after": 0}]
    for results in (planning.rank(analysis, by="unserved"), planning.survive(analysis)):
        assert is_flat(planning.to_frame(results))
