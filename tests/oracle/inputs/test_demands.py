"""Users' demands and supplies become exact units, or a message that names the node."""

import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from mincut_oracle import Analysis, InputError, InputWarning, Network

LINKS = [("s", "a", 2.5), ("a", "b", 1000), ("t", "b", 1)]


def problem(*sources, links=LINKS, **options):
    return Analysis(Network.from_links(links), sources or None, **options).demands


def test_columns_mappings_and_series_are_read_alike():
    network = Network.from_links(LINKS).with_data({"Pd": [None, "0.25", 3, ""], "Pmax": [2, 0, None, 0.5]})
    for demand, supply in (("Pd", "Pmax"), ({"a": 0.25, "b": 3}, pd.Series({"t": 0.5, "s": 2}))):
        analysis = Analysis(network, demand=demand, supply=supply)
        demands = analysis.demands
        assert (analysis.sources, demands.decimals, analysis.network.decimals) == (("s", "t"), 2, 1)
        assert (demands.demand.tolist(), demands.supply.tolist()) == ([0, 25, 300, 0], [200, 0, 0, 50])
        assert demands.flow_network.links.forward.tolist() == [250, 325, 100]


def test_a_named_source_without_a_supply_is_unlimited():
    assert problem("s", demand={"b": 4}, supply={"t": math.inf}).supply.tolist() == [40, 0, 0, 40]
    with pytest.warns(InputWarning, match="the source 's' has a supply of 0"):
        assert problem("s", demand={"b": 4}, supply={"s": 0, "t": 1}).supply.tolist() == [0, 0, 0, 10]


def test_a_negative_demand_is_supply_and_makes_no_source():
    with pytest.warns(InputWarning, match="node 't' is negative, -1, and counts as supply"):
        demands = problem("s", demand={"b": 4, "t": -1})
    assert (demands.supply.tolist(), demands.flow_network.sources.tolist()) == ([40, 0, 0, 10], [0])


def test_links_without_capacities_do_not_limit_demand():
    demands = problem("s", links=[("s", "a"), ("a", "b")], demand={"b": 4}, node_capacity={"a": 2.5, "s": 3})
    assert demands.flow_network.links.forward.tolist() == [40, 40]
    assert (demands.flow_network.limits.tolist(), demands.supply.tolist()) == ([25], [30, 0, 0])


def test_thousands_of_computed_floats_are_rounded_although_some_look_written():
    demand = np.random.default_rng(0).random(5000)
    star = Network.from_arrays(np.zeros(4999, np.int64), np.arange(1, 5000))
    with pytest.warns(InputWarning, match="rounded"):
        demands = Analysis(star, [0], demand=demand).demands
    np.testing.assert_allclose(demands.demand / 10**demands.decimals, demand, atol=1e-9)


def test_computed_floats_are_rounded_with_a_warning():
    with pytest.warns(InputWarning, match="rounded to 11 decimals: the demand of node 'a'"):
        demands = problem("s", demand={"a": 0.1 * 3, "b": 1000})
    assert demands.amount(demands.demand[1]) == Decimal("0.3")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"demand": {"a": "lots"}}, "the demand of node 'a' is not a number: 'lots'"),
        ({"demand": {"a": True}}, "the demand of node 'a' is not a number"),
        ({"demand": {"a": math.inf}}, "the demand of node 'a' is infinite"),
        ({"demand": {"a": 1e30}}, "the demand of node 'a' is too large"),
        ({"demand": {"a": 2**60, "b": 2**60 + 1}}, r"2\^61; the largest is the demand of node 'b'"),
        ({"demand": {"a": 2**60}}, "decimals of the capacities; .* node 'a'"),
        ({"demand": {"a": "1e-30", "b": 1}}, "30 decimals of the demand of node 'a'"),
        ({"demand": "Pd"}, "no node has a value for 'Pd'"),
        ({"demand": {"c": 1}}, "unknown node 'c'"),
        ({"supply": {"t": -1}}, "the supply of node 't' is negative"),
        ({"demand": {"a": 1}, "node_disjoint": True}, "without capacities"),
        ({}, "pass demand="),
    ],
)
def test_bad_amounts_name_their_node(options, message):
    with pytest.raises(InputError, match=message):
        problem("s", **options)


def test_some_node_must_supply():
    with pytest.raises(InputError, match="at least one source is needed: name one, or give a supply"):
        problem(demand={"a": 1})
    with pytest.raises(InputError, match="no node has a supply above 0"):
        problem(demand={"a": 1}, supply={"s": 0})
