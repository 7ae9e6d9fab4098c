import math
import signal
import subprocess
import sys
import time
from dataclasses import replace
from decimal import Decimal

import pandas as pd
import psutil
import pytest

from mincut_oracle import Analysis, InputError, InputWarning, Network
from mincut_oracle.planning import reinforce, survive
from mincut_oracle.planning.proposals.least_cost import requirements, solver
from tests.planning.small_grids import Grid, subsets
from tests.shared_data import data_path


def falling_short(grid, kind, goal):
    """The nodes that some outage leaves with too little. The ``goal`` is "demand" or a connectivity."""
    short = set()
    for failed in [(), *zip(grid.outages(kind))]:
        if goal != "demand":
            others = set(grid.nodes) - set(grid.supply) - set(failed) - short
            short |= {node for node in others if grid.connectivity(node, failed) < goal}
        elif grid.served(failed) < grid.working_demand(failed):
            amounts = grid.amounts(failed)
            short |= {node for node in amounts if node not in failed and amounts[node] < grid.demand[node]}
    return short


def case(seed, goal):
    grid = Grid.of(seed)
    chance, capacities = grid.random, [1, 3, 8, Decimal("1.25")] if grid.has_capacities else [1]
    starts = [chance.choice(grid.nodes[: chance.choice([1, 2, 6])]) for _ in range(7)]
    offers = [
        (
            x,
            chance.choice(grid.nodes[1:]),
            chance.choice([0, 1, 2, 3, 5, Decimal("3.5")]),
            chance.choice(capacities),
        )
        for x in starts
    ]
    options = {"minimum": goal if goal not in ("demand", "any") else None, "candidates": offers}
    return grid, offers, options, Decimal("0.01") if goal == "any" else goal


def built(grid, offers):
    return replace(grid, links=grid.links + [(x, y, capacity) for x, y, _, capacity in offers])


# In the last two seeds, nodes that cannot be helped compete for demand with nodes that can.
@pytest.mark.parametrize("seed", [*range(16), 127, 186])
@pytest.mark.parametrize("kind", ["link", "node"])
@pytest.mark.parametrize("goal", ["any", 2, "demand"])
def test_the_plan_is_the_cheapest_that_passes(seed, kind, goal):
    grid, offers, options, least = case(seed, goal)
    analysis = grid.analysis(goal == "demand")
    unhelped = falling_short(built(grid, offers), kind, least)
    plan, hurried = (reinforce(analysis, kind, time_limit=limit, **options) for limit in (None, 0))
    for each in (plan, hurried):
        links = [(link.a, link.b, link.cost, link.capacity) for link in each.links]
        assert all(links.count(link) <= offers.count(link) for link in links)
        assert each.cost == sum(link.cost for link in each.links)
        assert set(each.unhelped) == unhelped >= falling_short(built(grid, links), kind, least)
    assert plan.is_optimal
    if goal != "demand" or not unhelped:
        assert hurried.lower_bound <= plan.cost <= hurried.cost
        cheaper = [some for some in subsets(offers) if sum(offer[2] for offer in some) < plan.cost]
        # More links never hurt, so only the largest sets need trying.
        largest = [some for some in cheaper if not any(set(some) < set(other) for other in cheaper)]
        assert all(falling_short(built(grid, some), kind, least) > unhelped for some in largest)


def on_a_line(count=6, **options):
    """A path of nodes 1 km apart, from the source 0."""
    data = {"x": list(range(count)), "y": [0] * count}
    return Analysis(Network(range(count), range(count - 1), range(1, count), node_data=data), [0], **options)


def test_without_a_list_neighbours_are_joined_at_their_length():
    plan = reinforce(on_a_line())
    assert plan.cost == plan.lower_bound == 5 and all(link.cost == link.km for link in plan.links)
    plan = reinforce(on_a_line(), "node", max_km=2, parallel=False)
    assert sorted((link.a, link.b) for link in plan.links) == [(0, 2), (1, 3), (2, 4), (3, 5)]
    assert reinforce(on_a_line(), max_km=1, parallel=False).unhelped == (1, 2, 3, 4, 5)


def test_without_coordinates_each_link_costs_one():
    star = Analysis(Network.from_links([("s", leaf) for leaf in range(6)], nodes=["island"]), ["s"])
    plan = reinforce(star)
    assert (plan.cost, plan.unhelped) == (4, ())


