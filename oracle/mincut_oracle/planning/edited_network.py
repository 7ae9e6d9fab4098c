"""A working copy of a network and its sources, to take links from and add links to."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mincut_oracle.analysis import Analysis
from mincut_oracle.errors import InputError
from mincut_oracle.flow.connectivity import connectivities
from mincut_oracle.flow.flow_network import directions
from mincut_oracle.inputs.capacities import TOTAL_LIMIT, from_units, to_units
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount
from mincut_oracle.runtime.arrays import Flags, Longs


@dataclass(frozen=True)
class EditedNetwork:
    """Nodes go by their numbers, and the capacities of links and nodes are units of ``10 ** -decimals``."""

    network: Network
    sources: list[int]
    node_limits: dict[Hashable, int]
    decimals: int

    @classmethod
    def of(cls, analysis: Analysis) -> EditedNetwork:
        circuit = analysis.circuit
        limits = dict(zip(circuit.limited.tolist(), circuit.limits.tolist(), strict=True))
        return cls(analysis.network.bare(), circuit.sources.tolist(), limits, analysis.network.decimals)

    def without(self, failed: Flags) -> EditedNetwork:
        return replace(self, network=self.network.select_links(~failed))

    def adding(self, links: Sequence[tuple[int, int, Amount]]) -> EditedNetwork:
        """With more links, which follow the network's orientation. Their capacities may need finer units."""
        old = self.network
        a, b, capacities = zip(*links, strict=True)
        scaled, decimals = to_units([from_units(1, self.decimals), *capacities], lambda _: "an added link")
        scale, added = int(scaled[0]), scaled[1:]
        if (int(old.units.sum()) + sum(self.node_limits.values())) * scale + int(added.sum()) >= TOTAL_LIMIT:
            raise InputError(
                "an added link's capacity is too large or too fine: all must total less than 2^62"
            )
        along, against = directions(old.orientation)
        network = Network(old.keys, np.append(old.a, a), np.append(old.b, b)).with_units(
            np.append(old.forward * scale, added * along),
            np.append(old.backward * scale, added * against) if old.is_directed else None,
        )
        network.orientation = old.orientation
        limits = {node: units * scale for node, units in self.node_limits.items()}
        return EditedNetwork(network, self.sources, limits, decimals)

    def levels(self) -> Longs:
        return connectivities(self.network, self.sources, node_capacity=self.node_limits or None)

    def analysis(self) -> Analysis:
        return Analysis(self.network, self.sources, node_capacity=self.node_limits or None)
