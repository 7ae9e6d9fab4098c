"""The page on a phone, by keyboard alone, in other scripts, and with the browser's own buttons."""

from itertools import pairwise

import networkx as nx
import pytest

from mincut_connector import demo
from mincut_connector.files import read_network
from mincut_oracle import Analysis, Network, planning
from tests.report.page import GAINS
from tests.report.towns import LINKS, towns

DASH = "\N{EN DASH}"
INK = "#1b2430"


def long_path(count=150):
    return Analysis(Network.from_networkx(nx.path_graph(count)), [0])


def test_a_very_short_one_way_link_shows_its_arrow_above_the_marks(show):
    places = {"x": [0, 0.01, 100], "y": [0, 0, 100]}
    network = Network(["lake", "pump", "town"], [0, 1], [1, 2], node_data=places).with_units([1, 1], [0, 0])
    report = show(Analysis(network, ["lake"]))
    assert "one-way link" in report.text("#legend")
    report.page.click("#links tbody tr")
    x, y = report.spot(link=0)
    # The pump is cut off, and so marked in orange. The arrow lies on top, with its broad end to the west.
    assert [report.colour_at(x - 5, y + offset) for offset in (-3, 0, 3)] == [INK] * 3
    assert report.colour_at(*report.spot(key="pump")) == INK


@pytest.mark.parametrize("way", ["search", "row", "bar", "Enter"])
def test_on_a_phone_the_answer_scrolls_into_view(show, way):
    report = show(long_path(), width=390)
    if way == "search":
        report.search(7)
    elif way == "Enter":
        report.page.locator("#links tbody tr").last.press("Enter")
    else:
        report.page.click("#links tbody tr >> nth=14" if way == "row" else "#histogram button")
    assert report.is_on_screen("#panel h2") and report.is_on_screen("#panel .verdict")


def test_on_a_phone_a_links_name_and_its_loss_show_together(show):
    names = [f"A substation with a long name, number {number}" for number in range(3)]
    links = [(names[0], names[1], 123_456_789), (names[1], names[2], 987_654_321)]
    report = show(Analysis(Network.from_links(links), names[:1]), width=390)
    report.page.locator("#links tbody tr").first.scroll_into_view_if_needed()
    assert all(report.is_on_screen(f"#links td[data-title='{title}']") for title in ("From", "To", "Lost"))


def test_one_finger_on_the_map_scrolls_the_page_and_two_zoom(show):
    report = show(towns(), width=390, touch=True)
    session, whole = report.page.context.new_cdp_session(report.page), report.zoom()

    def swipe(*moves):
        x, y = report.spot(key="c")
        for step in range(11):
            points = [
                {"x": x + dx * (1 + step), "y": y + dy * step, "id": at} for at, (dx, dy) in enumerate(moves)
            ]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe((-10, 0), (10, 0))
    assert report.zoom() > whole
    report.page.click("#zoom-fit")
    before = report.spot(key="c") and report.page.evaluate("scrollY")
    swipe((0, -15))
    report.page.wait_for_function(f"() => scrollY > {before} + 50")
    assert report.zoom() == whole


def test_by_keyboard_alone(show):
    report = show(long_path())
    keyboard = report.page.keyboard
    report.search(1)
    assert len(report.listed()) == 100
    tabs = 0
    while not report.has_focus("#links tr"):
        keyboard.press("Tab")
        tabs += 1
    assert tabs <= 20
    keyboard.press("ArrowDown")
    keyboard.press("Enter")
    assert report.text("#panel .kind") == "Link 1" and report.has_focus("#panel")
    for field in ("#search", "#filter"):
        report.page.fill(field, "12")
        keyboard.press("Escape")
        keyboard.press("Escape")
        assert report.text("#panel .kind") == "Link 1"
    report.page.locator("#clear").press("Enter")
    assert report.text("#panel .kind") == "Explore" and report.has_focus("#clear")
    report.page.locator("#zoom-fit").press("Tab")
    assert report.has_focus("#map")
    assert report.page.evaluate("getComputedStyle(document.activeElement, '::after').borderTopWidth") == "3px"
    report.page.locator("#skip").press("Enter")
    assert report.has_focus("#links tr")


