"""Small random networks, and their connectivities by NetworkX's maximum flow."""

import random
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import pytest

from mincut_oracle import Analysis, Network

CAPACITIES = [None, None, [0, 1, 1, 2, 5], [Decimal("0.1"), Decimal("0.7"), 1, Decimal("2.5")]]
# Smaller than any difference between two cuts.
A_LITTLE = Decimal("0.001")

each_seed = pytest.mark.parametrize("seed", range(40))


@dataclass
class Case:
    """Parallel links, self-loops, several sources and separate components all turn up."""

    nodes: list
    links: list
    sources: list
    weights: dict
    ducts: list
    places: dict
    analysis: Analysis
    random: random.Random

    @classmethod
    def of(cls, seed):
        chance = random.Random(seed)
        nodes = [f"n{number}" for number in range(chance.randint(4, 8))]
        capacities = CAPACITIES[seed % len(CAPACITIES)]
        count = chance.randint(3, 2 * len(nodes))
        links = [(*chance.choices(nodes, k=2), chance.choice(capacities or [1])) for _ in range(count)]
        sources = chance.sample(nodes, chance.choice([1, 1, 2]))
        weights = {node: chance.choice([0, 1, 3, Decimal("0.25")]) for node in nodes}
        ducts = [
            ["north"],
            *(chance.sample(["north", "east", "a", "b"], chance.randint(0, 2)) for _ in links[1:]),
        ]
        places = {node: (chance.uniform(-180, 180), chance.uniform(-80, 80)) for node in nodes}
        lons, lats = zip(*places.values(), strict=True)
        network = Network(
            nodes,
            [nodes.index(x) for x, _, _ in links],
            [nodes.index(y) for _, y, _ in links],
            capacities and [capacity for _, _, capacity in links],
            node_data={"load": list(weights.values()), "lon": lons, "lat": lats},
            link_data={"duct": [";".join(names) or None for names in ducts]},
        )
        return cls(nodes, links, sources, weights, ducts, places, Analysis(network, sources), chance)

    def connectivities(self, links=None):
        totals = Counter()
        for x, y, capacity in self.links if links is None else links:
            ends = frozenset("source" if end in self.sources else end for end in (x, y))
            totals[ends] += Fraction(capacity)
        others = [node for node in self.nodes if node not in self.sources]
        graph = nx.empty_graph(["source", *others])
        graph.add_edges_from(
            (*ends, {"capacity": int(x * 1000)}) for ends, x in totals.items() if len(ends) == 2
        )
        flow = nx.algorithms.flow.edmonds_karp
        residual = nx.algorithms.flow.build_residual_network(graph, "capacity")
        return {
            x: Decimal(flow(graph, "source", x, residual=residual).graph["flow_value"]) / 1000 for x in others
        }

    def without(self, numbers):
        return [link for number, link in enumerate(self.links) if number not in numbers]

    def degradations(self):
        """For each link, who loses when it loses a little."""
        before, losers = self.connectivities(), []
        for number, (x, y, capacity) in enumerate(self.links):
            after = self.connectivities([*self.without([number]), (x, y, max(0, capacity - A_LITTLE))])
            losers.append({node for node in before if after[node] < before[node]})
        return losers

    def weight(self, nodes, weighted):
        return sum(self.weights[node] for node in nodes) if weighted else len(nodes)
