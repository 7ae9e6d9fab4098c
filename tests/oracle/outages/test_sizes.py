"""Real networks, long chains whose answers stay in spans, and the limit where they do not."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from benchmarks.support.graphs import (
    TELECOM_SHAPES,
    Graph,
    falling_path,
    ladder,
    path,
    ring,
    triangles,
    triple_homed,
)
from mincut_connector.files import read_network
from mincut_oracle import Analysis, OutageLimitError, connectivities
from mincut_oracle.outages import jobs
from mincut_oracle.runtime import budget
from tests.shared_data import data_path

# Over all links and then all nodes: how many lose, and how much together. Other programs found these.
TOTALS = {
    "rated/water-ky4": ("R-1 T-1 T-2 T-3 T-4", 7_337, 287_501, 8_187, 321_401),
    "rated/power-activsg2000": ("7346", 15_778, 4_309_229, 18_142, 7_382_086),
    "rated/power-activsg10k": ("11011", 83_256, 23_214_604, 94_918, 36_691_773),
    "rated/power-activsg70k": (None, 706_099, 128_430_134, 709_199, 135_238_455),
    "networks/telecom-kdl": ("715", 5_442, 5_442, 6_544, 7_531),
    "networks/air-openflights": ("PEK", 54_139, 54_139, 37_812, 107_749),
    "networks/internet-as22july06": ("701", 104_584, 104_584, 114_858, 188_168),
    "networks/road-ny": ("140961", 1_193_533, 1_193_533, 1_545_050, 1_940_172),
}
LONG = 200_000


@pytest.mark.parametrize("name", TOTALS)
def test_the_totals_of_real_networks(name):
    sources, *totals = TOTALS[name]
    capacity = "capacity" if name.startswith("rated") else None
    network = read_network(data_path(f"{name}.csv.gz"), capacity, reciprocal="separate")
    analysis = Analysis(network, (sources or data_path(f"{name}-plants.txt").read_text()).split())
    outages = analysis.outages()
    assert [
        sum(column) for table in (outages.links, outages.nodes) for column in analysis.losses(table)[:2]
    ] == totals


def star(size):
    return Graph(np.ones(size - 1, int), np.delete(np.arange(size), 1))


def caterpillar(size):
    """A ring with two leaves at each node."""
    spine = ring(size // 3)
    return Graph(np.tile(spine.a, 3), np.append(spine.b, np.arange(size // 3, size // 3 * 3)))


@pytest.mark.parametrize("shape", [ring, ladder, path, star, triangles, caterpillar])
def test_long_shapes_list_nobody(shape):
    network = shape(LONG).network()
    analysis = Analysis(network, [0])
    outages = analysis.outages()
    assert len(outages.links.values) + len(outages.nodes.values) < 10 * LONG
    for node in (1, LONG // 4):
        after = connectivities(network.select_links((network.a != node) & (network.b != node)), [0])
        after[node] = analysis.levels[node]
        outage = outages.of_node(node)
        assert np.array_equal(outage.numbers(), np.flatnonzero(after < analysis.levels))
        assert np.array_equal(outage.units(), after[outage.numbers()])
    assert np.array_equal(outages.worst().after[1:], analysis.levels[1:] - 1)


def test_a_one_way_ring_follows_its_dominators():
    network = ring(LONG).network()
    outages = Analysis(network.with_units(np.full(LONG, 5), np.zeros(LONG)), [0]).outages()
    assert outages.of_link(LONG - 3) == {LONG - 2: 0, LONG - 1: 0}
    assert len(outages.of_node(7)) == LONG - 8


def test_a_path_with_capacities_is_cut_off_in_one_piece():
    outages = Analysis(falling_path(LONG).network(), [0]).outages()
    assert len(outages.links.values) == LONG - 1
    assert outages.of_link(LONG - 3) == {LONG - 2: 0, LONG - 1: 0}


def two_weak_ends(size):
    """A ring whose nodes all share one mincut, but whose two sides keep different amounts in an outage."""
    return ring(size)._replace(capacity=np.r_[10, np.full(size - 2, 100), 40])


def with_options(network, kind):
    if kind == "one-way":
        return network.with_units(network.units, network.units // 2), {}
    if kind == "node capacities":
        return network, {"node_capacity": np.random.default_rng(0).choice([30, 80, 1000], network.node_count)}
    return network, {"node_disjoint": kind == "node-disjoint"}


@pytest.mark.parametrize("kind", ["two-way", "one-way", "node-disjoint", "node capacities"])
@pytest.mark.parametrize("shape", [*TELECOM_SHAPES.values(), two_weak_ends])
def test_rings_and_hubs_take_few_steps_for_each_element(shape, kind, monkeypatch):
    """Going round a ring, or through a hub's links, in each outage would take ten times this limit."""
    monkeypatch.setattr(budget, "STEPS", 0)
    monkeypatch.setattr(budget, "STEPS_AN_ELEMENT", 2000)
    graph, rng = shape(3000), np.random.default_rng(0)
    shuffled = rng.permutation(max(graph.a.max(), graph.b.max()) + 1)
    network, options = with_options(graph._replace(a=shuffled[graph.a], b=shuffled[graph.b]).network(), kind)
    analysis = Analysis(network, [shuffled[0]], **options)
    outages = analysis.outages()
    for link in rng.choice(outages.links.rows(), 2):
        others = network.select_links(np.arange(network.link_count) != link)
        after, outage = connectivities(others, analysis.sources, **options), outages.of_link(link)
        assert np.array_equal(outage.numbers(), np.flatnonzero(after < analysis.levels))
        assert np.array_equal(outage.units(), after[outage.numbers()])


def test_a_sample_is_enough_to_refuse(monkeypatch):
    monkeypatch.setattr(budget, "STEPS", 0)
    monkeypatch.setattr(budget, "STEPS_AN_ELEMENT", 2000)
    monkeypatch.delattr(jobs.Job, "__call__")
    with pytest.raises(OutageLimitError, match="steps of work"):
        Analysis(triple_homed(3000).network(), [0]).outages()


def rated_ring(size=700):
    return ring(size)._replace(capacity=np.random.default_rng(0).integers(2, 1000, size)).network()


@pytest.mark.parametrize(("limit", "words"), [("STEPS", "steps of work"), ("PIECES", "pieces to store")])
def test_past_the_limit_all_outages_are_refused_but_no_single_one(limit, words, monkeypatch):
    expected = Analysis(rated_ring(), [0]).outages()
    monkeypatch.setattr(budget, limit, 0)
    monkeypatch.setattr(budget, f"{limit}_AN_ELEMENT", 1)
    analysis = Analysis(rated_ring(), [0])
    with ThreadPoolExecutor(2) as pool:
        for executor in (None, pool):
            with pytest.raises(OutageLimitError, match=words):
                analysis.outages(executor)
    assert [analysis.outage([link]) for link in range(9)] == list(map(expected.of_link, range(9)))
    assert analysis.outages(effort=math.inf).of_node(5) == expected.of_node(5)
