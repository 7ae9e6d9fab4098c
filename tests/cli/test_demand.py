"""The commands with --demand, on a grid that is small enough to check by hand."""

from pathlib import Path

import pytest

from tests.cli.commands import GRID, LOADED, cells, error, rows, run
from tests.shared_data import data_path

HALVED = [("a", 40, 40, 20), ("b", 20, 20, 10), ("c", 20, 20, 10)]


@pytest.fixture
def weak_plant():
    Path("buses.csv").write_text(Path("buses.csv").read_text().replace("100", "60"))


@pytest.mark.parametrize(
    ("failed", "expected", "total"),
    [
        ("p a", HALVED, 40),
        ("L1 --link-id asset", HALVED, 40),
        ("b", [("b", 20, 20, 0), ("c", 20, 20, 0)], 40),
        ("--group zone=east", [("c", 20, 20, 0)], 20),
        ("--group zone=west", HALVED, 40),
        ("--group zone=west --node-group zone", [("a", 40, 40, 0), ("b", 20, 20, 0), ("c", 20, 20, 0)], 80),
    ],
)
def test_shortage(failed, expected, total):
    command = f"shortage {failed} {LOADED}"
    assert cells("node demand before after", command) == expected
    assert f"Unserved: {total} (load)" in run(command).stderr


def test_an_outage_that_leaves_nobody_short():
    assert rows(f"shortage a b {LOADED}") == rows(f"shortage {LOADED}") == rows(f"check {LOADED}") == []


def test_a_network_that_is_short_already_says_so(weak_plant):
    served = [("a", 40, 30), ("b", 20, 15), ("c", 20, 15)]
    assert cells("node demand after", f"shortage {LOADED}") == served
    assert sorted(cells("node demand served", f"check {LOADED}", exit_code=1)) == served
    for command in ("rank", "shortage b", "what-if --fail-node b", "check --survive link"):
        assert "20 (load) is unserved with nothing out" in run(f"{command} {LOADED}").stderr, command


def test_rank_sorts_by_unserved_demand():
    assert cells("link unserved cut_off", f"rank {LOADED} --top 1") == [(0, 40, 0)]
    assert sorted(cells("link unserved", f"rank {LOADED}")) == [(0, 40), (1, 20), (2, 0), (3, 20)]
    assert dict(cells("node unserved", f"rank {LOADED} --of nodes")) == {"p": 80, "a": 40, "b": 40, "c": 20}
    assert rows(f"rank {LOADED} --by lost") == rows(f"rank {GRID} --source p --by lost")
    assert "pass --demand" in run(f"rank {GRID} --source p --by lost").stderr


def test_critical_pairs():
    found = cells("first second unserved alone", f"rank {LOADED} --of link-pairs")
    assert [(x["link"], y["link"], *figures) for x, y, *figures in found] == [
        (0, 1, 80, [40, 20]),
        (1, 2, 40, [20, 0]),
    ]
    in_csv = run(f"rank {LOADED} --of link-pairs --top 1 --link-id asset --format csv").stdout
    assert in_csv.splitlines()[1] == "p - a [L1],p - b [L2],80,40; 20,0,1,L1,L2"
    assert cells("unserved", f"rank {GRID} --source p --of link-pairs") == [(3,), (2,), (1,)]
    Path("ring.csv").write_text("from,to\ns,a\na,b\nb,c\nc,s\n")
    assert cells("first second unserved", "rank --file ring.csv --source s --of node-pairs") == [
        ("a", "c", 3)
    ]


def test_what_if_answers_in_demand():
    command = f"what-if {LOADED} --fail-link p,a --add-link p,c,20"
    assert cells("node before after demand", command) == [
        ("a", 40, 30, 40),
        ("b", 20, 15, 20),
        ("c", 20, 15, 20),
    ]
    assert "Unserved: 20 (load)" in run(command).stderr
    assert rows(f"{command} --measure connectivity") == rows(command.replace("--demand load", ""))
    each = f"what-if {LOADED} --each-group zone"
    assert cells("group unserved", each) == [("west", 40), ("east", 20)]
    assert cells("unserved nodes", f"{each} --node-group ZONE") == [(80, ["b"]), (20, [])]


