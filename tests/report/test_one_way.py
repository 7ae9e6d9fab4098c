"""The report on networks with one-way links or limits on nodes, which have no oracle."""

import pytest

from mincut_oracle import Analysis, Network, OutageLimitError
from tests.oracle.outages.cases import random_case

_ALL_OUTAGES = """() => {
  const outage = (element) => [...network.outage(element)].map(([node, left]) => [+node.key, Number(left)]);
  return [...network.links, ...d3.sort(network.nodes, (node) => +node.key)].map(outage);
}"""


def row_of_three(**options):
    """From west to east a, s and b. Both links are listed from s."""
    places = {"x": [0, -1, 1], "y": [0, 0, 0]}
    return Network(["s", "a", "b"], [0, 0], [1, 2], node_data=places).with_units(**options)


@pytest.mark.parametrize("kind", ["one-way", "one-way unit", "node-disjoint", "node capacities"])
def test_all_outages_are_those_of_max_flows(show, kind):
    case = random_case(3, kind)
    report, before = show(case.analysis), case.levels()
    right = [case.outage(before, links=[link]) for link in range(len(case.links))]
    right += [case.outage(before, nodes=[node]) for node in range(case.count)]
    assert list(map(dict, report.page.evaluate(_ALL_OUTAGES))) == right
    assert any(right) and not report.page.is_visible("#plan")
    assert ("node-disjoint" in report.text("#histogram-note")) == (kind == "node-disjoint")


def test_arrows_point_the_way_that_links_carry(show):
    report = show(Analysis(row_of_three(forward=[1, 0], backward=[0, 1]), ["s"]))
    assert [row[1:4] for row in report.rows()] == [["s", "→", "a"], ["s", "←", "b"]]
    # Both carry westwards, so each arrowhead lies in the western half, with its broad end to the east.
    for tail, head in ("sa", "bs"):
        (east, y), (west, _) = report.spot(key=tail), report.spot(key=head)
        x = east + 0.6 * (west - east)
        assert report.colour_at(x + 3, y + 2.5) != "#000000" == report.colour_at(x - 6, y + 4)


def test_each_direction_and_a_nodes_limit_are_told(show):
    report = show(
        Analysis(row_of_three(forward=[5, 7], backward=[2, 7]), ["s"], node_capacity={"s": 6}), unit="MW"
    )
    report.click_link(0)
    assert "Capacity 5 MW towards a, and 2 towards s." in report.text("#panel")
    report.click_node("s")
    assert "It can supply 6." in report.text("#panel")
    assert report.values() == {"a": "5 → 0", "b": "6 → 0"}


def test_at_the_limit_the_page_keeps_what_it_knows(show, monkeypatch):
    def refuse(*_):
        raise OutageLimitError("too much")

    monkeypatch.setattr(Analysis, "outages", refuse)
    report = show(Analysis(row_of_three(forward=[1, 0], backward=[0, 1]), ["s"]))
    assert "limit on work" in report.text("#no-outages")
    assert report.texts("#figures dd") == ["1", "0"]
    assert report.texts("#histogram .number") == ["0", "1", "1", "1"]
    assert not report.page.is_visible("#links")
