"""Every link by how much depends on it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.planning.amounts import Amount, Weights, WeightsLike, positive_count
from mincut_oracle.planning.links import Link, links_numbered

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True, slots=True)
class RankedLink:
    """``impact`` counts who loses when the link loses one unit, ``cut_off`` who has no path once it fails."""

    link: Link
    impact: Amount
    cut_off: Amount


def rank(
    analysis: Analysis, *, weights: WeightsLike = None, by: str = "impact", top: int | None = None
) -> list[RankedLink]:
    """The links, worst first by "impact" or by "cut_off", and then by the other. No answer is listed.

    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), ["s"])
    >>> [(row.link.ends, row.impact, row.cut_off) for row in rank(analysis, top=2)]
    [(('a', 'b'), 1, 1), (('s', 'a'), 1, 0)]
    """
    if by not in ("impact", "cut_off"):
        raise InputError(f"links are ranked by 'impact' or 'cut_off', not {by!r}")
    weighted = Weights.of(analysis.network, weights)
    units = None if weights is None else weighted.units
    impacts, cut_off = analysis.impacts(units), analysis.cut_off(units)
    order = np.lexsort((-cut_off, -impacts) if by == "impact" else (-impacts, -cut_off))
    order = order if top is None else order[: positive_count(top, "top")]
    impact_amounts, cut_off_amounts = (map(weighted.amount, x[order].tolist()) for x in (impacts, cut_off))
    return list(map(RankedLink, links_numbered(analysis.network, order), impact_amounts, cut_off_amounts))