def test_escape_brings_back_the_whole_map_and_a_resize_keeps_the_zoom(show):
    report = show(long_path(400))
    whole = report.zoom()
    report.search(399)
    zoomed = report.zoom()
    assert zoomed > 2 * whole
    report.page.keyboard.press("Escape")
    assert (report.zoom(), report.text("#panel .kind")) == (whole, "Explore")
    report.search(399)
    width = report.page.evaluate("document.querySelector('#map canvas').width")
    report.page.set_viewport_size({"width": 1270, "height": 860})
    report.page.wait_for_function(f"() => document.querySelector('#map canvas').width < {width}")
    assert report.zoom() == zoomed


def test_names_that_run_from_right_to_left_leave_the_arrow_pointing_the_right_way(show):
    tail, head = "חיפה", "אילת"
    report = show(Analysis(Network.from_links([(tail, head)], orientation="natural"), [tail]))
    report.click_link(0)
    left_edge = """([selector, name]) => {
      const walker = document.createTreeWalker(document.querySelector(selector), NodeFilter.SHOW_TEXT);
      while (!walker.nextNode().data.includes(name));
      const [range, at] = [new Range(), walker.currentNode.data.indexOf(name)];
      range.setStart(walker.currentNode, at);
      range.setEnd(walker.currentNode, at + name.length);
      return range.getBoundingClientRect().left;
    }"""
    for selector in ("#panel h2", "#story"):
        edges = [report.page.evaluate(left_edge, [selector, text]) for text in (tail, "→", head)]
        assert edges == sorted(edges)


def test_a_new_link_joins_the_two_nodes_picked_after_the_button(show):
    analysis = towns()
    report = show(analysis)
    report.click_node("c")
    report.page.click("#plan")
    report.click_node("s")
    report.page.mouse.dblclick(*report.spot(key="g"))
    assert (report.text("#panel .kind"), report.text("#panel h2")) == ("New link", f"s {DASH} g")
    assert report.painted(GAINS) == sorted(analysis.insertion("s", "g"))


def test_names_are_found_as_people_type_them(show):
    names = ["Łódź", "København", "Schiphol-Rijk", "Utrecht", "Delft", "Delft-Zuid", "Utrecht"]
    report = show(Analysis(Network.from_links(list(pairwise(names))), names[:1]))
    for typed, name in zip(["lodz", "kobenhavn", "schiphol rijk"], names, strict=False):
        report.search(typed)
        assert report.text("#panel h2") == name
    for typed in (f"Utrecht {DASH} Delft", "delft - utrecht", "Utrecht-Delft"):
        report.page.fill("#filter", typed)
        assert [row[1:3] for row in report.rows()] == [["Utrecht", "Delft"]]


def test_the_pick_is_in_the_address(show):
    report = show(towns())
    page, seen = report.page, [report.text("#panel")]
    for pick in (
        lambda: report.click_link(LINKS.index("ef")),
        lambda: report.click_node("f"),
        report.ask_risks,
        lambda: report.click_node("a", shift=True),
        lambda: page.click("#histogram button >> nth=1"),
        lambda: page.click("#onePath"),
        lambda: page.click("#pairs tbody tr"),
    ):
        page.click("#zoom-fit")
        pick()
        seen.append(report.text("#panel"))
        page.reload()
        assert report.text("#panel") == seen[-1] != seen[-2]
    for earlier in reversed(seen[:-1]):
        page.go_back()
        assert report.text("#panel") == earlier
    page.goto(f"{page.url}#link=99&node=Atlantis")
    assert report.text("#panel") == seen[0]


def test_a_headline_figure_lists_what_it_counts(show):
    report = show(towns())
    for figure, counted in {
        "noPath": ["island"],
        "onePath": ["f", "g"],
        "bridges": [f"e {DASH} f", f"f {DASH} g"],
        "redundant": list("abcde"),
    }.items():
        report.page.click(f"#{figure}")
        assert report.listed() == counted and report.text(f"#{figure} dd") == str(len(counted))


def test_what_matters_is_named_first(show):
    analysis = Analysis(read_network(demo.LINKS, nodes=demo.SITES, capacity=demo.CAPACITY), [demo.SOURCE])
    nodes = [row.node for row in planning.rank(analysis, by="cut-off", of="nodes") if row.node != demo.SOURCE]
    link = planning.rank(analysis, by="cut-off", top=1)[0].link
    assert {*nodes[:2], *link.ends} <= set(show(analysis).written())


def test_parallel_links_differ_in_a_list(show):
    report = show(Analysis(Network.from_links([("s", "a", 1), ("s", "a", 2)]), ["s"]))
    report.click_node("a")
    report.ask_risks()
    assert report.listed() == ["s", f"s {DASH} a (link 0)", f"s {DASH} a (link 1)"]