def test_check_is_about_demand_unless_a_minimum_is_given():
    found = cells("node firm unserved", f"check {LOADED} --survive link", exit_code=1)
    assert sorted(found) == [("a", 20, 40), ("b", 10, 40), ("c", 0, 20)]
    assert cells("node firm", f"check {LOADED} --survive link --min 1", exit_code=1) == [("c", 0)]


def test_check_two_failures():
    Path("three.csv").write_text("from,to\n" + "s,a\n" * 3)
    assert rows("check --file three.csv --source s --survive link --failures 2") == []
    Path("two.csv").write_text("from,to\n" + "s,a\n" * 2)
    (row,) = rows("check --file two.csv --source s --survive link --failures 2", exit_code=1)
    assert ([link["link"] for link in row["failed"]], row["unserved"]) == ([0, 1], 1)
    assert cells("unserved", f"check {LOADED} --survive link --failures 2", exit_code=1)[0] == (40,)


def test_windows_answers_in_demand():
    Path("works.csv").write_text("name,start,end,link\nsplice,2027-03-01,2027-03-02,L1\n")
    command = f"windows works.csv {LOADED} --link-id asset"
    assert sorted(cells("node demand before after unserved", command, 1)) == [(*row, 40) for row in HALVED]
    assert rows(f"{command} --min 1") == []


def test_explain_says_why_a_node_is_short():
    (row,) = rows(f"explain c {LOADED} --fail-link p,a")
    assert (float(row["served"]), row["needed"], row["available"], row["spent"]) == (10, 80, 40, [])
    assert row["full"] == [{"link": 1, "a": "p", "b": "b", "capacity": 40}]
    assert sorted(each["node"] for each in row["sharing"]) == ["a", "b", "c"]
    assert run(f"explain c {LOADED}").stdout.startswith("c is served all its demand of 20.")


def test_explain_names_a_spent_supply(weak_plant):
    assert cells("spent", f"explain a {LOADED}") == [([{"node": "p", "capacity": 60}],)]


def test_sources_by_a_value():
    assert rows(f"connectivity {GRID} --source-where KIND=plant") == rows(f"connectivity {GRID} --source p")
    assert rows(f"connectivity {LOADED}") == rows(f"connectivity {GRID} --source p")


def test_a_format_names_its_own_sources():
    path = data_path("files/Net3.inp")
    result = run("rank --demand demand --top 1 --file", path)
    assert result.exit_code == 0 and "The sources are the file's reservoirs and tanks" in result.stderr
    named = "--source River --source Lake --source 1 --source 2 --source 3"
    assert result.stdout == run(f"rank --demand demand --top 1 {named} --file", path).stdout


def test_inspect_shows_the_totals():
    facts = rows("inspect grid.csv --nodes buses.csv --demand load --supply gen --source-where kind=plant")
    assert (facts["total_demand"], facts["total_supply"], facts["sources"]) == (80, 100, ["p"])


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"shortage a {GRID} --source p", "needs --demand"),
        (f"rank {GRID} --source p --by unserved", "needs --demand"),
        (f"explain a {GRID} --source p --fail-node b", "needs --demand"),
        (f"rank {GRID} --demand load", "--supply COLUMN"),
        (f"rank {GRID} --demand lod --source p", "'lod'"),
        (f"rank {GRID} --demand kind --source p", "'plant'"),
        (f"rank {GRID} --source-where kind=dam", "kind=dam"),
        (f"rank {LOADED} --of link-pairs --by lost", "not by lost"),
        (f"rank {LOADED} --effort 0", "effort"),
        (f"check {LOADED} --failures 2", "goes with --survive"),
        (f"check {LOADED} --survive link --failures 3", "1 or 2"),
        (f"check {LOADED} --survive link --failures 2 --min 5", "no --min"),
        (f"what-if {LOADED} --each-group zone --node-group hall", "'hall'"),
        ("rank --index grid --demand load", "goes with --file"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(command, message):
    assert message in error(command)
