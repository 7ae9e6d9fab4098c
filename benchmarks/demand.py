"""Unserved demand: all shortages and all critical pairs in maximum flows, their memory, and how both grow."""

import csv
import gzip
import importlib.util
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow

from benchmarks.support.checking import require
from benchmarks.support.graphs import (
    Graph,
    dual_homed,
    radial_feeders,
    read_rated,
    ring_hierarchy,
    weighted_grid,
)
from benchmarks.support.memory import allocated, peak_of_process
from benchmarks.support.table import Row
from benchmarks.support.timing import best_time, shown
from mincut_oracle import Analysis, Network
from mincut_oracle.demand.pairs import critical_pairs
from mincut_oracle.flow.failures import FailureSets
from mincut_oracle.runtime.arrays import Longs

MOST_FLOWS = {"power-activsg2000": 15, "power-activsg10k": 10, "power-activsg70k": 10}
MOST_FLOWS_IF_SHORT = MOST_FLOWS_FOR_PAIRS = 100
_ROUNDS, _PEER_OUTAGES = 3, 20


class Case(NamedTuple):
    """A network of two-way links between the nodes 0..n-1, in whole units."""

    network: Network
    demand: Longs
    supply: Longs

    def analysis(self) -> Analysis:
        return Analysis(self.network, demand=self.demand.tolist(), supply=self.supply.tolist())

    def arcs(self) -> tuple[Longs, Longs, Longs]:
        """Return the tails, heads and capacities of one flow problem, from node n to node n + 1."""
        (a, b, units), nodes = (
            (self.network.a, self.network.b, self.network.units),
            np.arange(len(self.demand)),
        )
        givers, takers = nodes[self.supply > 0], nodes[self.demand > 0]
        return (
            np.concatenate([a, b, np.full(len(givers), len(nodes)), takers]),
            np.concatenate([b, a, givers, np.full(len(takers), len(nodes) + 1)]),
            np.concatenate([units, units, self.supply[givers], self.demand[takers]]),
        )

    def scipy_flow(self) -> Callable[[], int]:
        """Return a function that computes the demand served with SciPy."""
        (tails, heads, units), source = self.arcs(), len(self.demand)
        matrix = sparse.csr_array((units.astype(np.int32), (tails, heads)), shape=(source + 2, source + 2))
        return lambda: int(maximum_flow(matrix, source, source + 1).flow_value)

    def served_without(self, links: list[int]) -> int:
        kept = ~np.isin(np.arange(self.network.link_count), links)
        return self._replace(network=self.network.select_links(kept)).scipy_flow()()


def rated_case(folder: Path, name: str) -> Case:
    network = read_rated(folder, name)
    with gzip.open(folder.with_name("rated") / f"{name}-nodes.csv.gz", "rt", encoding="utf-8") as file:
        rows = {row["id"]: row for row in csv.DictReader(file)}
    demand, supply = (
        np.array([int(rows[key][column] or 0) for key in network.keys]) for column in ("demand", "supply")
    )
    return Case(network.bare(), demand, supply)


def with_a_quarter_more_demand(case: Case) -> Case:
    """Return the case in units four times as fine, so that the demands stay whole."""
    return Case(case.network.with_units(4 * case.network.units), 5 * case.demand, 4 * case.supply)


def from_one_source(generate: Callable[[int], Graph], scale: int, size: int) -> Case:
    """Return a shape with its capacities times ``scale``, and a demand of 1 to 3 at every node."""
    graph = generate(size)
    network = graph.network()
    demand = np.random.default_rng(0).integers(1, 4, network.node_count)
    supply = np.where(np.arange(network.node_count) == graph.source, demand.sum(), 0)
    return Case(network.with_units(scale * network.units), demand, supply)


def grid_with_plants(size: int) -> Case:
    """Return a grid in which one node in 25 is a plant. Together they have a fifth to spare."""
    case = from_one_source(weighted_grid, 1, size)
    is_plant = np.random.default_rng(1).random(len(case.demand)) < 1 / 25
    return case._replace(supply=60 * is_plant.astype(np.int64))


def all_totals(case: Case) -> object:
    return case.analysis().shortages()


def all_lists(case: Case) -> object:
    return case.analysis().shortages().tables()


def all_pairs(case: Case) -> object:
    links = FailureSets.each_link(np.arange(case.network.link_count))
    return critical_pairs(case.analysis().demand_engine, links)


