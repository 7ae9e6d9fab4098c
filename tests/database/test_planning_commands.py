"""The commands about outages say the same of an index, in any shape of graph, as of a file."""

import json
import re
from pathlib import Path

import pytest

from tests.database.commands import mincut, refusal, rows

LINKS = [
    ("s", "a", 10, "north"),
    ("s", "b", 4, "south"),
    ("a", "b", 6, "north"),
    ("b", "c", 3, "east"),
    ("a", "c", 5, "west"),
    ("c", "d", 2, "east"),
]
SCHEDULE = "start,end,a,b,group\n2027-03-01,2027-03-03,s,b,\n2027-03-02,2027-03-04,,,duct=north\n"
FILE = ["--file", "links.csv", "--source", "s", "--capacity", "gbps"]
BY_RELATIONSHIPS = ["--label", "Site", "--key", "name", "--relationship", "LINK", "--capacity", "gbps"]
LINES = "MATCH (a)<-[:ENDS]-(l:Line)-[:ENDS]->(b) RETURN a, b, l AS link, l.gbps AS capacity, l.duct AS duct"
BY_A_QUERY = ["--label", "Site", "--label", "Pump", "--key", "name", "--key", "tag", "--links", LINES]
QUESTIONS = [
    "outage b",
    "outage s",
    "outage a s",
    "outage --group duct=north",
    "failure a c",
    "insertion s d",
    "connectivity",
    "rank --of nodes --by lost",
    "what-if --fail-group duct=east --add-link s,d,1",
    "check --survive node --min 5",
    "windows works.csv --min 2",
]


@pytest.fixture
def graph(graph, tmp_path, monkeypatch):
    """Each link is there as a relationship, and as a Line. The node d is a Pump with a tag as well."""
    monkeypatch.chdir(tmp_path)
    Path("links.csv").write_text("from,to,gbps,duct\n" + "".join("{},{},{},{}\n".format(*x) for x in LINKS))
    Path("works.csv").write_text(SCHEDULE)
    graph.run(
        """UNWIND $links AS row MERGE (a:Site {name: row[0]}) MERGE (b:Site {name: row[1]})
        CREATE (a)-[r:LINK {gbps: row[2], duct: row[3]}]->(b), (a)<-[:ENDS]-(l:Line)-[:ENDS]->(b)
        SET l = properties(r)""",
        links=list(map(list, LINKS)),
    )
    return graph


def answer(question, subject):
    """Without what follows the order in which a database holds its nodes and links."""
    found = rows(*question.split(), *subject, code=int(question.startswith(("check", "windows"))))
    return sorted(str({name: value for name, value in row.items() if name != "outage"}) for row in found)


def require_agreement(*file_options):
    for question in QUESTIONS:
        assert answer(question, ["--index", "net"]) == answer(question, [*FILE, *file_options]) != [], (
            question
        )


def test_an_index_of_a_query_with_several_keys(graph):
    graph.run("MATCH (d:Site {name: 'd'}) SET d:Pump, d.tag = 'd' REMOVE d:Site, d.name")
    mincut("sync", "net", *BY_A_QUERY, "--source", "s", "--group", "duct")
    require_agreement()


def test_outage_and_failure_answer_from_what_was_stored(graph):
    mincut("sync", "net", *BY_RELATIONSHIPS, "--source", "s", "--group", "duct")
    require_agreement()
    graph.add("s", "d", gbps=50)
    for question in ("outage b", "outage a c", "outage --group duct=east", "failure a c"):
        assert answer(question, ["--index", "net"]) == answer(question, FILE), question


@pytest.mark.parametrize("kind", [["--orientation", "natural"], ["--node-disjoint"]], ids=" ".join)
def test_an_index_without_the_oracle(graph, kind):
    mincut("sync", "net", *BY_RELATIONSHIPS, "--source", "s", "--group", "duct", *kind)
    require_agreement(*kind)
    assert "oracle" in refusal("pairs", "a", "b", "--index", "net")


def test_an_index_without_outages_says_so(graph):
    mincut("sync", "net", *BY_RELATIONSHIPS, "--source", "s", "--no-outages")
    assert "has no outages" in refusal("outage", "b", "--index", "net")
    assert answer("failure a c", ["--index", "net"]) == answer("failure a c", FILE)


