"""Every question that is answered in demand served."""

import warnings
from dataclasses import replace
from itertools import pairwise

import pytest

from mincut_oracle import Analysis, InputError, InputWarning, Network, OutageLimitError, planning
from mincut_oracle.demand.engine import DemandEngine
from mincut_oracle.planning import Link, Work
from tests.planning.small_grids import Grid

each_seed = pytest.mark.parametrize("seed", range(40))


def near(amounts):
    return pytest.approx({key: float(value) for key, value in amounts.items()}, abs=1e-5)


def losers(grid, failed):
    before = grid.amounts()
    return {node: after for node, after in grid.amounts(failed).items() if after < before[node]}


def element(outage):
    return outage.number if isinstance(outage, Link) else outage.key


def figures(grid, failed):
    """The demand that goes unserved, how many nodes get less, and how many of them get nothing."""
    short = losers(grid, failed)
    return grid.served() - grid.served(failed), len(short), list(short.values()).count(0)


@each_seed
def test_links_and_nodes_rank_by_unserved_demand(seed):
    grid = Grid.of(seed)
    links, nodes = (planning.rank(grid.analysis(), by="unserved", of=of) for of in ("links", "nodes"))
    assert (len(links), len(nodes)) == (len(grid.links), len(grid.nodes))
    for rows, failures in ((links, [row.link.number for row in links]), (nodes, [row.node for row in nodes])):
        assert [(x.unserved, x.short, x.cut_off) for x in rows] == [figures(grid, [x]) for x in failures]
        assert all(one.unserved >= other.unserved for one, other in pairwise(rows))


@each_seed
def test_a_scenario_lists_who_is_served_less_or_more(seed):
    grid = Grid.of(seed)
    analysis, chance, before = grid.analysis(), grid.random, grid.amounts()
    for _ in range(4):
        links = chance.sample(range(len(grid.links)), chance.randint(0, 2))
        nodes = chance.sample(grid.nodes, chance.randint(0, 1))
        added = [(*chance.sample(grid.nodes, 2), chance.choice([1, 3]) if grid.has_capacities else 1)]
        added = added[: chance.randint(0, 1)]
        edited = replace(grid, links=grid.links + added)
        after = edited.amounts(links + nodes)
        given = [link[: 2 + grid.has_capacities] for link in added]
        changes = planning.what_if(analysis, failed_links=links, failed_nodes=nodes, added_links=given)
        changed = [node for node in before if before[node] != after[node]]
        assert {row.node: row.after for row in changes} == near({node: after[node] for node in changed})
        assert {row.node: row.before for row in changes} == near({node: before[node] for node in changed})
        assert all(x.demand == grid.demand[x.node] and x.is_cut_off == (not after[x.node]) for x in changes)
        assert changes.unserved == grid.served() - edited.served(links + nodes)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("past_the_limit", [False, True])
def test_groups_with_nodes_by_either_measure(monkeypatch, seed, past_the_limit):
    def refuse(*_, **__):
        raise OutageLimitError("too large")

    if past_the_limit:
        monkeypatch.setattr(DemandEngine, "counts", refuse)
        monkeypatch.setattr(Analysis, "group_outages", refuse)
    grid = Grid.of(seed)
    analysis, groups = grid.analysis(), {"east": [0, 2, grid.nodes[2]], "west": [1]}
    rows = planning.each_group(analysis, "hall", node_groups=["hall"])
    assert {x.group: [*(link.number for link in x.links), *x.nodes] for x in rows} == groups
    assert [(x.unserved, x.losing, x.cut_off) for x in rows] == sorted(
        (figures(grid, failed) for failed in groups.values()), reverse=True
    )
    for row in planning.each_group(analysis, "hall", node_groups=["hall"], measure="connectivity"):
        others = [node for node in grid.nodes if node not in grid.supply]
        after = {node: grid.connectivity(node, groups[row.group]) for node in others}
        kept = [left for node, left in after.items() if left < grid.connectivity(node)]
        assert (row.losing, row.cut_off, row.unserved) == (len(kept), kept.count(0), None)


@each_seed
def test_the_checks_list_who_is_short_now_and_after_any_one_outage(seed):
    grid = Grid.of(seed)
    analysis, before = grid.analysis(), grid.amounts()
    short = {node: amount for node, amount in before.items() if amount < grid.demand[node]}
    assert {row.node: row.served for row in planning.check(analysis)} == near(short)
    for kind in ("link", "node"):
        after = {failed: grid.amounts([failed]) for failed in grid.outages(kind)}
        firm = {x: min(before[x], *(after[failed][x] for failed in after if failed != x)) for x in before}
        rows = planning.survive(analysis, kind)
        assert {row.node: row.firm for row in rows} == near(
            {x: firm[x] for x in firm if firm[x] < grid.demand[x]}
        )
        for row in rows:
            if row.outage is None:
                assert (firm[row.node], row.unserved) == (before[row.node], analysis.unserved)
            else:
                assert after[element(row.outage)][row.node] == firm[row.node]
                assert row.unserved == grid.served() - grid.served([element(row.outage)])


