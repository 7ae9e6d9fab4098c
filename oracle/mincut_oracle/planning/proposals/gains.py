"""Finding the candidate link that helps most, while trying as few candidates as possible."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from mincut_oracle import progress
from mincut_oracle.inputs.rules import warn
from mincut_oracle.planning.proposals.candidates import Candidates
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# This many of the likeliest candidates are tried first; the best of them rules out most others.
_FIRST_TRIED = 4096
# Without an oracle, each try is a pass over the whole network. One pick may read this many nodes and links.
_ELEMENTS_READ = 10_000_000
_LEAST_TRIES = 32
# A try looks at this many candidates in the time that it takes for one node or link.
_CANDIDATES_AN_ELEMENT = 32


def best_candidates(
    analysis: Analysis, candidates: Candidates, among: Numbers, weights: Longs, costs: Numbers | None
) -> Numbers:
    """Return the candidates that tie for the best score, and then for the largest gain; none if nobody gains.

    A candidate's gain is the total of the ``weights`` of the nodes that it helps. Its score is that gain, or
    with ``costs`` its gain per cost.
    """
    try_them = _try_by_oracle if analysis.has_oracle else _try_by_flows
    tried, gains = try_them(analysis, candidates, among, weights, costs)
    scores = _scores(gains, costs, tried)
    leading = (gains > 0) & (scores == scores.max(initial=0))
    return np.asarray(tried[leading & (gains == gains[leading].max(initial=0))])


def _scores(gains: Numbers, costs: Numbers | None, candidates: Numbers) -> Numbers:
    if costs is None:
        return gains
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(gains > 0, gains / costs[candidates], 0)


def _try_by_oracle(
    analysis: Analysis, candidates: Candidates, among: Numbers, weights: Longs, costs: Numbers | None
) -> tuple[Numbers, Numbers]:
    """Return the candidates that could be the best, and their gains.

    Whoever gains from a link x-y would gain from a link between a source and x or y, which bounds its score.
    """

    def gains_of(some: Numbers) -> Numbers:
        return np.asarray(analysis.gains(candidates.xs[some], candidates.ys[some], weights))

    if len(among) > _FIRST_TRIED:
        nodes = np.arange(len(weights))
        from_source = analysis.gains(np.full(len(nodes), analysis.circuit.sources[0]), nodes, weights)
        bounds = _scores(from_source[candidates.xs[among]] + from_source[candidates.ys[among]], costs, among)
        likeliest = among[np.argpartition(-bounds, _FIRST_TRIED)[:_FIRST_TRIED]]
        among = among[(bounds > 0) & (bounds >= _scores(gains_of(likeliest), costs, likeliest).max())]
    return among, gains_of(among)


def _try_by_flows(
    analysis: Analysis, candidates: Candidates, among: Numbers, weights: Longs, costs: Numbers | None
) -> tuple[Numbers, Numbers]:
    """Return the candidates that were tried, and their gains.

    Computing all connectivities again tells who gains from one candidate, and one node's flow tells which
    candidates help it. Where candidates and nodes are both many, a sample of the nodes picks the candidates.
    """
    network, counted = analysis.network, np.flatnonzero(weights)
    elements = network.node_count + network.link_count + len(among) // _CANDIDATES_AN_ELEMENT
    tries = max(_LEAST_TRIES, _ELEMENTS_READ // elements)
    xs, ys = candidates.xs[among], candidates.ys[among]
    if len(counted) <= min(tries, len(among)):
        return among, _gains_of_nodes(analysis, xs, ys, counted, weights[counted])
    if len(among) > tries:
        sample = np.random.default_rng(0).choice(len(weights), tries, p=weights / weights.sum())
        estimates = _gains_of_nodes(analysis, xs, ys, *np.unique(sample, return_counts=True))
        among = among[np.argsort(-_scores(estimates, costs, among), kind="stable")[:tries]]
        warn(
            "with one-way links or limits on nodes only the likeliest candidates are tried, so a better link "
            "may exist; to try them all, list fewer, or count fewer nodes with a target"
        )
    gains = np.zeros(len(among), np.int64)
    for done, candidate in enumerate(among):
        progress.report("trying candidates", done, len(among))
        gains[done] = weights[analysis.insertion(*candidates.ends(candidate)).numbers()].sum()
    return among, gains


def _gains_of_nodes(analysis: Analysis, xs: Numbers, ys: Numbers, nodes: Numbers, weights: Longs) -> Longs:
    """Return for each link from ``xs`` to ``ys`` the ``weights`` of those ``nodes`` that gain from it."""
    gains = np.zeros(len(xs), np.int64)
    for done, (node, weight) in enumerate(zip(nodes.tolist(), weights.tolist(), strict=True)):
        progress.report("trying nodes", done, len(nodes))
        gains[analysis.gains_from(node, xs, ys)] += weight
    return gains
