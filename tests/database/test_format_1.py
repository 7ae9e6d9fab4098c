"""Every release reads what the first one stored.

The files in ``format_1`` are whole databases as the first release left them, and its plain queries, which
users have pasted into their programs. They are never made again: a change that fails here needs a new format
number, and must still read this one.
"""

import json
from collections import Counter
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import pytest
from neo4j.exceptions import Neo4jError

from mincut_connector.errors import StaleIndexError
from tests.database.graph import flows, losers
from tests.database.query.asking import BOTH
from tests.database.sync.stored import stored_network

FROZEN = Path(__file__).with_name("format_1")


def released(graph, query, **elements):
    return graph.run((FROZEN / "queries" / f"{query}.cypher").read_text(), index="net", **elements)


def restore(graph, name):
    stored = json.loads((FROZEN / f"{name}.json").read_text())
    ids = []
    for label, properties in stored["nodes"]:
        for time in properties.keys() & {"syncedAt", "checkedAt"}:
            properties[time] = datetime.fromisoformat(properties[time])
        ids.append(graph.value(f"CREATE (n:{label}) SET n = $values RETURN elementId(n)", values=properties))
    graph.run(
        """
        UNWIND $links AS link MATCH (a), (b) WHERE elementId(a) = link[0] AND elementId(b) = link[1]
        CREATE (a)-[r:LINK]->(b) SET r = link[2]""",
        links=[[ids[a], ids[b], properties] for a, b, properties in stored["links"]],
    )


@pytest.mark.parametrize(
    ("name", "sources", "unit", "planned"),
    [
        ("integer-keys", [0], 1, [(0, 8), (5, 2), (0, 345), (20, 7)]),
        ("decimal-capacities", ["s", "e"], Decimal("0.1"), [("s", "h"), ("a", "f"), ("x", "b")]),
    ],
    ids=["integer-keys", "decimal-capacities"],
)
def test_a_frozen_index_answers_and_syncs_on(graph, name, sources, unit, planned):
    restore(graph, name)
    index = graph.client.index("net")
    oracle = index.oracle()
    links = {id: (a, b, int(Decimal(str(capacity)) / unit)) for id, (a, b, capacity) in graph.links().items()}
    before = flows(links.values(), sources, [node for pair in planned for node in pair])
    answers = {id: losers(links, id, sources, before) for id in links}

    def in_cypher(nodes):
        return {node: float(before[node] * unit) for node in nodes}

    for id, (x, y, units) in links.items():
        for ask in (graph.plain, graph.plugin):
            assert dict(ask("degradation", link=id)) == in_cypher(answers[id])
        assert not units or set(oracle.degradation(x, y)) == answers[id].keys()
    for node in before.keys() - sources:
        assert index.connectivity(node) == oracle.connectivity(node) == before[node] * unit
        needed = Counter(frozenset(links[id][:2]) for id in links if node in answers[id])
        for ask in (graph.plain, graph.plugin):
            assert Counter(map(frozenset, ask("dependencies", node=graph.node(node)))) == needed
    for x, y in planned:
        after = flows([*links.values(), (x, y, 1)], sources, before)
        gained = {node for node in before if after[node] > before[node]}
        assert set(oracle.insertion(x, y)) == gained != set()
        for ask in (graph.plain, graph.plugin):
            assert dict(ask("insertion", a=graph.node(x), b=graph.node(y))) == in_cypher(gained)

    for ask in BOTH:
        with pytest.raises(
            Neo4jError, match="has no outages, as its last sync stored none; run `mincut sync`"
        ):
            ask(graph, "outage", element=id)
    with pytest.raises(StaleIndexError, match="has no outages"):
        index.firm(x)
    with pytest.raises(StaleIndexError, match="has no stored network"):
        stored_network(graph)
    assert graph.client.sync("net").no_outages is None
    stored = stored_network(graph).analysis()
    assert all(stored.connectivity(node) == before[node] * unit for node in before.keys() - sources)
    for id in list(links)[:5]:
        after = flows([link for other, link in links.items() if other != id], sources, before)
        left = {node: after[node] * unit for node in before if after[node] < before[node]}
        assert index.link_outage(*links[id][:2], link=id) == left

    assert not graph.client.sync("net").built
    graph.add(x, y, capacity=1)
    assert {change.node for change in graph.client.sync("net").of_kind("gained")} == gained
    graph.client.drop("net")
    assert graph.run("MATCH (n) UNWIND keys(n) AS key RETURN DISTINCT key") == [["name"]]


@pytest.mark.short_pass
def test_the_released_queries_answer_after_any_sync_of_released_options(graph):
    def check():
        links, nodes = graph.links(), "sabcd"
        before = flows(links.values(), ["s"])
        answers = {id: losers(links, id, ["s"], before) for id in links}
        for id, (_, _, units) in links.items():
            assert dict(released(graph, "degradation", link=id)) == answers[id]
            assert released(graph, "impact", link=id) == [[len(answers[id])]]
            assert released(graph, "affects", link=id, node=graph.node("c")) == [["c" in answers[id]]]
            assert units > 1 or dict(released(graph, "failure", link=id)) == answers[id]
        for node in nodes[1:]:
            id = graph.node(node)
            assert released(graph, "connectivity", node=id) == [[before[node]]]
            needed = Counter(frozenset(links[link][:2]) for link in links if node in answers[link])
            assert Counter(map(frozenset, released(graph, "dependencies", node=id))) == needed
            after = flows([*links.values(), ("s", node, 1)], ["s"])
            gained = {other: before[other] for other in nodes if after[other] > before[other]}
            assert dict(released(graph, "insertion", a=graph.node("s"), b=id)) == gained
        assert [row[:3] for row in released(graph, "indexes")] == [["net", len(nodes), len(links)]]

    graph.load([("s", "a", 4), ("s", "b", 1), ("a", "b", 2), ("b", "c", 1), ("c", "d", 3)])
    graph.sync(capacity="capacity", groups=["type"])
    check()

    graph.client.sync("net", storage="pages")
    elements = {"link": graph.link("b", "c"), **dict.fromkeys(["node", "a", "b"], graph.node("c"))}
    for path in FROZEN.glob("queries/*.cypher"):
        if path.stem != "indexes":
            with pytest.raises(Neo4jError, match="has a newer format; upgrade these queries"):
                released(graph, path.stem, **elements)

    graph.add("a", "c", capacity=1)
    graph.client.sync("net", storage="elements")
    check()
