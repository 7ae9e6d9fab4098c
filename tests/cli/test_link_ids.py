"""A link's own id serves wherever a link is asked for. The link from b to c has the number 3 and the id 1."""

from pathlib import Path

import pytest

from tests.cli.commands import GRID, cells, error, rows, run

PLAIN = f"{GRID} --source p"
CHOSEN = f"{PLAIN} --link-id asset"


@pytest.fixture
def own_ids():
    """The ids are the file's own, so no option names them."""
    Path("grid.csv").write_text(Path("grid.csv").read_text().replace("asset", "id"))


def test_the_id_comes_after_the_released_columns():
    assert run(f"rank {CHOSEN} --by lost --format csv").stdout.startswith(
        "link,a,b,capacity,impact,cut_off,losing,lost,id\n"
    )
    assert dict(cells("link id", f"rank {CHOSEN}")) == {0: "L1", 1: "L2", 2: "L3", 3: "1"}
    assert cells("node id", f"check {CHOSEN} --survive link", exit_code=1) == [("c", "1")]
    assert dict(cells("group ids", f"what-if {CHOSEN} --each-group zone")) == {"west": ["L1"], "east": ["1"]}
    assert "b - c [1]" in run(f"explain c {CHOSEN}").stdout


@pytest.mark.parametrize("command", ["outage", "failure", "degradation", "pairs"])
def test_an_id_stands_for_the_ends(command):
    expected = rows(f"{command} p b {CHOSEN}")
    assert rows(f"{command} L2 {CHOSEN}") == rows(f"{command} id=L2 {CHOSEN}") == expected != []


@pytest.mark.parametrize("command", ["outage --link", "what-if --fail-link"])
def test_digits_are_a_number_unless_the_ids_were_chosen(command, own_ids):
    by_number, by_id = rows(f"outage p b {PLAIN}"), rows(f"outage b c {PLAIN}")
    assert rows(f"{command} 1 {PLAIN}") == by_number
    assert rows(f"{command} id=1 {PLAIN}") == rows(f"{command} 1 {PLAIN} --link-id id") == by_id


def test_a_lone_argument_is_a_node_before_it_is_an_id():
    Path("same.csv").write_text("id,from,to\n1,s,2\n2,2,1\n")
    file = "--file same.csv --source s"
    assert cells("node", f"outage 1 {file}") == [] and "write id=1" in run(f"outage 1 {file}").stderr
    assert cells("node", f"outage id=1 {file}") == [("1",), ("2",)]


def test_a_list_in_csv_stays_as_it_was_released(own_ids):
    assert run(f"check {PLAIN} --min 21 --format csv").stdout == "node,connectivity,links\nc,20,b - c\n"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"outage id=L9 {CHOSEN}", "'L9'"),
        (f"outage L9 {CHOSEN}", "unknown node 'L9'"),
        (f"outage p a --link L2 {CHOSEN}", "does not join"),
        (f"outage id=L1 {PLAIN}", "--link-id"),
        (f"what-if --fail-link L9 {CHOSEN}", "'L9'"),
        (f"failure {CHOSEN}", "name a link"),
        (f"rank {PLAIN} --link-id tag", "'tag'"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(command, message):
    assert message in error(command)
