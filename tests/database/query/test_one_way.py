"""An index with one-way links or limits on nodes answers all that it stores, and says what it lacks."""

import random

import pytest
from neo4j.exceptions import Neo4jError

from mincut_oracle import InputError
from tests.database.query.asking import plain, plugin
from tests.database.query.model import Link, Model, sites

pytestmark = pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")


def test_one_way_links_and_limits_against_max_flows(graph):
    rng, limits = random.Random(4), {0: 9, 1: 2, 3: 3}
    pairs = [(rng.randrange(node), node) for node in range(1, 7)]
    pairs += [rng.sample(range(7), 2) for _ in range(6)]
    links = [(a, b, rng.choice([1, 2, 4]), rng.random() < 0.6) for a, b in pairs]
    # Parallel, of one capacity, and yet with three different outages.
    links += [(2, 7, 2, True), (7, 2, 2, True), (7, 2, 2, False), (0, 7, 5, True)]
    for a, b, capacity, one_way in links:
        graph.add(a, b, capacity=capacity, oneway=one_way)
    graph.run(
        "MATCH (n:Site) SET n.most = $limits[toString(n.name)]", limits={str(n): x for n, x in limits.items()}
    )
    graph.sync(
        sources=[0], capacity="capacity", one_way="oneway", node_capacity="most", reciprocal="separate"
    )
    rows = graph.run("MATCH (a)-[r:LINK]->(b) RETURN a.name, b.name, r.capacity, [elementId(r)], r.oneway")
    model = Model(sites(graph), [Link(*row) for row in rows], [0], limits)
    model.check(graph)

    index = graph.client.index("net")
    with pytest.raises(InputError, match="capacity or direction; choose from"):
        index.link_outage(7, 2)
    more = Model(model.nodes, [*model.links, Link(0, 5, 1, (), True)], [0], limits)
    gained = {node: had for node, had in model.before.items() if more.before[node] > had}
    assert index.insertion(0, 5).connectivities == gained != {}
    with pytest.raises(InputError, match="no oracle: it has one-way links"):
        index.oracle()
    assert dict(plugin(graph, "insertion", a=model.nodes[0], b=model.nodes[5])) == gained
    with pytest.raises(Neo4jError, match=r"stores no insertions: it has one-way links.*ask the plugin"):
        plain(graph, "insertion", a=model.nodes[0], b=model.nodes[5])


@pytest.mark.parametrize("outages", [True, False])
def test_of_opposite_links_the_one_from_x_to_y_is_meant(graph, outages):
    links = [("s", "a", 5), ("a", "b", 3), ("b", "a", 3), ("s", "b", 1)]
    options = {"orientation": "natural", "reciprocal": "separate", "outages": outages}
    index = graph.synced(links, capacity="capacity", **options)
    assert index.failure("a", "b").connectivities == {"b": 4}
    assert index.failure("b", "a").connectivities == {"a": 6}
    assert index.degradation("a", "b") == {"b"}
    assert index.failure("a", "s") == {"a", "b"}


def test_parallel_one_way_links_that_run_alike_have_one_degradation(graph):
    for a, b, capacity, one_way in [("s", "a", 2, True), ("s", "a", 5, True), ("a", "b", 1, False)]:
        graph.add(a, b, capacity=capacity, oneway=one_way)
    graph.sync(capacity="capacity", one_way="oneway", reciprocal="separate")
    index = graph.client.index("net")
    assert index.degradation("s", "a") == index.degradation("a", "s") == {"a"}
    with pytest.raises(InputError, match="differ in capacity or direction"):
        index.failure("s", "a")


def test_paths_that_share_no_node(graph):
    bow_tie = [("s", "a"), ("s", "b"), ("a", "m"), ("b", "m"), ("m", "c"), ("m", "d"), ("c", "d")]
    graph.synced(bow_tie, node_disjoint=True)
    links = [Link(*link, (id,)) for id, link in graph.links().items()]
    model = Model(sites(graph), links, ["s"], dict.fromkeys("abcdm", 1))
    assert model.before == {"a": 2, "b": 2, "m": 2, "c": 1, "d": 1}
    model.check(graph)
    assert sorted(plugin(graph, "insertion", a=model.nodes["s"], b=model.nodes["c"])) == [
        ["c", 1],
        ["d", 1],
        ["m", 2],
    ]
    with pytest.raises(Neo4jError, match="stores no insertions: it has limits on nodes"):
        plain(graph, "insertion", a=model.nodes["s"], b=model.nodes["c"])
