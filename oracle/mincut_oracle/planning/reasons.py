"""Why a node has the connectivity that it has, and which nodes have too little."""

from __future__ import annotations

from collections.abc import Hashable, Set
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.planning.amounts import Amount, Quantity, below
from mincut_oracle.planning.links import Link, links_numbered

if TYPE_CHECKING:
    from mincut_oracle import Analysis, FlowPath


@dataclass(frozen=True, slots=True)
class Explanation:
    """The paths show that the connectivity is reached, and either cut that it cannot be passed.

    ``nearest_cut`` is the mincut closest to the node, and ``farthest_cut`` the one closest to the sources.
    ``dependencies`` are the links of all its mincuts: it loses when any of them loses a unit.
    """

    node: Any
    connectivity: Amount
    nearest_cut: tuple[Link, ...]
    farthest_cut: tuple[Link, ...]
    paths: tuple[FlowPath, ...]
    dependencies: tuple[Link, ...]


@dataclass(frozen=True, slots=True)
class Shortfall:
    node: Any
    connectivity: Amount
    _analysis: Analysis = field(repr=False, compare=False)

    @property
    def links(self) -> tuple[Link, ...]:
        """The links to blame, which are those of all its mincuts. Found on demand: all nodes' can be n²."""
        return links_numbered(self._analysis.network, self._analysis.dependencies(self.node))


def explain(analysis: Analysis, node: Hashable) -> Explanation:
    """A node's connectivity, with its proof and the links that limit it."""
    network = analysis.network
    number = network.keys.index(node)
    if analysis.levels[number] < 0:
        raise InputError(f"{node!r} is a source, so it depends on no link")

    def cut(side: Set[Any]) -> tuple[Link, ...]:
        return tuple(link for link in links_numbered(network, analysis.cut_links(side)) if link.capacity)

    return Explanation(
        node=network.keys[number],
        connectivity=network.amount(int(analysis.levels[number])),
        nearest_cut=cut(analysis.nearest_mincut(node)),
        farthest_cut=cut(analysis.farthest_mincut(node)),
        paths=tuple(analysis.disjoint_paths(node)),
        dependencies=links_numbered(network, analysis.dependencies(node)),
    )


def check(analysis: Analysis, minimum: Quantity = 2) -> list[Shortfall]:
    """The nodes whose connectivity is below the minimum, lowest first.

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
