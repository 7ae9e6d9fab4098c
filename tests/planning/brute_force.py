"""Small random networks, and their connectivities by NetworkX's maximum flow."""

import random
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import networkx as nx
import pytest

from mincut_oracle import Analysis
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.network import assemble

CAPACITIES = [None, None, [0, 1, 1, 2, 5], [Decimal("0.1"), Decimal("0.7"), 1, Decimal("2.5")]]
# Smaller than any difference between two cuts.
A_LITTLE = Decimal("0.001")

# The seeds below this give undirected networks without limits. The others take these kinds in turn.
PLAIN_SEEDS = 40
KINDS = [("natural", None), ("reverse", None), (None, "disjoint"), (None, "limits"), ("natural", "limits")]
KINDS += [("reverse", "disjoint"), ("natural", None)]

each_seed = pytest.mark.parametrize("seed", range(PLAIN_SEEDS + len(KINDS) * len(CAPACITIES)))


class OneWay(tuple):
    """A link ``(x, y, capacity)`` that carries only as the network's orientation says."""


@dataclass
class Case:
    """Parallel links, self-loops, several sources and separate components all turn up."""

    nodes: list
    links: list
    sources: list
    weights: dict
    ducts: list
    places: dict
    orientation: str | None
    limits: dict
    analysis: Analysis
    random: random.Random

    @classmethod
    def of(cls, seed):
        chance = random.Random(seed)
        nodes = [f"n{number}" for number in range(chance.randint(4, 8))]
        orientation, rule = KINDS[seed % len(KINDS)] if seed >= PLAIN_SEEDS else (None, None)
        capacities = None if rule == "disjoint" else CAPACITIES[seed % len(CAPACITIES)]
        count = chance.randint(3, 2 * len(nodes)) + len(nodes) * (seed >= PLAIN_SEEDS)
        links = [(*chance.choices(nodes, k=2), chance.choice(capacities or [1])) for _ in range(count)]
        sources = chance.sample(nodes, chance.choice([1, 1, 2]))
        weights = {node: chance.choice([0, 1, 3, Decimal("0.25")]) for node in nodes}
        ducts = [
            ["north"],
            *(chance.sample(["north", "east", "a", "b"], chance.randint(0, 2)) for _ in links[1:]),
        ]
        places = {node: (chance.uniform(-180, 180), chance.uniform(-80, 80)) for node in nodes}
        lons, lats = zip(*places.values(), strict=True)
        if orientation:
            links = [OneWay(link) if chance.random() < 0.6 else link for link in links]
        network, _, _ = assemble(
            nodes,
            [nodes.index(x) for x, _, _ in links],
            [nodes.index(y) for _, y, _ in links],
            capacities and [capacity for _, _, capacity in links],
            rules=Rules(reciprocal="separate", orientation=orientation),
            one_way=orientation and [isinstance(link, OneWay) for link in links],
            node_data={"load": list(weights.values()), "lon": lons, "lat": lats},
            link_data={"duct": [";".join(names) or None for names in ducts]},
        )
        limits = {node: 1 for node in nodes if rule == "disjoint" and node not in sources}
        options = {"node_disjoint": True} if rule == "disjoint" else {}
        if rule == "limits":
            limits = {node: chance.choice([0, 1, 1, 2, Decimal("0.25")]) for node in chance.sample(nodes, 3)}
            options = {"node_capacity": limits}
        analysis = Analysis(network, sources, **options)
        return cls(nodes, links, sources, weights, ducts, places, orientation, limits, analysis, chance)

    def new_link(self, x, y, capacity):
        return (OneWay if self.orientation else tuple)((x, y, capacity))

    def ways(self, link):
        """From where to where a link carries."""
        x, y, _ = link
        if isinstance(link, OneWay):
            return [(x, y) if self.orientation == "natural" else (y, x)]
        return [(x, y), (y, x)]

    def flow_graph(self, links, limits):
        """In thousandths. Links leave a node with a limit by its exit, and enter a source there too."""
        totals = Counter({(node, (node, "exit")): limit for node, limit in limits.items()})
        for link in links:
            for x, y in self.ways(link):
                head = (y, "exit") if y in limits and y in self.sources else y
                totals[(x, "exit") if x in limits else x, head] += link[2]
        graph = nx.empty_graph(self.nodes, nx.DiGraph)
        graph.add_edges_from((*arc, {"capacity": int(total * 1000)}) for arc, total in totals.items())
        graph.add_edges_from(("source", source, {"capacity": 10**9}) for source in self.sources)
        return graph

    def connectivities(self, links=None, limits=None):
        graph = self.flow_graph(
            self.links if links is None else links, self.limits if limits is None else limits
        )
        flow = nx.algorithms.flow.edmonds_karp
        residual = nx.algorithms.flow.build_residual_network(graph, "capacity")
        return {
            x: Decimal(flow(graph, "source", x, residual=residual).graph["flow_value"]) / 1000
            for x in self.nodes
            if x not in self.sources
        }

    def without(self, numbers):
        return [link for number, link in enumerate(self.links) if number not in numbers]

    def links_at(self, node):
        return [number for number, link in enumerate(self.links) if node in link[:2]]

    @cached_property
    def before(self):
        return self.connectivities()

    @cached_property
    def after_each_link(self):
        return {link: self.connectivities(self.without([link])) for link in range(len(self.links))}

    @cached_property
    def after_each_node(self):
        afters = {node: self.connectivities(self.without(self.links_at(node))) for node in self.nodes}
        return {node: {x: left for x, left in after.items() if x != node} for node, after in afters.items()}

    def degradations(self):
        """For each link, who loses when it loses a little."""
        before, losers = self.connectivities(), []
        for number, (x, y, capacity) in enumerate(self.links):
            lowered = type(self.links[number])((x, y, max(0, capacity - A_LITTLE)))
            after = self.connectivities([*self.without([number]), lowered])
            losers.append({node for node in before if after[node] < before[node]})
        return losers

    def weight(self, nodes, weighted):
        return sum(self.weights[node] for node in nodes) if weighted else len(nodes)
