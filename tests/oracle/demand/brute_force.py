"""Random problems, and their answers by trying every set of nodes or by NetworkX's flows."""

import itertools
import random
from fractions import Fraction
from typing import NamedTuple

import networkx as nx
import numpy as np
import pytest

from mincut_oracle import Analysis, Network
from mincut_oracle.demand import pairs
from mincut_oracle.demand.pairs import critical_pairs
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.kernels.demand import listing, repair, totals
from mincut_oracle.kernels.demand import pairs as pair_kernels

KINDS = ("two-way", "one-way", "limits on nodes", "no capacities", "one-way and limits")


class Case(NamedTuple):
    size: int
    links: list  # (a, b, forward, backward), with None for no limit
    demand: list
    supply: list
    limits: dict

    def analysis(self, **options):
        a, b, forward, backward = zip(*self.links, strict=True)
        network = Network(range(self.size), a, b)
        if None not in forward:
            network = network.with_units(forward, None if forward == backward else backward)
            network = network if network.has_capacities else Network(range(self.size), a, b, forward)
        demand, supply = dict(enumerate(self.demand)), dict(enumerate(self.supply))
        return Analysis(network, demand=demand, supply=supply, node_capacity=self.limits or None, **options)

    def arcs(self, failed):
        """Each as tail, head and capacity. The exit of a node with a limit is ("exit", node)."""
        huge, gone = sum(self.demand) + 1, set(failed.nodes.tolist())
        arcs = [(node, ("exit", node), limit) for node, limit in self.limits.items()]
        for link, (a, b, forward, backward) in enumerate(self.links):
            if link not in failed.links and not {a, b} & gone:
                for tail, head, units in ((a, b, forward), (b, a, backward)):
                    arcs.append(
                        (
                            ("exit", tail) if tail in self.limits else tail,
                            head,
                            huge if units is None else units,
                        )
                    )
        return arcs

    def most_served(self, failed, consumers):
        graph = nx.DiGraph()
        graph.add_nodes_from(["supply", "demand"])
        arcs = self.arcs(failed)
        arcs += [("supply", node, self.supply[node]) for node in range(self.size) if node not in failed.nodes]
        arcs += [(node, "demand", self.demand[node]) for node in consumers]
        for tail, head, units in arcs:
            graph.add_edge(
                tail, head, capacity=graph.get_edge_data(tail, head, {"capacity": 0})["capacity"] + units
            )
        return nx.maximum_flow_value(graph, "supply", "demand", flow_func=nx.flow.edmonds_karp)

    def unserved(self, failed):
        return sum(self.demand) - self.most_served(failed, range(self.size))

    def cuts(self, failed):
        """For each set of vertices, as a bit mask, what can get into it and what it needs."""
        vertices = [*range(self.size), *(("exit", node) for node in self.limits)]
        masks = np.arange(1 << len(vertices))
        inside = {vertex: masks >> bit & 1 for bit, vertex in enumerate(vertices)}
        into = sum(inside[node] * self.supply[node] for node in range(self.size) if node not in failed.nodes)
        into = into + sum(units * (inside[head] > inside[tail]) for tail, head, units in self.arcs(failed))
        return masks, into + 0 * masks, sum(inside[node] * self.demand[node] for node in range(self.size))

    def shares(self, failed):
        """The set that can get the least share of its demand gets that, and the rest go on without it."""
        (masks, into, needs), shares, done = self.cuts(failed), [Fraction(1)] * self.size, 0
        while len(larger := masks[(masks & done == done) & (needs > needs[done])]):
            worst = larger[np.argmin((into[larger] - into[done]) / (needs[larger] - needs[done]))]
            share = Fraction(int(into[worst] - into[done]), int(needs[worst] - needs[done]))
            for node in range(self.size):
                if (worst & ~done) >> node & 1 and self.demand[node]:
                    shares[node] = min(share, Fraction(1))
            done = worst
        return shares

    def without(self, failed):
        links = [link for number, link in enumerate(self.links) if number not in failed.links]
        links = [link for link in links if not set(link[:2]) & set(failed.nodes.tolist())]
        # A loop and a node of its own keep the case valid when no link or no supply is left.
        supply = [0 if node in failed.nodes else units for node, units in enumerate(self.supply)] + [1]
        loop = (self.size, self.size, *self.links[0][2:])
        return Case(self.size + 1, [*links, loop], [*self.demand, 0], supply, self.limits)

    def times(self, factor):
        links = [(a, b, *(units and units * factor for units in ways)) for a, b, *ways in self.links]
        demand, supply = ([units * factor for units in column] for column in (self.demand, self.supply))
        return Case(
            self.size, links, demand, supply, {node: units * factor for node, units in self.limits.items()}
        )

    def singles(self):
        return FailureSets.each_link(np.arange(len(self.links))) + FailureSets.each_node(np.arange(self.size))


