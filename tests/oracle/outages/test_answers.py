"""Every outage of every kind of network, against brute force."""

import random
from collections import Counter

import pytest

from mincut_oracle.flow import build
from mincut_oracle.outages import jobs, rank_index, witnesses
from tests.oracle.checks import nodes_in
from tests.oracle.outages.cases import KINDS, check_outages, meshed, random_case, series_parallel


@pytest.mark.parametrize("kind", KINDS)
def test_every_link_node_and_group(kind):
    for seed in range(28):
        check_outages(random_case(seed, kind))
    for seed in range(8):
        check_outages(random_case(seed, kind, 10, family=series_parallel))


@pytest.mark.parametrize("kind", KINDS)
def test_a_repair_that_gives_way_to_a_sweep_leaves_no_trace(kind, monkeypatch):
    after_a_repair, sweep = [], jobs.Job._sweep

    def noted(job, row, budget):
        after_a_repair.append(job.repairs is not None)
        return sweep(job, row, budget)

    monkeypatch.setattr(jobs.Job, "_sweep", noted)
    monkeypatch.setattr(jobs, "STEPS_OF_A_SWEEP", 0.2)
    for seed in range(98, 106):
        check_outages(random_case(seed, kind, 20))
    assert any(after_a_repair)


@pytest.mark.parametrize("kind", KINDS)
def test_the_shortcuts_for_large_witnesses_and_long_ranges(kind, monkeypatch):
    monkeypatch.setattr(witnesses, "LARGE", 0)
    monkeypatch.setattr(rank_index, "SMALLEST_BLOCK_BITS", 1)
    monkeypatch.setattr(rank_index, "BITS_A_LAYER", 1)
    for seed in range(300, 307):
        check_outages(random_case(seed, kind, 20))
        check_outages(random_case(seed, kind, 11, family=meshed))


@pytest.mark.parametrize("kind", ["node-disjoint", "node capacities"])
def test_levels_from_the_reduced_graph(kind, monkeypatch):
    monkeypatch.setattr(build, "LINKS_TO_REDUCE", 0)
    for seed in range(400, 600):
        case = random_case(seed, kind, 20, family=series_parallel if seed % 3 == 0 else None)
        assert case.analysis.levels.tolist() == case.levels()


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
