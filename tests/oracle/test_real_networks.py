"""The sums of connectivities that other programs found for real networks."""

import numpy as np
import pytest

from mincut_oracle import Analysis, Network, connectivities
from tests.shared_data import links_of

SUMS = {
    "telecom-janetlense": ("14", 55),
    "telecom-cogentco": ("183", 416),
    "telecom-kdl": ("715", 1_672),
    "water-net3": ("111", 175),
    "power-ieee118": ("49", 317),
    "rail-london-tube": ("King's Cross St. Pancras", 618),
    "air-openflights": ("PEK", 52_342),
    "power-pegase9241": ("1581", 26_963),
    "internet-as22july06": ("701", 86_098),
    "power-activsg70k": ("29185", 147_778),
    "road-ny": ("140961", 657_199),
    "road-florida": ("316607", 2_094_147),
}


@pytest.mark.parametrize("name", SUMS)
def test_the_sum_and_some_failures(name):
    source, total = SUMS[name]
    network = Network.from_links(links_of(name))
    analysis = Analysis(network, [source])
    assert analysis.levels.clip(min=0).sum() == total
    assert analysis.oracle.nbytes - network.keys.nbytes <= 256 * network.node_count
    impacts = analysis.impacts()
    others = np.random.default_rng(0).choice(np.flatnonzero(impacts), min(20, 300_000 // network.node_count))
    for link in [impacts.argmax(), *others]:
        after = connectivities(network.select_links(np.arange(network.link_count) != link), [source])
        losers = np.sort(analysis.link_failure(link).numbers())
        assert np.array_equal(losers, np.flatnonzero(after < analysis.levels))
