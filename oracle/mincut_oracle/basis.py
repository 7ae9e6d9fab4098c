"""What every question to an ``Analysis`` starts from: the network, its levels and ranks, and its links."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError, UnknownLinkError
from mincut_oracle.flow.connectivity import source_numbers
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.node_limits import NodeCapacity, with_limits
from mincut_oracle.inputs.capacities import TOTAL_LIMIT
from mincut_oracle.inputs.link_lookup import LinkLookup, are_alike, running_from
from mincut_oracle.inputs.nodes import by_node
from mincut_oracle.network import Network
from mincut_oracle.node_set import Ranking, amount_of
from mincut_oracle.oracle import Oracle
from mincut_oracle.runtime.arrays import Longs, Numbers, frozen

if TYPE_CHECKING:
    from mincut_oracle.outages.engine import Engine


class Basis:
    """The part of ``Analysis`` that is built at once."""

    # Without limits on nodes this default stays, also in a pickle that lacks it.
    _node_limits: Longs | None = None

    def __init__(
        self,
        network: Network,
        sources: Iterable[Hashable],
        *,
        threads: int | None = None,
        node_disjoint: bool = False,
        node_capacity: NodeCapacity = None,
    ) -> None:
        self._source_numbers, self._threads = source_numbers(network, sources), threads
        network, self._node_limits = with_limits(network, self._source_numbers, node_disjoint, node_capacity)
        from mincut_oracle.flow.build import build_tables, node_levels

        self.network = network
        self.sources = tuple(network.keys.take(self._source_numbers))
        if self.has_oracle:
            self.oracle = Oracle(build_tables(self.circuit, threads), network.keys, network.decimals)
        else:
            self.levels = frozen(node_levels(self.circuit.without_slack_limits(), threads))

    @property
    def has_oracle(self) -> bool:
        """False with one-way links or limits on nodes, which the paper's oracle does not cover."""
        return not self.network.is_directed and self._node_limits is None

    @cached_property
    def oracle(self) -> Oracle:
        """The paper's oracle. Raises ``InputError`` unless ``has_oracle``."""
        lacking = "one-way links" if self.network.is_directed else "limits on nodes"
        raise InputError(
            f"this needs the mincut oracle, which does not exist for a network with {lacking}; "
            "connectivities, outages and single insertions work without it"
        )

    @cached_property
    def levels(self) -> Longs:
        """All connectivities in units, in the order of ``network.keys``, and -1 for a source."""
        return frozen(self.oracle.levels())

    @cached_property
    def ranking(self) -> Ranking:
        """The order in which answers are spans: each node's ``rank``, and in ``order`` each rank's node."""
        return self.oracle.ranking if self.has_oracle else Ranking(self.network.keys, self._engine.rank)

    @cached_property
    def circuit(self) -> FlowNetwork:
        """The network as flows see it, with its sources and the limits of its nodes."""
        return FlowNetwork.of(self.network, self._source_numbers, self._node_limits)

    def connectivity(self, node: Hashable) -> int | Decimal | float:
        """The mincut between a ``node`` and the sources, or ``math.inf`` for a source."""
        return amount_of(self.levels.item(self.network.keys.index(node)), self.network.decimals)

    def links_between(self, x: Hashable, y: Hashable) -> list[int]:
        """The numbers of all links between ``x`` and ``y``, whichever way they run."""
        return self._links.all_between(self.network.keys.index(x), self.network.keys.index(y))

    def link_between(self, x: Hashable, y: Hashable, link: int | None = None) -> int:
        """The number of the link that ``x`` and ``y`` name. Of opposite one-way links, that from x to y.

        Where parallel links differ, ``link`` must say which, by its number; else it is an ``InputError``.
        """
        network, links = self.network, self.links_between(x, y)
        if link is not None and link in links:
            return int(link)
        if link is None:
            links = running_from(network, links, network.keys.index(x))
            if are_alike(network, links):
                return links[0]
        choices = ", ".join(f"link={each} (capacity {network.capacity(each)})" for each in links)
        if link is None:
            what = "capacity or direction" if network.is_directed else "capacity"
            raise InputError(f"the links between {x!r} and {y!r} differ in {what}; choose from {choices}")
        raise UnknownLinkError(f"link {link!r} does not join {x!r} and {y!r}; choose from {choices}")

    def __getstate__(self) -> dict[str, Any]:
        """What is cached is left out, unless it was built at once."""
        cached = {name for name in vars(self) if isinstance(getattr(type(self), name, None), cached_property)}
        cached.discard("oracle" if self.has_oracle else "levels")
        return {name: value for name, value in vars(self).items() if name not in cached}

    @cached_property
    def _links(self) -> LinkLookup:
        return LinkLookup(self.network)

    @cached_property
    def _engine(self) -> Engine:
        from mincut_oracle.outages.engine import Engine

        rank = np.array(self.ranking.rank) if self.has_oracle else None
        return Engine(self.circuit, self.levels, rank, self._threads)

    def _weights(self, weights: Any) -> Numbers | None:
        """A number for each node. A node that has none counts 0."""
        if weights is None:
            return None
        keys = self.network.keys
        if type(weights) not in (np.ndarray, list, tuple):
            weights = [value or 0 for value in by_node(keys, weights, "weights")]
        weights = np.asarray(weights)
        if (
            weights.shape != (len(keys),)
            or weights.dtype.kind not in "biuf"
            or not np.isfinite(weights).all()
        ):
            raise InputError(f"weights must be {len(keys):,} finite numbers, one for each node")
        if weights.dtype.kind != "f" and np.abs(weights, dtype=float).sum() >= TOTAL_LIMIT:
            raise InputError("whole weights must total less than 2^62")
        return np.asarray(weights)
