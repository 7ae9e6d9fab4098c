import gzip
import json
from decimal import Decimal

import networkx as nx
import pytest

from mincut_connector.files import read_network
from mincut_connector.files.text import limits
from mincut_oracle import InputError
from tests.files.links import links, links_with_capacities
from tests.shared_data import data_path


@pytest.mark.parametrize(
    ("name", "nodes", "count", "loops", "has_twins"),
    [
        ("Cogentco.gml", 197, 245, 0, False),
        ("Ntt.gml", 47, 216, 0, False),
        ("Interoute.graphml", 110, 158, 2, False),
        ("Surfnet.json", 50, 68, 0, False),
        ("as20graph.txt", 6474, 12572 + 1323, 1323, True),
        ("neo4j-route.csv", 94, 116, 0, True),
        ("apoc-content.graphml", 4, 4, 0, False),
    ],
)
def test_real_files_read_to_their_counts(name, nodes, count, loops, has_twins):
    path = data_path(f"files/{name}")
    if has_twins:
        with pytest.raises(InputError, match="--reciprocal"):
            read_network(path)
    network = read_network(path, reciprocal="merge" if has_twins else None)
    assert (network.node_count, network.link_count, (network.a == network.b).sum()) == (nodes, count, loops)
    assert not network.has_capacities


@pytest.mark.parametrize(
    ("name", "nodes", "key", "expected"),
    [
        ("Cogentco.gml", None, "0", ("Timisoara", 21.22722, 45.74944)),
        ("Interoute.graphml", None, "0", ("Bremen", 8.80777, 53.07516)),
        ("Surfnet.json", None, "0", ("Westerbork", 6.61, 52.85)),
        ("neo4j-route.csv", "neo4j-points.csv", "a", ("正門", 137.1096056699753, 35.18186301683754)),
    ],
)
def test_real_files_give_names_and_coordinates(name, nodes, key, expected):
    nodes = nodes and data_path(f"files/{nodes}")
    network = read_network(data_path(f"files/{name}"), nodes=nodes, reciprocal="merge")
    number = network.keys.index(key)
    assert tuple(network.node_data[column][number] for column in ("name", "lon", "lat")) == expected


def write_json(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))


@pytest.mark.parametrize("save", [nx.write_gml, nx.write_graphml, write_json])
@pytest.mark.parametrize("name", ["net", "NET.TXT"])
def test_what_networkx_writes_is_known_by_its_content(tmp_path, save, name):
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(4), name='Köln & "co" <b>')
    graph.add_weighted_edges_from([(0, 1, 0.7), (0, 1, 2.0), (1, 2, 1e-3), (2, 2, 1.0)])
    save(graph, tmp_path / name)
    network = read_network(tmp_path / name, "weight")
    expected = [("0", "1", Decimal("0.7")), ("0", "1", 2), ("1", "2", Decimal("0.001")), ("2", "2", 1)]
    assert links_with_capacities(network) == expected
    assert network.node_data["name"] == ['Köln & "co" <b>'] * 4


def graphml(body, head=""):
    return f"<graphml>{head}\n<graph>\n{body}</graph></graphml>"


