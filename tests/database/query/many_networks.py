"""Many small random networks side by side in one index, so that one sync and one question try them all."""

import math
from collections import Counter
from typing import NamedTuple

import networkx as nx

# The options of each kind of index.
KINDS = {
    "units": {},
    "capacities": {"capacity": "capacity"},
    "pages": {"capacity": "capacity", "storage": "pages", "outages": False},
    "one-way": {"capacity": "capacity", "one_way": "oneway"},
    "reverse": {"capacity": "capacity", "orientation": "reverse"},
    "limits": {"capacity": "capacity", "node_capacity": "most"},
    "disjoint": {"node_disjoint": True},
}


class Failed(NamedTuple):
    """The links' own ids, the nodes' keys, and the elementIds of both."""

    link_ids: list
    nodes: list
    ids: list


NOTHING = Failed([], [], [])


def ask_set(graph, ending, ids, **parameters):
    """The rows of a query that ends like this, in which ``failed`` is the list of these elements."""
    start = """
        WITH COLLECT {
          UNWIND $ids AS id
          OPTIONAL MATCH (n) WHERE elementId(n) = id OPTIONAL MATCH ()-[r]->() WHERE elementId(r) = id
          RETURN coalesce(n, r)
        } AS failed"""
    return graph.run(f"{start} {ending}", ids=ids, **parameters)


class ManyNetworks:
    """Creates and syncs the networks. Each is its nodes and its links, as lists of their properties."""

    def __init__(self, graph, rng, kind, count, with_demand=False):
        self.options = KINDS[kind]
        self.networks = [_random_network(rng, 100 * number) for number in range(count)]
        nodes, links = ([item for network in self.networks for item in network[side]] for side in (0, 1))
        self.element_ids = dict(
            graph.run(
                "UNWIND $nodes AS row CREATE (n:Site) SET n = row RETURN n.name, elementId(n)", nodes=nodes
            )
        )
        query = """
            UNWIND $links AS row
            MATCH (a) WHERE elementId(a) = $ids[toString(row.a)]
            MATCH (b) WHERE elementId(b) = $ids[toString(row.b)]
            CREATE (a)-[r:LINK]->(b) SET r = row RETURN r.asset, elementId(r)"""
        ids = {str(key): id for key, id in self.element_ids.items()}
        self.element_ids |= dict(graph.run(query, links=links, ids=ids))
        graph.sync(
            sources=[node["name"] for node in nodes if node["source"]],
            reciprocal="separate",
            link_id="asset",
            **self.options,
            **({"demand": "demand", "supply": "supply", "groups": ["duct"]} if with_demand else {}),
        )

    def failing(self, link_ids=(), nodes=()):
        return Failed(list(link_ids), list(nodes), [self.element_ids[name] for name in (*link_ids, *nodes)])

    def random_failures(self, rng):
        links = [link["asset"] for _, links in self.networks for link in rng.sample(links, rng.randrange(4))]
        nodes = [node["name"] for nodes, _ in self.networks for node in nodes if rng.random() < 0.06]
        return self.failing(links, nodes)

    def random_new_links(self, rng):
        capacities = (1, 3, 20) if "capacity" in self.options else (None,)
        return [
            [rng.choice(nodes)["name"], rng.choice(nodes)["name"], rng.choice(capacities)]
            for nodes, _ in self.networks
            for _ in range(rng.randrange(3))
        ]

    def connectivities(self, failed=NOTHING, added=()):
        """The maximum flow to each node that is no source and has not failed."""
        found = {}
        for nodes, links in self.networks:
            names = {node["name"] for node in nodes}
            new = [
                {"a": a, "b": b, "capacity": capacity, "oneway": True, "asset": None}
                for a, b, capacity in added
                if a in names
            ]
            flow = self._flow_network(nodes, links + new, failed, for_demand=False)
            residual = nx.flow.build_residual_network(flow, "capacity")
            for name in {node["name"] for node in nodes if not node["source"]} - set(failed.nodes):
                solved = nx.flow.edmonds_karp(flow, "supply", (name, "in"), residual=residual)
                found[name] = solved.graph["flow_value"]
        return found

    def most_served(self, network, failed):
        """A function that gives the most that a set of nodes can be served together."""
        nodes, links = network
        flow = self._flow_network(nodes, links, failed, for_demand=True)

        def served(names):
            for node in nodes:
                demand = node["demand"] if node["name"] in names and node["name"] not in failed.nodes else 0
                flow.add_edge((node["name"], "in"), "demand", capacity=demand)
            return nx.flow.edmonds_karp(flow, "supply", "demand").graph["flow_value"]

        return served

    def _flow_network(self, nodes, links, failed, for_demand):
        options, capacities = self.options, Counter()
        for link in links:
            if link["asset"] not in failed.link_ids and not {link["a"], link["b"]} & set(failed.nodes):
                units = link["capacity"] if "capacity" in options else 10**6 if for_demand else 1
                is_reversed = options.get("orientation") == "reverse"
                a, b = (link["b"], link["a"]) if is_reversed else (link["a"], link["b"])
                is_one_way = is_reversed or ("one_way" in options and link["oneway"])
                capacities[(a, "out"), (b, "in")] += units
                capacities[(b, "out"), (a, "in")] += 0 if is_one_way else units
        for node in nodes:
            name, limit = node["name"], math.inf
            if "node_capacity" in options and node["most"] is not None:
                limit = node["most"]
            if "node_disjoint" in options and not node["source"] and not for_demand:
                limit = 1
            supply = node["supply"] if for_demand and node["supply"] is not None else math.inf
            is_supplying = node["source"] and name not in failed.nodes
            capacities["supply", (name, "in")] = min(limit, supply, 10**6) if is_supplying else 0
            capacities[(name, "in"), (name, "out")] = 10**6 if node["source"] else min(limit, 10**6)
        return nx.DiGraph((*arc, {"capacity": units}) for arc, units in capacities.items())


def _random_network(rng, first):
    """A tree with further links, so that it has chains, parallel links, loops and at times an island."""
    names = range(first, first + rng.randint(4, 9))
    nodes = []
    for name in names:
        is_source = name == first or rng.random() < 0.15
        nodes.append(
            {
                "name": name,
                "source": is_source,
                "most": rng.choice([None, None, 0, 2, 5]),
                "demand": rng.choice([0, 0, 1, 3, 7]),
                "supply": rng.choice([None, 4, 12]) if is_source else None,
            }
        )
    pairs = [(name, rng.randrange(first, name)) for name in names[1:] if rng.random() < 0.95]
    pairs += [rng.choices(names, k=2) for _ in range(rng.randint(3, 8))]
    links = []
    for number, pair in enumerate(pairs):
        a, b = pair if rng.random() < 0.5 else pair[::-1]
        properties = {"capacity": rng.choice([0, 1, 2, 2, 5, 9]), "oneway": rng.random() < 0.4}
        links.append({"a": a, "b": b, "asset": f"L{first + number}", "duct": rng.randrange(4), **properties})
    return nodes, links
