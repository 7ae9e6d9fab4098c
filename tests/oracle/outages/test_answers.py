"""Every outage of every kind of network, against brute force."""

import random
from collections import Counter

import pytest

from mincut_oracle.outages import engine, witnesses
from tests.oracle.checks import nodes_in
from tests.oracle.outages.cases import KINDS, check_outages, random_case


@pytest.mark.parametrize("kind", KINDS)
def test_every_link_node_and_group(kind):
    for seed in range(35):
        check_outages(random_case(seed, kind))


@pytest.mark.parametrize("kind", KINDS)
def test_a_repair_that_gives_way_to_a_sweep_leaves_no_trace(kind, monkeypatch):
    monkeypatch.setattr(engine, "STEPS_OF_A_SWEEP", 0.4)
    for seed in range(100, 107):
        check_outages(random_case(seed, kind))


@pytest.mark.parametrize("kind", KINDS)
def test_witnesses_that_are_looked_up_and_cuts_that_are_kept(kind, monkeypatch):
    monkeypatch.setattr(witnesses, "LARGE", 0)
    for seed in range(300, 314):
        check_outages(random_case(seed, kind, 20))


@pytest.mark.parametrize("kind", KINDS[3:])
def test_the_other_questions_without_an_oracle(kind):
    for seed in range(200, 221):
        case, rng = random_case(seed, kind), random.Random(seed)
        analysis, before = case.analysis, case.levels()
        links, nodes = range(len(case.links)), range(case.count)
        losers = [set(case.outage(before, links=[link], most=1)) for link in links]
        assert [set(analysis.link_degradation(link)) for link in links] == losers
        labels = analysis.labels()
        assert [nodes_in(labels, labels.links.row(link)) for link in links] == losers
        assert analysis.impacts().tolist() == list(map(len, losers))
        assert analysis.cut_off().tolist() == [
            list(case.outage(before, [link]).values()).count(0) for link in links
        ]
        for node in set(nodes) - set(case.sources):
            assert analysis.dependencies(node).tolist() == [link for link in links if node in losers[link]]
            check_paths(case, node, before[node])
        for x, y in ((rng.choice(nodes), rng.choice(nodes)) for _ in range(5)):
            after = case.levels(added=[(x, y, 1, int(not analysis.network.is_directed))])
            assert analysis.insertion(x, y) == {node for node in nodes if after[node] > before[node]}


def check_paths(case, node, level):
    paths, carried, passed = case.analysis.disjoint_paths(node), Counter(), Counter()
    assert sum(path.amount for path in paths) == level
    for path in paths:
        assert path.nodes[0] == node and path.nodes[-1] in case.sources
        for head, link, tail in zip(path.nodes, path.links, path.nodes[1:], strict=False):
            assert {head, tail} == set(case.links[link][:2])
            carried[link, 2 if tail == case.links[link][0] else 3] += path.amount
            passed[tail] += path.amount * (tail not in case.sources or tail == path.nodes[-1])
    assert all(amount <= case.links[link][way] for (link, way), amount in carried.items())
    assert all(passed[node] <= limit for node, limit in case.limits.items())
