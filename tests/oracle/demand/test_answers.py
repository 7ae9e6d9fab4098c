"""Totals, shares, cuts and pairs against brute force, and against NetworkX's flows on larger networks."""

import csv
import gzip
from decimal import Decimal

import numpy as np
import pytest

from mincut_oracle import Analysis, InputWarning, Network
from mincut_oracle.demand import pairs
from mincut_oracle.demand.pairs import critical_pairs
from mincut_oracle.flow.failures import FailureSet, FailureSets, Ragged
from tests.oracle.demand.brute_force import (
    KINDS,
    Case,
    check_cuts,
    check_pairs,
    check_shortages,
    hubs_case,
    random_case,
    random_sets,
)
from tests.shared_data import data_path

EACH_KIND = pytest.mark.parametrize("kind", range(len(KINDS)), ids=KINDS)


def seeds(kind, count):
    return range(kind, count * len(KINDS), len(KINDS))


@EACH_KIND
def test_shortages_agree_with_every_set_of_nodes(kind):
    for seed in seeds(kind, 30):
        check_shortages(random_case(seed), seed)


@EACH_KIND
def test_cuts_explain_every_shortfall(kind):
    for seed in seeds(kind, 15):
        check_cuts(random_case(seed), seed)


@EACH_KIND
def test_critical_pairs_agree_with_every_pair(kind, monkeypatch):
    for seed in seeds(kind, 9):
        monkeypatch.setattr(pairs, "LONGEST_DETOUR", (1000, 1000, 5)[seed % 3])
        check_pairs(random_case(seed, 8))


@pytest.mark.parametrize("case", [*(random_case(seed, 70) for seed in range(5)), hubs_case(0, 150)])
def test_totals_of_larger_networks_agree_with_networkx(case):
    engine, singles = case.analysis().demand_engine, case.singles()
    sample = np.random.default_rng(0).permutation(len(singles))[:12]
    sets = singles.take(sample) + FailureSets.each_node(np.arange(2)) + random_sets(case, 0, 6)
    base, table = case.unserved(FailureSet.of()), engine.table(sets)
    assert engine.unserved == base
    assert table.unserved.tolist() == [case.unserved(failed) - base for failed in sets]


@pytest.mark.parametrize("case", [*(random_case(seed, 60) for seed in range(10)), hubs_case(1, 200)])
def test_a_repair_agrees_with_starting_afresh(case):
    engine = case.analysis().demand_engine
    sets = FailureSets.each_node(np.arange(min(case.size, 8))) + random_sets(case, 0, 12)
    table = engine.table(sets)
    for row, failed in enumerate(sets):
        after = case.without(failed).analysis().demand_engine.served[:-1]
        losers = np.flatnonzero(after < engine.served - 1e-9)
        assert dict(engine.shortage_of(table, row)) == pytest.approx(
            dict(zip(losers, after[losers], strict=True))
        )


@EACH_KIND
def test_the_least_served_and_the_counts_follow_from_single_answers(kind):
    for seed in seeds(kind, 4):
        case = random_case(seed)
        analysis, weights = case.analysis(), np.arange(case.size) + 0.5
        shortages, engine = analysis.shortages(), analysis.demand_engine
        of_links = [shortages.of_link(link) for link in range(len(case.links))]
        counts = engine.counts(shortages.tables()[0], weights)
        assert counts.short.tolist() == [sum(weights[node] for node in each) for each in of_links]
        assert counts.cut_off.tolist() == [sum(weights[n] for n in each if not each[n]) for each in of_links]
        failing = [node for node in range(case.size) if analysis.sources != (node,)]
        worst = shortages.worst(nodes=True)
        for node, demand in enumerate(case.demand):
            outages = of_links + [shortages.of_node(other) for other in failing if other != node]
            least = min(each.get(node, analysis.served(node)) for each in outages)
            assert worst.share[node] * demand == pytest.approx(least)
            if least < analysis.served(node):
                link, other = worst.link[node], int(worst.node[node])
                assert (of_links[link] if link >= 0 else shortages.of_node(other))[node] == least


@pytest.mark.parametrize("factor", [10**9, 2**54 + 1])
def test_huge_amounts_stay_exact(factor):
    for seed in range(15):
        case = random_case(seed, 6)
        if sum(case.demand) + sum(case.supply) + sum(max(link[2:]) for link in case.links if link[2]) > 60:
            case = case._replace(links=[(a, b, None, None) for a, b, *_ in case.links], limits={})
        small, large = case.analysis().shortages(), case.times(factor).analysis().shortages()
        assert large.link_unserved.tolist() == [units * factor for units in small.link_unserved.tolist()]
        for node in range(case.size):
            assert large.of_node(node).unserved == factor * small.of_node(node).unserved
            expected = {loser: factor * amount for loser, amount in small.of_node(node).items()}
            assert dict(large.of_node(node)) == pytest.approx(expected)


