import math
from decimal import Decimal

import pandas as pd
import pytest

from mincut_oracle import Analysis, InputError, Network
from mincut_oracle.planning import Change, Work, each_group, explain, rank, what_if, windows
from tests.planning.brute_force import Case, each_seed


@each_seed
def test_any_mix_of_changes_is_exact(seed):
    case = Case.of(seed)
    chance, before = case.random, case.connectivities()
    for _ in range(8):
        links = chance.sample(range(len(case.links)), chance.randint(0, 2))
        nodes = chance.sample(case.nodes, chance.randint(0, 2))
        duct = chance.choice([None, "north"])
        added = [(*chance.sample(case.nodes, 2), chance.choice([1, 3, Decimal("0.05")])) for _ in range(2)]
        added = [case.new_link(*link) for link in added[: chance.randint(0, 2)]]

        left = case.without(links + [link for link, names in enumerate(case.ducts) if duct in names])
        after = case.connectivities([link for link in left + added if not set(link[:2]) & set(nodes)])
        expected = {Change(node, before[node], after[node]) for node in before if before[node] != after[node]}
        expected |= {Change(node, math.inf, 0) for node in nodes if node in case.sources}
        groups = duct and {"duct": duct}
        found = what_if(
            case.analysis, failed_links=links, failed_nodes=nodes, failed_groups=groups, added_links=added
        )
        assert set(found) == expected
    assert {node: case.analysis.connectivity(node) for node in before} == before


@each_seed
def test_each_group_ranks_whole_failures(seed):
    case = Case.of(seed)
    before = case.connectivities()
    for weights in (None, "load"):
        ranked = each_group(case.analysis, "duct", weights=weights)
        assert sorted(row.group for row in ranked) == sorted({name for names in case.ducts for name in names})
        for row in ranked:
            links = [link for link, names in enumerate(case.ducts) if row.group in names]
            after = case.connectivities(case.without(links))
            losers = [node for node in before if after[node] < before[node]]
            assert [link.number for link in row.links] == links
            assert row.losing == case.weight(losers, weights)
            assert row.cut_off == case.weight([node for node in losers if not after[node]], weights)
        losses = [(row.losing, row.cut_off) for row in ranked]
        assert losses == sorted(losses, reverse=True)


@pytest.fixture
def analysis():
    data = {"duct": ["north", None, 7, [7, "east"], float("nan")]}
    network = Network("sabc", [0, 0, 1, 1, 2], [1, 1, 2, 2, 3], [9, 9, 2, 3, 1], link_data=data)
    return Analysis(network, ["s"])


def test_a_pair_fails_one_parallel_link_each_time(analysis):
    assert what_if(analysis, failed_links=[("s", "a")]) == [Change("a", 18, 9)]
    assert [row.after for row in what_if(analysis, failed_links=[("s", "a"), ("a", "s")])] == [0, 0, 0]
    assert [row.node for row in what_if(analysis, failed_links=[("a", "b"), ("a", "b")])] == ["b", "c"]


@pytest.mark.parametrize(("orientation", "source", "far"), [("natural", "s", "a"), ("reverse", "a", "s")])
def test_of_opposite_one_way_links_a_pair_names_the_one_listed_so(orientation, source, far):
    analysis = Analysis(Network.from_links([("a", "s"), ("s", "a")], orientation=orientation), [source])
    assert what_if(analysis, failed_links=[("s", "a")]) == [Change(far, 1, 0)]
    assert what_if(analysis, failed_links=[("a", "s")]) == []


def test_groups_may_be_numbers_and_lists(analysis):
    assert [(row.group, row.losing) for row in each_group(analysis, "duct")] == [
        ("7", 2),
        ("north", 1),
        ("east", 1),
    ]
    assert [row.node for row in what_if(analysis, failed_groups={"duct": ["north", 7]})] == ["a", "b", "c"]


