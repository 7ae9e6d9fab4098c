"""The plugin, the plain queries, the client and the stored oracle all give the right answers."""

import math
import random
from collections import Counter
from decimal import Decimal

import pytest

from mincut_connector.cypher_files import plain_query
from mincut_oracle import Analysis, Network
from tests.database.graph import RING, flows, losers
from tests.shared_data import links_of


def random_links(rng, capacities):
    """Several small components, with parallel links and self-loops. The first two hold the sources."""
    links = []
    for part in range(5):
        nodes = [10 * part + place for place in range(rng.randint(3, 7))]
        pairs = [(node, rng.choice(nodes[:place])) for place, node in enumerate(nodes) if place]
        pairs += [tuple(rng.choices(nodes, k=2)) for _ in range(len(nodes) - 1)]
        links += [(a, b, rng.choice(capacities)) for a, b in pairs]
    return [*links, (1, 11, 1), (2, 21, capacities[-1]), (12, 22, 1)]


def test_every_link_of_a_real_network(graph):
    links = links_of("telecom-kdl")
    index = graph.synced(links, sources=["715"])
    analysis, oracle = Analysis(Network.from_links(links), ["715"]), index.oracle()
    assert sum(value for value in index.connectivities().values() if value < math.inf) == 1672

    by_plugin = {id: {} for id in graph.links()}
    for id, node, value in graph.run("""
        MATCH ()-[r:LINK]->() CALL mincut.failure('net', r) YIELD node, connectivity
        RETURN elementId(r), node.name, connectivity"""):
        by_plugin[id][node] = value
    assert len(by_plugin) == 899
    for id, (x, y, _) in graph.links().items():
        expected = {node: analysis.connectivity(node) for node in analysis.failure(x, y)}
        assert by_plugin[id] == expected
        assert sorted(graph.plain("failure", link=id)) == sorted(map(list, expected.items()))
        assert index.failure(x, y).connectivities == expected
        assert set(oracle.degradation(x, y)) == expected.keys()

    rng, nodes = random.Random(1), sorted(index.connectivities())
    for x, y in (rng.sample(nodes, 2) for _ in range(60)):
        expected = sorted([node, analysis.connectivity(node)] for node in analysis.insertion(x, y))
        ends = {"a": graph.node(x), "b": graph.node(y)}
        assert (
            sorted(graph.plugin("insertion", **ends)) == sorted(graph.plain("insertion", **ends)) == expected
        )
        assert index.insertion(x, y) == set(oracle.insertion(x, y)) == {node for node, _ in expected}


@pytest.mark.short_pass
@pytest.mark.parametrize(("capacities", "storage"), [((1,), "pages"), ((0, 1, 2, 5), "elements")])
@pytest.mark.filterwarnings("ignore::mincut_oracle.errors.InputWarning")
def test_random_graphs_against_max_flows(graph, capacities, storage):
    graph.options = {"storage": storage}
    rng, sources = random.Random(len(capacities)), [0, 10]
    index = graph.synced(
        random_links(rng, capacities), [99], sources=sources, capacity="capacity", reciprocal="separate"
    )
    links = graph.links()
    before = flows(links.values(), sources, [99])
    ids = {node: graph.node(node) for node in before}
    answers = {id: losers(links, id, sources, before) for id in links}
    assert index.connectivities() == before

    for id, (x, y, units) in links.items():
        someone = rng.choice([*answers[id], rng.choice(list(before))])
        for ask in (graph.plain, graph.plugin):
            assert dict(ask("degradation", link=id)) == answers[id]
            assert ask("impact", link=id) == [[len(answers[id])]]
            assert ask("affects", link=id, node=ids[someone]) == [[someone in answers[id]]]
        if units:
            assert index.degradation(x, y) == answers[id].keys()
        after = flows([link for other, link in links.items() if other != id], sources, before)
        lost = {node: before[node] for node in before if after[node] < before[node]}
        assert index.failure(x, y, link=id).connectivities == lost

    for node, value in before.items():
        assert index.connectivity(node) == value
        needed = Counter(frozenset(links[id][:2]) for id in links if node in answers[id])
        assert Counter(map(frozenset, index.dependencies(node))) == needed
        for ask in (graph.plain, graph.plugin):
            assert ask("connectivity", node=ids[node]) == [[None if node in sources else value]]
            assert Counter(map(frozenset, ask("dependencies", node=ids[node]))) == needed

    for x, y in [(0, 10), (0, 99), (1, 1), (31, 41), *(rng.sample(list(before), 2) for _ in range(30))]:
        after = flows([*links.values(), (x, y, 1)], sources, before)
        gained = sorted([node, before[node]] for node in before if after[node] > before[node])
        assert index.insertion(x, y) == {node for node, _ in gained}
        for ask in (graph.plain, graph.plugin):
            assert sorted(ask("insertion", a=ids[x], b=ids[y])) == gained

    shown = dict(graph.run("MATCH (n:Site) RETURN n.name, n.mincut_net_connectivity"))
    assert shown == before | dict.fromkeys(sources)
    shown = dict(graph.run("MATCH ()-[r]->() RETURN elementId(r), r.mincut_net_impact"))
    assert shown == {id: len(answer) for id, answer in answers.items()}


def test_answers_and_buckets_that_cross_pages(graph, monkeypatch):
    monkeypatch.setattr("mincut_connector.database.store.layouts.oracle._NUMBERS_IN_A_PAGE", 400)
    index = graph.synced([(node, node + 1) for node in range(700)], sources=[0])
    for ask in (graph.plain, graph.plugin):
        assert sorted(ask("failure", link=graph.link(99, 100))) == [[node, 1] for node in range(100, 701)]
        assert len(ask("insertion", a=graph.node(0), b=graph.node(600))) == 600
        for node in (1, 255, 256, 257, 512, 700):
            found = sorted(map(sorted, ask("dependencies", node=graph.node(node))))
            assert found == [[step, step + 1] for step in range(node)]
    assert set(index.oracle().degradation(99, 100)) == set(range(100, 701))


@pytest.mark.short_pass
def test_decimals_are_floats_in_cypher_and_exact_in_python(graph):
    exact = Decimal("123456789.012345678")
    index = graph.synced([("s", "a", 0.1), ("s", "a", 0.2), ("s", "b", exact)], capacity="capacity")
    assert index.connectivity("a") == Decimal("0.3")
    assert index.degradation("s", "b").connectivities == {"b": exact}
    assert index.oracle().connectivity("b") == index.connectivities()["b"] == exact
    for ask in (graph.plain, graph.plugin):
        assert ask("connectivity", node=graph.node("a")) == [[0.3]]
        assert ask("degradation", link=graph.link("s", "b")) == [["b", float(exact)]]


@pytest.mark.short_pass
def test_indexes_are_listed(graph):
    graph.synced(RING)
    graph.sync("another", sources=["e"])
    listed = graph.run(
        "CALL mincut.indexes() YIELD name, nodes, links, syncedAt RETURN name, nodes, links, syncedAt"
    )
    assert listed == graph.run(plain_query("indexes"))
    assert [row[:3] for row in listed] == [["another", 6, 6], ["net", 6, 6]]
    assert listed[1][3].to_native() == graph.client.status("net").synced_at
