"""Every way to ask an analysis, compared with brute force."""

import random

import numpy as np

from mincut_oracle import Analysis
from tests.oracle.brute_force import Truth


def nodes_in(labels, spans):
    return {int(node) for start, end in spans for node in labels.order[start:end]}


def check_everything(network, sources, insertions=30, threads=None):
    analysis, truth = Analysis(network, sources, threads=threads), Truth(network, sources)
    labels, nodes = analysis.labels(), np.arange(network.node_count)
    assert analysis.levels.tolist() == truth.levels
    assert analysis.impacts().tolist() == labels.impacts.tolist() == [len(losers) for losers in truth.losers]
    for link, ((x, y, capacity), losers) in enumerate(zip(truth.links, truth.losers, strict=True)):
        assert nodes_in(labels, labels.links.row(link)) == set(analysis.link_degradation(link)) == losers
        if capacity:
            assert set(analysis.oracle.degradation(y, x)) == losers
            assert sorted(analysis._by_oracle.index.degradation(x, y)) == sorted(losers)
            assert set(nodes[analysis.in_degradation(nodes * 0 + x, nodes * 0 + y, nodes)]) == losers
    for node in range(network.node_count):
        assert analysis.dependencies(node).tolist() == [
            i for i, losers in enumerate(truth.losers) if node in losers
        ]
    rng = random.Random(0)
    for _ in range(insertions):
        x, y = rng.randrange(len(nodes)), rng.randrange(len(nodes))
        gainers = truth.gainers(x, y)
        assert sorted(analysis.insertion(x, y)) == sorted(analysis.oracle.insertion(x, y)) == sorted(gainers)
        assert set(nodes[analysis.in_insertion(nodes * 0 + x, nodes * 0 + y, nodes)]) == gainers
        parts = [
            nodes_in(labels, labels.up.row(near)) & nodes_in(labels, labels.outside.row(far))
            for near, far in ((x, y), (y, x))
        ]
        assert sorted([*parts[0], *parts[1]]) == sorted(gainers)
    return analysis, truth
