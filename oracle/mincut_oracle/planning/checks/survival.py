"""Which nodes would not survive the outage of any one link or node."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.frames.notebook import Results
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, Quantity, least_units
from mincut_oracle.planning.links import Link, Node, links_numbered
from mincut_oracle.planning.measures import Measure, is_about_demand, require_a_node_to_check
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.arrays import Flags, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@result
class Exposure:
    """A node that one outage can leave with too little connectivity.

    Attributes
    ----------
    node, connectivity : its key, and what it has while all is well.
    firm : the least that it keeps after any one outage.
    outage : the ``Link`` or ``Node`` whose failure leaves it just that; None if no outage lowers it.
    """

    node: Any
    connectivity: Amount
    firm: Amount
    outage: Link | Node | None

    @property
    def is_cut_off(self) -> bool:
        """Whether the node can be left with nothing."""
        return not self.firm


@result
class DemandExposure:
    """A node that one outage can leave short of its demand.

    Attributes
    ----------
    node, demand, served : its key, what it needs, and what it gets while all is well.
    firm : the least that it gets after any one outage.
    outage : the ``Link`` or ``Node`` whose failure leaves it just that; None if no outage lowers it.
    unserved : how much less that outage serves in all; without an outage, all that is unserved already.
    """

    node: Any
    demand: Amount
    served: float
    firm: float
    outage: Link | Node | None
    unserved: Amount

    @property
    def is_cut_off(self) -> bool:
        """Whether the node can be left with nothing."""
        return not self.firm


def survive(
    analysis: Analysis, outage: str = "link", minimum: Quantity | None = None, *, measure: Measure = None
) -> list[Any]:
    """Return the nodes that one outage can leave with too little, each with the outage to blame.

    Parameters
    ----------
    analysis : the network and its sources.
    outage : "link" for any one link; "node" for any one link or other node. A sole source never fails.
    minimum : the connectivity that must be left. Without it, any at all will do.
    measure : "connectivity" or "demand". The default is demand if there is any, and no ``minimum``.

    Returns
    -------
    An ``Exposure`` for each node that falls short, or under demand a ``DemandExposure``; worst first.

    Raises
    ------
    OutageLimitError : the answers to all outages would take too much.
    InputError : an argument is bad.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b"), ("a", "b")]), ["s"])
    >>> survive(analysis, "link"), [(row.node, row.firm, row.outage.key) for row in survive(analysis, "node")]
    ([], [('b', 0, 'a')])
    """
    network, nodes_fail = analysis.network, includes_nodes(outage)
    on_demand = is_about_demand(analysis, measure, minimum)
    require_a_node_to_check(analysis, on_demand)
    if on_demand:
        return _demand_exposures(analysis, nodes_fail)
    least = 1 if minimum is None else least_units(minimum, network.decimals, "the minimum")
    worst = analysis.outages().worst(nodes=nodes_fail)
    nodes = np.flatnonzero((worst.after >= 0) & (worst.after < least))
    nodes = nodes[np.argsort(worst.after[nodes], kind="stable")]
    before, firm = (map(network.amount, units[nodes].tolist()) for units in (analysis.levels, worst.after))
    blamed = _blamed(network, worst.link[nodes], worst.node[nodes])
    return Results(map(Exposure, network.keys.take(nodes), before, firm, blamed), Exposure)


def includes_nodes(outage: str) -> bool:
    """Return whether the kind of ``outage`` to survive includes those of nodes."""
    if outage not in ("link", "node"):
        raise InputError(f"the outage to survive is 'link' or 'node', not {outage!r}")
    return outage == "node"


def failing_nodes(analysis: Analysis, nodes_fail: bool) -> Flags:
    """Return for each node whether its outage must be survived. That of a sole source need not be."""
    fails, sources = np.full(analysis.network.node_count, nodes_fail), analysis.circuit.sources
    fails[sources] &= len(sources) > 1
    return fails


def _demand_exposures(analysis: Analysis, nodes_fail: bool) -> list[DemandExposure]:
    demands, engine, shortages = analysis.demands, analysis.demand_engine, analysis.shortages()
    worst = shortages.worst(nodes=nodes_fail)
    short = np.flatnonzero(worst.share < 1)
    short = short[np.argsort(worst.share[short], kind="stable")]
    links, nodes = worst.link[short], worst.node[short]
    totals = np.full(len(short), engine.unserved_units)
    totals[nodes >= 0] = shortages.node_unserved[nodes[nodes >= 0]]
    totals[links >= 0] = shortages.link_unserved[links[links >= 0]]
    needs = list(map(demands.amount, demands.demand[short].tolist()))
    rows = map(
        DemandExposure,
        demands.keys.take(short),
        needs,
        engine.served[short].tolist(),
        (np.array(needs, np.float64) * worst.share[short]).tolist(),
        _blamed(analysis.network, links, nodes),
        map(demands.amount, totals.tolist()),
    )
    return Results(rows, DemandExposure)


def _blamed(network: Network, links: Numbers, nodes: Numbers) -> list[Link | Node | None]:
    """Return for each i the link ``links[i]``, or if that is -1 the node ``nodes[i]``, or else None."""
    distinct = np.unique(links[links >= 0])
    by_number = dict(zip(distinct.tolist(), links_numbered(network, distinct), strict=True))
    return [
        Node(network.keys[node]) if link < 0 <= node else by_number.get(link)
        for link, node in zip(links.tolist(), nodes.tolist(), strict=True)
    ]
