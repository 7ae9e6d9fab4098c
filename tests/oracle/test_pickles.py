"""Every public object survives a trip to a cache or to another process, also after it has been used."""

import copy
import pickle
from collections.abc import Mapping, Set
from dataclasses import astuple, is_dataclass

import numpy as np
import pytest

import mincut_connector.errors
import mincut_oracle
from mincut_oracle import AllPairs, Analysis, Network, Oracle, Outages, planning

LINKS = {"a": [9, 9, 5, 7], "b": [5, 7, 7, 3], "capacity": [1.5, 2, 1, 0.5], "duct": list("nnss")}


def contents(value):
    """What an object says, in a form that can be compared."""
    match value:
        case Network():
            return list(value.keys), value.a, value.b, value.forward, value.backward, value.link_data
        case Analysis():
            return value.levels, set(value.failure(7, 3)), dict(value.outages().of_node(7))
        case Oracle():
            return value.to_arrays(), set(value.insertion(9, 3))
        case Outages():
            return dict(value.of_link(0)), value.firm(5), value.risks(3)
        case mincut_oracle.Shortages():
            return value.link_unserved, dict(value.of_node(7))
        case AllPairs():
            return sorted(value.degradation(7, 3))
        case Set():
            return sorted(value)
        case Mapping():
            return dict(value)
        case tuple() | list():
            return list(map(contents, value))
    return contents(astuple(value)) if is_dataclass(value) else value


def answers(analysis):
    outages, labels = analysis.outages(), analysis.labels()
    yield from (analysis, analysis.network, analysis.degradation(7, 3), analysis.insertion(9, 3))
    yield from (labels, *labels)
    yield from (outages, outages.of_link(0), outages.links, outages.worst(), *outages.risks(3))
    yield from (analysis.losses(outages.links), *analysis.disjoint_paths(3))
    if analysis.has_oracle:
        pairs = AllPairs(analysis.network)
        pairs.precompute()
        yield from (analysis.oracle, pairs)


def plans(analysis):
    explanation = planning.explain(analysis, 3)
    yield from (explanation, *explanation.nearest_cut)
    yield from (*planning.check(analysis), *planning.rank(analysis), *planning.suggest(analysis))
    yield from (*planning.each_group(analysis, "duct"), *planning.what_if(analysis, failed_nodes=[7]))
    yield from (*planning.rank(analysis, by="lost"), *planning.rank(analysis, of="nodes"))
    yield from (*planning.survive(analysis), *planning.first_dependencies(analysis, [3]), planning.Node(7))
    yield from (
        work := planning.Work("2026-03-01", "2026-03-02", node=7),
        *planning.windows(analysis, [work]),
    )
    difference = planning.diff(analysis, analysis.with_network(analysis.network.select_links([0, 1])))
    yield from (difference, *difference.links, *difference.nodes)


def plans_for_demand():
    analysis = Analysis(Network.from_links(LINKS), [9], demand={5: 1, 3: 2})
    yield from (analysis.shortages(), analysis.shortage(links=[0]))
    yield from (plan := planning.reinforce(analysis), *plan.links, planning.explain_shortage(analysis, 3))
    yield from (*planning.rank(analysis, by="unserved"), *planning.rank(analysis, by="unserved", of="nodes"))
    yield from (*planning.check(analysis), *planning.survive(analysis), *planning.survive_pairs(analysis))
    yield from (*planning.critical_pairs(analysis), changes := planning.what_if(analysis, failed_nodes=[5]))
    assert pickle.loads(pickle.dumps(changes)).unserved == 1


def assert_pickle(values):
    for value in values:
        for duplicate in (pickle.loads(pickle.dumps(value)), copy.deepcopy(value)):
            np.testing.assert_equal(contents(duplicate), contents(value))


def test_an_object_of_every_public_class():
    analysis = Analysis(Network.from_links(LINKS), [9])
    values = [*answers(analysis), *plans(analysis), *plans_for_demand()]
    assert_pickle(values)
    public = [getattr(package, name) for package in (mincut_oracle, planning) for name in package.__all__]
    classes = [kind for kind in public if isinstance(kind, type) and not issubclass(kind, Exception)]
    assert [kind for kind in classes if not any(isinstance(value, kind) for value in values)] == []


def test_one_way_links_and_limited_nodes():
    assert_pickle(
        answers(Analysis(Network.from_links(LINKS, orientation="natural"), [9], node_capacity={7: 1}))
    )


@pytest.mark.parametrize("module", [mincut_oracle.errors, mincut_connector.errors])
def test_errors(module):
    for kind in vars(module).values():
        if isinstance(kind, type) and issubclass(kind, Exception):
            error = kind("net", "is old")
            duplicate = pickle.loads(pickle.dumps(error))
            assert (type(duplicate), str(duplicate)) == (kind, str(error))