def test_a_distant_cluster_gets_links_beyond_its_own_neighbours():
    data = {"x": [*range(20), *range(1000, 1020)], "y": [0] * 40}
    analysis = Analysis(Network(range(40), range(39), range(1, 40), node_data=data), [0])
    plan = reinforce(analysis, "node")
    assert plan.unhelped == () and max(link.km for link in plan.links) > 980


def test_disjoint_paths_need_links_around_nodes():
    plan = reinforce(on_a_line(4, node_disjoint=True), minimum=2)
    links = [(0, 1), (1, 2), (2, 3), *((link.a, link.b) for link in plan.links)]
    reinforced = Analysis(Network.from_links(links, reciprocal="separate"), [0], node_disjoint=True)
    assert plan.unhelped == () and survive(reinforced, "link", 2) == []


def test_no_candidates_help_nobody():
    plan = reinforce(on_a_line(3), candidates=[])
    assert (plan.links, plan.cost, plan.unhelped) == ((), 0, (1, 2))


def test_candidates_may_be_a_frame_with_gaps():
    offers = pd.DataFrame({"from": [0, 0, 3], "to": [5, 3, 5], "cost": [9, None, 1.5]})
    with pytest.warns(InputWarning, match="1 of 3 candidates have no cost"):
        assert [link.cost for link in reinforce(on_a_line(), candidates=offers).links] == [3, Decimal("1.5")]


def test_a_shortfall_below_the_solver_s_tolerance_is_still_made_up():
    analysis = Analysis(Network.from_links([("s", "a", 10**12)]), ["s"])
    offers = [("s", "a", 1, 10**12 - 1), ("s", "a", 2, 1), ("s", "a", 9, 10**12)]
    assert reinforce(analysis, minimum=10**12, candidates=offers).cost == 3


def test_a_round_may_stop_early_and_the_solver_may_run_apart(monkeypatch):
    monkeypatch.setattr(requirements, "_MOST_NODES_A_ROUND", 3)
    monkeypatch.setattr(solver, "_MOST_NONZEROS_IN_PROCESS", 0)
    children = psutil.Process().children()
    assert reinforce(on_a_line(12), time_limit=300).cost == 11
    assert psutil.Process().children() == children


@pytest.mark.parametrize(("kind", "cost"), [("link", 107_488), ("node", 126_354)])
def test_the_known_optima_of_a_water_network(kind, cost):
    links, offers = (pd.read_csv(data_path(f"rated/water-ky4{x}.csv.gz")) for x in ("", "-candidates"))
    network = Network.from_links(links[["source", "target"]], reciprocal="separate")
    plan = reinforce(Analysis(network, ["R-1", "T-1", "T-2", "T-3", "T-4"]), kind, candidates=offers)
    assert (plan.cost, plan.lower_bound, plan.unhelped) == (cost, cost, ())


HARD_PROGRAM = """
import math, numpy as np
from contextlib import closing
from scipy.sparse import csr_array
from mincut_oracle.planning.proposals.least_cost.solver import Solver
rows = csr_array((np.random.default_rng(0).random((1000, 1000)) < 0.02).astype(float))
with closing(Solver(math.inf)) as solver:
    solver.solve(np.ones(1000), rows, np.ones(1000))
"""


def test_ctrl_c_stops_the_solver():
    with subprocess.Popen([sys.executable, "-c", HARD_PROGRAM], stderr=subprocess.PIPE, text=True) as program:
        try:
            while not (children := psutil.Process(program.pid).children()):
                assert program.poll() is None
                time.sleep(0.05)
            time.sleep(1)
            program.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in program.communicate(timeout=60)[1]
        finally:
            program.kill()
    assert not children[0].is_running()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"survive": "links"}, "'link' or 'node'"),
        ({"time_limit": -1}, "the time limit must be at least 0"),
        ({"minimum": math.nan}, "the minimum must be"),
        ({"candidates": [(0, 9)]}, "unknown node 9"),
        ({"candidates": [(0, 2, 1, "wide")]}, "the capacity of 0 - 2 is not a number"),
        ({"candidates": [{"a": 0, "b": 2, "price": 3}]}, "then cost or capacity; not a, b, price"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        reinforce(on_a_line(), **options)
