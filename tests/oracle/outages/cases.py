"""Seeded networks of every kind, and their outages by one plain maximum flow for each node."""

import itertools
import math
import random
from typing import NamedTuple

from mincut_oracle import Analysis, Network
from mincut_oracle.flow.failures import FailureSet, FailureSets
from tests.oracle.brute_force import directed_flow
from tests.oracle.families import sample

KINDS = ["capacities", "unit", "huge", "one-way", "one-way unit", "node-disjoint", "node capacities"]


class Case(NamedTuple):
    links: list  # (a, b, forward, backward)
    count: int
    sources: list
    limits: dict
    analysis: Analysis

    def levels(self, links=(), nodes=(), added=(), most=math.inf):
        """Each node's connectivity once these have failed. Every node is split, whether limited or not."""
        arcs = [("sink", ("in", source), self.limits.get(source, 2**70)) for source in self.sources]
        for node in range(self.count):
            passing = 2**70 if node in self.sources else self.limits.get(node, 2**70)
            arcs.append((("in", node), ("out", node), 0 if node in nodes else passing))
        for link, (a, b, *each_way) in enumerate([*self.links, *added]):
            forward, backward = (max(0, units - most) if link in links else units for units in each_way)
            arcs += [(("out", a), ("in", b), forward), (("out", b), ("in", a), backward)]
        against = [(head, tail, capacity) for tail, head, capacity in arcs]
        return [
            -1 if node in self.sources else directed_flow(against, ("in", node))[0]
            for node in range(self.count)
        ]

    def outage(self, before, links=(), nodes=(), most=math.inf):
        after = self.levels(links, nodes, most=most)
        return {
            node: after[node]
            for node in range(self.count)
            if after[node] < before[node] and node not in nodes
        }


def meshed(rng, size):
    """Too many links to reduce much, so that repairs have work to do. Some links are chains."""
    links = [(node, rng.randrange(size), rng.randint(1, 9)) for node in range(size) for _ in range(2)]
    return with_chains(rng, links, size, 2)


def series_parallel(rng, size):
    """Two nodes, or four that are all linked, whose links are replaced or bridged by chains."""
    count = rng.choice([2, 4])
    links = [(a, b, rng.randint(1, 9)) for a, b in itertools.combinations(range(count), 2)]
    return with_chains(rng, links, count, size)


def with_chains(rng, links, count, added):
    for node in range(count, count + added):
        a, b, capacity = links.pop(rng.randrange(len(links)))
        links += [(a, node, rng.randint(1, 9)), (node, b, rng.choice([0, *[rng.randint(1, 9)] * 5]))]
        links += [(a, b, capacity)] * (rng.random() < 0.4)
    return links


def random_case(seed, kind, largest=14, threads=None, family=None):
    rng = random.Random(seed)
    network, sources = sample(seed, largest, family)
    count, forward = network.node_count, network.units.tolist()
    if rng.random() < 0.3:
        sources = sorted({*sources, *rng.sample(range(count), min(count, 2))})
    if "unit" in kind or kind == "node-disjoint":
        forward = [rng.choice([0, *[1] * 15]) for _ in forward]
    if kind == "huge":
        forward = [units * rng.choice([0, 1, 2**32 + 1, 2**48]) for units in forward]
    backward = None
    if "one-way" in kind or (kind.startswith("node") and rng.random() < 0.4):
        share, other = rng.choice([0.2, 0.5, 1]), [0] if max(forward) <= 1 else [0, 0, 1, 3]
        pairs = [
            rng.sample([units, rng.choice(other)], 2) if rng.random() < share else [units] * 2
            for units in forward
        ]
        forward, backward = zip(*pairs, strict=True)
    network = Network(range(count), network.a, network.b).with_units(forward, backward)
    limits, options = {}, {}
    if kind == "node-disjoint":
        limits, options = dict.fromkeys(set(range(count)) - set(sources), 1), {"node_disjoint": True}
    if kind == "node capacities":
        limits = {node: rng.randint(0, max(forward) + 1) for node in range(count) if rng.random() < 0.6}
        options = {"node_capacity": limits}
    links = list(zip(network.a.tolist(), network.b.tolist(), forward, backward or forward, strict=True))
    return Case(links, count, sources, limits, Analysis(network, sources, threads=threads, **options))


def check_outages(case):
    """Single questions come first, so that sweeps answer some and repairs the rest."""
    analysis, before, rng = case.analysis, case.levels(), random.Random(0)
    nodes, links = range(case.count), range(len(case.links))
    assert analysis.levels.tolist() == before
    for _ in range(6):
        failed = rng.choices(links, k=rng.randrange(4)), rng.choices(nodes, k=rng.randrange(3))
        assert analysis.outage(*failed) == case.outage(before, *failed)
    groups = [
        (rng.choices(links, k=rng.randrange(6)), rng.choices(nodes, k=row // 3 * rng.randint(1, 3)))
        for row in range(6)
    ]
    table = analysis.group_outages(FailureSets.of(FailureSet.of(*group) for group in groups))
    assert [analysis.outage_of(table, row) for row in range(6)] == [case.outage(before, *g) for g in groups]

    of_links = [case.outage(before, links=[link]) for link in links]
    of_nodes = [case.outage(before, nodes=[node]) for node in nodes]
    assert [set(analysis.link_failure(link)) for link in links] == [set(truth) for truth in of_links]
    outages = analysis.outages()
    assert [outages.of_link(link) for link in links] == of_links
    assert [outages.of_node(node) for node in nodes] == of_nodes
    for table, truths in ((outages.links, of_links), (outages.nodes, of_nodes)):
        assert list(zip(*analysis.losses(table, [node + 1 for node in nodes]), strict=True)) == [
            (
                sum(node + 1 for node in truth),
                sum((node + 1) * (before[node] - after) for node, after in truth.items()),
                sum(node + 1 for node, after in truth.items() if after == 0),
            )
            for truth in truths
        ]
    for node in set(nodes) - set(case.sources):
        check_risks(case, node, before[node], of_links, of_nodes)
    return before, of_links


def check_risks(case, node, level, of_links, of_nodes):
    outages = case.analysis.outages()
    risks = [
        (kind, element, truth[node])
        for kind, truths in (("link", of_links), ("node", of_nodes))
        for element, truth in enumerate(truths)
        if node in truth
    ]
    risks.sort(key=lambda risk: risk[2])
    assert outages.risks(node) == risks
    for with_nodes in (False, True):
        counted = (risk for risk in risks if risk[0] == "link" or (with_nodes and [risk[1]] != case.sources))
        kind, element, after = next(counted, (None, -1, level))
        assert outages.firm(node, nodes=with_nodes) == after
        blamed = (element if kind == wanted else -1 for wanted in ("link", "node"))
        assert [column[node] for column in outages.worst(with_nodes)] == [after, *blamed]
