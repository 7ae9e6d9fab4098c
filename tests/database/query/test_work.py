"""The database's work grows with the answer, and not with the graph."""

from mincut_connector.cypher_files import plain_query
from tests.database.query.asking import CALLS, call


def hits(plan):
    return plan.get("dbHits", 0) + sum(map(hits, plan.get("children", ())))


def work(graph, petals):
    """The database hits of each query in each storage, on a source with this many triangles."""
    graph.wipe()
    ends = [(2 * petal + 1, 2 * petal + 2) for petal in range(petals)]
    graph.load([link for a, b in ends for link in ((0, a, 2), (a, b, 2), (b, 0, 2))])
    graph.run("MATCH (:Site {name: 1})-[r]-() SET r.duct = 'x'")
    graph.run("MATCH (n:Site) WHERE n.name % 2 = 1 SET n.load = 3")
    link, node = graph.link(1, 2), graph.node(1)
    given = {"link": link, "element": link, "node": node, "a": node, "b": graph.node(3)}
    given |= {"index": "net", "property": "duct", "value": "x"}
    queries = {name: plain_query(name) for name in CALLS}
    queries |= {
        "plugin outage": call("outage", {"element": link}),
        "plugin shortage": call("shortage", {"element": link}),
        "plugin unserved": call("unserved", {"element": link}),
        "plugin firm": call("firm", {"node": node}),
    }
    found = {}
    for storage in ("elements", "pages"):
        graph.sync(sources=[0], capacity="capacity", demand="load", groups=["duct"], storage=storage)
        for name, query in queries.items():
            rows, summary, _ = graph.client.driver.execute_query(f"PROFILE {query}", given)
            assert rows, name
            assert name not in CALLS or not any(it.is_notification for it in summary.gql_status_objects), name
            found[storage, name] = hits(summary.profile)
    return found


def test_no_query_reads_more_of_a_larger_graph(graph):
    # The large one first, as loading it clears the server's plans.
    large, small = work(graph, 2000), work(graph, 150)
    for name, count in small.items():
        # An answer may straddle one more page.
        assert 0 < large[name] <= count + 20 < 200, (name, count)
