"""A small workload that calls every kernel with every type of argument that users bring about.

What it reaches is compiled ahead. A kernel that it misses fails a test.
"""

import numpy as np

from mincut_oracle import Analysis, Network
from mincut_oracle.flow.failures import FailureSet, FailureSets


def rehearse() -> None:
    """Ask every kind of question of a few small networks.

    Call it in a process of its own: it lowers two thresholds, to reach the code that only large networks do.
    """
    from mincut_oracle.flow import build
    from mincut_oracle.outages import witnesses

    witnesses.LARGE = build.LINKS_TO_REDUCE = 2
    # Four nodes that are all linked, parallel links, a chain, a hanging tree, and an unreached part.
    ends = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3), (1, 3)]
    ends += [(2, 4), (4, 5), (5, 3), (5, 6), (6, 7), (8, 9)]
    plain = Network.from_links(ends)
    rated = Network.from_links([(a, b, 1 + (a + b) % 3) for a, b in ends])
    one_way = Network.from_links(ends, orientation="natural")
    for analysis in (
        Analysis(plain, [0]),
        Analysis(rated, [0, 4]),
        Analysis(Network.from_links([(node, (node + 1) % 20) for node in range(20)]), [0]),
        Analysis(one_way, [0]),
        Analysis(plain, [0], node_disjoint=True),
    ):
        _ask(analysis)
        if analysis.has_oracle:
            _ask_oracle(analysis)
    _ask_demand(Analysis(rated, [0], demand=dict.fromkeys(range(10), 1)))


def _ask(analysis: Analysis) -> None:
    analysis.labels()
    analysis.impacts()
    analysis.disjoint_paths(5)
    analysis.outage(links=[0], nodes=[2])
    analysis.group_outages([[0, 1], [4, 5]])
    analysis.outages().worst(nodes=True)


def _ask_demand(analysis: Analysis) -> None:
    from mincut_oracle.demand.pairs import critical_pairs

    analysis.shortages().worst(nodes=True)
    analysis.demand_engine.starved_cuts(FailureSet.of([0]))
    analysis.demand_engine.bottleneck(9)
    critical_pairs(analysis.demand_engine, FailureSets.each_link(np.arange(4)))


def _ask_oracle(analysis: Analysis) -> None:
    analysis.oracle.degradation(0, 1)
    analysis.oracle.insertion(0, 7)
    analysis.in_degradation([0], [1], [2])
    analysis.in_insertion([0], [7], [2])
    analysis.farthest_mincut(5)
    # An analysis turns to its index for a degradation only where cuts nest deeply.
    for answer in (analysis.insertion(0, 7), analysis._by_oracle.index.degradation(0, 1)):
        _ = 7 in answer, list(answer)
