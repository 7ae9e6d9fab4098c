import json
from pathlib import Path

import pytest

from tests.cli.commands import connectivities, error, rows, run
from tests.shared_data import data_path

FILE = "--file links.csv --source s"
NAMED = "--file links.csv --nodes nodes.csv --source Core"


def test_the_reported_cases_give_their_answers():
    for name, case in json.loads(data_path("cases/expected.json").read_text()).items():
        path = data_path(f"cases/{name}")
        capacity = "--capacity capacity" if "capacity" in path.read_text() else ""
        found = connectivities(f"connectivity --source {case['source']} {capacity} --file", path)
        assert found == case["connectivity"], name


@pytest.mark.parametrize(
    ("name", "source", "total"),
    [("telecom-kdl", "715", 1672), ("rail-london-tube", "King's Cross St. Pancras", 618)],
)
def test_real_networks_give_their_sums(name, source, total):
    path = data_path(f"networks/{name}.csv.gz")
    assert sum(connectivities("connectivity --file", path, "--source", source).values()) == total


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("connectivity", {"a": 2, "b": 1, "c": 1}),
        ("connectivity --source c", {"a": 3, "b": 2}),
        ("connectivity s", {"s": None}),
        ("connectivity b --capacity GBPS", {"b": "2.5"}),
        ("failure a s", {"a": 2}),
        ("insertion s b", {"a": 2, "b": 1}),
        ("insertion b b", {}),
        ("degradation a b --capacity gbps", {"b": "2.5"}),
        ("failure a b --capacity gbps", {"b": "2.5", "c": "1.0"}),
        ("failure s a --capacity gbps --link 1", {"a": "14.0"}),
    ],
)
def test_queries(command, expected):
    assert connectivities(f"{command} {FILE}") == expected


def test_pairs_need_no_source():
    found = rows("pairs a b --file links.csv")
    assert sorted("".join(sorted(row.values())) for row in found) == ["ab", "ac", "bs", "cs"]


def test_a_unique_name_stands_for_its_key():
    assert rows(f"failure Core 'Ede, Gld' {NAMED}") == [{"node": "a", "name": "Ede, Gld", "connectivity": 2}]
    assert "2 nodes are called 'Twin'; pass a key instead, such as 'b', 'c'" in error(f"explain Twin {NAMED}")
    assert "did you mean 'Core'" in error(f"connectivity {NAMED} --source core")


def test_rank():
    found = rows(f"rank {NAMED} --weight LOAD --top 2")
    assert [(row["a"], row["b_name"], row["impact"], row["cut_off"]) for row in found] == [
        ("a", "Twin", 320, 320),
        ("b", "Twin", 300, 300),
    ]


def test_rank_with_capacities_does_not_pass_degradation_off_as_failure():
    command = f"rank {FILE} --capacity gbps --by cut-off --top 1"
    assert rows(command) == [{"link": 2, "a": "a", "b": "b", "capacity": "2.5", "impact": 1, "cut_off": 2}]
    assert "loses one unit" in run(command).stderr


def test_explain():
    near, far = {"link": 3, "a": "b", "b": "c"}, {"link": 2, "a": "a", "b": "b"}
    (row,) = rows(f"explain c {FILE}")
    assert (row["nearest_cut"], row["farthest_cut"], row["dependencies"]) == ([near], [far], [far, near])
    assert [(path["nodes"], path["amount"]) for path in row["paths"]] == [(["c", "b", "a", "s"], 1)]
    assert (
        "Twin (c) - Twin (b) - Ede, Gld (a) - Core (s): 1.0"
        in run(f"explain c {NAMED} --capacity gbps").stdout
    )


def test_suggest():
    Path("offers.csv").write_text("from;to;price\nCore;c;9\ns;b;1,5\n")
    found = rows(f"suggest {NAMED} --candidates offers.csv --cost price --target 2 --budget 5")
    assert [(row["b"], row["cost"], row["nodes"]) for row in found] == [("b", "1.5", ["b"]), ("c", 9, ["c"])]
    (row,) = rows(f"suggest {NAMED} --max-km 12 --weight load")
    assert (row["a"], row["b"], row["gain"], row["km"]) == ("s", "c", 321, "11.12")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--fail-link 'Core,Ede, Gld'", {"a": (2, 1)}),
        ("--fail-link 3", {"c": (1, 0)}),
        ("--fail-group DUCT=north --add-link s,c", {"a": (2, 1)}),
        ("--fail-node b --add-link 'Ede, Gld,c,3'", {"b": (1, 0), "c": (1, 2)}),
        ("--fail-node s", {"s": (None, 0), "a": (2, 0), "b": (1, 0), "c": (1, 0)}),
    ],
)
def test_what_if(options, expected):
    assert {
        row["node"]: (row["before"], row["after"]) for row in rows(f"what-if {NAMED} {options}")
    } == expected


def test_each_group():
    found = rows(f"what-if {NAMED} --each-group duct --weight load")
    assert [(row["group"], row["losing"], row["cut_off"]) for row in found] == [
        ("north", 321, 320),
        ("south", 1, 0),
    ]


def test_check_exits_with_1_when_it_fails():
    assert rows(f"check {FILE} --min 1") == []
    found = rows(f"check {FILE}", exit_code=1)
    assert [(row["node"], [link["link"] for link in row["links"]]) for row in found] == [
        ("b", [2]),
        ("c", [2, 3]),
    ]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("rank", "either --index NAME, or --file"),
        (f"rank {FILE} --index x", "either --index NAME, or --file"),
        ("rank --index x --source s", "--source goes with --file"),
        ("rank --file links.csv", "--file needs --source"),
        ("check --file absent.csv --source s", "cannot read absent.csv"),
        (f"rank {FILE} --weight load", "pass --nodes"),
        (f"rank {FILE} --ends from", "two different columns"),
        (f"rank {FILE} --encoding klingon", "unknown encoding"),
        (f"failure s c {FILE}", "no link"),
        (f"failure s a {FILE} --capacity gbps", "differ"),
        (f"failure s a {FILE} --link first", "is no link's number"),
        (f"check {FILE} --min many", "not a number"),
        (f"suggest {FILE} --max-km 5", "coordinates"),
        (f"suggest {FILE} --cost price", "--candidates"),
        (f"what-if {FILE}", "pass any of"),
        (f"what-if {FILE} --fail-node a --each-group duct", "--each-group alone"),
        (f"what-if {FILE} --fail-node a --weight load", "goes with --each-group"),
        (f"what-if {FILE} --fail-link a", "written X,Y"),
        (f"what-if {FILE} --add-link a,z", "unknown node 'z'"),
        (f"what-if {FILE} --fail-group north", "COLUMN=VALUE"),
        (f"what-if {FILE} --each-group dcut", "did you mean 'duct'"),
    ],
)
def test_bad_input_gets_one_line_and_exit_code_2(command, message):
    assert message in error(command)