def test_each_command_says_which_graph_it_answered_from(graph):
    mincut("sync", "net", *BY_RELATIONSHIPS, "--source", "s")
    stored, current = ["outage", "b", "--index", "net"], ["what-if", "--fail-node", "b", "--index", "net"]
    assert re.search(r"from the last sync of 'net', \d+ seconds? ago", mincut(*stored).stderr)
    assert "as it is now. The index 'net' matches it" in mincut(*current).stderr
    assert rows("diff", "--index", "net") == []

    graph.run("MATCH (:Site {name: 'a'})-[r:LINK]-(:Site {name: 'c'}) DELETE r")
    assert "from the last sync" in mincut(*stored).stderr
    assert "The index 'net' is behind" in mincut(*current).stderr
    assert "is behind" in mincut("check", "--index", "net", "--min", 3, code=1).stderr
    found = rows("diff", "--index", "net", code=1)
    assert [(row["change"], row["a"], row["b"]) for row in found if row["kind"] == "link"] == [
        ("removed", "a", "c")
    ]
    assert (found[0]["node"], found[0]["before"], found[0]["after"]) == ("c", 8, 3)
    assert "--demand PROPERTY" in refusal("shortage", "b", "--index", "net")


def test_demand_ids_and_groups_of_nodes(graph):
    graph.run("MATCH (n) DETACH DELETE n")
    Path("links.csv").write_text(
        "from,to,gbps,duct,asset\n"
        + "".join("{},{},{},{},{}\n".format(*x, 10 + i) for i, x in enumerate(LINKS))
    )
    Path("nodes.csv").write_text(
        "name,load,gen,duct,lon,lat\ns,,13,,4,52\na,4,,,5,52\nb,4,,west,5,53\nc,4,,,6,53\nd,4,,,7,53\n"
    )
    read = ["--capacity", "gbps", "--demand", "load", "--supply", "gen", "--link-id", "asset"]
    mincut("load", "links.csv", "--nodes", "nodes.csv", *BY_RELATIONSHIPS, *read)
    mincut("sync", "net", *BY_RELATIONSHIPS, *read, "--group", "duct", "--node-group", "duct")
    file = ["--file", "links.csv", "--nodes", "nodes.csv", *read, "--node-group", "duct"]

    def features(question, network):
        arguments = [*question.split(), *network, "--format", "geojson"]
        result = mincut(*arguments, code=int(question.startswith(("check", "windows"))))
        found = json.loads(result.stdout, parse_float=lambda text: round(float(text), 4))["features"]
        ignored = ("link", "links", "outage", "first", "second", "alone", "ids")
        return sorted(
            str(
                [
                    {name: str(x) for name, x in each["properties"].items() if name not in ignored},
                    each["geometry"]["type"],
                ]
            )
            for each in found
        )

    for question in (
        "shortage",
        "shortage b",
        "shortage s a",
        "shortage 10",
        "shortage a s --link id=10",
        "shortage --group duct=west",
        "outage --link 14",
        "outage --group duct=west",
        "degradation 15",
        "rank",
        "rank --of link-pairs",
        "what-if --fail-link 10 --fail-group duct=west",
        "what-if --each-group duct",
        "check",
        "windows works.csv",
        "reinforce --min 1",
    ):
        assert features(question, ["--index", "net"]) == features(question, file) != [], question
    assert "3 (load) is unserved with nothing out" in mincut("shortage", "b", "--index", "net").stderr
    assert "does not join" in refusal("shortage", "s", "b", "--link", "10", "--index", "net")

    stored = rows("shortage", "15", "--index", "net")
    graph.run("MATCH ()-[r:LINK {asset: 15}]->() DELETE r")
    assert rows("shortage", "15", "--index", "net") == stored != []


def test_a_sync_lists_its_changes_by_name(graph):
    graph.run("MATCH (n:Site) SET n.code = toUpper(n.name), n.name = n.name + 'town'")
    mincut("sync", "net", "--label", "Site", "--key", "code", "--relationship", "LINK", "--source", "S")
    graph.run("MATCH (:Site {code: 'D'})-[r:LINK]-() DELETE r")
    synced = mincut("sync", "net")
    assert re.search(r"D +dtown +lost +1 +0", synced.stdout) and "1 node is cut off." in synced.stdout
