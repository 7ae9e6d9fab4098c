"""``mincut load``."""

import pytest

from mincut_connector.demo import LINKS, SITES
from tests.database.commands import mincut, refusal
from tests.database.graph import OPTIONS


def test_columns_become_properties(graph, tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("from,to,gbps,km,duct\n007,1e3,2.5,12,01\n1e3,NA,10,0.50,\n")
    assert "3 nodes and 2 links" in mincut("load", path, *OPTIONS, "--capacity", "gbps").stderr
    assert graph.run(
        "MATCH (a:Site)-[r:LINK]->(b:Site) RETURN a.name, b.name, properties(r) ORDER BY a.name"
    ) == [
        ["007", "1e3", {"gbps": 2.5, "km": 12, "duct": "01"}],
        ["1e3", "NA", {"gbps": 10, "km": 0.5}],
    ]


def test_names_that_the_keys_displace_are_kept(graph, tmp_path):
    (tmp_path / "links.csv").write_text("from,to\n1,2\n")
    (tmp_path / "sites.csv").write_text("id,name\n1,Oss\n2,Breda\n")
    said = mincut("load", tmp_path / "links.csv", "--nodes", tmp_path / "sites.csv", *OPTIONS).stderr
    assert "goes to 'label'" in said
    assert dict(graph.run("MATCH (n) RETURN n.name, n.label")) == {"1": "Oss", "2": "Breda"}


@pytest.mark.short_pass
def test_loading_again_doubles_nothing(graph):
    mincut("load", LINKS, *OPTIONS, "--nodes", SITES)
    assert graph.value("MATCH (n {name: 'Amsterdam'}) SET n.lon = 0 RETURN n.lat") == 52.37
    before = graph.contents()
    assert "--replace" in refusal("load", LINKS, *OPTIONS)
    assert graph.contents() == before

    mincut("load", LINKS, *OPTIONS, "--nodes", SITES, "--replace")
    mincut("load", LINKS, *OPTIONS, "--relationship", "PLANNED")
    assert graph.contents()["nodes"] == before["nodes"]
    assert dict(graph.run("MATCH ()-[r]->() RETURN type(r), count(*)")) == {"LINK": 68, "PLANNED": 68}


def test_a_bad_file_writes_nothing(graph, tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("from,to,gbps\na,b,1\nb,c,-1\n")
    assert "negative" in refusal("load", path, *OPTIONS, "--capacity", "gbps")
    assert "absent.csv" in refusal("load", tmp_path / "absent.csv", *OPTIONS)
    assert graph.value("MATCH (n) RETURN count(*)") == 0
