"""What candidate links would gain, with as few of them tried as can be."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import numpy as np

from mincut_oracle import progress
from mincut_oracle.errors import InputWarning
from mincut_oracle.planning.proposals.candidates import Candidates
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# This many of the likeliest candidates are tried first; the best of them rules out most others.
_FIRST_TRIED = 4096
# Without an oracle a try is a pass over the whole network. A pick gets as many as read this many elements.
_ELEMENTS_READ = 10_000_000
_LEAST_TRIES = 32
# A try looks at this many candidates in the time that it takes for one element.
_CANDIDATES_AN_ELEMENT = 32


def best_candidates(analysis: Analysis, candidates: Candidates, among: Numbers, weights: Longs) -> Numbers:
    """Those that tie for the best score, and then for the largest gain. There are none if no one gains."""
    try_them = _by_oracle if analysis.has_oracle else _by_sweeps
    tried, gains = try_them(analysis, candidates, among, weights)
    scores = candidates.scores(tried, gains)
    leading = (gains > 0) & (scores == scores.max(initial=0))
    return np.asarray(tried[leading & (gains == gains[leading].max(initial=0))])


def _by_oracle(
    analysis: Analysis, candidates: Candidates, among: Numbers, weights: Longs
) -> tuple[Numbers, Numbers]:
    """Whoever gains from a link x-y would gain from a link to a source at x or at y, which bounds a score."""

    def gains_of(some: Numbers) -> Numbers:
        return np.asarray(analysis.gains(candidates.xs[some], candidates.ys[some], weights))

    if len(among) > _FIRST_TRIED:
        nodes = np.arange(len(weights))
        from_source = analysis.gains(np.full(len(nodes), np.argmin(analysis.levels)), nodes, weights)
        bounds = candidates.scores(
            among, from_source[candidates.xs[among]] + from_source[candidates.ys[among]]
        )
        likeliest = among[np.argpartition(-bounds, _FIRST_TRIED)[:_FIRST_TRIED]]
        among = among[(bounds > 0) & (bounds >= candidates.scores(likeliest, gains_of(likeliest)).max())]
    return among, gains_of(among)


def _by_sweeps(
    analysis: Analysis, candidates: Candidates, among: Numbers, weights: Longs
) -> tuple[Numbers, Numbers]:
    """A sweep tells all about one candidate, and a flow all about one node. So few of either are enough.

    Where both are many, a sample of the nodes says which candidates get a sweep.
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
        among = among[np.argsort(-candidates.scores(among, estimates), kind="stable")[:tries]]
        message = (
            "with one-way links or limits on nodes only the likeliest candidates are tried, so a better link "
            "may exist; to try them all, list fewer, or count fewer nodes with a target"
        )
        warnings.warn(message, InputWarning, stacklevel=4)
    gains = np.zeros(len(among), np.int64)
    for done, candidate in enumerate(among):
        progress.report("trying candidates", done, len(among))
        gains[done] = weights[analysis.insertion(*candidates.ends(candidate)).numbers()].sum()
    return among, gains


def _gains_of_nodes(analysis: Analysis, xs: Numbers, ys: Numbers, nodes: Numbers, weights: Longs) -> Longs:
    gains = np.zeros(len(xs), np.int64)
    for done, (node, weight) in enumerate(zip(nodes.tolist(), weights.tolist(), strict=True)):
        progress.report("trying nodes", done, len(nodes))
        gains[analysis.gains_from(node, xs, ys)] += weight
    return gains
