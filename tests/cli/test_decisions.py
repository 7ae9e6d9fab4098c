"""``mincut reinforce`` and ``mincut diff``."""

from pathlib import Path

import pytest

from tests.cli.commands import GRID, LOADED, cells, error, rows, run

READING = "--nodes buses.csv --capacity mw --demand load --supply gen --link-id asset"


@pytest.fixture
def offers():
    Path("offers.csv").write_text("from,to,cost,capacity\nb,c,1,20\na,c,2,20\np,c,4,20\np,a,8,40\n")
    return "--candidates offers.csv"


@pytest.mark.parametrize(
    ("check", "more", "expected"),
    [
        (f"{GRID} --source p --survive link", "", [("b", "c", 1)]),
        (f"{GRID} --source p --survive link", "--no-parallel", [("a", "c", 2)]),
        (f"{GRID} --source p --survive node", "", [("a", "c", 2)]),
        (f"{LOADED} --survive link", "", [("a", "c", 2), ("p", "a", 8)]),
    ],
)
def test_the_check_passes_after_the_cheapest_plan(offers, check, more, expected):
    command = f"reinforce {check} {offers} {more}"
    assert sorted(cells("a b cost", command)) == expected
    assert f"Total cost: {sum(cost for *_, cost in expected)}," in run(command).stderr
    assert run(f"check {check}").exit_code == 1
    with Path("grid.csv").open("a") as file:
        file.writelines(f",{a},{b},{mw},\n" for a, b, mw in cells("a b capacity", command))
    assert run(f"check {check}").exit_code == 0
    assert rows(command) == []


def test_nodes_that_no_candidate_helps_are_named():
    Path("offers.csv").write_text("from,to\np,a\n")
    result = run(f"reinforce {GRID} --source p --candidates offers.csv")
    assert "cannot help 1 node, for which the check still fails: c" in result.stderr


def test_without_candidates_a_link_costs_its_length():
    ((*ends, cost, km),) = cells("a b cost km", f"reinforce {GRID} --source p")
    assert (sorted(ends), round(cost), round(km)) == (["b", "c"], 67, 67)


def test_diff_fails_only_if_someone_is_worse_off():
    Path("new.csv").write_text(Path("grid.csv").read_text().replace("b,c,20", "b,c,5"))
    found = cells("kind change node measure before after id", f"diff grid.csv new.csv {READING}", exit_code=1)
    assert set(found) == {
        ("node", "worse", "c", "served", 20, 5, None),
        ("node", "worse", "c", "connectivity", 20, 5, None),
        ("link", "changed", None, "capacity", 20, 5, "1"),
    }
    assert ("better",) in cells("change", f"diff new.csv grid.csv {READING}")
    assert "1 node is worse off; 1 link has changed." in run(f"diff grid.csv new.csv {READING}").stderr
    assert rows(f"diff grid.csv grid.csv {READING}") == []


def test_diff_of_the_demands():
    Path("later.csv").write_text(Path("buses.csv").read_text().replace("100", "40"))
    found = cells("node after", f"diff grid.csv grid.csv {READING} --new-nodes later.csv", exit_code=1)
    assert sorted(found) == [("a", 20), ("b", 10), ("c", 10)]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("diff grid.csv --source p", "two files"),
        ("diff grid.csv links.csv --index net", "two files"),
        ("diff grid.csv links.csv --source p", "links.csv: unknown node 'p'"),
        (f"reinforce {LOADED} --cost price", "--candidates"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(command, message):
    assert message in error(command)
