"""Each fault gets a message that names it."""

import networkx as nx
import numpy as np
import pytest

from mincut_oracle import Analysis, InputError, Network, UnknownLinkError, UnknownNodeError

TOWNS = Network.from_links(
    [("Amsterdam", "Utrecht", 1), ("Amsterdam", "Utrecht", 3), ("Utrecht", "Breda", 1)]
)


@pytest.mark.parametrize(
    ("capacity", "fault"),
    [
        (-1, "negative"),
        (float("nan"), "NaN"),
        (float("inf"), "infinite"),
        (None, "missing"),
        ("", "missing"),
        ("ten", "not a decimal number"),
        (True, "not a decimal number"),
        (2**62, "too large"),
        (2**62 - 1, "too large"),
        ("1e999999999", "too large"),
        ("1e-999999999", "finer than"),
    ],
)
def test_a_bad_capacity_names_its_link(capacity, fault):
    with pytest.raises(InputError, match=rf"link 1 \('a' - 'b'\) is {fault}"):
        Network.from_links([("s", "a", 1), ("a", "b", capacity)])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Network.from_links(["ab"]), "link 0 is 'ab'"),
        (lambda: Network.from_links([("a", "b", 1), ("a", "c")]), "link 1 .* missing"),
        (lambda: Network.from_links([("a", "b", 100), ("a", "c", 1e-17)]), "17 decimals of link 1"),
        (lambda: Network.from_links([], nodes="abc"), "list of keys"),
        (lambda: Network.from_arrays([0, 1], [1]), "2 entries but b has 1"),
        (lambda: Network.from_arrays([0, -1], [1, 1]), "link 1 ends at -1"),
        (lambda: Network.from_arrays([0.5], [1]), "array of integers"),
        (lambda: Network.from_arrays([0], [2**40]), "fewer than"),
        (lambda: Network.from_arrays([0], [1], [1, 2]), "2 capacities for 1 links"),
        (lambda: Network.from_arrays([0, 0], [1, 1], np.array([1, -2])), "link 1 .* negative"),
        (lambda: Network.from_arrays([0] * 4, [1] * 4, np.full(4, 2**62)), "too large"),
        (lambda: Network.from_networkx(nx.DiGraph([(0, 1)])), "directed"),
        (lambda: Network.from_networkx(nx.Graph([(0, 1)]), "speed"), "missing"),
        (lambda: Analysis(nx.Graph(), [0]), "expected a Network"),
        (lambda: Analysis(TOWNS, []), "at least one source"),
        (lambda: Analysis(TOWNS, "Breda"), "list of keys"),
        (lambda: Analysis(TOWNS, ["Breda"], threads=0), "threads must be at least 1"),
        (lambda: Analysis(TOWNS, ["Breda"]).impacts([1]), "3 finite numbers"),
        (lambda: Analysis(TOWNS, ["Breda"]).nearest_mincut("Breda"), "is a source"),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_an_unknown_node_suggests_close_names():
    analysis = Analysis(TOWNS, ["Breda"])
    for ask in (analysis.connectivity, analysis.oracle.connectivity, lambda node: Analysis(TOWNS, [node])):
        with pytest.raises(UnknownNodeError, match="Amsterdam"):
            ask("amsterdm")


@pytest.mark.parametrize("question", [Analysis.failure, Analysis.degradation])
def test_a_pair_without_a_link(question):
    with pytest.raises(UnknownLinkError, match=r"no link between 'Breda' and 'Amsterdam'.*Utrecht"):
        question(Analysis(TOWNS, ["Breda"]), "Breda", "Amsterdam")


def test_unequal_parallel_links_need_a_choice():
    analysis = Analysis(TOWNS, ["Amsterdam"])
    with pytest.raises(InputError, match=r"link=0 \(capacity 1\), link=1 \(capacity 3\)"):
        analysis.failure("Amsterdam", "Utrecht")
    with pytest.raises(UnknownLinkError, match="link 2 does not join"):
        analysis.failure("Amsterdam", "Utrecht", link=2)
    assert analysis.failure("Amsterdam", "Utrecht", link=1) == {"Utrecht"}