@pytest.mark.parametrize(
    "text",
    [
        'Creator "x"\n# note\nGRAPH [ Node [ ID 007 ] node [ id 1e3 graphics [ id 5 ] ] '
        "EDGE [ Source 007 Target 1e3 ] ]",
        graphml('<node id="007"><graph><node id="1e3"/></graph></node><edge source="007" target="1e3"/>'),
        '{"Nodes": [{"ID": "007"}, {"ID": 1e3}], "Edges": [{"From": "007", "To": 1e3}]}',
        '{"nodes": ["007", "1e3"], "links": [{"source": {"id": "007"}, "target": "1e3"}]}',
        '[["007", "1e3"]]',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_keys_stay_text(write, text, encoding):
    assert links(read_network(write(gzip.compress(text.encode(encoding)), "net.gz"))) == [("007", "1e3")]


def test_graphml_has_defaults_and_a_declared_encoding(write):
    head = '<key id="c" for="edge" attr.name="capacity"><default>5</default></key>'
    body = (
        '<node id="é"/><edge source="é" target="é"/><edge source="é" target="é"><data key="c">2</data></edge>'
    )
    text = '<?xml version="1.0" encoding="ISO-8859-1"?>' + graphml(body, head)
    network = read_network(write(text.encode("latin-1"), "net.graphml"), "capacity")
    assert links_with_capacities(network) == [("é", "é", 5), ("é", "é", 2)]


def test_a_port_s_data_is_not_its_node_s(read):
    head = '<key id="n" for="all" attr.name="name"/>'
    port = '<port name="p"><data key="n">eth0</data></port>'
    body = f'<node id="a">{port}<data key="n">Ede</data></node><node id="b">{port}</node>'
    assert read(graphml(body, head), warns="no link").node_data["name"] == ["Ede", None]


def test_yed_draws_a_name_and_a_place(read):
    head = '<key id="g" for="node" yfiles.type="nodegraphics"/><key id="n" attr.name="name"><default/></key>'
    label = "<y:NodeLabel/><y:NodeLabel>Ede<y:LabelModel><y:Smart/></y:LabelModel> </y:NodeLabel>"
    shape = f'<y:ShapeNode><y:Geometry x="45.5" y="60"/>{label}</y:ShapeNode>'
    body = f'<node id="a"><data key="g">{shape}</data></node>'
    data = read(graphml(body, head), warns="no link").node_data
    assert (data["name"], data["x"], "lon" in data) == (["Ede"], [45.5], False)


@pytest.mark.parametrize(
    ("crs", "expected"), [("epsg:4326", [5]), ("EPSG:32631", pytest.approx([-1.4887], abs=1e-4))]
)
def test_graphml_may_declare_its_coordinates(read, crs, expected):
    body = f'<data key="crs">{crs}</data><node id="a"><data key="x">5</data><data key="y">52</data></node>'
    assert read(graphml(body), warns="no link").node_data.get("lon") == expected


def test_d3_links_may_name_nodes_by_position(write):
    text = '{"nodes": [{"name": "Ann"}, {"name": "Bo"}], "links": [{"source": 1, "target": 0}]}'
    network = read_network(write(text, "net.json"))
    assert (links(network), network.node_data["name"]) == ([("1", "0")], ["Ann", "Bo"])


ENTITY = '<!DOCTYPE graphml [<!ENTITY e "x">]>' + graphml('<node id="&e;"/>')
REFUSED = [
    ("gml", "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: the link ends at '2'"),
    ("gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "line 3: the node '1' is listed twice"),
    ("gml", "graph [\nnode [ label 1 ] ]", "line 2: the node's id is missing"),
    ("gml", "graph [ edge [ source 1 source 2 ] ]", "a second source"),
    ("gml", "graph [\nnode [ id 1 ]", r"line 2: the file ends before the \]"),
    ("gml", "graph [ ] graph [ ]", "a second graph"),
    ("gml", "a,b", "not GML"),
    ("gml", "graph [" + " a [" * 10**5, "nested more than 100"),
    ("graphml", ENTITY, "&e; is not expanded"),
    ("graphml", ENTITY.replace("&e;", "a"), "entities are not expanded"),
    ("graphml", '<!DOCTYPE graphml SYSTEM "x.dtd">' + graphml("&e;"), "&e; is not expanded"),
    ("graphml", '<!DOCTYPE graphml SYSTEM "x.dtd">' + graphml('<node id="a&e;"/>'), "&e; is not expanded"),
    ("graphml", graphml("<hyperedge/>"), "line 3: a hyperedge"),
    ("graphml", graphml("<node>"), "line 3: not well-formed"),
    ("graphml", "<svg/>", "not GraphML"),
    ("graphml", "<graphml>" + "<a>" * 10**5, "nested more than 100"),
    ("json", "[" * 10**5, "nested more than 100"),
    ("json", '{\n"links": [,]}', "line 2: not valid JSON"),
    ("json", '{"nodes": []}', "no known format: it is JSON with no list of links"),
    ("json", '{"links": [{"source": 1}]}', r"links\[0\]: the link's second end is missing"),
    ("json", '{"links": [3]}', r"links\[0\]: expected an object"),
    ("json", '{"links": [[1, 2], [2, 1]]}', "--reciprocal"),
]


@pytest.mark.parametrize(("suffix", "text", "message"), REFUSED, ids=[case[2] for case in REFUSED])
def test_a_bad_file_is_refused_with_its_cause(write, suffix, text, message):
    with pytest.raises(InputError, match=message):
        read_network(write(text, f"net.{suffix}"))


def test_a_file_past_the_size_limit_is_not_read(tmp_path):
    path = tmp_path / "sparse.csv"
    with path.open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="larger than 512 MiB, which"):
        read_network(path)


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("MOST_BYTES", gzip.compress(b"a,b\n" * 1000), "once decompressed"),
        ("MOST_LINES", "a,b\n" * 1000, "more than 100 lines"),
        ("MOST_COLUMNS", "a," * 200, "more than 100 columns"),
        ("MOST_CELLS", "from,to,c\n" + "a,b\n" * 50, "more than 100 cells"),
        ("MOST_CELLS", json.dumps([{"source": 1, "target": 2, i: 0} for i in range(20)]), "100 cells"),
    ],
    ids=["decompressed", "lines", "columns", "short rows", "sparse attributes"],
)
def test_the_other_limits_hold(write, monkeypatch, limit, content, message):
    monkeypatch.setattr(limits, limit, 100)
    with pytest.raises(InputError, match=message):
        read_network(write(content))
