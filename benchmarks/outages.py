"""All outages: their time in passes, their memory, and how both grow."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.support.checking import require
from benchmarks.support.graphs import (
    FAMILIES,
    RATED_GRIDS,
    TELECOM_SHAPES,
    Graph,
    best_linked,
    read_rated,
    ring,
)
from benchmarks.support.memory import allocated, peak_of_process
from benchmarks.support.table import Row
from benchmarks.support.timing import against_a_pass, best_time, shown
from mincut_connector.files import read_network
from mincut_oracle import Analysis, Network, connectivities

PLAIN = ("power-pegase9241", "internet-as22july06", "power-activsg70k", "road-ny")
MOST_PASSES, MOST_RATED_PASSES, MOST_FROM_ONE_NODE = 500, 1_600, 6_000
GROWING = ("ladder", "torus", "grid with random capacities")
# Their target is for a tenth of the size of the other shapes. At the full size they are only reported.
SMALLER_SHAPES = ("radial feeders with ties", "ring of rings")


class Case(NamedTuple):
    network: Network
    sources: list[int]
    node_disjoint: bool = False

    def analysis(self) -> Analysis:
        return Analysis(self.network, self.sources, node_disjoint=self.node_disjoint)


def plain_case(folder: Path, name: str) -> Case:
    network = read_network(folder / f"{name}.csv.gz", reciprocal="separate").bare()
    return Case(network, [best_linked(network)])


def rated_case(folder: Path, name: str, sources: list[str]) -> Case:
    network = read_rated(folder, name)
    return Case(network.bare(), network.keys.indices(sources).tolist())


def measure(folder: Path) -> Iterator[Row]:
    for name in PLAIN:
        yield passes(f"`{name}`", plain_case(folder, name), MOST_PASSES)
    plants = (folder.with_name("rated") / "power-activsg70k-plants.txt").read_text().split()
    for name, sources, most in (
        ("power-activsg2000", None, 4_000),
        ("power-activsg10k", None, MOST_RATED_PASSES),
        ("power-activsg70k", plants, MOST_RATED_PASSES),
        ("power-activsg70k", None, MOST_FROM_ONE_NODE),
    ):
        case = rated_case(folder, name, sources or [RATED_GRIDS[name]])
        yield passes(f"rated `{name}` from {'its plants' if sources else 'one node'}", case, most)
    peak, kept = peak_of_process(partial(_bytes_of_outages, plain_case(folder, "road-florida")))
    detail = f"whole process; the outages keep {kept / 1e6:.0f} MB"
    yield Row("peak memory with all outages / 1 GB, `road-florida`", peak / 1e9, 1.5, True, detail)


def passes(name: str, case: Case, most: int) -> Row:
    seconds, one_pass = against_a_pass(case.network, case.sources[0], partial(_seconds_of_outages, case))
    detail = f"{shown(seconds)} / {shown(one_pass)}, {case.network.node_count:,} nodes"
    return Row(f"all outages / pass, {name}", seconds / one_pass, most, True, detail)


def growth(size: int) -> Iterator[Row]:
    for name in GROWING:
        yield from _growth(name, FAMILIES[name], size, 20)
    for name, generate in TELECOM_SHAPES.items():
        is_small = name in SMALLER_SHAPES
        if is_small:
            yield from _growth(name, generate, size // 5, 15)
        yield from _growth(name, generate, 2 * size, None if is_small else 15)
    yield from _growth("ring, node-disjoint", ring, 2 * size, 15, node_disjoint=True)


def _growth(
    name: str, generate: Callable[[int], Graph], size: int, most: int | None, node_disjoint: bool = False
) -> Iterator[Row]:
    graphs = generate(size), generate(10 * size)
    cases = [Case(graph.network(), [graph.source], node_disjoint) for graph in graphs]
    before, after = (min(_seconds_of_outages(case) for _ in range(3)) for case in cases)
    name, detail = f"{name}, from {size:,} nodes", f"{shown(after)} / {shown(before)}"
    yield Row(f"all outages' time at 10 times the size, {name}", after / before, most, True, detail)
    before, after = (allocated(case.analysis().outages) for case in cases)
    detail = f"{after / 1e6:.3g} MB / {before / 1e6:.3g} MB"
    yield Row(f"all outages' memory at 10 times the size, {name}", after / before, 12, True, detail)


def _seconds_of_outages(case: Case) -> float:
    analysis = case.analysis()
    seconds = best_time(analysis.outages, 0, 1)
    _check_by_sweeps(analysis, case.node_disjoint)
    return seconds


def _bytes_of_outages(case: Case) -> float:
    return case.analysis().outages().nbytes


def _check_by_sweeps(analysis: Analysis, node_disjoint: bool) -> None:
    """Compare the outages of a random link and of a random node, each with a loser, with a sweep."""
    network, outages, rng = analysis.network, analysis.outages(), np.random.default_rng(0)
    link, node = (int(rng.choice(table.rows())) for table in (outages.links, outages.nodes))
    for outage, kept, failed in (
        (outages.of_link(link), np.arange(network.link_count) != link, []),
        (outages.of_node(node), (network.a != node) & (network.b != node), [node]),
    ):
        after = connectivities(network.select_links(kept), analysis.sources, node_disjoint=node_disjoint)
        expected = np.array(analysis.levels)
        expected[outage.numbers()], expected[failed] = outage.units(), after[failed]
        require(np.array_equal(after, expected), f"a sweep agrees about link {link} and node {node}")
