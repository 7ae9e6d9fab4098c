"""Answers as sets of users' keys, held as spans of ranks."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Ints, Numbers

Bounds = Sequence[int]
"""The start and the end of each span in turn, rising."""

_MOST_SHOWN = 10


class Ranking:
    """The nodes' ranks, and the way back from a rank to a node and its key."""

    def __init__(self, keys: Keys, rank: Ints) -> None:
        self.keys = keys
        self.rank = rank

    @cached_property
    def order(self) -> Ints:
        order = np.empty(len(self.rank), np.int32)
        order[self.rank] = np.arange(len(self.rank), dtype=np.int32)
        return order

    @cached_property
    def keys_by_rank(self) -> Sequence[Any]:
        return self.keys.in_order(self.order)

    def __reduce__(self) -> tuple[Any, ...]:
        return Ranking, (self.keys, self.rank)

    def node_set(self, numbers: Numbers) -> NodeSet:
        """Return the set of the nodes with these numbers, which are all different."""
        ranks = np.sort(self.rank[numbers])
        starts, lasts = ranks[np.diff(ranks, prepend=-2) != 1], ranks[np.diff(ranks, append=-2) != 1]
        return NodeSet(self, np.column_stack((starts, lasts + 1)).ravel().tolist())

    def weight_below(self, weights: Numbers | None) -> Numbers | None:
        """Return for each rank, and for the end, the weight of all nodes of lower rank."""
        if weights is None:
            return None
        # Spans are differences of these sums, so floats need spare digits.
        kind = np.longdouble if weights.dtype.kind == "f" else np.int64
        return np.append(0, np.cumsum(weights[self.order], dtype=kind))


def amount_of(level: int, decimals: int) -> int | Decimal | float:
    """Return a connectivity in units as users see it. That of a source, -1, is infinite."""
    return math.inf if level < 0 else from_units(level, decimals)


class NodeSet(Set[Any]):
    """A set of nodes in which neither ``in`` nor ``len`` lists a node. Set operators give frozensets.

    Questions return one. It is made from a ``ranking`` and the ``bounds`` of its spans.
    """

    __slots__ = ("_bounds", "_ranking")

    def __init__(self, ranking: Ranking, bounds: Bounds) -> None:
        self._ranking = ranking
        self._bounds = bounds

    def numbers(self) -> Ints:
        """Return the nodes' positions in the network's keys."""
        order, bounds = self._ranking.order, self._bounds
        return np.concatenate([order[:0], *(order[span] for span in map(slice, bounds[::2], bounds[1::2]))])

    def __contains__(self, key: object) -> bool:
        node = self._ranking.keys.find(key)
        return node >= 0 and bisect_right(self._bounds, self._ranking.rank.item(node)) & 1 == 1

    def __len__(self) -> int:
        size = 0  # ends less starts: the signs alternate
        for bound in self._bounds:
            size = bound - size
        return size

    def __iter__(self) -> Iterator[Any]:
        keys, bounds = self._ranking.keys_by_rank, self._bounds
        if len(bounds) == 2:
            return iter(keys[bounds[0] : bounds[1]])
        # For the usual few short spans, a list is twice as quick as a chain of iterators.
        listed: list[Any] = []
        for start in (rest := iter(bounds)):
            listed += keys[start : next(rest)]
        return iter(listed)

    def __repr__(self) -> str:
        shown = ", ".join(map(repr, islice(self, _MOST_SHOWN)))
        more = f", ... {len(self):,} in all" if len(self) > _MOST_SHOWN else ""
        return f"NodeSet({{{shown}{more}}})"

    def __reduce__(self) -> tuple[Any, ...]:
        return frozenset, (list(self),)

    @classmethod
    def _from_iterable(cls, keys: Iterable[Any]) -> frozenset[Any]:
        return frozenset(keys)


class IndexedNodeSet(NodeSet):
    """A set that asks the index about one node, and finds its spans only when it is listed or counted."""

    __slots__ = ("_find_bounds", "_holds")

    def __init__(
        self, ranking: Ranking, holds: Callable[[int], bool], find_bounds: Callable[[], Bounds]
    ) -> None:
        self._ranking = ranking
        self._holds = holds
        self._find_bounds = find_bounds

    def __getattr__(self, name: str) -> Bounds:
        """Fill the one slot that the constructor left empty."""
        if name != "_bounds":
            raise AttributeError(f"a set of nodes has no attribute {name!r}")
        self._bounds = self._find_bounds()
        return self._bounds

    def __contains__(self, key: object) -> bool:
        node = self._ranking.keys.find(key)
        return node >= 0 and bool(self._holds(node))
