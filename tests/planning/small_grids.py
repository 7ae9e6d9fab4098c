"""Tiny random networks with demands, and their answers by a plain maximum flow and by trying every set."""

import random
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

from mincut_oracle import Analysis, Network

UNLIMITED = 10**6


def maximum_flow(arcs):
    """From "from" to "to", over ``(tail, head, capacity)``."""
    left = defaultdict(lambda: defaultdict(int))
    for tail, head, capacity in arcs:
        left[tail][head] += capacity
    total = 0
    while True:
        paths = {"from": []}
        for tail in (queue := ["from"]):
            for head, capacity in left[tail].items():
                if capacity and head not in paths:
                    paths[head] = [*paths[tail], (tail, head)]
                    queue.append(head)
        if "to" not in paths:
            return total
        total += (amount := min(left[tail][head] for tail, head in paths["to"]))
        for tail, head in paths["to"]:
            left[tail][head] -= amount
            left[head][tail] += amount


def subsets(items):
    return [chosen for size in range(len(items) + 1) for chosen in combinations(items, size)]


@dataclass
class Grid:
    """A link is ``(x, y, capacity)``. What has failed is a collection of links' numbers and nodes' keys."""

    nodes: list
    links: list
    has_capacities: bool
    is_one_way: bool
    supply: dict
    demand: dict
    limits: dict
    random: random.Random

    @classmethod
    def of(cls, seed):
        chance = random.Random(seed)
        nodes = [f"n{number}" for number in range(chance.randint(4, 6))]
        has_capacities = seed % 3 > 0
        capacities = [1, 2, 4, 6, 9, Decimal("2.5")] if has_capacities else [1]
        ends = [
            (chance.choice(nodes[:at]), nodes[at]) for at in range(1, len(nodes)) if chance.random() < 0.95
        ]
        ends += [chance.sample(nodes, 2) for _ in range(chance.randint(1, 5))]
        links = [(x, y, chance.choice(capacities)) for x, y in ends]
        supply = {node: chance.choice([None, None, None, 3, 7]) for node in nodes[: chance.choice([1, 1, 2])]}
        demand = {node: chance.choice([1, 1, 2, Decimal("0.5")]) for node in chance.sample(nodes, 3)}
        limits = {
            node: chance.choice([1, 2, 3]) for node in nodes[2:] if seed % 5 == 4 and chance.random() < 0.5
        }
        return cls(nodes, links, has_capacities, seed % 4 == 3, supply, demand, limits, chance)

    def analysis(self, with_demand=True):
        rows = [link[: 2 + self.has_capacities] for link in self.links]
        options = {"orientation": "natural"} if self.is_one_way else {"reciprocal": "separate"}
        network = Network.from_links(rows, self.nodes, **options)
        network = network.with_data(
            node_data={"hall": ["east" if key == self.nodes[2] else None for key in network.keys]},
            link_data={
                "hall": [["east", "west"][link % 2] if link < 3 else None for link in range(len(rows))]
            },
        )
        supply = {node: amount for node, amount in self.supply.items() if amount}
        amounts = {"demand": self.demand, "supply": supply or None} if with_demand else {}
        return Analysis(network, list(self.supply), node_capacity=self.limits or None, **amounts)

    def outages(self, kind):
        """Each single failure that must be survived."""
        nodes = [node for node in self.nodes if kind == "node" and list(self.supply) != [node]]
        return [*range(len(self.links)), *nodes]

    def arcs(self, failed, unlimited=False):
        for number, (x, y, capacity) in enumerate(self.links):
            if not {number, x, y} & set(failed):
                for tail, head in [(x, y), (y, x)][: 2 - self.is_one_way]:
                    yield (tail, "exit"), head, UNLIMITED if unlimited else capacity
        yield from ((node, (node, "exit"), self.limits.get(node, UNLIMITED)) for node in self.nodes)

    def connectivity(self, node, failed=()):
        sources = [("from", source, UNLIMITED) for source in self.supply if source not in failed]
        return maximum_flow([*self.arcs(failed), *sources, (node, "to", UNLIMITED)])

    def served(self, failed=(), nodes=None):
        """The most that these nodes, by default all, can get together."""
        supplies = [("from", x, amount or UNLIMITED) for x, amount in self.supply.items() if x not in failed]
        demands = [
            (x, "to", self.demand[x]) for x in (self.demand if nodes is None else nodes) if x not in failed
        ]
        return maximum_flow([*self.arcs(failed, not self.has_capacities), *supplies, *demands])

    def working_demand(self, failed=()):
        return sum(amount for node, amount in self.demand.items() if node not in failed)

    def amounts(self, failed=()):
        """What each node gets if the least share is as high as it can be, then the next, and so on."""
        most = {frozenset(chosen): Fraction(self.served(failed, chosen)) for chosen in subsets(self.demand)}
        amounts = {}
        while rest := [node for node in self.demand if node not in amounts]:
            done = frozenset(amounts)
            share, chosen = min(
                (
                    (most[done.union(chosen)] - most[done]) / Fraction(sum(map(self.demand.get, chosen))),
                    chosen,
                )
                for chosen in subsets(rest)[1:]
            )
            amounts |= {node: share * Fraction(self.demand[node]) for node in chosen}
        return amounts

    def cut_off(self, failed=()):
        others = [node for node in self.nodes if node not in self.supply and node not in failed]
        return [node for node in others if not self.connectivity(node, failed)]
