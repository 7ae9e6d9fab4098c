import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, permutations

import pytest

from mincut_oracle import Analysis, InputError, InputWarning, Network
from mincut_oracle.flow import sweeps
from mincut_oracle.planning import suggest
from mincut_oracle.planning.proposals import gains, geography
from tests.planning.brute_force import Case, each_seed

BUDGET = 3


def haversine(one, other):
    lon, lat, other_lon, other_lat = map(math.radians, (*one, *other))
    across = math.cos(lat) * math.cos(other_lat) * math.sin((lon - other_lon) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(math.sin((lat - other_lat) / 2) ** 2 + across))


@each_seed
@pytest.mark.parametrize("kind", ["to a source", "within reach", "listed", "priced"])
def test_each_pick_is_the_best_given_those_before(monkeypatch, seed, kind):
    # So that even these few candidates go through the bound that rules most of them out.
    monkeypatch.setattr(gains, "_FIRST_TRIED", 2)
    case = Case.of(seed)
    chance, pairs = case.random, list((permutations if case.orientation else combinations)(case.nodes, 2))
    target, weights = chance.choice([None, 2, 3]), chance.choice([None, "load"])
    capacity = chance.choice([1, 2, Decimal("0.05")])
    if kind == "to a source":
        step = -1 if case.orientation == "reverse" else 1
        others = [node for node in case.nodes if node not in case.sources]
        costs = {(source, node)[::step]: 1 for source in case.sources for node in others}
        options = {}
    elif kind == "within reach":
        costs = {(x, y): 1 for x, y in pairs if haversine(case.places[x], case.places[y]) <= 8000}
        options = {"max_km": 8000}
    else:
        costs = {
            pair: chance.choice([0, 1, 2, 5]) if kind == "priced" else 1 for pair in chance.sample(pairs, 5)
        }
        options = {"candidates": [(*pair, cost)[: 2 + (kind == "priced")] for pair, cost in costs.items()]}

    picks = suggest(case.analysis, BUDGET, target=target, weights=weights, capacity=capacity, **options)

    links = list(case.links)
    for pick in [*picks, None][:BUDGET]:
        before, gainers, scores = case.connectivities(links), {}, {}
        for pair, cost in costs.items():
            after = case.connectivities([*links, case.new_link(*pair, capacity)])
            gainers[pair] = [x for x in before if after[x] > before[x] and before[x] < (target or math.inf)]
            gain = Fraction(case.weight(gainers[pair], weights))
            scores[pair] = gain and (gain / cost if cost else math.inf)
        if pick is None:
            assert not any(scores.values())
            break
        pair = pick.a, pick.b
        assert scores[pair] == max(scores.values()) > 0
        assert (list(pick.nodes), pick.gain) == (gainers[pair], case.weight(gainers[pair], weights))
        assert pick.km == pytest.approx(haversine(case.places[pick.a], case.places[pick.b]))
        assert pick.cost == (costs[pair] if kind == "priced" else None)
        links.append(case.new_link(*pair, capacity))
        if "candidates" in options:
            del costs[pair]


def test_a_large_network_without_an_oracle_tries_its_likeliest_candidates(monkeypatch):
    """Sixty nodes hang on one thin link, and a new link to the first of them helps them all."""
    monkeypatch.setattr(gains, "_ELEMENTS_READ", 0)
    links = [("s", f"spoke {x}", 9) for x in range(60)] + [("s", 0, 1)] + [(0, x, 9) for x in range(1, 60)]
    analysis = Analysis(Network.from_links(links, orientation="natural"), ["s"])
    with pytest.warns(InputWarning, match="only the likeliest candidates are tried"):
        (pick,) = suggest(analysis)
    assert (pick.a, pick.b, pick.gain) == ("s", 0, 60)


@pytest.fixture
def row():
    """Sources at both ends of a line, and a lone node with no place."""
    data = {"x": [0, 1, 8, 10, None], "y": [0, 0, 0, 0, None]}
    return Analysis(Network("sabtz", [0, 1], [1, 2], [4, 2], node_data=data), ["s", "t"])


def test_a_link_to_a_source_goes_to_the_nearest_and_has_the_median_capacity(row):
    (pick,) = suggest(row)
    assert (pick.a, pick.b, pick.nodes, pick.km, pick.capacity) == ("t", "b", ("a", "b"), 2, 2)


def test_among_equal_gains_the_shortest_link_wins(row):
    assert [(pick.a, pick.b) for pick in suggest(row, max_km=100)] == [("b", "t")]


def test_a_longest_distance_narrows_the_listed_candidates(row):
    listed = [("s", "b", 1), ("s", "z", 1), ("s", "a", 5)]
    assert [(pick.b, pick.cost) for pick in suggest(row, 3, candidates=listed, max_km=1)] == [("a", 5)]
    assert suggest(row, candidates=[]) == suggest(row, max_km=0.5) == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"budget": 0}, "at least 1"),
        ({"max_km": -1}, "at least 0"),
        ({"max_km": 100}, "6 pairs of nodes lie within 100 km"),
        ({"target": "two"}, "not a number"),
        ({"capacity": 0}, "above 0"),
        ({"candidates": [("s", "q")]}, "unknown node 'q'"),
        ({"candidates": [("s", "a", 1), ("s", "b")]}, "all candidates have a cost or none"),
        ({"candidates": [("s", "a", -1)]}, "cost of 's' - 'a' must be at least 0"),
        ({"candidates": ["sa"]}, "a candidate is"),
    ],
)
def test_bad_options_are_refused(monkeypatch, row, options, message):
    monkeypatch.setattr(geography, "MOST_PAIRS", 5)
    with pytest.raises(InputError, match=message):
        suggest(row, **options)


def test_coordinates_too_large_to_be_km_are_pointed_out():
    network = Network("sa", [0], [1], node_data={"x": [155_000, 155_030], "y": [463_000, 463_040]})
    with pytest.warns(InputWarning, match="seem to be metres or feet"):
        assert suggest(Analysis(network, ["s"]))[0].km == 50


def test_the_analysis_s_threads_hold_for_every_pick(monkeypatch):
    analysis = Analysis(Network.from_links([("s", "a"), ("s", "b")]), ["s"], threads=1)
    asked, first_sweep = [], sweeps.first_sweep
    monkeypatch.setattr(sweeps, "first_sweep", lambda *args: asked.append(args[-1]) or first_sweep(*args))
    assert len(suggest(analysis, 2)) == 2 and set(asked) == {1}


def test_a_candidate_may_have_its_own_capacity(row):
    listed = [("s", "b", 1, 0), ("t", "b", 2, 7)]
    assert [(pick.a, pick.capacity) for pick in suggest(row, 2, candidates=listed)] == [("t", 7)]


def test_a_distance_needs_coordinates():
    with pytest.raises(InputError, match="needs the nodes' coordinates"):
        suggest(Analysis(Network.from_links([("s", "a")]), ["s"]), max_km=5)
