"""The links that could be built: those given, those short enough, or those to a source."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from mincut_oracle.arrays import Numbers
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, exact
from mincut_oracle.planning.geography import Places


@dataclass(frozen=True)
class Candidates:
    """Candidate i joins the nodes numbered ``xs[i]`` and ``ys[i]``."""

    xs: Numbers
    ys: Numbers
    costs: list[Amount] | None = None


def listed(
    network: Network, rows: Iterable[Sequence[Any]], places: Places | None, km: float | None
) -> Candidates:
    rows = list(rows)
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


def to_a_source(levels: Numbers, places: Places | None) -> Candidates:
    """A link to any one source brings the same gains, so each node takes the closest."""
    sources, nodes = np.flatnonzero(levels < 0), np.flatnonzero(levels >= 0)
    return Candidates(places.nearest(nodes, sources) if places else np.full(len(nodes), sources[0]), nodes)
