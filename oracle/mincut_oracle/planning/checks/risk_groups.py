"""Every shared-risk group, by what its failure does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle import progress
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.flow.failures import FailureSets
from mincut_oracle.frames.notebook import Results
from mincut_oracle.planning.amounts import Amount, Weights, WeightsLike
from mincut_oracle.planning.groups import Groups
from mincut_oracle.planning.links import Link, links_numbered
from mincut_oracle.planning.measures import Measure, is_about_demand
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@result
class RankedGroup:
    """A group, and what the failure of all its links and nodes does.

    Attributes
    ----------
    group : the shared value, as text.
    links, nodes : the links that have it, and the keys of the nodes.
    losing, cut_off : the count or the weight of the nodes that keep less, and of those that keep nothing.
        The group's own nodes count.
    unserved : how much less demand is served in all. None if the measure is connectivity.
    """

    group: str
    links: tuple[Link, ...]
    losing: Amount
    cut_off: Amount
    nodes: tuple[Any, ...] = ()
    unserved: Amount | None = None


def each_group(
    analysis: Analysis,
    name: str,
    *,
    weights: WeightsLike = None,
    node_groups: Iterable[str] = (),
    measure: Measure = None,
) -> list[RankedGroup]:
    """Fail each group in turn, and rank the groups.

    Parameters
    ----------
    analysis : the network and its sources.
    name : a column of ``link_data``. A link is in several groups if its value is a list, or has semicolons.
    weights : what each node counts for, as for ``rank``.
    node_groups : the columns of ``node_data`` by which nodes belong to groups too.
    measure : "connectivity" or "demand". By default it is demand if the analysis has any.

    Returns
    -------
    A ``RankedGroup`` for each group, worst first.

    Raises
    ------
    InputError : nothing has a value in that column, or a weight is bad.
    """
    network, on_demand = analysis.network, is_about_demand(analysis, measure)
    groups, weighted = Groups(network, node_groups).of(name), Weights.of(network, weights)
    sets = FailureSets.of(groups.values())
    unserved: list[Amount | None] = [None] * len(sets)
    if on_demand:
        unserved = list(map(analysis.demands.amount, analysis.demand_engine.totals(sets).tolist()))
    try:
        counts = (_count_short if on_demand else _count_losing)(analysis, sets, weighted.units)
    except OutageLimitError:
        counts = _count_one_at_a_time(analysis, sets, weighted.units, on_demand)
    ranked = [
        RankedGroup(
            group,
            links_numbered(network, failed.links),
            weighted.amount(losing),
            weighted.amount(cut_off),
            tuple(network.keys.take(failed.nodes)),
            total,
        )
        for (group, failed), (losing, cut_off), total in zip(groups.items(), counts, unserved, strict=True)
    ]
    ranked.sort(key=lambda row: (row.unserved or 0, row.losing, row.cut_off), reverse=True)
    return Results(ranked, RankedGroup)


def _count_short(analysis: Analysis, sets: FailureSets, weights: Longs) -> Iterator[tuple[int, int]]:
    """Return for each set the weight of the nodes that are served less, and of those served nothing."""
    engine = analysis.demand_engine
    counts = engine.counts(engine.table(sets, effort=analysis.effort), weights)
    return zip(counts.short.tolist(), counts.cut_off.tolist(), strict=True)


def _count_losing(analysis: Analysis, sets: FailureSets, weights: Longs) -> Iterator[tuple[int, int]]:
    """Return for each set the weight of the nodes that lose connectivity, and of those that lose all."""
    losses, own = analysis.losses(analysis.group_outages(sets), weights), np.zeros(len(sets), np.int64)
    np.add.at(own, sets.nodes.rows(), (weights * (analysis.levels != 0))[sets.nodes.items])
    return zip((losses.losing + own).tolist(), (losses.cut_off + own).tolist(), strict=True)


def _count_one_at_a_time(
    analysis: Analysis, sets: FailureSets, weights: Longs, on_demand: bool
) -> Iterator[tuple[int, int]]:
    """Yield the same counts where all the answers are too large to hold together."""
    for done, failed in enumerate(sets):
        progress.report("groups", done, len(sets))
        if on_demand:
            shortage = analysis.demand_engine.shortage(failed)
            losers: Numbers = shortage.numbers()
            kept: Numbers = shortage.amounts()
        else:
            outage = analysis.outage(failed.links.tolist(), analysis.network.keys.take(failed.nodes))
            own = failed.nodes[analysis.levels[failed.nodes] != 0]
            losers, kept = np.append(outage.numbers(), own), np.append(outage.units(), np.zeros_like(own))
        yield int(weights[losers].sum()), int(weights[losers[kept == 0]].sum())
