"""The headline figures and the histogram. Both count nodes and links, whatever their weights."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_connector.report.columns import Columns
from mincut_oracle.runtime.arrays import Longs

if TYPE_CHECKING:
    from mincut_oracle import Analysis

_MOST_BARS = 10
# No path, one, two and three mean very different things to a planner, so they never share a bar.
_HIGHEST_ALONE = 3
# Past this ratio of the highest connectivity to the lowest, even ranges would put most nodes in one bar.
_WIDE_RATIO = 8


def headline(analysis: Analysis, of_links: Columns, of_nodes: Columns) -> dict[str, Any]:
    """Return the counts that head the page, leaving out those whose columns are missing."""
    levels = analysis.levels
    ordered = np.sort(levels[levels >= 0])
    counted: Columns = {"noPath": levels == 0}
    if "onePath" in of_nodes:
        counted |= {"onePath": of_nodes["onePath"], "bridges": of_links["bridge"]}
        counted["redundant"] = (levels > 0) & (of_nodes["onePath"] == 0)
    if analysis.has_demand:
        counted |= {"short": of_nodes["share"] < 1, "shedding": of_links["unserved"]}
    return {
        "nodes": analysis.network.node_count,
        "links": analysis.network.link_count,
        "sources": len(analysis.sources),
        "median": str(ordered[(len(ordered) - 1) // 2]) if len(ordered) else None,
        **{name: int(np.count_nonzero(flags)) for name, flags in counted.items()},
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
