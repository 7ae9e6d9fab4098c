"""Every link, or every node, by how much depends on it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError, OutageLimitError
from mincut_oracle.flow.failures import FailureSets
from mincut_oracle.frames.notebook import Results
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.planning.amounts import Amount, Weights, WeightsLike, positive_count
from mincut_oracle.planning.links import Link, links_numbered
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# In the order of a ranked link's fields.
_FIGURES: tuple[str, ...] = ("impact", "cut_off", "losing", "lost")


@result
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

    @property
    def id(self) -> Any:
        """The link's own id, or None."""
        return self.link.id


@result
class RankedLinkOutage(RankedLink):
    """A ``RankedLink`` with the rest of what its whole failure does.

    Attributes
    ----------
    losing : who loses any connectivity.
    lost : the connectivity that they lose together, each node's times its weight.
    """

    losing: Amount
    lost: Amount


@result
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


@result
class RankedLinkShortage:
    """A link, and the demand that its failure leaves unserved.

    Attributes
    ----------
    unserved : how much less is served in all.
    short, cut_off : the count or the weight of the nodes that are served less, and of those served nothing.
        Both are None where the outages touch too many nodes to count.
    """

    link: Link
    unserved: Amount
    short: Amount | None
    cut_off: Amount | None

    @property
    def id(self) -> Any:
        """The link's own id, or None."""
        return self.link.id


@result
class RankedNodeShortage:
    """A node, and the demand that its failure leaves unserved, its own included.

    Attributes
    ----------
    node : its key.
    unserved, short, cut_off : as for a ``RankedLinkShortage``.
    """

    node: Any
    unserved: Amount
    short: Amount | None
    cut_off: Amount | None


def rank(
    analysis: Analysis,
    *,
    weights: WeightsLike = None,
    by: str = "impact",
    top: int | None = None,
    of: str = "links",
) -> list[Any]:
    """Return the links or the nodes, those whose failure is worst first.

    Parameters
    ----------
    analysis : the network and its sources.
    weights : what each node counts for: a column of ``node_data``, a mapping or Series by key, or a
        sequence in node order. A gap counts 0. Without them each node counts 1.
    by : "impact", "cut_off" (or "cut-off"), "losing", "lost", or with demands "unserved". A node has no
        unit to lose, so its impact is ``losing``.
    top : keep only this many.
    of : "links" or "nodes".

    Returns
    -------
    A ``RankedLink`` for each link, which by "losing" or "lost" is a ``RankedLinkOutage``; or a
    ``RankedNode`` for each node, the sources too. By "unserved" they are a ``RankedLinkShortage`` or a
    ``RankedNodeShortage``, for which no connectivity is computed.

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
    by = "cut_off" if by == "cut-off" else by
    if by not in (*_FIGURES, "unserved"):
        raise InputError(f"rank sorts by 'unserved', 'losing', 'lost', 'impact' or 'cut_off', not {by!r}")
    if of not in ("links", "nodes"):
        raise InputError(f"rank takes 'links' or 'nodes', not {of!r}")
    top = None if top is None else positive_count(top, "top")
    network, weighted = analysis.network, Weights.of(analysis.network, weights)
    if by == "unserved":
        return _by_unserved(analysis, of, weighted, top)
    units = None if weights is None else weighted.units

    # The figures stand in the order in which they break ties.
    if of == "nodes":
        figures = analysis.losses(analysis.outages().nodes, units)._asdict()
        by = "losing" if by == "impact" else by
    elif by in ("losing", "lost"):
        figures = analysis.losses(analysis.outages().links, units)._asdict()
        figures["impact"] = analysis.impacts(units)
    else:
        figures = {"impact": analysis.impacts(units), "cut_off": analysis.cut_off(units)}
    order = _worst_first([figures[by], *(values for name, values in figures.items() if name != by)])[:top]

    def amounts(*names: str) -> list[list[Amount]]:
        decimals = (weighted.decimals + network.decimals * (name == "lost") for name in names)
        return [
            [from_units(value, places) for value in figures[name][order].tolist()]
            for name, places in zip(names, decimals, strict=True)
        ]

    if of == "nodes":
        rows = map(RankedNode, network.keys.take(order), *amounts("losing", "lost", "cut_off"))
        return Results(rows, RankedNode)
    kind, names = (RankedLinkOutage, _FIGURES) if "lost" in figures else (RankedLink, _FIGURES[:2])
    return Results(
        (kind(*row) for row in zip(links_numbered(network, order), *amounts(*names), strict=True)), kind
    )


def _by_unserved(analysis: Analysis, of: str, weighted: Weights, top: int | None) -> list[Any]:
    network, shortages = analysis.network, analysis.shortages()
    unserved = shortages.link_unserved if of == "links" else shortages.node_unserved
    order = _worst_first([unserved])[:top]
    columns: list[Any] = [map(analysis.demands.amount, unserved[order].tolist())]
    try:
        outages = FailureSets.each_link(order) if of == "links" else FailureSets.each_node(order)
        # Where all are short, the counts of a long ranking would take a hundred times as long as its totals.
        effort = analysis.effort / (256 if len(order) > 1000 and analysis.unserved else 1)
        table = analysis.demand_engine.table(outages, effort=effort, totals=unserved[order])
    except OutageLimitError:
        columns += [[None] * len(order)] * 2
    else:
        counts = analysis.demand_engine.counts(table, weighted.units)
        columns += [map(weighted.amount, column.tolist()) for column in (counts.short, counts.cut_off)]
    if of == "links":
        return Results(map(RankedLinkShortage, links_numbered(network, order), *columns), RankedLinkShortage)
    return Results(map(RankedNodeShortage, network.keys.take(order), *columns), RankedNodeShortage)


def _worst_first(figures: list[Numbers]) -> Numbers:
    """Return the order by falling first figure, with ties broken by the others in turn.

    Unlike ``np.lexsort`` this takes Python's integers too, which weighted losses can need.
    """
    order = np.arange(len(figures[0]))
    for values in reversed(figures):
        order = order[np.argsort(-values[order], kind="stable")]
    return order
