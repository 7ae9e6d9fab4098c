"""Two failures at once: the pairs that do more harm together than alone, and the check against any two."""

from __future__ import annotations

from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError, OutageLimitError
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.frames.notebook import Results
from mincut_oracle.planning.amounts import Amount, Weights, WeightsLike, positive_count
from mincut_oracle.planning.checks.survival import failing_nodes, includes_nodes
from mincut_oracle.planning.links import Link, Node, elements_of, links_numbered
from mincut_oracle.planning.measures import Measure, is_about_demand, require_a_node_to_check
from mincut_oracle.planning.results import result

if TYPE_CHECKING:
    from mincut_oracle import Analysis
    from mincut_oracle.demand.engine import DemandEngine


@result
class CriticalPair:
    """Two failures that leave more unserved together than they do alone, added up.

    Attributes
    ----------
    first, second : two ``Link``s, or the keys of two nodes.
    unserved : how much less demand is served with both out. Without demands, who is then cut off.
    alone : that figure for the first alone, and for the second.
    """

    first: Any
    second: Any
    unserved: Amount
    alone: tuple[Amount, Amount]


@result
class Breach:
    """At most two failures that leave a working node short, or without demands cut it off.

    Attributes
    ----------
    failed : each a ``Link`` or a ``Node``. It is empty for what is unserved with nothing out.
    unserved : how much less the working nodes are then served. Without demands, how many are cut off.
    """

    failed: tuple[Link | Node, ...]
    unserved: Amount


def critical_pairs(
    analysis: Analysis,
    of: str = "links",
    top: int | None = None,
    *,
    weights: WeightsLike = None,
    measure: Measure = None,
    executor: Executor | None = None,
    effort: float = 1,
) -> list[CriticalPair]:
    """Return every pair of links, or of nodes, that does more harm together than the two do alone.

    Parameters
    ----------
    analysis : the network and its sources. Without demands, the harm is the number of nodes cut off.
    of : "links" or "nodes". A failed node's own demand counts.
    top : keep only this many, which also bounds the memory.
    weights : without demands, what each node counts for, as for ``rank``.
    measure : "connectivity" counts who is cut off even where there are demands.
    executor, effort : where to run, and what to multiply the limits by, as for ``Analysis.outages``.

    Returns
    -------
    A ``CriticalPair`` for each, worst first.

    Raises
    ------
    OutageLimitError : there are too many to list without ``top``, or too many to try.
    InputError : an argument is bad.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> ring = Analysis(Network.from_links([("s", "a"), ("a", "b"), ("b", "s")]), ["s"])
    >>> [(pair.first.ends, pair.second.ends, pair.unserved) for pair in critical_pairs(ring, top=1)]
    [(('s', 'a'), ('b', 's'), 2)]
    """
    from mincut_oracle.demand import pairs

    if of not in ("links", "nodes"):
        raise InputError(f"critical pairs are of 'links' or of 'nodes', not {of!r}")
    top = None if top is None else positive_count(top, "top")
    network, on_demand = analysis.network, is_about_demand(analysis, measure)
    if on_demand and weights is not None:
        raise InputError("with demands, pairs are ranked by unserved demand, so weights do not apply")
    engine = analysis.demand_engine if on_demand else _reachability(analysis, Weights.of(network, weights))
    if of == "links":
        singles = FailureSets.each_link(np.arange(network.link_count))
    else:
        singles = FailureSets.each_node(np.arange(network.node_count))
    effort *= analysis.effort
    found = pairs.critical_pairs(engine, singles, top=top, executor=executor, effort=effort)

    # An element can be in very many pairs, which share one object for it.
    listed = np.union1d(found.first, found.second)
    elements = links_numbered(network, listed) if of == "links" else network.keys.take(listed)
    named = dict(zip(listed.tolist(), elements, strict=True))
    amount = engine.demands.amount
    alone = dict(zip(listed.tolist(), map(amount, found.alone[listed].tolist()), strict=True))
    rows = zip(found.first.tolist(), found.second.tolist(), found.unserved.tolist(), strict=True)
    critical = (CriticalPair(named[x], named[y], amount(units), (alone[x], alone[y])) for x, y, units in rows)
    return Results(critical, CriticalPair)


