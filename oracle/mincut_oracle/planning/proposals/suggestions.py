"""A quick choice of links to build. It is greedy: each is the best one, given those before it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.frames.notebook import Results
from mincut_oracle.planning.amounts import Amount, Quantity, Weights, WeightsLike, below, positive_count
from mincut_oracle.planning.links import numbered, with_new_links
from mincut_oracle.planning.proposals.candidates import (
    default_capacity,
    links_to_sources,
    requested_candidates,
)
from mincut_oracle.planning.proposals.gains import best_candidates
from mincut_oracle.planning.proposals.geography import Coordinates
from mincut_oracle.planning.results import result

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@result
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
    candidates: Iterable[Any] | None = None,
    max_km: float | None = None,
    target: Quantity | None = None,
    weights: WeightsLike = None,
    capacity: Quantity | None = None,
) -> list[Suggestion]:
    """Return the best new links, each given those before it. It stops early when no candidate helps anyone.

    This is the quick way. ``reinforce`` finds the cheapest set of links that survives every outage.

    Parameters
    ----------
    analysis : the network and its sources.
    budget : the most links to pick.
    candidates : as for ``reinforce``, each built at most once. With costs, gain per cost decides.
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
    weighted, coordinates = Weights.of(network, weights), Coordinates.of(network)
    usual_capacity = default_capacity(network, capacity)
    offers = requested_candidates(network, candidates, coordinates, max_km)
    offers = links_to_sources(analysis, coordinates) if offers is None else offers
    if offers.costs and None in offers.costs:
        x, y = network.keys.take(np.array(offers.ends(offers.costs.index(None))))
        raise InputError(f"either all candidates have a cost or none has, but {x!r} - {y!r} has none")
    costs = np.array(offers.costs, np.float64) if offers.costs else None
    available = (
        np.array([own != 0 for own in offers.capacities]) if offers.capacities else np.full(len(offers), True)
    )

    # In this copy a node's key is its number, so that candidates need no looking up.
    extended = numbered(network)
    picks: list[Suggestion] = Results(kind=Suggestion)
    while len(picks) < budget:
        current = analysis.with_network(extended)
        levels = current.levels
        counted = levels >= 0 if target is None else below(levels, target, extended.decimals, "the target")
        tied = best_candidates(current, offers, np.flatnonzero(available), weighted.units * counted, costs)
        if not len(tied):
            break
        xs, ys = offers.xs[tied], offers.ys[tied]
        lengths = coordinates.km(xs, ys) if coordinates else np.full(len(tied), np.nan)
        shortest = np.lexsort((ys, xs, lengths))[0]
        pick, km = tied[shortest], float(lengths[shortest])
        x, y = offers.ends(pick)
        gaining = np.sort(current.insertion(x, y).numbers())
        gaining = gaining[counted[gaining]]
        picks.append(
            Suggestion(
                a=network.keys[x],
                b=network.keys[y],
                gain=weighted.total(gaining),
                nodes=tuple(network.keys.take(gaining)),
                capacity=offers.capacity(pick, usual_capacity),
                cost=offers.costs[pick] if offers.costs else None,
                km=None if math.isnan(km) else km,
            )
        )
        available[pick] = candidates is None
        extended = with_new_links(extended, [x], [y], [picks[-1].capacity])
    return picks
