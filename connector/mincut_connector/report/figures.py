"""The headline figures and the histogram. Both count nodes and links, whatever their weights."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle import connectivities
from mincut_oracle.runtime.arrays import Longs

if TYPE_CHECKING:
    from mincut_oracle import Analysis, Outages

_MOST_BARS = 10
# No path, one, two and three mean very different things to a planner, so they never share a bar.
_HIGHEST_ALONE = 3
# Past this ratio of the highest connectivity to the lowest, even ranges would put most nodes in one bar.
_WIDE_RATIO = 8


def headline(analysis: Analysis, outages: Outages | None) -> dict[str, Any]:
    """Return the counts that head the page."""
    levels = analysis.levels
    ordered = np.sort(levels[levels >= 0])
    return {
        "nodes": analysis.network.node_count,
        "links": analysis.network.link_count,
        "sources": len(analysis.sources),
        "noPath": int(np.count_nonzero(levels == 0)),
        "median": str(ordered[(len(ordered) - 1) // 2]) if len(ordered) else None,
        **_redundancy(analysis, outages),
    }


def _redundancy(analysis: Analysis, outages: Outages | None) -> dict[str, int]:
    """Count the nodes that survive any one link and the links that cut someone off, where that is known."""
    network, levels = analysis.network, analysis.levels
    if outages:
        survives, cut_off = outages.worst().after > 0, analysis.losses(outages.links).cut_off
    elif analysis.has_oracle:
        paths = levels
        if (network.units > 1).any():
            paths = connectivities(network.with_units(np.sign(network.units)), analysis.sources)
        survives, cut_off = paths > 1, analysis.cut_off()
    else:
        return {}
    return {
        "redundant": int(np.count_nonzero(survives)),
        "onePath": int(np.count_nonzero((levels > 0) & ~survives)),
        "bridges": int(np.count_nonzero(cut_off)),
    }


def histogram(levels: Longs) -> list[dict[str, Any]]:
    """Return a bar for each connectivity, or for each range of them where there are many."""
    values, counts = np.unique(levels[levels >= 0], return_counts=True)
    alone = int(np.count_nonzero(values <= _HIGHEST_ALONE))
    bars = np.r_[np.arange(alone), alone + _bar_numbers(values[alone:], _MOST_BARS - alone)]
    return [
        {"low": str(values[held][0]), "high": str(values[held][-1]), "nodes": int(counts[held].sum())}
        for held in (bars == bar for bar in np.unique(bars))
    ]


def _bar_numbers(values: Longs, most: int) -> Longs:
    if len(values) <= most:
        return np.arange(len(values))
    # Subtract as integers, since floats cannot tell large neighbouring values apart.
    above = values - values[0]
    along = np.log1p(above / values[0]) if values[-1] / values[0] > _WIDE_RATIO else above
    return np.asarray(np.minimum(along / along[-1] * most, most - 1), np.int64)
