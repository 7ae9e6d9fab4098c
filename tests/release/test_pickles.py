"""What users pickled with a release opens, and says what a new analysis of the same network says."""

import pickle
from collections.abc import Mapping, Set
from dataclasses import fields, is_dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from mincut_oracle import AllPairs, Analysis, Network, Oracle, Outages, planning

FROZEN = Path(__file__).with_name("frozen")
LINKS = {"a": [9, 9, 5, 7], "b": [5, 7, 7, 3], "capacity": [1.5, 2, 1, 0.5], "duct": list("nnss")}
# Each file holds the list that ``results`` gave for the analysis with these options, from the source 9.
PICKLED = {
    "two_way": ({}, {}),
    "one_way": ({"orientation": "natural"}, {}),
    "limited": ({}, {"node_capacity": {7: 1}}),
}


def results(analysis):
    outages, labels = analysis.outages(), analysis.labels()
    yield from (analysis, analysis.network, analysis.degradation(7, 3), analysis.insertion(9, 3))
    yield from (labels, *labels)
    yield from (outages, outages.of_link(0), outages.links, outages.worst(), *outages.risks(3))
    yield from (analysis.losses(outages.links), *analysis.disjoint_paths(3))
    if not analysis.has_oracle:
        return
    yield from (analysis.oracle, AllPairs(analysis.network))
    explanation = planning.explain(analysis, 3)
    yield from (explanation, *explanation.nearest_cut)
    yield from (*planning.check(analysis), *planning.rank(analysis), *planning.suggest(analysis))
    yield from (*planning.each_group(analysis, "duct"), *planning.what_if(analysis, failed_nodes=[7]))
    yield from (*planning.rank(analysis, by="lost"), *planning.rank(analysis, of="nodes"))
    yield from (*planning.survive(analysis), *planning.first_dependencies(analysis, [3]), planning.Node(7))
    work = planning.Work("2026-03-01", "2026-03-02", node=7)
    yield from (work, *planning.windows(analysis, [work]))


def answers_of(value):
    """Return what an object says, in a form that can be compared."""
    match value:
        case Network():
            return list(value.keys), value.a, value.b, value.forward, value.backward, value.link_data
        case Analysis():
            asked = value.failure(7, 3), value.outages(), value.outage(links=[0], nodes=[7])
            return answers_of((value.network, value.levels, value.dependencies(3), *asked))
        case Oracle():
            return value.levels(), answers_of((value.degradation(9, 7), value.insertion(9, 3)))
        case Outages():
            each = [*map(value.of_link, range(4)), *map(value.of_node, (9, 5, 7, 3))]
            return answers_of((*each, value.firm(5), value.risks(3)))
        case AllPairs():
            return sorted(value.degradation(7, 3))
        case Set():
            return sorted(value)
        case Mapping():
            return dict(value)
        case tuple() | list():
            return list(map(answers_of, value))
    if is_dataclass(value):
        return [answers_of(getattr(value, field.name)) for field in fields(value) if field.name[0] != "_"]
    return value


def depends_on_ranks(value):
    """Tables of spans hold for one order of ranks, which may differ between releases."""
    return isinstance(value, np.ndarray) or type(value).__module__.startswith("mincut_oracle.answers.")


@pytest.mark.parametrize("name", PICKLED)
def test_objects_of_every_public_class(name):
    of_network, of_analysis = PICKLED[name]
    pickled = pickle.loads((FROZEN / "a2751fb" / f"{name}.pickle").read_bytes())
    today = list(results(Analysis(Network.from_links(LINKS, **of_network), [9], **of_analysis)))
    today = pickle.loads(pickle.dumps(today))
    assert list(map(type, pickled)) == list(map(type, today))
    for old, new in zip(pickled, today, strict=True):
        assert repr(old) and pickle.dumps(old)
        if not depends_on_ranks(old):
            np.testing.assert_equal(answers_of(old), answers_of(new), err_msg=type(old).__name__)


def test_an_analysis_of_the_first_release():
    """It has the links s-a (1.5), s-b (2), a-b (1) and b-c (0.5), and the source s."""
    analysis = pickle.loads((FROZEN / "bf67152" / "analysis.pickle").read_bytes())
    assert analysis.connectivity("a") == analysis.oracle.connectivity("a") == Decimal("2.5")
    assert analysis.failure("s", "b") == {"a", "b"}
    assert analysis.insertion("s", "c") == {"b", "c"}
    assert analysis.network.select_links([0, 3]).capacity(1) == Decimal("0.5")
