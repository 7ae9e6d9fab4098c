"""What a click on a link or a node tells, with all outages and where they do not fit."""

from decimal import Decimal
from itertools import combinations

import pytest

from mincut_connector.report import map_content
from mincut_oracle import Analysis, OutageLimitError
from mincut_oracle.answers import labels
from tests.planning.brute_force import Case
from tests.report.page import LOSES
from tests.report.towns import LINKS, PLACES, changes, link_names, towns

RATINGS = [9, 4, 2, 5, 3, 1, 6, 2, 7, 8, 3]
with_and_without_capacities = pytest.mark.parametrize("capacities", [None, RATINGS], ids=["units", "rated"])

_ALL_ANSWERS = """(pairs) => {
  const named = (key) => network.nodes.find((node) => node.key === key);
  const outage = (element) =>
    Object.fromEntries([...network.outage(element)].map(([{ key }, left]) => [key, network.capacity(left)]));
  return {
    links: network.links.map(outage),
    nodes: Object.fromEntries(network.nodes.map((node) => [node.key, outage(node)])),
    gainers: pairs.map((pair) => network.gainers(...pair.map(named)).map((node) => node.key).sort()),
  };
}"""


@pytest.fixture(params=["work", "page"])
def without_outages(request, monkeypatch):
    """The words with which the page must give its reason."""

    def refuse(*_):
        raise OutageLimitError("too much")

    if request.param == "work":
        monkeypatch.setattr(Analysis, "outages", refuse)
        return "limit on work"
    monkeypatch.setattr(map_content, "MOST_PIECES", 3)
    return "a page holds at most 3"


@pytest.fixture
def without_labels(monkeypatch):
    monkeypatch.setattr(labels, "MOST_SPANS", 0)
    monkeypatch.setattr(labels, "MOST_SPANS_AN_ELEMENT", 0)


@pytest.mark.parametrize("seed", [0, 2, 3, 5, 10])
def test_all_answers_in_the_page_are_those_of_max_flows(show, seed):
    case = Case.of(seed)
    pairs = [list(pair) for pair in combinations(case.nodes, 2)]
    answers = show(case.analysis).page.evaluate(_ALL_ANSWERS, pairs)
    before = case.connectivities()

    def assert_outage(shown, links, failed=None):
        after = case.connectivities(links)
        right = {node: after[node] for node in before if after[node] < before[node] and node != failed}
        assert {node: Decimal(value) for node, value in shown.items()} == right

    for link in range(len(case.links)):
        assert_outage(answers["links"][link], case.without([link]))
    for node in case.nodes:
        assert_outage(answers["nodes"][node], [link for link in case.links if node not in link[:2]], node)
    afters = (case.connectivities([*case.links, (x, y, 1)]) for x, y in pairs)
    assert answers["gainers"] == [sorted(x for x in before if after[x] > before[x]) for after in afters]


@with_and_without_capacities
def test_a_click_on_a_link_shows_its_outage(show, capacities):
    analysis = towns(capacities)
    report = show(analysis)
    for link in range(len(LINKS)):
        report.click_link(link)
        assert report.text("#panel .kind") == f"Link {link}"
        assert report.values() == changes(analysis, failed_links=[link])
        assert report.painted(LOSES) == report.listed()
    assert "is cut off" in report.text("#legend")
    assert not report.page.is_visible("#no-outages")
    report.page.keyboard.press("Escape")
    assert report.painted(LOSES) == []


def test_a_click_on_a_node_shows_its_outage_and_its_risks(show):
    analysis = towns(RATINGS)
    report = show(analysis)
    of_nodes = {node: changes(analysis, failed_nodes=[node]) for node in PLACES}
    for node, outage in of_nodes.items():
        outage.pop(node, None)
    of_links = {
        link_names(analysis, [link])[0]: changes(analysis, failed_links=[link]) for link in range(len(LINKS))
    }
    for node in ["s", "c", "e", "g"]:
        report.search(node)
        report.page.click("#zoom-fit")
        assert report.values() == of_nodes[node]
        assert report.painted(LOSES) == report.listed()
    report.ask_risks()
    assert report.values() == {name: lost["g"] for name, lost in (of_links | of_nodes).items() if "g" in lost}
    report.click_node("island")
    report.ask_risks()
    assert "no path" in report.text("#panel .verdict")


def test_with_capacities_the_ranking_and_the_colours_follow_outages(show):
    analysis = towns(RATINGS)
    loads = dict(zip(PLACES, analysis.network.node_data["load"], strict=True))
    report = show(analysis, weights="load")
    assert report.texts("#links th button")[-3:] == ["Cut off", "Losing", "Lost"]
    rows = {int(row[0]): [Decimal(cell) for cell in row[-3:]] for row in report.rows()}
    firm = {node: analysis.connectivity(node) for node in PLACES if node != "s"}
    for link, row in rows.items():
        lost = {
            node: [*map(int, change.split(" → "))]
            for node, change in changes(analysis, failed_links=[link]).items()
        }
        firm |= {node: min(firm[node], after) for node, (_, after) in lost.items()}
        assert row == [
            sum(loads[node] for node, (_, after) in lost.items() if not after),
            sum(loads[node] for node in lost),
            sum(loads[node] * (before - after) for node, (before, after) in lost.items()),
        ]
    assert list(rows.values()) == sorted(rows.values(), key=lambda row: (-row[0], -row[2], -row[1]))

    weakest = sorted(node for node in firm if not firm[node])
    assert report.painted(report.page.get_attribute("#legend li:has(:text-is('0')) path", "fill")) == [
        node for node in weakest if node != "island"
    ]
    assert report.painted(report.page.get_attribute("#legend li:has-text('no path') path", "fill")) == [
        "island"
    ]
    report.page.click("#firm-histogram button")
    assert report.listed() == weakest


def test_amounts_keep_every_digit(show):
    huge = 2**53 + 1
    report = show(towns([huge, huge, huge + 2, *[2] * (len(LINKS) - 3)]))
    report.click_link(LINKS.index("sb"))
    assert report.values()["b"] == f"{2 * huge:,} → {huge:,}"
    assert ["0", "s", "a", f"{huge:,}"] in [row[:4] for row in report.rows()]


def test_without_outages_the_page_says_so_and_passes_no_degradation_off_as_one(show, without_outages):
    analysis = towns([2] * (len(LINKS) - 1) + [1])
    report = show(analysis)
    assert without_outages in report.text("#no-outages") and report.page.is_visible("#no-outages")
    report.click_link(LINKS.index("ef"))
    assert report.values() == {"f": "2"}
    assert "not its failure" in report.text("#panel .notice")
    assert "cuts off 2 nodes" in report.text("#panel")
    report.click_link(LINKS.index("fg"))
    assert report.values() == {"g": "1 → 0"}
    report.click_node("e")
    assert report.listed() == link_names(analysis, analysis.dependencies("e"))


def test_where_only_the_outages_fit_no_new_link_can_be_tried(show, without_labels):
    report = show(towns())
    assert "cannot be tried here, as the cuts nest" in report.text("#panel")
    report.click_node("f")
    report.click_node("e", shift=True)
    assert report.values() == {"f": "1 → 0", "g": "1 → 0"}
    assert not report.page.is_visible("#plan")


def test_where_no_answers_fit_the_table_stays(show, without_outages, without_labels):
    report = show(towns())
    assert "nest too deeply" in report.text("#no-map")
    assert len(report.rows()) == len(LINKS)
