"""Which networks get the oracle, and that flows answer as it does."""

import pickle
import random

import numpy as np
import pytest

from mincut_oracle import Analysis, Network, OutageLimitError
from tests.oracle.families import sample

TRIANGLE = [("s", "a", 5), ("s", "b", 7), ("a", "b", 3)]


def test_a_sources_limit_does_not_bind_what_passes_through_it():
    network = Network.from_links([("large", "small", 200), ("small", "town", 200)])
    analysis = Analysis(network, ["large", "small"], node_capacity={"large": 500, "small": 10})
    assert analysis.connectivity("town") == 200
    assert analysis.outage(links=[0]) == analysis.outages().of_node("large") == {"town": 10}
    assert analysis.outages().of_node("small") == {"town": 0}


def test_options_that_bind_nothing_keep_the_oracle():
    network = Network.from_links(TRIANGLE)
    assert Analysis(
        Network.from_links(TRIANGLE, orientation="natural", one_way=[False] * 3), ["s"]
    ).has_oracle
    for limits in ({}, {"a": None}, {"a": 5, "s": 13}):
        assert Analysis(network, ["s"], node_capacity=limits).has_oracle
    assert not Analysis(network, ["s"], node_capacity={"a": 2}).has_oracle


def test_a_limit_that_only_a_new_link_would_meet_binds():
    analysis = Analysis(Network.from_links([("s", "a", 5), ("a", "b", 9)]), ["s"], node_capacity={"a": 5})
    assert analysis.why_no_oracle == "limits on nodes" and analysis.insertion("s", "a") == {"a"}


@pytest.mark.parametrize("seed", range(25))
def test_flows_answer_as_the_oracle_does(seed):
    network, sources = sample(seed, 12)
    by_oracle = Analysis(network, sources)
    by_flows = Analysis(network.with_units(network.units, network.units), sources)
    assert by_oracle.has_oracle and not by_flows.has_oracle
    assert by_flows.cut_off().tolist() == by_oracle.cut_off().tolist()
    xs, ys = np.array(random.Random(seed).choices(range(network.node_count), k=20)).reshape(2, -1)
    for node, key in enumerate(network.keys):
        assert by_flows.dependencies(key).tolist() == by_oracle.dependencies(key).tolist()
        either_way = by_flows.gains_from(node, xs, ys) | by_flows.gains_from(node, ys, xs)
        assert either_way.tolist() == by_oracle.gains_from(node, xs, ys).tolist()
        if key not in sources:
            np.testing.assert_equal(by_flows.mincuts(key), by_oracle.mincuts(key))


def test_one_nodes_dependencies_need_no_other_answer():
    ring = Network.from_links([(x, (x + 1) % 30, 2 + x % 3) for x in range(30)], orientation="natural")
    analysis = Analysis(ring, [0], effort=1e-12)
    assert analysis.dependencies(8).tolist() == [0, 3, 6]
    with pytest.raises(OutageLimitError):
        analysis.impacts()
    assert len(Analysis(ring, [0], effort=2).impacts()) == 30


def test_a_demand_builds_nothing_of_connectivity(monkeypatch):
    monkeypatch.delattr("mincut_oracle.flow.sweeps.first_sweep")
    analysis = pickle.loads(pickle.dumps(Analysis(Network.from_links(TRIANGLE), ["s"], demand={"a": 9})))
    assert analysis.demands.demand.tolist() == [0, 9, 0]
    monkeypatch.undo()
    assert analysis.connectivity("a") == 8


def test_the_same_question_about_an_edited_network():
    analysis = Analysis(Network.from_links(TRIANGLE), ["s"], node_capacity={"b": 2})
    edited = analysis.with_network(analysis.network.in_decimals(1).with_links([0], [1], [5]))
    assert float(edited.connectivity("a")) == 7.5 and analysis.connectivity("a") == 7


def test_a_pickle_keeps_what_was_computed(monkeypatch):
    one_way = Network.from_links(TRIANGLE, orientation="natural")
    analysis = Analysis(one_way, ["s"], demand={"b": 9})
    expected = analysis.outages().of_link(1), analysis.shortages().link_unserved.tolist()
    pickled = pickle.dumps(analysis)
    monkeypatch.delattr("mincut_oracle.flow.sweeps.first_sweep")
    monkeypatch.delattr("mincut_oracle.demand.engine.DemandEngine.totals")
    opened = pickle.loads(pickled)
    assert (opened.outages().of_link(1), opened.shortages().link_unserved.tolist()) == expected