def test_many_unlimited_links_do_not_overflow():
    links = [(hub, site, None, None) for site in range(2, 40) for hub in (0, 1)]
    case = Case(40, links, [0, 2**59] + [1] * 38, [2**59] + [0] * 39, {})
    shortages = case.analysis().shortages()
    assert shortages.node_unserved.tolist() == [2**59, 2**59 - 38] + [0] * 38
    assert not shortages.link_unserved.any()


def test_a_tiny_demand_beside_a_huge_one_gets_its_own_share():
    network = Network.from_links(
        [("s", "city", 9 * 10**10), ("city", "hut", 1), ("well", "farm", 1), ("farm", "city", 1)]
    )
    analysis = Analysis(network, ["s"], demand={"city": 10**11, "hut": 3, "farm": 2}, supply={"well": 1})
    assert [analysis.served(node) for node in ("hut", "farm")] == pytest.approx([1, 1.8], rel=1e-6)


def test_a_demand_too_tiny_to_share_precisely_is_pointed_out():
    network = Network.from_links([("s", "city", 10**17), ("city", "hut", 5)])
    with pytest.warns(InputWarning, match="'hut'.*only approximate"):
        Analysis(network, ["s"], demand={"city": 10**18, "hut": 3}).served("hut")


def test_decimals_are_exact():
    network = Network.from_links([("s", "a", "0.3"), ("s", "b", "0.25"), ("a", "b", 1)])
    shortage = Analysis(network, ["s"], demand={"a": 0.1, "b": 0.2}).shortage(links=[0])
    assert shortage.unserved == Decimal("0.05") and shortage.demand("a") == Decimal("0.1")
    assert dict(shortage) == pytest.approx({"a": 0.25 / 3, "b": 0.5 / 3})


def test_a_long_feeder_is_one_piece_for_each_outage():
    size = 30_000
    analysis = Analysis(Network.from_arrays(range(size - 1), range(1, size)), [0], demand=[1] * size)
    links, nodes = analysis.shortages().tables()
    assert (len(links.shares), len(nodes.shares)) == (size - 1, size)
    assert links.unserved.tolist() == list(range(size - 1, 0, -1))


@pytest.mark.parametrize(
    ("grid", "links", "nodes", "critical"),
    [
        ("activsg2000", (5, 121), (1_144, 69_837), (900, 35_205, 370)),
        ("activsg10k", (1_980, 71_701), (6_048, 223_708), (4_395, 211_617, 470)),
        ("activsg70k", (13_031, 249_922), (44_964, 877_018), None),
    ],
)
def test_the_known_totals_of_real_grids(grid, links, nodes, critical):
    def rows(name):
        with gzip.open(data_path(f"rated/power-{name}.csv.gz"), "rt", encoding="utf-8") as file:
            return list(csv.reader(file))[1:]

    buses = rows(f"{grid}-nodes")
    demand, supply = ({bus[0]: int(bus[column] or 0) for bus in buses} for column in (1, 2))
    network = Network.from_links([(a, b, int(units)) for a, b, units in rows(grid)], reciprocal="separate")
    analysis = Analysis(network, demand=demand, supply=supply)
    shortages = analysis.shortages()
    assert analysis.unserved == 0
    assert (np.count_nonzero(shortages.link_unserved), shortages.link_unserved.sum()) == links
    assert (np.count_nonzero(shortages.node_unserved), shortages.node_unserved.sum()) == nodes
    if critical:
        found = critical_pairs(analysis.demand_engine, FailureSets.each_link(np.arange(network.link_count)))
        assert (len(found.unserved), found.unserved.sum(), found.unserved[0]) == critical


@pytest.mark.parametrize("case", [*(random_case(seed, 60) for seed in range(10, 20)), hubs_case(2, 60)])
def test_no_critical_pair_of_a_larger_network_goes_untried(case):
    engine, singles = case.analysis().demand_engine, case.singles()
    first, second = np.triu_indices(len(singles), 1)
    both = engine.totals(pairs_of(singles, first, second))
    found = critical_pairs(engine, singles)
    is_critical = both > found.alone[first] + found.alone[second]
    expected = zip(first[is_critical], second[is_critical], both[is_critical], strict=True)
    assert sorted(zip(*found[:3], strict=True)) == list(expected)


def pairs_of(singles, first, second):
    def joined(lists):
        one, other = lists.take(first), lists.take(second)
        return Ragged.from_pairs(
            len(first), np.append(one.rows(), other.rows()), np.append(one.items, other.items)
        )

    return FailureSets(joined(singles.links), joined(singles.nodes))
