"""The plain queries that users pasted from a release give the same rows as today's."""

from pathlib import Path

from tests.database.query.test_outages import RATED

RELEASED = Path(__file__).parents[2] / "release" / "frozen" / "a2751fb" / "queries"


def test_pasted_queries_answer_from_an_index_with_all_additions(graph):
    graph.load(RATED)
    graph.run("MATCH (a)-[r]->(b) SET r.duct = a.name, b.load = 1")
    link, node = graph.link("b", "c"), graph.node("c")
    given = {"link": link, "element": link, "node": node, "a": node, "b": graph.node("s")}
    given |= {"property": "duct", "value": "s"}
    for storage in ("elements", "pages"):
        graph.sync(capacity="capacity", demand="load", groups=["duct"], storage=storage)
        for path in sorted(RELEASED.glob("*.cypher")):
            rows = graph.run(path.read_text("utf-8"), index="net", **given)
            assert rows == graph.plain(path.stem, **given) != [], (storage, path.stem)
