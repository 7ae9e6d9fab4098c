"""The links that could be built: those given, those short enough, or those to a source."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, exact
from mincut_oracle.planning.links import given_links
from mincut_oracle.planning.proposals.geography import MOST_PAIRS, Places
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True)
class Candidates:
    """Candidate i joins the nodes numbered ``xs[i]`` and ``ys[i]``."""

    xs: Numbers
    ys: Numbers
    costs: list[Amount] | None = None

    def ends(self, candidate: int) -> tuple[int, int]:
        return self.xs.item(candidate), self.ys.item(candidate)

    def scores(self, some: Numbers, gains: Numbers) -> Numbers:
        """Their gains, or with costs their gains per cost."""
        if self.costs is None:
            return gains
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(gains > 0, gains / self._prices[some], 0)

    @cached_property
    def _prices(self) -> Numbers:
        return np.array(self.costs, np.float64)


def candidates_for(
    analysis: Analysis, rows: Iterable[Sequence[Any]] | None, places: Places | None, max_km: float | None
) -> Candidates:
    network = analysis.network
    if max_km is not None:
        max_km = float(exact(max_km, "the longest distance"))
        if places is None:
            raise InputError("a longest distance needs the nodes' coordinates: lon and lat, or x and y")
    if rows is not None:
        return _listed(network, rows, places, max_km)
    if places and max_km is not None:
        xs, ys = places.pairs_within(max_km)
        return Candidates(np.append(xs, ys), np.append(ys, xs)) if network.is_directed else Candidates(xs, ys)
    sources, nodes = _to_a_source(analysis, places)
    return Candidates(nodes, sources) if network.orientation == "reverse" else Candidates(sources, nodes)


def _listed(
    network: Network, rows: Iterable[Sequence[Any]], places: Places | None, km: float | None
) -> Candidates:
    rows = given_links(rows, "candidates")
    for row in rows:
        if isinstance(row, str) or not isinstance(row, Sequence) or len(row) not in (2, 3):
            raise InputError(f"a candidate is (a, b) or (a, b, cost), not {row!r}")
        if len(row) != len(rows[0]):
            raise InputError(
                f"either all candidates have a cost or none has, but {row!r} is unlike {rows[0]!r}"
            )
    xs, ys = (network.keys.indices([row[end] for row in rows]) for end in (0, 1))
    costs = [exact(row[2], f"the cost of {row[0]!r} - {row[1]!r}") for row in rows if len(row) == 3]
    kept = np.flatnonzero(places.km(xs, ys) <= km) if places and km is not None else np.arange(len(rows))
    return Candidates(xs[kept], ys[kept], [costs[row] for row in kept] if costs else None)


def _to_a_source(analysis: Analysis, places: Places | None) -> tuple[Numbers, Numbers]:
    """A link from any source without a limit brings the same gains, so each node takes the closest."""
    sources, nodes = analysis.circuit.sources, np.flatnonzero(analysis.levels >= 0)
    unlimited = np.setdiff1d(sources, analysis.circuit.limited)
    if len(unlimited):
        return places.nearest(nodes, unlimited) if places else np.full(len(nodes), unlimited[0]), nodes
    if len(sources) * len(nodes) > MOST_PAIRS:
        raise InputError(
            f"every source has a limit, and more than {MOST_PAIRS:,} links to them could be built: "
            "give a longest distance, or list the candidates"
        )
    return np.repeat(sources, len(nodes)), np.tile(nodes, len(sources))
