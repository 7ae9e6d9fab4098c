"""Links and nodes that fail together, by their numbers: one such set, or a batch of them.

A failed link carries nothing in either direction. A failed node neither receives, passes on nor supplies.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mincut_oracle.runtime.arrays import Flags, Longs, Numbers, starts_of, take_rows


class FailureSet(NamedTuple):
    """The ``links`` and ``nodes`` that fail together, each in rising order and without repeats.

    >>> FailureSet.of(links=[7, 2, 7], nodes=[1])
    FailureSet(links=array([2, 7]), nodes=array([1]))
    """

    links: Longs
    nodes: Longs

    @classmethod
    def of(cls, links: Iterable[int] | Numbers = (), nodes: Iterable[int] | Numbers = ()) -> FailureSet:
        """Return the set of these numbers, which may come in any order and more than once."""
        return cls(_distinct(links), _distinct(nodes))

    @classmethod
    def union(cls, sets: Iterable[FailureSet]) -> FailureSet:
        """Return the set in which everything fails that fails in any of the ``sets``."""
        batch = FailureSets.of(sets)
        return cls.of(batch.links.items, batch.nodes.items)

    @property
    def size(self) -> int:
        """The number of links and nodes that fail."""
        return len(self.links) + len(self.nodes)

    def node_flags(self, node_count: int) -> Flags:
        """Return for each node whether it fails."""
        failed = np.zeros(node_count, np.bool_)
        failed[self.nodes] = True
        return failed

    def link_flags(self, a: Numbers, b: Numbers) -> Flags:
        """Return for each link, whose ends are in ``a`` and ``b``, whether it fails or loses an end."""
        failed = np.isin(a, self.nodes) | np.isin(b, self.nodes)
        failed[self.links] = True
        return failed


class Ragged(NamedTuple):
    """Lists of numbers, laid end to end so that a kernel can read them.

    Row i is ``items[start[i]:start[i + 1]]``.
    """

    start: Longs
    items: Longs

    @classmethod
    def from_pairs(cls, row_count: int, rows: Numbers, items: Numbers) -> Ragged:
        """Return the lists in which row ``rows[i]`` holds ``items[i]``, each sorted and without repeats.

        >>> Ragged.from_pairs(3, np.array([2, 0, 2, 2]), np.array([9, 4, 5, 9]))
        Ragged(start=array([0, 1, 1, 3]), items=array([4, 5, 9]))
        """
        width = int(items.max(initial=0)) + 1
        pairs = np.sort(rows.astype(np.int64) * width + items.astype(np.int64, copy=False))
        rows, items = np.divmod(pairs[np.diff(pairs, prepend=-1) != 0], width)
        return cls(starts_of(np.bincount(rows, minlength=row_count)), items)

    @classmethod
    def singletons(cls, items: Numbers) -> Ragged:
        """Return a row for each of the ``items``, which holds that alone."""
        return cls(np.arange(len(items) + 1), np.array(items, np.int64))

    @classmethod
    def empty(cls, row_count: int) -> Ragged:
        """Return this many empty rows."""
        return cls(np.zeros(row_count + 1, np.int64), np.empty(0, np.int64))

    @property
    def row_count(self) -> int:
        return len(self.start) - 1

    def row(self, row: int) -> Longs:
        return self.items[self.start[row] : self.start[row + 1]]

    def rows(self) -> Longs:
        """Return the row of each item."""
        return np.repeat(np.arange(self.row_count), np.diff(self.start))

    def take(self, rows: Numbers) -> Ragged:
        """Return these ``rows``, in their order."""
        start, items = take_rows(self.start, rows)
        return Ragged(start, self.items[items])

    def followed_by(self, other: Ragged) -> Ragged:
        """Return these rows, and then those of ``other``."""
        start = np.append(self.start, self.start[-1] + other.start[1:])
        return Ragged(start, np.append(self.items, other.items))


@dataclass(frozen=True, slots=True, eq=False)
class FailureSets:
    """A batch of sets that are each tried alone. Set i fails row i of ``links`` and row i of ``nodes``.

    >>> sets = FailureSets.each_link(np.array([4, 6])) + FailureSets.of([FailureSet.of([1], [0, 3])])
    >>> len(sets), sets[2]
    (3, FailureSet(links=array([1]), nodes=array([0, 3])))
    """

    links: Ragged
    nodes: Ragged

    @classmethod
    def of(cls, sets: Iterable[FailureSet]) -> FailureSets:
        """Return these ``sets`` as one batch."""
        listed = list(sets)
        return cls(_end_to_end([each.links for each in listed]), _end_to_end([each.nodes for each in listed]))

    @classmethod
    def each_link(cls, links: Numbers) -> FailureSets:
        """Return a set for each of the ``links``, in which it alone fails."""
        return cls(Ragged.singletons(links), Ragged.empty(len(links)))

    @classmethod
    def each_node(cls, nodes: Numbers) -> FailureSets:
        """Return a set for each of the ``nodes``, in which it alone fails."""
        return cls(Ragged.empty(len(nodes)), Ragged.singletons(nodes))

    def take(self, rows: Numbers) -> FailureSets:
        """Return the sets at these positions, in their order."""
        return FailureSets(self.links.take(rows), self.nodes.take(rows))

    def __len__(self) -> int:
        return self.links.row_count

    def __getitem__(self, row: int) -> FailureSet:
        return FailureSet(self.links.row(row), self.nodes.row(row))

    def __iter__(self) -> Iterator[FailureSet]:
        return map(self.__getitem__, range(len(self)))

    def __add__(self, other: FailureSets) -> FailureSets:
        return FailureSets(self.links.followed_by(other.links), self.nodes.followed_by(other.nodes))


def _distinct(numbers: Iterable[int] | Numbers) -> Longs:
    listed = numbers.tolist() if isinstance(numbers, np.ndarray) else numbers
    return np.array(sorted(set(listed)), np.int64)


def _end_to_end(lists: list[Longs]) -> Ragged:
    lengths = np.fromiter(map(len, lists), np.int64)
    return Ragged(starts_of(lengths), np.concatenate([np.empty(0, np.int64), *lists]))
