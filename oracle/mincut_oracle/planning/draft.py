"""A working copy of a network, to take links from and add links to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from mincut_oracle.arrays import Flags, Longs
from mincut_oracle.capacities import TOTAL_LIMIT, from_units, to_units
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True)
class Draft:
    """``network`` has node numbers for keys, and whole units of ``10 ** -decimals`` for capacities."""

    network: Network
    sources: list[int]
    decimals: int

    @classmethod
    def of(cls, analysis: Analysis) -> Draft:
        given = analysis.network
        network = Network(
            range(given.node_count), given.a, given.b, given.units if given.has_capacities else None
        )
        return cls(network, np.flatnonzero(analysis.levels < 0).tolist(), given.decimals)

    def without(self, failed: Flags) -> Draft:
        return replace(self, network=self.network.select_links(~failed))

    def adding(self, links: Sequence[tuple[int, int, Amount]]) -> Draft:
        """With more links, whose capacities may need finer units."""
        if not links:
            return self
        old = self.network
        a, b, capacities = zip(*links, strict=True)
        scaled, decimals = to_units([from_units(1, self.decimals), *capacities], lambda _: "an added link")
        scale, added = int(scaled[0]), scaled[1:]
        if int(old.units.sum()) * scale + int(added.sum()) >= TOTAL_LIMIT:
            raise InputError(
                "an added link's capacity is too large or too fine: all must total less than 2^62"
            )
        units = np.r_[old.units * scale, added]
        network = Network(old.keys, np.r_[old.a, a], np.r_[old.b, b], None if (units == 1).all() else units)
        return Draft(network, self.sources, decimals)

    def levels(self, threads: int | None = None) -> Longs:
        from mincut_oracle import connectivities

        return connectivities(self.network, self.sources, threads=threads)

    def analysis(self) -> Analysis:
        from mincut_oracle import Analysis

        return Analysis(self.network, self.sources)
