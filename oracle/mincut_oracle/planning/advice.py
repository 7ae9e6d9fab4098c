"""Which links to build. The choice is greedy: each is the best one, given those before it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.arrays import Flags, Longs, Numbers
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import (
    Amount,
    Quantity,
    Weights,
    WeightsLike,
    below,
    exact,
    positive_count,
)
from mincut_oracle.planning.candidates import Candidates, listed, to_a_source
from mincut_oracle.planning.draft import Draft
from mincut_oracle.planning.geography import Places

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# This many of the likeliest candidates are tried first; the best of them rules out most others.
_FIRST_TRIED = 4096


@dataclass(frozen=True, slots=True)
class Suggestion:
    """A new link. ``nodes`` are those that gain from it, and ``gain`` is their count or their weight."""

    a: Any
    b: Any
    gain: Amount
    nodes: tuple[Any, ...]
    capacity: Amount
    cost: Amount | None
    km: float | None


def suggest(
    analysis: Analysis,
    budget: int = 1,
    *,
    candidates: Iterable[Sequence[Any]] | None = None,
    max_km: float | None = None,
    target: Quantity | None = None,
    weights: WeightsLike = None,
    capacity: Quantity | None = None,
) -> list[Suggestion]:
    """Up to ``budget`` new links, in the order picked. It stops early when no candidate helps anyone.

    candidates: ``(a, b)`` or ``(a, b, cost)``, each built at most once. With costs, gain per cost decides.
    max_km: the longest link. Without ``candidates``, every pair that is this close is one.
        With neither, the candidates are the links to a source.
    target: count only the nodes whose connectivity is below this.
    capacity: of each new link, which matters to the picks after it. The default is the links' median.

    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("a", "b")]), ["s"])
    >>> [(link.a, link.b, sorted(link.nodes)) for link in suggest(analysis, 3, target=2)]
    [('s', 'b', ['a', 'b'])]
    """
    network = analysis.network
    budget = positive_count(budget, "the budget")
    weighted, places = Weights.of(network, weights), Places.of(network)
    new_capacity = _new_capacity(network, capacity)
    options = _options(analysis, candidates, places, max_km)
    prices = None if options.costs is None else np.array(options.costs, np.float64)
    available = np.ones(len(options.xs), np.bool_)
    draft = Draft.of(analysis)
    picks: list[Suggestion] = []
    while len(picks) < budget:
        current = draft.analysis()
        levels = current.levels
        counted = levels >= 0 if target is None else below(levels, target, draft.decimals, "the target")
        tied = _best(current, options, available, np.where(counted, weighted.units, 0), prices)
        if not len(tied):
            break
        lengths = places.km(options.xs[tied], options.ys[tied]) if places else np.full(len(tied), np.nan)
        shortest = np.lexsort((options.ys[tied], options.xs[tied], lengths))[0]
        pick, km = tied[shortest], float(lengths[shortest])
        x, y = int(options.xs[pick]), int(options.ys[pick])
        gaining = np.sort(current.insertion(x, y).numbers())
        gaining = gaining[counted[gaining]]
        picks.append(
            Suggestion(
                a=network.keys[x],
                b=network.keys[y],
                gain=weighted.total(gaining),
                nodes=tuple(network.keys.take(gaining)),
                capacity=new_capacity,
                cost=None if options.costs is None else options.costs[pick],
                km=None if math.isnan(km) else km,
            )
        )
        available[pick] = candidates is None
        draft = draft.adding([(x, y, new_capacity)])
    return picks


def _new_capacity(network: Network, capacity: Quantity | None) -> Amount:
    if capacity is None:
        units = np.sort(network.units[network.units > 0])
        return network.amount(int(units[(len(units) - 1) // 2])) if len(units) else 1
    amount = exact(capacity, "the new links' capacity")
    if not amount:
        raise InputError("the new links' capacity must be above 0")
    return amount


def _options(
    analysis: Analysis,
    candidates: Iterable[Sequence[Any]] | None,
    places: Places | None,
    max_km: float | None,
) -> Candidates:
    if max_km is not None:
        max_km = float(exact(max_km, "the longest distance"))
        if places is None:
            raise InputError("a longest distance needs the nodes' coordinates: lon and lat, or x and y")
    if candidates is not None:
        return listed(analysis.network, candidates, places, max_km)
    if places and max_km is not None:
        return Candidates(*places.pairs_within(max_km))
    return to_a_source(analysis.levels, places)


def _best(
    analysis: Analysis, options: Candidates, available: Flags, weights: Longs, prices: Numbers | None
) -> Numbers:
    """The candidates that tie for the best score, and then for the largest gain. None, if no one gains.

    Whoever gains from a link x-y would gain from a link to a source at x or at y, which bounds the score.
    """

    def score(gains: Numbers, among: Numbers) -> Numbers:
        if prices is None:
            return gains
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(gains > 0, gains / prices[among], 0)

    def gains_of(among: Numbers) -> Numbers:
        return np.asarray(analysis.gains(options.xs[among], options.ys[among], weights))

    left = np.flatnonzero(available)
    if len(left) > _FIRST_TRIED:
        nodes = np.arange(len(weights))
        from_source = analysis.gains(np.full(len(nodes), np.argmin(analysis.levels)), nodes, weights)
        bounds = score(from_source[options.xs[left]] + from_source[options.ys[left]], left)
        likeliest = left[np.argpartition(-bounds, _FIRST_TRIED)[:_FIRST_TRIED]]
        left = left[(bounds > 0) & (bounds >= score(gains_of(likeliest), likeliest).max())]
    gains = gains_of(left)
    scores = score(gains, left)
    leading = (gains > 0) & (scores == scores.max(initial=0))
    return np.asarray(left[leading & (gains == gains[leading].max(initial=0))])
