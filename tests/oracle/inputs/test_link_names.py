"""Which link is meant by an id, a number, or two ends."""

import pickle

import pytest

from mincut_oracle import Analysis, InputError, Network, UnknownLinkError

PIPES = {"a": ["s", "s", "a"], "b": ["a", "a", "b"], "capacity": [5, 7, 3], "id": ["P-1", 0, 40.0]}


def test_an_id_serves_wherever_a_link_is_asked_for():
    analysis = Analysis(Network.from_links(PIPES, ends=("a", "b")), ["s"])
    assert analysis.outage(links=["P-1"]) == analysis.outage(links=[0]) == {"a": 7}
    assert analysis.outage(links=["0"]) == analysis.outage(links=["id=0"]) == {"a": 5}
    assert analysis.link_failure("40") == analysis.link_degradation("id=40") == {"b"}
    assert analysis.link_between("a", "s", "P-1") == 0
    assert analysis.outage_of(analysis.group_outages([["P-1", 1]]), 0) == {"a": 0, "b": 0}
    assert analysis.outages().of_link("P-1") == {"a": 7}
    assert pickle.loads(pickle.dumps(analysis)).outages().of_link("P-1") == {"a": 7}
    with pytest.raises(InputError, match=r"link=0 \(id P-1, capacity 5\)"):
        analysis.failure("s", "a")
    with pytest.raises(UnknownLinkError, match="did you mean 'P-1'"):
        analysis.outage(links=["p-1"])


def test_typed_digits_are_a_number_unless_the_ids_were_chosen():
    found = Network.from_links(PIPES, ends=("a", "b"))
    chosen = Network.from_links(PIPES, ends=("a", "b"), link_id="id")
    assert [found.link_typed(text) for text in ("0", "id=0", "40", "P-1", "2")] == [0, 1, 2, 0, 2]
    assert [chosen.link_typed(text) for text in ("0", "id=0", "40", "P-1")] == [1, 1, 2, 0]
    with pytest.raises(UnknownLinkError, match="no link has the id '2'"):
        chosen.link_typed("2")
    with pytest.raises(InputError, match="'asset' is missing on every link"):
        found.with_link_ids("asset")


def test_an_id_that_links_share_needs_their_ends():
    network = Network("sab", [0, 1], [1, 2], link_data={"id": ["x", "x"]})
    assert network.link_between("a", "b", "x") == 1
    with pytest.raises(InputError, match="2 links have the id 'x'"):
        network.link_number("x")


def test_parallel_one_way_links_have_one_degradation():
    links = [("s", "a", 5), ("s", "a", 7), ("a", "b", 3)]
    assert Analysis(Network.from_links(links, orientation="natural"), ["s"]).degradation("s", "a") == {"a"}
    mixed = Analysis(Network.from_links(links, one_way=[True, False, True]), ["a"])
    with pytest.raises(InputError, match="differ in capacity or direction"):
        mixed.degradation("s", "a")
    assert (mixed.degradation("s", "a", link=0), mixed.degradation("s", "a", link=1)) == (set(), {"s"})


def test_a_copy_finds_its_own_links():
    network = Network.from_links(PIPES, ends=("a", "b"))
    assert network.link_number("40") == network.link_between("a", "b") == 2
    copy = network.select_links([2]).with_links([0], [2], [4])
    assert (copy.link_number("40"), copy.link_between("s", "b"), copy.link_ids) == (0, 1, [40, None])
