"""Why a node has the connectivity that it has, and which nodes have too little."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.residual import Cut
from mincut_oracle.planning.amounts import Amount, Quantity, below
from mincut_oracle.planning.links import Link, Node, links_numbered

if TYPE_CHECKING:
    from mincut_oracle import Analysis, FlowPath


@dataclass(frozen=True, slots=True)
class Explanation:
    """A node's connectivity. The paths show that it is reached, and either cut that it cannot be passed.

    Attributes
    ----------
    node, connectivity : the node's key, and its mincut to the sources.
    nearest_cut, farthest_cut : the mincut closest to the node, and the one closest to the sources.
        Where nodes have limits, a cut may hold a ``Node`` as well as a ``Link``.
    paths : from the node to a source. Their amounts add up to the connectivity.
    dependencies : the links of all its mincuts. It loses when any of them loses a unit.
    """

    node: Any
    connectivity: Amount
    nearest_cut: tuple[Link | Node, ...]
    farthest_cut: tuple[Link | Node, ...]
    paths: tuple[FlowPath, ...]
    dependencies: tuple[Link, ...]


@dataclass(frozen=True, slots=True)
class Shortfall:
    """A node whose connectivity is too low.

    Attributes
    ----------
    node, connectivity : its key, and its mincut to the sources.
    """

    node: Any
    connectivity: Amount
    _analysis: Analysis = field(repr=False, compare=False)

    @property
    def links(self) -> tuple[Link, ...]:
        """The links of all its mincuts, found on demand. All nodes' can be n²: see ``first_dependencies``."""
        return links_numbered(self._analysis.network, self._analysis.dependencies(self.node))


def explain(analysis: Analysis, node: Hashable) -> Explanation:
    """A node's connectivity, with its proof and the links that limit it.

    Parameters
    ----------
    analysis : the network and its sources.
    node : the key of any node but a source.

    Returns
    -------
    An ``Explanation``.

    Raises
    ------
    UnknownNodeError : the key names no node.
    InputError : the node is a source.
    """
    network = analysis.network
    number = network.keys.index(node)
    if analysis.levels[number] < 0:
        raise InputError(f"{node!r} is a source, so it depends on no link")

    dependencies, *extremes = analysis.mincuts(node)
    paths, cuts = analysis.disjoint_paths(node), [_members(analysis, cut) for cut in extremes]
    return Explanation(
        node=network.keys[number],
        connectivity=network.amount(int(analysis.levels[number])),
        nearest_cut=cuts[0],
        farthest_cut=cuts[1],
        paths=tuple(paths),
        dependencies=links_numbered(network, dependencies),
    )


def _members(analysis: Analysis, cut: Cut) -> tuple[Link | Node, ...]:
    """Return a cut's links and nodes. A link's capacity is that of the direction in which it crosses."""
    network = analysis.network
    links = zip(links_numbered(network, cut.links), cut.link_units.tolist(), strict=True)
    nodes = zip(network.keys.take(cut.nodes), cut.node_units.tolist(), strict=True)
    return (
        *(replace(link, capacity=network.amount(units)) for link, units in links),
        *(Node(key, network.amount(units)) for key, units in nodes),
    )


def check(analysis: Analysis, minimum: Quantity = 2) -> list[Shortfall]:
    """The nodes whose connectivity is too low as the network stands. ``survive`` tries outages too.

    Parameters
    ----------
    analysis : the network and its sources.
    minimum : the connectivity to insist on.

    Returns
    -------
    A ``Shortfall`` for each node below it, lowest first.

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
    network, levels = analysis.network, analysis.levels
    nodes = np.flatnonzero(below(levels, minimum, network.decimals, "the minimum"))
    nodes = nodes[np.argsort(levels[nodes], kind="stable")]
    rows = zip(network.keys.take(nodes), levels[nodes].tolist(), strict=True)
    return [Shortfall(key, network.amount(level), analysis) for key, level in rows]
