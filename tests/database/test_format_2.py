"""Every later release reads format 2, with its outages, as it was first stored.

The files in ``format_2`` are whole databases. They are never made again: a change that fails here needs a
new format number, and must still read this one. In each, the elements of a link carry its ``link``: its ends
and its capacity, as text. One that is part of several carries them all.
"""

import json
from datetime import datetime
from pathlib import Path

import pytest

from tests.database.graph import flows
from tests.database.sync.stored import stored_network

SOURCES = ["s"]


def restore(graph, name):
    """As a copy of the store's files would, which keeps what each elementId means."""
    stored = json.loads((Path(__file__).with_name("format_2") / f"{name}.json").read_text())
    ids = {"": ""}
    for id, label, properties in stored["nodes"]:
        for time in properties.keys() & {"syncedAt", "checkedAt"}:
            properties[time] = datetime.fromisoformat(properties[time])
        ids[id] = graph.value(f"CREATE (n:{label}) SET n = $values RETURN elementId(n)", values=properties)
    for id, a, kind, b, properties in stored["relationships"]:
        query = f"""
            MATCH (a), (b) WHERE elementId(a) = $a AND elementId(b) = $b
            CREATE (a)-[r:{kind}]->(b) SET r = $values RETURN elementId(r)"""
        ids[id] = graph.value(query, a=ids[a], b=ids[b], values=properties)
    graph.run("MATCH (p:MincutPage) SET p.ids = [id IN p.ids | $ids[id]]", ids=ids)


def outage(links, before, failed):
    rest = [(a, b, int(units)) for a, b, units in map(str.split, links - set(failed))]
    after = flows(rest, SOURCES, before)
    return sorted([node, before[node], after[node]] for node in before if after[node] < before[node])


@pytest.mark.parametrize("name", ["relationships", "link-query"])
def test_a_frozen_index_answers_and_syncs_on(graph, name):
    restore(graph, name)
    index = graph.client.index("net")
    parts = graph.run("""
        CALL () { MATCH (e) RETURN e UNION MATCH ()-[e]->() RETURN e }
        WITH e WHERE e.link IS NOT NULL RETURN elementId(e), e.link, e.duct""")
    links = {link for _, of_element, _ in parts for link in of_element}
    before = flows([(a, b, int(units)) for a, b, units in map(str.split, links)], SOURCES)
    assert index.connectivities() == before

    by_plugin = """
        CALL () { MATCH (e) RETURN e UNION MATCH ()-[e]->() RETURN e }
        WITH e WHERE elementId(e) = $element CALL mincut.outage('net', e) YIELD node, before, after
        RETURN coalesce(node.name, node.ip), before, after"""
    for id, of_element, _ in parts:
        expected = outage(links, before, of_element)
        assert (
            sorted(graph.plain("outage", element=id)) == sorted(graph.run(by_plugin, element=id)) == expected
        )
    in_the_duct = [link for _, of_element, duct in parts if duct == "A" for link in of_element]
    assert (
        sorted(graph.plain("groupOutage", property="duct", value="A"))
        == outage(links, before, in_the_duct)
        != []
    )
    for node in before.keys() - SOURCES:
        rows = outage(links, before, [link for link in links if node in link.split()[:2]])
        assert dict(index.node_outage(node)) == {key: after for key, _, after in rows if key != node}
        afters = [after for link in links for key, _, after in outage(links, before, [link]) if key == node]
        assert (
            index.firm(node)
            == min(afters)
            == min(risk.after for risk in index.risks(node) if risk.kind == "link")
        )
        assert index.oracle().connectivity(node) == before[node]
    assert index.failure("c", "d") == index.insertion("s", "d") & {"d"} == {"d"}

    assert not graph.client.status("net").has_network
    assert graph.client.sync("net").built
    stored = stored_network(graph).analysis()
    assert {node: stored.connectivity(node) for node in before} == before

    graph.run("MATCH (d {name: 'd'}) DETACH DELETE d")
    assert [change.node for change in graph.client.sync("net").changes] == ["d"]
    graph.client.drop("net")
    assert (
        graph.run("MATCH (n) UNWIND keys(n) AS key WITH key WHERE key STARTS WITH 'mincut' RETURN key") == []
    )