def random_case(seed, most_nodes=9):
    rng = random.Random(seed)
    kind, size = KINDS[seed % len(KINDS)], rng.randint(2, most_nodes)
    ends = [(node, rng.randrange(max(0, node - 3), node)) for node in range(1, size) if rng.random() < 0.95]
    ends += [
        (rng.randrange(size), rng.randrange(size))
        for _ in range(rng.randint(1, rng.choice([2, size, 2 * size])))
    ]
    most, links = rng.choice([3, 10, 40]), []
    for a, b in ends:
        forward = None if kind == "no capacities" else rng.randint(0, most)
        links.append(
            (a, b, forward, rng.choice([0, forward, rng.randint(0, most)]) if "one-way" in kind else forward)
        )
    demand = [rng.choice([0, rng.randint(1, 3), rng.randint(1, 9)]) for _ in range(size)]
    demand[rng.randrange(size)] += 1
    supply = [0] * size
    for node in rng.sample(range(size), rng.randint(1, 1 + size // 3)):
        supply[node] = rng.choice([rng.randint(1, 12), rng.randint(1, 5 * size)])
    limited = rng.sample(range(size), min(size, 1 + size // 4)) if "limits" in kind else []
    return Case(
        size, links, demand, supply, {node: rng.randint(0, most) for node in limited if not supply[node]}
    )


def hubs_case(seed, size):
    """Return three hubs with the supplies, and sites that each have a link to two or three of them."""
    rng, links = random.Random(seed), []
    for site in range(3, size):
        for hub in rng.sample(range(3), rng.choice([2, 3])):
            links.append((hub, site, *[rng.randint(1, 6)] * 2))
    return Case(
        size, links, [rng.randint(0, 4) for _ in range(size)], [2 * size, size // 4] + [0] * (size - 2), {}
    )


def random_sets(case, seed, count):
    rng, links = random.Random(seed), range(len(case.links))
    return FailureSets.of(
        FailureSet.of(
            rng.choices(links, k=rng.randint(0, 4)), rng.choices(range(case.size), k=rng.randint(0, 2))
        )
        for _ in range(count)
    )


def least_unserved_by_cuts(case, failed):
    _, into, needs = case.cuts(failed)
    return int((needs - into).max())


def check_shortages(case, seed=0):
    """Compare every single failure and some sets with brute force: totals, who loses, and what each keeps."""
    analysis, nothing = case.analysis(), FailureSet.of()
    before, base, engine = case.shares(nothing), least_unserved_by_cuts(case, nothing), analysis.demand_engine
    assert analysis.unserved == base
    assert [analysis.served(node) for node in range(case.size)] == pytest.approx(
        [share * demand for share, demand in zip(before, case.demand, strict=True)], rel=1e-9
    )
    sets = case.singles() + random_sets(case, seed, 8)
    table = engine.table(sets)
    for row, failed in enumerate(sets):
        shortage, after = engine.shortage_of(table, row), case.shares(failed)
        expected = {
            node: float(after[node] * case.demand[node])
            for node in range(case.size)
            if after[node] < before[node]
        }
        assert shortage.unserved == least_unserved_by_cuts(case, failed) - base, failed
        assert dict(shortage) == pytest.approx(expected, rel=1e-9), failed


def check_cuts(case, seed=0):
    """Each starved cut is short by what it says, and together they explain all. So does each bottleneck."""
    engine = case.analysis().demand_engine
    for failed in FailureSets.of([FailureSet.of()]) + random_sets(case, seed, 3):
        standing = case._replace(
            demand=[0 if node in failed.nodes else units for node, units in enumerate(case.demand)]
        )
        cuts, shares = engine.starved_cuts(failed), case.shares(failed)
        assert sum(cut.shortfall for cut in cuts) == least_unserved_by_cuts(standing, failed)
        for cut in cuts:
            inside = {*cut.entries.tolist(), *(("exit", node) for node in cut.exits.tolist())}
            into = sum(
                units for tail, head, units in case.arcs(failed) if head in inside and tail not in inside
            )
            assert (
                0 < cut.shortfall == sum(case.demand[node] - case.supply[node] for node in cut.entries) - into
            )
        node = seed % case.size
        why = engine.bottleneck(node, failed)
        assert (why is None) == (shares[node] == 1 or node in failed.nodes)
        if why is not None:
            assert node in why.sharing and why.share == pytest.approx(shares[node]) == max(why.sharing_shares)
            assert why.available == sum(shares[each] * case.demand[each] for each in why.sharing) < why.needed
            assert why.available == why.link_units.sum() + why.node_units.sum() + why.supply_units.sum()


def check_pairs(case):
    """Compare the critical pairs among all links and nodes with every pair."""
    singles, base = case.singles(), least_unserved_by_cuts(case, FailureSet.of())
    alone, expected = [least_unserved_by_cuts(case, failed) - base for failed in singles], []
    for first, second in itertools.combinations(range(len(singles)), 2):
        both = least_unserved_by_cuts(case, FailureSet.union([singles[first], singles[second]])) - base
        if both > alone[first] + alone[second]:
            expected.append((-both, first, second))
    engine = case.analysis().demand_engine
    for top in (None, 3):
        pairs = critical_pairs(engine, singles, top=top)
        assert list(zip(-pairs.unserved, pairs.first, pairs.second, strict=True)) == sorted(expected)[:top]
        assert pairs.alone.tolist() == alone


def check_with_low_thresholds():
    """Reach on small networks what only large ones do. It changes constants, so it needs its own process."""
    repair._ARCS_AT_A_TIME = 2
    for seed in range(20):
        listing.STEPS_PER_CALL = totals.STEPS_PER_CALL = pair_kernels.STEPS_PER_CALL = (10**6, 5)[seed % 2]
        repair.PASSES_OF_A_FLOW, pairs.LONGEST_DETOUR = (16, 16, 0)[seed % 3], (1000, 5, 1000, 1000)[seed % 4]
        case = random_case(seed, 7) if seed % 6 else hubs_case(seed, 7)
        check_shortages(case, seed)
        check_cuts(case, seed)
        if seed < 10:
            check_pairs(case)