GROWING: dict[str, tuple[Callable[[int], Case], Callable[[Case], object]]] = {
    "radial feeders with ties": (partial(from_one_source, radial_feeders, 1), all_lists),
    "grid with many plants": (grid_with_plants, all_lists),
    "core, aggregation and access rings": (partial(from_one_source, ring_hierarchy, 1000), all_totals),
    "the same rings, short to begin with": (partial(from_one_source, ring_hierarchy, 1), all_totals),
    "dual-homed sites on 20 hubs": (partial(from_one_source, dual_homed, 1), all_totals),
}


def measure(folder: Path) -> Iterator[Row]:
    for name, most in MOST_FLOWS.items():
        case = rated_case(folder, name)
        _check_by_flows(case)
        yield in_flows(f"all shortages' totals / flow, `{name}`", case, all_totals, most)
        yield in_flows(f"the same with who goes without, `{name}`", case, all_lists, most)
        yield in_flows(f"all critical pairs of links / flow, `{name}`", case, all_pairs, MOST_FLOWS_FOR_PAIRS)
        if importlib.util.find_spec("ortools"):
            yield against_or_tools(name, case)
    short = with_a_quarter_more_demand(rated_case(folder, "power-activsg10k"))
    _check_by_flows(short)
    measured = "all shortages' totals / flow, `power-activsg10k` with a quarter more demand"
    yield in_flows(measured, short, all_totals, MOST_FLOWS_IF_SHORT)
    largest = rated_case(folder, "power-activsg70k")
    for what, task, most in (("all shortages", all_lists, 1), ("all critical pairs", all_pairs, 2)):
        peak, _ = peak_of_process(partial(best_time, partial(task, largest), 0, 1))
        yield Row(
            f"peak memory with {what} / 1 GB, `power-activsg70k`", peak / 1e9, most, True, "whole process"
        )


def in_flows(measured: str, case: Case, task: Callable[[Case], object], most: int) -> Row:
    """Time a task from the network on, in turns with SciPy's maximum flow on the same problem."""
    rounds = [
        (best_time(partial(task, case), 0.2, 1), best_time(case.scipy_flow(), 0.2, 1)) for _ in range(_ROUNDS)
    ]
    ours, flow = map(min, zip(*rounds, strict=True))
    return Row(measured, ours / flow, most, True, f"{shown(ours)} / {shown(flow)}")


def against_or_tools(name: str, case: Case) -> Row:
    """Time one flow of OR-Tools for each of a sample of links, and scale that up to all links and nodes."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    solver, count, analysis = SimpleMaxFlow(), case.network.link_count, case.analysis()
    arcs = solver.add_arcs_with_capacity(*case.arcs())
    links = np.random.default_rng(0).choice(count, _PEER_OUTAGES)
    expected = case.demand.sum() - int(analysis.unserved) - analysis.shortages().link_unserved

    def solve_each() -> None:
        for link in links:
            solver.set_arcs_capacity(arcs[[link, count + link]], np.zeros(2, np.int64))
            solver.solve(len(case.demand), len(case.demand) + 1)
            require(solver.optimal_flow() == expected[link], f"OR-Tools agrees about link {link}")
            solver.set_arcs_capacity(arcs[[link, count + link]], case.network.units[[link, link]])

    theirs = best_time(solve_each, 0, 1) * (count + len(case.demand)) / len(links)
    ours = best_time(partial(all_totals, case), 0.2)
    detail = f"{shown(theirs)}, from {len(links)} outages / {shown(ours)}"
    return Row(
        f"OR-Tools with a flow for each outage / all totals, `{name}`", theirs / ours, None, False, detail
    )


def growth(size: int) -> Iterator[Row]:
    for name, (generate, task) in GROWING.items():
        small, large = generate(2 * size), generate(20 * size)
        _check_by_flows(small)
        before, after = (best_time(partial(task, case), 0) for case in (small, large))
        detail = f"{shown(after)} / {shown(before)}"
        yield Row(f"all shortages' time at 10 times the size, {name}", after / before, 20, True, detail)
        before, after = (allocated(partial(task, case)) for case in (small, large))
        detail = f"{after / 1e6:.3g} MB / {before / 1e6:.3g} MB"
        yield Row(f"all shortages' memory at 10 times the size, {name}", after / before, 12, True, detail)


def _check_by_flows(case: Case) -> None:
    """Compare the worst link and a random one with SciPy."""
    unserved, served = case.analysis().shortages().link_unserved, case.served_without([])
    for link in (int(unserved.argmax()), int(np.random.default_rng(0).integers(len(unserved)))):
        require(served - case.served_without([link]) == unserved[link], f"SciPy agrees about link {link}")
