"""The worst critical pairs of links, each with its answer."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from mincut_oracle import OutageLimitError, planning
from mincut_oracle.planning.amounts import Weights, WeightsLike
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

MOST_PAIRS = 10


class Pair(NamedTuple):
    """Two ``links``, and the units that are ``unserved`` with both out and with each ``alone``.

    The ``nodes`` that lose keep ``after``: a share of their demand, or without demands their connectivity.
    """

    links: list[int]
    unserved: int
    alone: list[int]
    nodes: Numbers
    after: Numbers


def worst_pairs(analysis: Analysis, weights: WeightsLike) -> tuple[list[Pair], str | None]:
    """Return the worst pairs, or else why there is no list. Without demands they count who is cut off."""
    if analysis.has_demand:
        weights, decimals = None, analysis.demands.decimals
    else:
        decimals = Weights.of(analysis.network, weights).decimals
    try:
        found = planning.critical_pairs(analysis, top=MOST_PAIRS, weights=weights)
    except OutageLimitError:
        return [], "finding them would pass the limit on work, which --effort raises"
    pairs = []
    for pair in found:
        links = [pair.first.number, pair.second.number]
        unserved, *alone = (int(amount * 10**decimals) for amount in (pair.unserved, *pair.alone))
        pairs.append(Pair(links, unserved, alone, *_who_loses(analysis, links)))
    return pairs, None


def _who_loses(analysis: Analysis, links: list[int]) -> tuple[Numbers, Numbers]:
    if not analysis.has_demand:
        outage = analysis.outage(links=links)
        return outage.numbers(), outage.units()
    shortage, demands = analysis.shortage(links=links), analysis.demands
    nodes = shortage.numbers()
    return nodes, shortage.amounts() / (demands.demand[nodes] / 10.0**demands.decimals)
