from pathlib import Path

import pytest

from mincut_oracle.runtime import budget
from tests.cli.commands import error, rows, run

FILE = "--file links.csv --source s"
RATED = f"{FILE} --capacity gbps"


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        (f"a {FILE}", [("b", 1, 0), ("c", 1, 0)]),
        (f"c {FILE}", []),
        (f"s {FILE}", [("a", 2, 0), ("b", 1, 0), ("c", 1, 0)]),
        (f"a s {FILE}", [("a", 2, 1)]),
        (f"s a --link 0 {RATED}", [("a", "14.0", "4.0")]),
        (f"--group DUCT=north {RATED}", [("b", "2.5", "0.0"), ("c", "1.0", "0.0"), ("a", "14.0", "4.0")]),
    ],
)
def test_outage(command, expected):
    assert rows(f"outage {command}") == [
        dict(zip(("node", "before", "after"), x, strict=True)) for x in expected
    ]


def test_a_table_tells_who_is_cut_off_from_who_keeps_less():
    assert "No node is cut off; 1 stays connected with less (1)." in run(f"outage a s {FILE}").stderr
    for command in ("outage --group", "what-if --fail-group"):
        assert (
            "2 nodes are cut off; 1 stays connected with less (4.0)."
            in run(f"{command} duct=north {RATED}").stderr
        )


def test_rank_by_whole_outages():
    weighted = f"{RATED} --nodes nodes.csv --weight load --top 1"
    (row,) = rows(f"rank {weighted} --by lost")
    assert list(row.items())[-5:] == [
        ("capacity", "2.5"),
        ("impact", 20),
        ("cut_off", 320),
        ("losing", 320),
        ("lost", "350.0"),
    ]
    assert rows(f"rank {weighted} --of nodes") == [
        {"node": "s", "name": "Core", "losing": 321, "lost": "364.0", "cut_off": 321}
    ]


def test_with_capacities_the_hints_lead_to_whole_outages():
    assert "--by losing" in run(f"rank {RATED}").stderr
    assert "--survive link" in run(f"check {RATED} --min 1").stderr
    for command in (
        f"rank {FILE}",
        f"rank {RATED} --by lost",
        f"check {FILE}",
        f"check {RATED} --survive link",
    ):
        assert "With capacities" not in run(command).stderr


def test_check_names_the_outage_that_a_node_does_not_survive():
    Path("links.csv").write_text("from,to,gbps\ns,a,10\ns,a,4\na,b,5\na,b,6\n")
    assert rows(f"check {RATED} --survive link") == []
    blamed = {"link": 0, "a": "s", "b": "a"}
    assert rows(f"check {RATED} --survive link --min 5", exit_code=1) == [
        {"node": "a", "connectivity": 14, "firm": 4, "outage": blamed},
        {"node": "b", "connectivity": 11, "firm": 4, "outage": blamed},
    ]
    assert rows(f"check {RATED} --survive node", exit_code=1) == [
        {"node": "b", "connectivity": 11, "firm": 0, "outage": {"node": "a"}}
    ]
    assert run(f"check {RATED} --survive node --format csv").stdout.endswith("b,11,0,node a\n")


def write_ring(size):
    Path("ring.csv").write_text("from,to\n" + "".join(f"n{x},n{(x + 1) % size}\n" for x in range(size)))
    return "check --min 3 --file ring.csv --source n0"


def test_a_row_of_check_is_bounded_and_says_what_it_leaves_out():
    command = write_ring(2000)
    found = rows(command, exit_code=1)
    assert len(found) == 1999 and {(len(row["links"]), row["more"]) for row in found} == {(10, 1990)}
    result = run(command)
    assert len(result.stdout) < 300_000 and "--all" in result.stderr
    assert result.stdout.endswith("n9 - n10; and 1,990 more\n")


def test_check_gives_its_verdict_even_where_the_links_to_blame_take_too_long(monkeypatch):
    monkeypatch.setattr(budget, "STEPS", 0)
    monkeypatch.setattr(budget, "STEPS_AN_ELEMENT", 0)
    result = run(f"check {FILE} --orientation natural --format csv")
    assert (result.exit_code, result.stdout) == (1, "node,connectivity,links\nb,1,\nc,1,\n")
    assert "left out" in result.stderr


def test_effort_moves_the_limit_on_outages():
    command = f"rank {RATED} --by lost"
    assert "--effort" in error(f"{command} --effort 1e-9")
    assert rows(f"{command} --effort inf") == rows(command)


def test_check_lists_all_links_when_asked():
    found = rows(f"{write_ring(30)} --all", exit_code=1)
    assert {(len(row["links"]), "more" in row) for row in found} == {(30, False)}


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"outage {FILE}", "say what fails"),
        (f"outage a --group duct=north {FILE}", "say what fails"),
        (f"outage a --link 0 {FILE}", "two ends"),
        (f"outage s c {FILE}", "no link"),
        (f"outage s a {RATED}", "differ"),
        (f"outage s a --link 3 {FILE}", "does not join"),
        (f"outage --group north {FILE}", "COLUMN=VALUE"),
        (f"outage --group duct=nort {FILE}", "did you mean 'north'"),
        (f"check {FILE} --survive link --min many", "not a number"),
        (f"check {FILE} --min ''", "not a number"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(command, message):
    assert message in error(command)
