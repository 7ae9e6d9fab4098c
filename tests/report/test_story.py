"""What the report says to the person who decides: the opening sentences, demand, pairs and the plan."""

from datetime import date
from itertools import combinations

import pytest

from mincut_connector.report import Report, map_content
from mincut_oracle import Analysis, InputError, Network, planning
from tests.report.page import LOSES
from tests.report.towns import LINKS, towns

RATINGS = [9, 4, 2, 5, 3, 1, 6, 2, 7, 8, 3]
DEMANDS = {"a": 1, "c": 2, "e": 2, "f": 0.5, "g": 2.5}
DASH = "\N{EN DASH}"


def test_the_first_screen_has_the_date_and_leads_with_who_is_cut_off(show):
    report = show(towns(RATINGS), unit="Gbit/s")
    assert report.page.get_attribute("#date", "datetime") == date.today().isoformat()
    assert report.texts("#story li") == [
        "1 node has no path to a source, even with nothing out.",
        f"If the link e {DASH} f fails, it cuts off 2 nodes. In all, 2 nodes hang on a single link.",
        "The worst node to lose is c: it cuts off 4 nodes besides itself.",
        f"Failing together, the links s {DASH} a and s {DASH} b cut off 7 nodes, "
        "though neither does so alone.",
        f"Of the links that cut nobody off, s {DASH} a costs the most redundancy: it weakens 6 nodes, "
        "of which none falls below 4 Gbit/s.",
    ]
    assert report.is_on_screen("#story") and report.is_on_screen("#figures")
    assert [row[1:3] for row in report.rows()[:2]] == [["e", "f"], ["f", "g"]]
    assert report.texts("#links th small") == ["Gbit/s", "nodes", "nodes", "Gbit/s"]
    assert report.values()["c"] == "cuts off 4 nodes"


def test_weighted_counts_name_the_weight(show):
    report = show(towns(), weights="load")
    assert "it cuts off 6.5 load. In all, 2 nodes (6.5 load) hang" in report.text("#story")
    assert report.texts("#links th small") == ["load", "load"]


def test_keeping_less_does_not_read_as_a_blackout(show):
    report = show(towns(RATINGS), unit="MW")
    report.click_link(LINKS.index("sa"))
    assert report.text("#panel .verdict") == (
        "If it fails, no node is cut off. 6 nodes lose redundancy, but each keeps at least 4 MW."
    )
    report.click_link(LINKS.index("ef"))
    assert report.text("#panel .verdict") == "If it fails, 2 nodes are cut off."


def test_with_demands_it_leads_with_unserved_demand_and_a_click_shows_who_goes_short(show):
    analysis = towns(RATINGS, demand=DEMANDS)
    report = show(analysis, unit="MW")
    assert report.texts("#story li")[0].startswith(f"If the link s {DASH} a fails, 4 MW go unserved, of 8 MW")
    totals = {int(row[0]): float(row[4]) for row in report.rows()}
    assert list(totals.values()) == sorted(totals.values(), reverse=True)
    for link in range(len(LINKS)):
        shortage = analysis.shortage(links=[link])
        report.click_link(link)
        shown = {node: tuple(map(float, text.split(" → "))) for node, text in report.values().items()}
        assert shown == {
            node: pytest.approx((DEMANDS[node], after), abs=0.006) for node, after in shortage.items()
        }
        assert totals[link] == shortage.unserved and report.painted(LOSES) == report.listed()
    report.click_node("e")
    assert report.values() == {"e": "2 → 0", "f": "0.5 → 0", "g": "2.5 → 0"}
    assert report.text("#panel .verdict") == "If it fails, 5 MW go unserved. 3 nodes get nothing."
    report.page.click("#panel button:text-is('Who loses redundancy')")
    assert report.listed() == sorted(analysis.outages().of_node("e"))


def test_demand_that_is_unserved_with_nothing_out_comes_first(show):
    report = show(towns(RATINGS, demand={"g": 5, "a": 1}), unit="MW")
    assert (
        report.texts("#story li")[0]
        == "With nothing out, 2 MW go unserved, at 1 node. The whole demand is 6 MW."
    )
    report.page.click("#story a")
    assert report.values() == {"g": "3 of 5"}