def test_a_finer_new_link_does_not_overflow_the_old_connectivities():
    analysis = Analysis(Network.from_links([("s", "a", 2**61), ("s", "b", 1)]), ["s"])
    changes = what_if(analysis, failed_links=[0], added_links=[("s", "b", "0.001")])
    assert changes == [Change("a", 2**61, 0), Change("b", 1, Decimal("1.001"))]
    assert [row.is_cut_off for row in changes] == [True, False]


def test_an_id_names_a_link_and_results_have_it():
    analysis = Analysis(Network("sab", [0, 1], [1, 2], link_data={"id": ["P-1", 0]}), ["s"])
    assert [(row.id, row.link.id) for row in rank(analysis)] == [("P-1", "P-1"), (0, 0)]
    assert [link.id for link in explain(analysis, "b").nearest_cut] == [0]
    for link, lost in [("P-1", "ab"), (0, "ab"), ("id=0", "b")]:
        assert "".join(row.node for row in what_if(analysis, failed_links=[link])) == lost
        assert "".join(row.node for row in windows(analysis, [Work(0, 1, link=link)])) == lost


def test_nodes_join_a_group_on_request_or_where_no_link_has_the_column():
    nodes = {"segment": [None, 1.0, None, 2.0], "hall": [None, None, "h", None]}
    network = Network(
        "sabc", [0, 1, 0, 2], [1, 2, 2, 3], node_data=nodes, link_data={"segment": [1, 3, 3, 3]}
    )
    analysis, asked = Analysis(network, ["s"]), {"node_groups": ["segment"]}
    assert what_if(analysis, failed_groups={"segment": 1}) == [Change("a", 2, 1), Change("b", 2, 1)]
    assert what_if(analysis, failed_groups={"segment": 1}, **asked) == [Change("a", 2, 0), Change("b", 2, 1)]
    rows = each_group(analysis, "segment", **asked)
    assert [(x.group, x.nodes, x.cut_off) for x in rows] == [
        ("3", (), 2),
        ("1", ("a",), 1),
        ("2.0", ("c",), 1),
    ]
    assert [row.node for row in windows(analysis, [Work(0, 1, group="hall=h")])] == ["c"]
    assert [row.node for row in windows(analysis, [Work(0, 1, group="segment=1")], 2, **asked)] == ["b"]
    with pytest.raises(InputError, match="no node has a value for 'segmnt'; did you mean 'segment'"):
        each_group(analysis, "segment", node_groups=["segmnt"])


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"failed_links": [("a", "b")]}, r"link=2 \(capacity 2\), link=3 \(capacity 3\)"),
        ({"failed_links": [("b", "c")] * 2}, "has only 1"),
        ({"failed_links": [("s", "c")]}, "no link"),
        ({"failed_links": [-1]}, "no link -1"),
        ({"failed_links": ["sa"]}, "these links have no ids"),
        ({"failed_links": [{"a": "b", "b": "c"}]}, r"a number or \(a, b\)"),
        ({"failed_links": [True, False]}, r"a number or \(a, b\)"),
        ({"failed_links": pd.DataFrame([("b", "c")])}, "not a DataFrame; pass its itertuples"),
        ({"added_links": {("s", "c"): 5}}, "not a dict"),
        ({"failed_nodes": ["z"]}, "unknown node 'z'"),
        ({"failed_nodes": "ab"}, "a list of keys"),
        ({"failed_groups": {"duct": "nort"}}, "did you mean 'north'"),
        ({"failed_groups": {"dcut": "north"}}, "did you mean 'duct'"),
        ({"added_links": [("s", "c")]}, "needs a capacity"),
        ({"added_links": [("s", "c", -1)]}, "must be at least 0"),
        ({"added_links": [("s", "c", 1e-18)]}, "too large or too fine"),
        ({"added_links": ["sc"]}, "an added link is"),
    ],
)
def test_a_bad_scenario_is_refused(analysis, scenario, message):
    with pytest.raises(InputError, match=message):
        what_if(analysis, **scenario)
