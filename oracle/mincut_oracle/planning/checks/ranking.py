"""Every link, or every node, by how much depends on it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.planning.amounts import Amount, Weights, WeightsLike, positive_count
from mincut_oracle.planning.links import Link, links_numbered
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# In the order of a ranked link's fields.
_MEASURES: tuple[str, ...] = ("impact", "cut_off", "losing", "lost")


@dataclass(frozen=True, slots=True)
class RankedLink:
    """A link, and the count or the weight of the nodes that depend on it.

    Attributes
    ----------
    impact : who loses when the link loses one unit.
    cut_off : who has no path once all of it fails.
    """

    link: Link
    impact: Amount
    cut_off: Amount


@dataclass(frozen=True, slots=True)
class RankedLinkOutage(RankedLink):
    """A ``RankedLink`` with the rest of what its whole failure does.

    Attributes
    ----------
    losing : who loses any connectivity.
    lost : the connectivity that they lose together, each node's times its weight.
    """

    losing: Amount
    lost: Amount


@dataclass(frozen=True, slots=True)
class RankedNode:
    """A node, and what its failure does to the others.

    Attributes
    ----------
    node : its key.
    losing, cut_off : the count or the weight of those who lose any connectivity, and all of it.
    lost : the connectivity that they lose together, each node's times its weight.
    """

    node: Any
    losing: Amount
    lost: Amount
    cut_off: Amount


@overload
def rank(
    analysis: Analysis,
    *,
    weights: WeightsLike = ...,
    by: str = ...,
    top: int | None = ...,
    of: Literal["links"] = ...,
) -> list[RankedLink]: ...
@overload
def rank(
    analysis: Analysis,
    *,
    weights: WeightsLike = ...,
    by: str = ...,
    top: int | None = ...,
    of: Literal["nodes"],
) -> list[RankedNode]: ...
def rank(
    analysis: Analysis,
    *,
    weights: WeightsLike = None,
    by: str = "impact",
    top: int | None = None,
    of: str = "links",
) -> list[RankedLink] | list[RankedNode]:
    """The links or the nodes, worst first. No answer is listed on the way.

    Parameters
    ----------
    analysis : the network and its sources.
    weights : what each node counts for: a column of ``node_data``, a mapping or Series by key, or a
        sequence in node order. A gap counts 0. Without them each node counts 1.
    by : "impact", "cut_off", "losing" or "lost". A node has no unit to lose, so its impact is ``losing``.
    top : keep only this many.
    of : "links" or "nodes".

    Returns
    -------
    A ``RankedLink`` for each link, which by "losing" or "lost" is a ``RankedLinkOutage``; or a
    ``RankedNode`` for each node, the sources too.

    Raises
    ------
    OutageLimitError : nodes, "losing" and "lost" need ``analysis.outages()``, which would take too much.
    InputError : a weight or another argument is bad.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a", 9), ("a", "b", 2), ("a", "c", 3)]), ["s"])
    >>> [(row.link.ends, row.impact, row.losing, row.lost) for row in rank(analysis, by="lost", top=2)]
    [(('s', 'a'), 1, 3, 14), (('a', 'c'), 1, 1, 3)]
    >>> rank(analysis, of="nodes", top=2)[1]
    RankedNode(node='a', losing=2, lost=5, cut_off=2)
    """
    if by not in _MEASURES:
        raise InputError(f"rank sorts by 'losing', 'lost', 'impact' or 'cut_off', not {by!r}")
    if of not in ("links", "nodes"):
        raise InputError(f"rank takes 'links' or 'nodes', not {of!r}")
    top = None if top is None else positive_count(top, "top")
    network, weighted = analysis.network, Weights.of(analysis.network, weights)
    units = None if weights is None else weighted.units

    # The measures stand in the order in which they break ties.
    if of == "nodes":
        measures = analysis.losses(analysis.outages().nodes, units)._asdict()
        by = "losing" if by == "impact" else by
    elif by in ("losing", "lost"):
        measures = analysis.losses(analysis.outages().links, units)._asdict()
        measures["impact"] = analysis.impacts(units)
    else:
        measures = {"impact": analysis.impacts(units), "cut_off": analysis.cut_off(units)}
    order = _worst_first([measures[by], *(values for name, values in measures.items() if name != by)])[:top]

    def amounts(*names: str) -> list[list[Amount]]:
        decimals = (weighted.decimals + network.decimals * (name == "lost") for name in names)
        return [
            [from_units(value, places) for value in measures[name][order].tolist()]
            for name, places in zip(names, decimals, strict=True)
        ]

    if of == "nodes":
        return list(map(RankedNode, network.keys.take(order), *amounts("losing", "lost", "cut_off")))
    kind, names = (RankedLinkOutage, _MEASURES) if "lost" in measures else (RankedLink, _MEASURES[:2])
    return [kind(*row) for row in zip(links_numbered(network, order), *amounts(*names), strict=True)]


def _worst_first(measures: list[Numbers]) -> Numbers:
    """Unlike ``np.lexsort`` this takes Python's integers too, which weighted losses can need."""
    order = np.arange(len(measures[0]))
    for values in reversed(measures):
        order = order[np.argsort(-values[order], kind="stable")]
    return order
