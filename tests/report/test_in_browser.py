"""The report in headless Chromium. Opening one also asserts that it makes no request and has no error."""

import random
from itertools import pairwise

import networkx as nx
import pytest

from mincut_connector.report import map_content
from mincut_oracle import Analysis, Network, planning
from tests.report.page import GAINS, LOSES
from tests.report.towns import LINKS, changes, link_names, towns


def test_two_picked_nodes_light_up_who_would_gain(show):
    analysis = towns()
    report = show(analysis)
    for turn, (x, y) in enumerate([("s", "g"), ("f", "a"), ("island", "d"), ("a", "b")]):
        report.page.keyboard.press("Escape")
        by_button = turn % 2 == 0
        if by_button:
            report.page.click("#plan")
        report.click_node(x)
        report.click_node(y, shift=not by_button)
        assert report.painted(GAINS) == sorted(analysis.insertion(x, y))
        assert report.values() == changes(analysis, added_links=[(x, y)])


def test_figures_histogram_and_table(show):
    analysis = towns()
    report = show(analysis, weights="load")
    assert report.texts("#figures dd") == ["1", "2", "2", "5", "2"]
    assert report.texts("#histogram .number") == ["0", "1", "1", "2", "2", "5"]
    ranked = [
        [str(row.link.number), *row.link.ends, str(row.cut_off), str(row.impact)]
        for row in planning.rank(analysis, weights="load")
    ]
    ranked.sort(key=lambda row: -float(row[3]))
    assert report.rows() == ranked

    report.sort_by("Impact")
    assert report.rows() == sorted(ranked, key=lambda row: -float(row[4]))
    report.sort_by("Impact")
    assert report.rows() == sorted(ranked, key=lambda row: float(row[4]))
    report.sort_by("From")
    assert report.rows() == sorted(ranked, key=lambda row: row[1])
    report.sort_by("Link")
    assert [row[0] for row in report.rows()] == list(map(str, range(len(LINKS))))

    report.page.fill("#filter", "G")
    report.page.click("#links tbody tr")
    assert (len(report.rows()), report.painted(LOSES)) == (1, ["g"])
    report.page.click("#histogram button >> nth=1")
    assert report.listed() == ["f", "g"]


def test_names_stay_text(show):
    names = ["</script><b>", "<!--<script>", "<img src=x>", "$content ${x} &amp;", "__proto__"]
    analysis = Analysis(Network.from_links(list(pairwise(names))), names[:1])
    report = show(analysis, title="</title><b>", credit="<b>&lt;")
    assert (report.page.title(), report.text("#credit")) == ("</title><b>", "Data: <b>&lt;")
    assert names[0] in report.text("#scope") and names[1] in report.text("#story")
    assert {name for row in report.rows() for name in row[1:3]} == set(names)
    report.click_link(0)
    assert report.listed() == sorted(names[1:])
    report.page.mouse.move(*report.spot(key=names[0]))
    report.page.fill("#search", "</script")
    assert (report.text("#tooltip"), report.texts("#matches li")) == (names[0], names[:1])
    assert report.page.locator("b, img").count() == 0


def test_ten_thousand_nodes_can_be_searched_clicked_and_paged_through(show):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(100, 100))
    graph.remove_edges_from(random.Random(0).sample(list(graph.edges), 5000))
    analysis = Analysis(Network.from_networkx(graph), [5050])
    ranked = planning.rank(analysis, by="cut-off", top=30)
    report = show(analysis)

    report.page.click("#next")
    assert [int(row[3]) for row in report.rows()] == [row.cut_off for row in ranked[15:]]
    report.page.click("#links tbody tr")
    assert f"{ranked[15].cut_off:,} nodes are cut off" in report.text("#panel .verdict")

    node = ranked[0].link.a
    report.search(node)
    report.ask_risks()
    assert set(report.listed()) >= set(link_names(analysis, analysis.dependencies(node))) != set()
    report.page.click("#clear")
    report.click_node(node)
    assert report.text("#panel h2") == str(node)
    report.page.click("#plan")
    report.search(node)
    report.search(5050)
    assert f"{len(analysis.insertion(node, 5050)):,} node" in report.text("#panel .verdict")
    # A page with an element for each node or link would crawl.
    assert report.page.locator("*").count() < 1000


def test_past_the_stated_size_the_tables_stay_and_the_page_says_why(show):
    count = map_content.MOST_MAP_NODES + 1
    report = show(Analysis(Network.from_arrays(range(count - 1), range(1, count)), [0]))
    assert f"{count:,} nodes" in report.text("#no-map")
    assert f"at most {map_content.MOST_MAP_NODES:,} nodes" in report.text("#no-map")
    assert report.page.is_visible("#no-map") and not report.page.is_visible("#map")
    assert report.rows()[0] == ["0", "0", "1", f"{count - 1:,}", f"{count - 1:,}"]
    assert report.texts("#histogram .number") == ["1", f"{count - 1:,}"]


def test_a_phone_needs_no_sideways_scrolling(show):
    report = show(towns([10**17] * len(LINKS)), width=360, title="x" * 80)
    assert report.page.evaluate("document.documentElement.scrollWidth") == 360
    report.click_link(LINKS.index("fg"))
    assert report.listed() == ["g"]


def test_the_wheel_zooms_in_and_then_gives_way_to_scrolling(show):
    report = show(towns())
    scale = "d3.zoomTransform(document.getElementById('map')).k"
    whole = report.page.evaluate(scale)
    report.page.mouse.move(*report.spot(key="c"))
    report.page.mouse.wheel(0, -200)
    report.page.wait_for_function(f"() => {scale} > {whole}")
    report.page.click("#zoom-fit")
    report.page.mouse.move(*report.spot(key="c"))
    report.page.wait_for_function("() => !document.getElementById('map').__zooming")
    report.page.mouse.wheel(0, 200)
    report.page.wait_for_function("() => scrollY > 0")
    assert report.page.evaluate(scale) == whole


@pytest.mark.parametrize(("links", "nodes"), [([], ["s"]), ([("s", "s")], ["a", "b"])])
def test_a_network_with_no_link_to_draw_has_a_page_too(show, links, nodes):
    report = show(Analysis(Network.from_links(links, nodes=nodes), ["s"]))
    report.click_node("s")
    assert "no node loses" in report.text("#panel .verdict")
    report.ask_risks()
    assert "It is a source" in report.text("#panel .verdict")
