"""Why a node has the connectivity that it has, and why it is not served in full."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from mincut_oracle.errors import InputError
from mincut_oracle.frames.notebook import ShownAsTable
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount
from mincut_oracle.planning.checks.failures import LinkOrEnds, read_failures
from mincut_oracle.planning.checks.shortfalls import ShortNode, short_nodes
from mincut_oracle.planning.links import Link, Node, links_numbered
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis, FlowPath


@result
class Bottleneck(ShownAsTable):
    """Why a node is short: it lies in a region that needs more than can get there.

    Attributes
    ----------
    node, demand, served : its key, what it needs, and what it gets.
    full : each ``Link`` into the region, and each ``Node`` whose limit holds flow back. All are full.
    spent : the region's own supplies, each a ``Node`` with all that it gives as its ``capacity``.
    sharing : a ``ShortNode`` for each node with a demand in the region, this one too.
    needed, available : their total demand, and the total of ``full`` and ``spent``.
    """

    node: Any
    demand: Amount
    served: float
    full: tuple[Link | Node, ...]
    spent: tuple[Node, ...]
    sharing: tuple[ShortNode, ...]
    needed: Amount
    available: Amount


@result
class Explanation(ShownAsTable):
    """A node's connectivity. The paths show that it is reached, and either cut that it cannot be passed.

    Attributes
    ----------
    node, connectivity : the node's key, and its mincut to the sources.
    nearest_cut, farthest_cut : the mincut closest to the node, and the one closest to the sources.
        Where nodes have limits, a cut may hold a ``Node`` as well as a ``Link``.
    paths : from the node to a source. Their amounts add up to the connectivity.
    dependencies : the links of all its mincuts. It loses when any of them loses a unit.
    shortage : its ``Bottleneck``, if it has a demand that is not served in full.
    """

    node: Any
    connectivity: Amount | float
    nearest_cut: tuple[Link | Node, ...]
    farthest_cut: tuple[Link | Node, ...]
    paths: tuple[FlowPath, ...]
    dependencies: tuple[Link, ...]
    shortage: Bottleneck | None = None


def explain(analysis: Analysis, node: Hashable) -> Explanation:
    """Return a node's connectivity with its proof and the links that limit it, and why it is short if it is.

    Parameters
    ----------
    analysis : the network and its sources.
    node : its key. A source can be explained only if the analysis has demands, and has no cuts.

    Returns
    -------
    An ``Explanation``.

    Raises
    ------
    UnknownNodeError : the key names no node.
    InputError : the node is a source, and there are no demands.
    """
    network = analysis.network
    number = network.keys.index(node)
    shortage = explain_shortage(analysis, node) if analysis.has_demand else None
    if number in analysis.circuit.sources:
        if not analysis.has_demand:
            raise InputError(f"{node!r} is a source, so it depends on no link")
        return Explanation(network.keys[number], math.inf, (), (), (), (), shortage)
    mincuts = analysis.mincuts(node)
    return Explanation(
        node=network.keys[number],
        connectivity=analysis.connectivity(node),
        nearest_cut=_cut(network, mincuts.nearest, network.amount),
        farthest_cut=_cut(network, mincuts.farthest, network.amount),
        paths=tuple(analysis.disjoint_paths(node)),
        dependencies=links_numbered(network, mincuts.links),
        shortage=shortage,
    )


def explain_shortage(
    analysis: Analysis,
    node: Hashable,
    *,
    failed_links: Iterable[LinkOrEnds] = (),
    failed_nodes: Iterable[Hashable] = (),
    failed_groups: Mapping[str, Any] | None = None,
    node_groups: Iterable[str] = (),
) -> Bottleneck | None:
    """Return why a node is not served in full, with nothing out or after some failures.

    Parameters
    ----------
    analysis : the network, with its demands.
    node : its key.
    failed_links, failed_nodes, failed_groups, node_groups : what is out, as for ``what_if``.

    Returns
    -------
    A ``Bottleneck``, or None if the node is served in full.

    Raises
    ------
    UnknownNodeError, UnknownLinkError : there is no such node or link.
    InputError : the analysis has no demands, or the node itself has failed.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> network = Network.from_links([("s", "a", 6), ("a", "b", 9)])
    >>> why = explain_shortage(Analysis(network, ["s"], demand={"a": 4, "b": 8}), "b")
    >>> why.served, [link.ends for link in why.full], [row.node for row in why.sharing]
    (4.0, [('s', 'a')], ['a', 'b'])
    """
    network, demands = analysis.network, analysis.demands
    number = network.keys.index(node)
    failed = read_failures(analysis, failed_links, failed_nodes, failed_groups, node_groups)
    if number in failed.nodes:
        raise InputError(f"{node!r} has failed itself, so it gets nothing")
    if (region := analysis.demand_engine.bottleneck(number, failed)) is None:
        return None
    demand = demands.amount(demands.demand.item(number))
    return Bottleneck(
        node=network.keys[number],
        demand=demand,
        served=float(demand) * region.share,
        full=_cut(network, region, demands.amount),
        spent=_nodes(network, region.supplies, region.supply_units, demands.amount),
        sharing=tuple(short_nodes(demands, region.sharing, region.sharing_shares)),
        needed=demands.amount(region.needed),
        available=demands.amount(region.available),
    )


def _cut(network: Network, cut: Any, amount: Callable[[int], Amount]) -> tuple[Link | Node, ...]:
    """Return the links and then the nodes of a cut, each with what it carries across."""
    links = links_numbered(network, cut.links, map(amount, cut.link_units.tolist()))
    return *links, *_nodes(network, cut.nodes, cut.node_units, amount)


def _nodes(
    network: Network, nodes: Numbers, units: Numbers, amount: Callable[[int], Amount]
) -> tuple[Node, ...]:
    return tuple(map(Node, network.keys.take(nodes), map(amount, units.tolist())))