def test_where_the_lists_do_not_fit_the_totals_stay(show, monkeypatch):
    monkeypatch.setattr(map_content, "MOST_PIECES", 3)
    report = show(towns(RATINGS, demand=DEMANDS), unit="MW")
    report.click_link(LINKS.index("fg"))
    assert report.text("#panel .verdict") == "If it fails, 2.5 MW go unserved."
    assert "do not fit" in report.text("#panel .notice")


@pytest.mark.parametrize("has_map", [True, False])
def test_the_worst_critical_pairs_are_listed(show, monkeypatch, has_map):
    monkeypatch.setattr(map_content, "MOST_MAP_NODES", 100 * has_map)
    analysis = towns(RATINGS, demand=DEMANDS)
    alone = [analysis.shortage(links=[link]).unserved for link in range(len(LINKS))]
    both = {pair: analysis.shortage(links=pair).unserved for pair in combinations(range(len(LINKS)), 2)}
    critical = sorted((total for (x, y), total in both.items() if total > alone[x] + alone[y]), reverse=True)
    report = show(analysis)
    assert list(map(float, report.texts("#pairs td[data-title=Unserved]"))) == critical[:10] != []
    assert report.texts("#pairs td")[:2] == [f"s {DASH} a", f"s {DASH} b"]
    if has_map:
        report.page.click("#pairs tbody tr")
        assert report.painted(LOSES) == sorted(DEMANDS)


def test_a_plan_is_drawn_with_its_cost(show):
    analysis = towns()
    plan = planning.reinforce(
        analysis, candidates=[("g", "s", 1200.5), ("island", "s", 3), ("island", "b", 4)]
    )
    report = show(analysis, plan=plan)
    assert report.texts("#story li")[-1] == "The plan adds 3 new links, at a cost of 1,207.5."
    assert "planned link" in report.text("#legend")
    report.page.click("#story li:last-child a")
    assert sorted(report.values().values()) == ["1,200.5", "3", "4"]
    report.page.click("#zoom-fit")
    (x, y), (other_x, other_y) = report.spot(key="island"), report.spot(key="s")
    along = [
        report.colour_at(x + (other_x - x) * step / 20, y + (other_y - y) * step / 20) for step in range(20)
    ]
    assert "#0072b2" in along
    with pytest.raises(InputError, match="unknown node 'Atlantis'"):
        Report(analysis, plan=[("s", "Atlantis", 1)])


def test_links_go_by_their_own_ids(show):
    pipes = {"from": list("ssa"), "to": list("aab"), "id": ["P-1", "P-2", 10]}
    report = show(Analysis(Network.from_links(pipes), ["s"]))
    assert f"a {DASH} b (id 10)" in report.text("#story")
    assert [row[1] for row in report.rows()] == ["10", "P-1", "P-2"]
    report.search("p-2")
    assert report.text("#panel h2") == f"s {DASH} a (P-2)"
    report.page.fill("#filter", "P-1")
    assert len(report.rows()) == 1


def test_printed_it_is_a_few_pages_with_nothing_to_click(show):
    report = show(towns(RATINGS, demand=DEMANDS))
    assert 2 <= report.page.pdf(format="A4").count(b"/Type /Page\n") <= 4
    report.page.emulate_media(media="print")
    assert not any(map(report.page.is_visible, ["#toolbar", "#filter", "#next"]))
    assert all(map(report.page.is_visible, ["#story", "#map", "#links", "#pairs"]))


def test_a_notebook_shows_it_inline(browser, tmp_path):
    (tmp_path / "cell.html").write_text(f'<meta charset="utf-8">{Report(towns())._repr_html_()}', "utf-8")
    with browser.new_context() as context:
        page, faults = context.new_page(), []
        page.on("pageerror", faults.append)
        page.goto((tmp_path / "cell.html").as_uri())
        frame = page.frame_locator("iframe")
        frame.locator("#story li:nth-child(2) a").first.click()
        assert (frame.locator("#panel h2").text_content(), faults) == (f"e {DASH} f", [])
