"""Which nodes have too little as the network stands."""

from __future__ import annotations

from dataclasses import InitVar, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.frames.notebook import Results
from mincut_oracle.planning.amounts import Amount, Quantity, below
from mincut_oracle.planning.links import Link, links_numbered
from mincut_oracle.planning.measures import DefaultMinimum, Measure, is_about_demand, require_a_node_to_check
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis
    from mincut_oracle.flow.demands import Demands

_TWO = DefaultMinimum(2)


@dataclass(frozen=True)
class Shortfall:
    """A node whose connectivity is too low.

    Attributes
    ----------
    node, connectivity : its key, and its mincut to the sources.
    """

    node: Any
    connectivity: Amount
    # This is no field, so it stays out of ``asdict`` and of DataFrames.
    _analysis: InitVar[Any] = None

    def __post_init__(self, _analysis: Any) -> None:
        vars(self)["_analysis"] = _analysis

    @property
    def links(self) -> tuple[Link, ...]:
        """The links of all its mincuts, found on demand. All nodes' can be n²: see ``first_dependencies``."""
        analysis: Analysis = vars(self)["_analysis"]
        return links_numbered(analysis.network, analysis.dependencies(self.node))

    @property
    def is_cut_off(self) -> bool:
        """Whether no source reaches the node."""
        return not self.connectivity

    def __getstate__(self) -> list[Any]:
        return [self.node, self.connectivity, vars(self)["_analysis"]]

    def __setstate__(self, state: list[Any]) -> None:
        vars(self).update(zip(("node", "connectivity", "_analysis"), state, strict=True))


@result
class ShortNode:
    """A node that is not served in full.

    Attributes
    ----------
    node : its key.
    demand, served : what it needs, and what it gets.
    """

    node: Any
    demand: Amount
    served: float

    @property
    def is_cut_off(self) -> bool:
        """Whether the node gets nothing."""
        return not self.served


def check(analysis: Analysis, minimum: Quantity = _TWO, *, measure: Measure = None) -> list[Any]:
    """Return the nodes that have too little with nothing out. ``survive`` tries outages too.

    Parameters
    ----------
    analysis : the network and its sources.
    minimum : the connectivity to insist on.
    measure : "connectivity" or "demand". The default is demand if there is any, and no ``minimum``.

    Returns
    -------
    A ``Shortfall`` for each node below the minimum, or a ``ShortNode`` for each that is not served in full.
    The worst come first.

    Raises
    ------
    InputError : the minimum is no number, or negative.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), ["s"])
    >>> [(row.node, [link.ends for link in row.links]) for row in check(analysis, 2)]
    [('b', [('a', 'b')])]
    """
    on_demand = is_about_demand(analysis, measure, minimum)
    require_a_node_to_check(analysis, on_demand)
    if on_demand:
        shares = analysis.demand_engine.shares
        short = np.flatnonzero(shares < 1)
        return short_nodes(analysis.demands, short, shares[short])
    network, levels = analysis.network, analysis.levels
    nodes = np.flatnonzero(below(levels, minimum, network.decimals, "the minimum"))
    nodes = nodes[np.argsort(levels[nodes], kind="stable")]
    rows = zip(network.keys.take(nodes), levels[nodes].tolist(), strict=True)
    return Results((Shortfall(key, network.amount(level), analysis) for key, level in rows), Shortfall)


def short_nodes(demands: Demands, nodes: Numbers, shares: Numbers) -> list[ShortNode]:
    """Return a row for each of the ``nodes``, given their ``shares`` of their demands, the least first."""
    order = np.lexsort((nodes, shares))
    needs = list(map(demands.amount, demands.demand[nodes[order]].tolist()))
    served = (float(need) * share for need, share in zip(needs, shares[order].tolist(), strict=True))
    return Results(map(ShortNode, demands.keys.take(nodes[order]), needs, served), ShortNode)
