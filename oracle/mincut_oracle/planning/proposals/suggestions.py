"""Which links to build. The choice is greedy: each is the best one, given those before it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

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
from mincut_oracle.planning.edited_network import EditedNetwork
from mincut_oracle.planning.proposals.candidates import candidates_for
from mincut_oracle.planning.proposals.gains import best_candidates
from mincut_oracle.planning.proposals.geography import Places

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True, slots=True)
class Suggestion:
    """A new link, as ``suggest`` picks it.

    Attributes
    ----------
    a, b : its ends.
    gain : the count, or the weight, of ``nodes``.
    nodes : those that gain from it, given the picks before it.
    capacity : what the later picks took it to carry.
    cost, km : its cost and its length, or None where they are unknown.
    """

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
    """The best new links, each given those before it. It stops early when no candidate helps anyone.

    Parameters
    ----------
    analysis : the network and its sources.
    budget : the most links to pick.
    candidates : ``(a, b)`` or ``(a, b, cost)``, each built at most once. With costs, gain per cost decides.
    max_km : the longest link. Without ``candidates``, every pair that is this close is one.
        With neither, the candidates are the links to a source.
    target : count only the nodes whose connectivity is below this.
    weights : what each node counts for, as for ``rank``.
    capacity : of each new link, which matters to the picks after it. The default is the links' median.

    Returns
    -------
    A ``Suggestion`` for each pick, in the order picked.

    Raises
    ------
    UnknownNodeError : a candidate ends at no node.
    InputError : a number is bad, or ``max_km`` finds no coordinates or too many pairs.

    Warns
    -----
    InputWarning : a large network without an oracle had only its likeliest candidates tried.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("a", "b")]), ["s"])
    >>> [(link.a, link.b, sorted(link.nodes)) for link in suggest(analysis, 3, target=2)]
    [('s', 'b', ['a', 'b'])]
    """
    network = analysis.network
    budget = positive_count(budget, "the budget")
    weighted, places = Weights.of(network, weights), Places.of(network)
    new_capacity = _new_capacity(network, capacity)
    options = candidates_for(analysis, candidates, places, max_km)
    available = np.ones(len(options.xs), np.bool_)
    edited = EditedNetwork.of(analysis)
    picks: list[Suggestion] = []
    while len(picks) < budget:
        current = edited.analysis()
        levels = current.levels
        counted = levels >= 0 if target is None else below(levels, target, edited.decimals, "the target")
        tied = best_candidates(current, options, np.flatnonzero(available), weighted.units * counted)
        if not len(tied):
            break
        lengths = places.km(options.xs[tied], options.ys[tied]) if places else np.full(len(tied), np.nan)
        shortest = np.lexsort((options.ys[tied], options.xs[tied], lengths))[0]
        pick, km = tied[shortest], float(lengths[shortest])
        x, y = options.ends(pick)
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
        edited = edited.adding([(x, y, new_capacity)])
    return picks


def _new_capacity(network: Network, capacity: Quantity | None) -> Amount:
    if capacity is None:
        units = np.sort(network.units[network.units > 0])
        return network.amount(int(units[(len(units) - 1) // 2])) if len(units) else 1
    amount = exact(capacity, "the new links' capacity")
    if not amount:
        raise InputError("the new links' capacity must be above 0")
    return amount
