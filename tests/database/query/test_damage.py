"""A stored value of the wrong type gives an error that says to sync, and never a crash or a wrong answer."""

import pytest
from neo4j.exceptions import Neo4jError

from mincut_connector.errors import StaleIndexError
from tests.database.query.asking import BOTH
from tests.database.query.test_outages import RATED
from tests.database.query.test_schemas import THROUGH_PANELS, cabled


def retyped(value):
    """What exports and imports make of a value."""
    if isinstance(value, list):
        items = [[float(item) for item in value]] if value and isinstance(value[0], int) else []
        items = items or ([list(map(str, value))] if value and isinstance(value[0], float) else [])
        return [str(value), *items, *([list(map(str, value))] if items else [])]
    return (
        [str(value), float(value)]
        if isinstance(value, int)
        else [7 if isinstance(value, str) else str(value)]
    )


def questions(graph, link):
    """Between them, they read every property that a reader needs."""
    node, index = graph.node("c"), graph.client.index("net")
    in_cypher = {
        "outage": {"element": link},
        "groupOutage": {"property": "duct", "value": "s"},
        "shortage": {"element": graph.node("b")},
        "unserved": {"element": graph.node("b")},
        "firm": {"node": node},
        "risks": {"node": node},
        "dependencies": {"node": node},
        "indexes": {},
    }
    if not graph.client.status("net").settings.demand:
        del in_cypher["shortage"], in_cypher["unserved"]
    asked = {
        f"{ask.__name__} {query}": lambda ask=ask, query=query: sorted(ask(graph, query, **in_cypher[query]))
        for ask in BOTH
        for query in in_cypher
    }
    return asked | {
        "link_outage": lambda: index.link_outage("s", "b"),
        "group_outage": lambda: index.group_outage("duct", "s"),
        "connectivities": index.connectivities,
    }


def properties(graph):
    """The elementIds and values of each of the index's properties, but for the oracle's and the network's."""
    rows = graph.run("""
        CALL () { MATCH (e) RETURN e, labels(e)[0] AS kind UNION MATCH ()-[e]->() RETURN e, 'link' AS kind }
        WITH e, kind WHERE NOT coalesce(e.id, '') =~ '.*/(oracle|network)/.*'
        UNWIND keys(e) AS name
        WITH * WHERE kind = 'MincutPage' AND name <> 'id' OR name =~ 'mincut_net_(slot.|number)'
                  OR kind = 'MincutIndex' AND name IN ['live', 'format', 'nodes', 'syncedAt']
        RETURN [kind, split(e.id, '/')[2..4], name], collect([elementId(e), e[name]])""")
    return {(kind, str(folder), name): values for (kind, folder, name), values in rows}


def put(graph, name, values):
    for pattern in ("(e)", "()-[e]->()"):
        query = f"UNWIND $values AS row MATCH {pattern} WHERE elementId(e) = row[0] SET e[$name] = row[1]"
        graph.run(query, name=name, values=values)


@pytest.mark.parametrize("schema", ["relationships", "cables"])
def test_each_stored_property_in_each_wrong_type(graph, schema):
    if schema == "cables":
        links = cabled(graph, THROUGH_PANELS + ", cable.duct AS duct", groups=["duct"])
        [link] = (link.elements[0] for link in links if link[:2] == ("s", "b"))
    else:
        graph.load(RATED)
        graph.run("MATCH (a)-[r]->() SET r.duct = a.name")
        graph.run("MATCH (n:Site) SET n.load = 1")
        graph.sync(capacity="capacity", demand="load", groups=["duct"])
        link = graph.link("s", "b")
    asked = questions(graph, link)
    right = {name: ask() for name, ask in asked.items()}

    refused = set()
    for where, values in properties(graph).items():
        # The rest is the same in both formats.
        if schema == "cables" and ("outages" in where[1] or "ranks" in where[1] or "spans" in where[1]):
            continue
        for way in range(len(retyped(values[0][1]))):
            put(graph, where[2], [[id, (retyped(value) * 3)[way]] for id, value in values])
            for name, ask in asked.items():
                # The shortages have pages of their own, and share the rest with the other questions.
                if ("shortages" in where[1]) != name.endswith(("shortage", "unserved")):
                    continue
                try:
                    assert ask() == right[name], (name, where, way)
                except (Neo4jError, StaleIndexError) as error:
                    assert "run `mincut sync`" in str(error), (name, where, way)
                    refused.add(name)
        put(graph, where[2], values)
    assert refused == asked.keys()
