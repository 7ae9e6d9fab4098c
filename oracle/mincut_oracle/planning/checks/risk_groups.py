"""Every shared-risk group, by what its failure does."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from mincut_oracle import progress
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.planning.amounts import Amount, Weights, WeightsLike
from mincut_oracle.planning.groups import groups_of
from mincut_oracle.planning.links import Link, links_numbered

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True, slots=True)
class RankedGroup:
    """A group, and what the failure of all its links does.

    Attributes
    ----------
    group, links : the shared value as text, and the links that have it.
    losing, cut_off : the count or the weight of the nodes that lose any connectivity, and all of it.
    """

    group: str
    links: tuple[Link, ...]
    losing: Amount
    cut_off: Amount


def each_group(analysis: Analysis, name: str, *, weights: WeightsLike = None) -> list[RankedGroup]:
    """Fail each group of links in turn, and rank the groups.

    Parameters
    ----------
    analysis : the network and its sources.
    name : a column of ``link_data``. A link is in several groups if its value is a list, or has semicolons.
    weights : what each node counts for, as for ``rank``.

    Returns
    -------
    A ``RankedGroup`` for each group, worst first.

    Raises
    ------
    InputError : no link has a value in that column, or a weight is bad.
    """
    network = analysis.network
    groups, weighted = groups_of(network, name), Weights.of(network, weights)
    losses = _group_losses(analysis, list(groups.values()), weighted)
    ranked = [
        RankedGroup(group, links_numbered(network, links), *amounts)
        for (group, links), amounts in zip(groups.items(), losses, strict=True)
    ]
    return sorted(ranked, key=lambda row: (row.losing, row.cut_off), reverse=True)


def _group_losses(
    analysis: Analysis, groups: list[list[int]], weighted: Weights
) -> Iterator[tuple[Amount, Amount]]:
    try:
        losses = analysis.losses(analysis.group_outages(groups), weighted.units)
    except OutageLimitError:
        # Only totals are wanted, so answers that are too many to hold together can come one at a time.
        for done, links in enumerate(groups):
            progress.report("groups", done, len(groups))
            outage = analysis.outage(links=links)
            yield weighted.total(outage.numbers()), weighted.total(outage.numbers()[outage.units() == 0])
    else:
        for losing, cut_off in zip(losses.losing.tolist(), losses.cut_off.tolist(), strict=True):
            yield weighted.amount(losing), weighted.amount(cut_off)
