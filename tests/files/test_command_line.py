"""The options of a file, from the command line to an answer."""

import random

import networkx as nx
import pytest

from benchmarks.support.file_writers import WRITERS, random_network
from tests.cli.commands import connectivities, error


def flows(arcs, nodes, source, limits):
    """Each node is an entry and an exit, with its limit between them."""
    graph = nx.DiGraph()
    for node in nodes:
        graph.add_edge((node, "in"), (node, "out"), **({"capacity": limits[node]} if node in limits else {}))
    graph.add_edges_from(((x, "out"), (y, "in"), {"capacity": capacity}) for x, y, capacity in arcs)
    return {str(x): nx.maximum_flow_value(graph, (source, "in"), (x, "in")) for x in nodes if x != source}


@pytest.mark.parametrize("seed", range(4))
def test_directions_and_limits_on_nodes_match_independent_flows(write, seed):
    nodes, links = random_network(12, seed)
    chance = random.Random(seed)
    marks = [chance.choice((0, 0, 1, -1)) for _ in links]
    limits = {node: chance.randrange(100, 900) for node in chance.sample(nodes, 8)}
    rows = [f"{a},{b},{capacity},{mark}\n" for (a, b, capacity), mark in zip(links, marks, strict=True)]
    halves = [write("from,to,mw,way\n" + "".join(rows[half::2]), f"{half}.csv") for half in (0, 1)]
    sites = write("id,MW\n" + "".join(f"{node},{limit}\n" for node, limit in limits.items()), "sites.csv")
    arcs = [(a, b, c) for (a, b, c), mark in zip(links, marks, strict=True) if mark >= 0]
    arcs += [(b, a, c) for (a, b, c), mark in zip(links, marks, strict=True) if mark <= 0]

    command = f"connectivity --file {halves[0]} --file {halves[1]} --source 1 --one-way way"
    assert connectivities(f"{command} --capacity mw") == flows(arcs, nodes, 1, {})
    assert connectivities(f"{command} --capacity mw --nodes {sites} --node-capacity mw") == flows(
        arcs, nodes, 1, limits
    )
    ones = [(a, b, 1) for a, b, _ in arcs]
    assert connectivities(f"{command} --node-disjoint") == flows(ones, nodes, 1, dict.fromkeys(nodes[1:], 1))


@pytest.mark.parametrize("name", ["CSV", "TNTP", "DIMACS"])
def test_an_orientation_turns_every_arc(write, name):
    nodes, links = random_network(12, seed=1)
    path = write(WRITERS[name].content(nodes, links), "network")
    found = connectivities(f"connectivity --file {path} --source 1 --capacity capacity --orientation reverse")
    assert found == flows([(b, a, capacity) for a, b, capacity in links], nodes, 1, {})


def test_each_option_reaches_the_reader(write):
    path = write("note\nvan:naar:mw:use\n/a:x/:b::1\nb:c:1.26:1\nb:c:9:1\nb:c:0.1:0\n")
    options = "--header-line 2 --separator : --quote / --ends van,naar --where use=1 --parallel merge"
    found = connectivities(
        f"connectivity --file {path} --source a:x --capacity mw --default-capacity 5 --round 1 {options}"
    )
    assert found == {"b": "5.0", "c": "1.3"}


@pytest.mark.parametrize("option", ["--round 0", "--where a=b", "--node-disjoint", "--orientation natural"])
def test_an_index_takes_no_option_of_a_file(option):
    assert f"{option.split()[0]} goes with --file" in error(f"connectivity --index grid {option}")