def survive_pairs(
    analysis: Analysis,
    outage: str = "link",
    *,
    top: int = 100,
    measure: Measure = None,
    executor: Executor | None = None,
) -> list[Breach]:
    """Return failures, at most two at a time, that leave demand unserved or, without demands, anyone cut off.

    The network survives any two failures if the list is empty. A failed node's own demand does not count.

    Parameters
    ----------
    analysis : the network and its sources.
    outage : "link" for any two links; "node" for any two links or nodes. A sole source never fails.
    top : the most to list of single failures, and of pairs.
    measure : "connectivity" or "demand". By default it is demand if the analysis has any.
    executor : where to run, as for ``Analysis.outages``.

    Returns
    -------
    A ``Breach`` for each: those of the fewest failures first, and among them the worst. A pair is listed only
    if it does more harm than its two failures alone. On a large network the pairs need not be the worst.

    Raises
    ------
    OutageLimitError : no single failure does harm, and there are too many pairs to try.
    InputError : an argument is bad.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "a")]), ["s"])
    >>> [([link.number for link in row.failed], row.unserved) for row in survive_pairs(analysis)]
    [([0, 1], 1)]
    """
    network, top = analysis.network, positive_count(top, "top")
    nodes = np.flatnonzero(failing_nodes(analysis, includes_nodes(outage)))
    on_demand = is_about_demand(analysis, measure)
    require_a_node_to_check(analysis, on_demand)
    engine = analysis.demand_engine if on_demand else _reachability(analysis, Weights.of(network, None))
    singles = FailureSets.each_link(np.arange(network.link_count)) + FailureSets.each_node(nodes)
    own = np.append(np.zeros(network.link_count, np.int64), engine.demands.demand[nodes])

    harm = engine.totals(singles, executor) - own
    worst = np.argsort(-harm, kind="stable")[:top]
    breaches = [(FailureSet.of(), engine.unserved_units)]
    breaches += [(singles[row], harm.item(row)) for row in worst.tolist()]
    has_failed = any(units > 0 for _, units in breaches)
    found = _worst_pairs(engine, singles, top, executor, analysis.effort, has_failed)
    of_pairs = [
        (FailureSet.union([singles[x], singles[y]]), units - int(own[x] + own[y])) for x, y, units in found
    ]
    breaches += sorted(of_pairs, key=lambda breach: -breach[1])
    harmful = ((failed, engine.demands.amount(units)) for failed, units in breaches if units > 0)
    return Results((Breach(elements_of(network, failed), amount) for failed, amount in harmful), Breach)


def _worst_pairs(
    engine: DemandEngine,
    singles: FailureSets,
    top: int,
    executor: Executor | None,
    effort: float,
    has_failed: bool,
) -> list[tuple[int, int, int]]:
    """Return the ``top`` critical pairs with their units. Past the limit on work, return any that are found.

    If the check ``has_failed`` already, its verdict stands without any.
    """
    from mincut_oracle.demand.pairs import critical_pairs

    # The worst pairs are only worth a short search, since any pair decides the check.
    for stop_early, allowed in ((False, effort / 64), (True, effort)):
        try:
            found = critical_pairs(
                engine, singles, top=top, executor=executor, effort=allowed, stop_early=stop_early
            )
        except OutageLimitError:
            if stop_early and not has_failed:
                raise
        else:
            return list(
                zip(found.first.tolist(), found.second.tolist(), found.unserved.tolist(), strict=True)
            )
    return []


def _reachability(analysis: Analysis, weights: Weights) -> DemandEngine:
    """Return an engine in which each node needs its weight, and gets it while a source reaches it."""
    from mincut_oracle.demand.engine import DemandEngine
    from mincut_oracle.demand.pairs import reachability_demands

    demands = reachability_demands(analysis.circuit, analysis.network.keys, weights.units, weights.decimals)
    return DemandEngine(demands, analysis.threads)