@each_seed
def test_windows_list_who_is_served_less(seed):
    grid = Grid.of(seed)
    if not grid.served():
        return
    out = dict(enumerate(grid.random.sample([*range(len(grid.links)), *grid.nodes[1:]], 4)))
    works = [
        Work(start, start + 3, str(start), **{"node" if isinstance(failed, str) else "link": failed})
        for start, failed in out.items()
    ]
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        rows = planning.windows(grid.analysis(), works)
    assert len(said) == (grid.served() < grid.working_demand())
    for time in range(6):
        failed = [failed for start, failed in out.items() if start <= time < start + 3]
        now = [row for row in rows if row.start == time]
        short = {node: amount for node, amount in losers(grid, failed).items() if node not in failed}
        assert {row.node: row.after for row in now} == near(short)
        for row in now:
            assert row.unserved == grid.served() - grid.served(failed)
            blamed = [out[int(name)] for name in row.blame]
            if not all(row.node in losers(grid, [each]) for each in blamed):
                assert row.node in losers(grid, blamed)
                assert all(row.node not in losers(grid, set(blamed) - {each}) for each in blamed)


@each_seed
def test_a_bottleneck_proves_that_a_node_is_short(seed):
    grid = Grid.of(seed)
    analysis, failed = grid.analysis(), grid.random.sample(range(len(grid.links)), 2)
    amounts = grid.amounts(failed)
    for node, demand in grid.demand.items():
        why = planning.explain_shortage(analysis, node, failed_links=failed)
        assert (why is None) == (amounts[node] == demand)
        assert planning.explain(analysis, node).shortage == planning.explain_shortage(analysis, node)
        if why:
            sharing = {row.node: row.served for row in why.sharing}
            assert sharing == near({x: amounts[x] for x in sharing}) and sharing[node] == why.served
            assert why.needed == sum(map(grid.demand.get, sharing)) > why.available
            assert (
                why.available == sum(x.capacity for x in why.full + why.spent) == grid.served(failed, sharing)
            )


@pytest.fixture
def feeder():
    return Analysis(Network.from_links([("s", "a", 6), ("a", "b", 9)]), ["s"], demand={"a": 1, "b": 2})


def test_a_minimum_asks_about_connectivity(feeder):
    assert planning.check(feeder) == planning.check(feeder, 2) == []
    assert [row.connectivity for row in planning.check(feeder, 7)] == [6, 6]
    assert [row.connectivity for row in planning.survive(feeder, "link", 1)] == [6, 6]
    works = [Work(0, 1, link=1)]
    assert [(row.before, row.unserved) for row in planning.windows(feeder, works)] == [(2, 2)]
    assert [(row.before, row.unserved) for row in planning.windows(feeder, works, 1)] == [(6, None)]
    assert planning.what_if(feeder, failed_links=[1], measure="connectivity") == [planning.Change("b", 6, 0)]


def test_ranking_by_demand_computes_no_connectivity():
    """All outages of connectivity on this ring would pass the limit."""
    links = [(x, (x + 1) % 300, 1000 + x) for x in range(300)]
    analysis = Analysis(Network.from_links(links), [0], demand={5: 1100}, effort=1e-3)
    assert planning.rank(analysis, by="unserved", top=1)[0].unserved == 100


def test_a_network_that_serves_nobody_passes_no_schedule():
    analysis = Analysis(Network.from_links([("s", "a"), ("b", "c")]), ["s"], demand={"b": 1})
    with pytest.raises(InputError, match="no demand is served with nothing out"):
        planning.windows(analysis, [Work(0, 1, link=0)])
    analysis = Analysis(analysis.network, ["s"], demand={"a": 1, "b": 1})
    with pytest.warns(InputWarning, match="short of their demand with no work under way: 1, such as 'b'"):
        assert planning.windows(analysis, [Work(0, 1, link=1)]) == []
    with pytest.raises(InputError, match="can have no capacity"):
        planning.what_if(analysis, added_links=[("s", "b", 5)])


def test_bad_questions_about_demand_are_refused(feeder):
    plain = Analysis(feeder.network, ["s"])
    for ask, message in [
        (lambda: planning.rank(plain, by="unserved"), "pass demand="),
        (lambda: planning.check(plain, measure="demand"), "pass demand="),
        (lambda: planning.check(feeder, 3, measure="demand"), "a minimum is one of connectivity"),
        (lambda: planning.what_if(feeder, measure="load"), "'connectivity' or 'demand', not 'load'"),
        (lambda: planning.explain_shortage(feeder, "a", failed_nodes=["a"]), "has failed itself"),
    ]:
        with pytest.raises(InputError, match=message):
            ask()
