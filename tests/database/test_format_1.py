"""Every release reads what the first one stored.

The files in ``format_1`` are whole databases as version 0.1.0 left them. They are never made again: a
change that fails here needs a new format number, and must still read this one.
"""

import json
from collections import Counter
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import pytest

from tests.database.graph import flows, losers


def restore(graph, name):
    stored = json.loads((Path(__file__).with_name("format_1") / f"{name}.json").read_text())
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

    assert not graph.client.sync("net").built
    graph.add(x, y, capacity=1)
    assert {change.node for change in graph.client.sync("net").of_kind("gained")} == gained
    graph.client.drop("net")
    assert graph.run("MATCH (n) UNWIND keys(n) AS key RETURN DISTINCT key") == [["name"]]
