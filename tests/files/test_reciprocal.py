from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mincut_connector.reciprocal import resolve_twins
from mincut_oracle import InputError, Network


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3))))
def test_merging_leaves_the_larger_of_the_two_directions(links):
    network = Network.from_links(links)
    merged, numbers = resolve_twins(network, "merge")
    listed = Counter(links)
    left = Counter(frozenset(merged.ends(link)) for link in range(merged.link_count))
    assert left == {frozenset((x, y)): max(listed[x, y], listed[y, x]) for x, y in listed}
    assert [set(merged.ends(number)) for number in numbers] == [set(link) for link in links]
    assert max(Counter(numbers.tolist()).values(), default=0) <= 2


def test_mostly_twins_is_a_question_and_separate_keeps_them():
    network = Network.from_links([("a", "b"), ("b", "a"), ("b", "c"), ("c", "c")])
    with pytest.raises(InputError, match=r"2 of 3 links .* --reciprocal merge .* --reciprocal separate"):
        resolve_twins(network, None)
    assert resolve_twins(network, "separate")[0].link_count == 4


def test_a_few_twins_are_parallel_links():
    network = Network.from_links([("a", "b"), ("b", "a"), ("b", "c"), ("b", "c")])
    assert resolve_twins(network, None)[0].link_count == 4


def test_twins_pair_up_by_capacity():
    network = Network.from_links([("a", "b", 1), ("a", "b", 5), ("b", "a", 5), ("b", "a", 1)])
    assert resolve_twins(network, "merge")[1].tolist() == [0, 1, 1, 0]
    with pytest.raises(InputError, match="differ in capacity: 'a' to 'b' has 1, and the way back 2"):
        resolve_twins(Network.from_links([("a", "b", 1), ("b", "a", 2)]), "merge")


def test_each_cable_keeps_its_own_data():
    data = {"duct": ["north", "south", "north", "south"], "owner": [None, "us", "us", None]}
    merged, _ = resolve_twins(Network("ab", [0, 1, 1, 0], [1, 0, 0, 1], link_data=data), "merge")
    assert merged.link_data == {"duct": ["north", "south"], "owner": ["us", "us"]}


def test_an_unknown_mode_is_refused():
    with pytest.raises(InputError, match="'merge' or 'separate'"):
        resolve_twins(Network.from_links([]), "both")
