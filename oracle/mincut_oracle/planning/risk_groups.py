"""Shared-risk groups: links that fail together because they share a value, such as a duct."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle import progress
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, Weights, WeightsLike, column
from mincut_oracle.planning.draft import Draft
from mincut_oracle.planning.links import Link, links_numbered
from mincut_oracle.workers import thread_count

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# Each thread holds a copy of the graph.
_MOST_THREADS = 8


@dataclass(frozen=True, slots=True)
class RankedGroup:
    """When all its links fail, ``losing`` counts who loses connectivity and ``cut_off`` who loses all."""

    group: str
    links: tuple[Link, ...]
    losing: Amount
    cut_off: Amount


def each_group(analysis: Analysis, name: str, *, weights: WeightsLike = None) -> list[RankedGroup]:
    """Fail each group of a column of ``link_data`` in turn, and rank them, worst first."""
    network, before = analysis.network, analysis.levels
    groups = groups_of(network, name)
    weighted = Weights.of(network, weights)
    impacts, cut_off = analysis.impacts(weighted.units), analysis.cut_off(weighted.units)
    draft = Draft.of(analysis)

    def assess(group: str, links: list[int]) -> RankedGroup:
        if len(links) == 1 and network.units[links[0]] == 1:
            # Losing its one unit is this link's failure, which the oracle knows.
            losses = weighted.amount(int(impacts[links[0]])), weighted.amount(int(cut_off[links[0]]))
        else:
            failed = np.zeros(network.link_count, np.bool_)
            failed[links] = True
            after = draft.without(failed).levels(threads=1)
            losses = weighted.total(after < before), weighted.total((after == 0) & (before > 0))
        return RankedGroup(group, links_numbered(network, links), *losses)

    ranked: list[RankedGroup] = []
    pool = ThreadPoolExecutor(min(thread_count(None), _MOST_THREADS))
    try:
        for row in pool.map(assess, groups, groups.values()):
            ranked.append(row)
            progress.report("groups", len(ranked), len(groups))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return sorted(ranked, key=lambda row: (row.losing, row.cut_off), reverse=True)


def groups_of(network: Network, name: str) -> dict[str, list[int]]:
    """The numbers of each group's links. A link is in several if its value is a list, or has semicolons."""
    groups: dict[str, list[int]] = {}
    for link, value in enumerate(column(network.link_data, name, "link")):
        for group in group_names(value):
            groups.setdefault(group, []).append(link)
    return groups


def group_names(value: Any) -> list[str]:
    """
    >>> group_names("north; east"), group_names([7, 7]), group_names(None)
    (['north', 'east'], ['7'], [])
    """
    if isinstance(value, str):
        value = value.split(";")
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    # NaN is how tables of floats write a gap, and it alone differs from itself.
    names = (str(item).strip() for item in items if item is not None and item == item)
    return list(dict.fromkeys(filter(None, names)))
