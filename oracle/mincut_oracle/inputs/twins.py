"""Twins: rows A→B and B→A, which may be one link that is listed from both ends."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers

# Up to here a loop is quicker than the many calls of a search by sorting.
_FEW_ROWS = 200


class EndPairs(NamedTuple):
    """For each row, a number for its two ends in either order, and whether it runs from the lower one."""

    pair: Longs
    is_rising: Flags

    @classmethod
    def of(cls, a: Numbers, b: Numbers) -> "EndPairs":
        """Return the pairs of the rows that run from ``a`` to ``b``."""
        pair = np.minimum(a, b, dtype=np.int64)
        pair <<= 32
        pair |= np.maximum(a, b)
        return cls(pair, a < b)

    def listed_both_ways(self) -> Longs:
        """Return the rows between nodes that have a row in each direction. Most networks have none."""
        ordered = self.pair << 1
        ordered |= self.is_rising
        ordered.sort()
        pairs = ordered[1:][ordered[1:] ^ ordered[:-1] == 1] >> 1
        return np.flatnonzero(np.isin(self.pair, pairs)) if len(pairs) else np.empty(0, np.int64)


class Twins(NamedTuple):
    """Pairs of twins: the row that is ``kept`` when they merge, and the one that is ``dropped``."""

    kept: Longs
    dropped: Longs


def doubled_rows(a: Numbers, b: Numbers) -> Longs:
    """Return the first row of each pair of twins.

    >>> doubled_rows(np.array([0, 1, 1, 2]), np.array([1, 2, 2, 1])).tolist()
    [1]
    """
    if len(a) > _FEW_ROWS:
        runs_both_ways = (a < b).any() and (a > b).any()
        return np.minimum(*find_twins(EndPairs.of(a, b))) if runs_both_ways else np.empty(0, np.int64)
    waiting: dict[tuple[int, int], list[int]] = {}
    doubled = []
    for row, (x, y) in enumerate(zip(a.tolist(), b.tolist(), strict=True)):
        if x != y and waiting.get((y, x)):
            doubled.append(waiting[y, x].pop(0))
        else:
            waiting.setdefault((x, y), []).append(row)
    return np.array(doubled, np.int64)


def find_twins(
    end_pairs: EndPairs, likenesses: Iterable[Sequence[Numbers]] = (), precedence: Sequence[Numbers] = ()
) -> Twins:
    """Return as many twins as there can be.

    Rows that agree in all columns of an earlier likeness pair up first.

    Rows that agree in all columns of an earlier likeness pair up first.

    Rows are paired in the order of the columns of ``precedence``, the last first, and then as listed.
    """
    rows = end_pairs.listed_both_ways()
    if not len(rows):
        return Twins(rows, rows)
    if precedence:
        rows = rows[np.lexsort([column[rows] for column in precedence])]
    found = []
    for likeness in chain(likenesses, [()]):
        twins = _match(rows, end_pairs.is_rising, [*likeness, end_pairs.pair])
        rows = rows[~np.isin(rows, twins)]
        found.append(twins)
        if not len(rows):
            break
    return Twins(*np.concatenate(found, axis=1))


def _match(rows: Longs, is_rising: Flags, columns: list[Numbers]) -> Twins:
    """Return pairs of opposite rows that agree in every column.

    Among parallel links, those that stay all run one way, so each cable's own data is kept once.
    """
    order = rows[np.lexsort([column[rows] for column in (is_rising, *columns)])]
    changes = np.any([np.diff(column[order]) != 0 for column in columns], axis=0)
    starts = np.flatnonzero(np.r_[True, changes])
    rising = np.add.reduceat(is_rising[order].astype(np.int64), starts)
    falling = np.diff(starts, append=len(order)) - rising
    counts = np.minimum(rising, falling)
    group = np.repeat(np.arange(len(starts)), counts)
    offset = np.arange(len(group)) - (np.cumsum(counts) - counts)[group]
    down, up = starts[group], (starts + falling)[group]
    surplus = (rising - falling)[group]
    keep_up = (surplus > 0) | ((surplus == 0) & (order[up] < order[down]))
    return Twins(order[np.where(keep_up, up, down) + offset], order[np.where(keep_up, down, up) + offset])


def numbered(values: Iterable[Hashable]) -> Longs:
    """Return a number for each value, which is the same for equal values."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values], np.int64)


def report_twins(
    a: Numbers, b: Numbers, doubled: Longs, ends: Callable[[int], tuple[Any, Any]], rules: Rules
) -> None:
    """Warn of twins, or refuse a file that mostly has them, since only the user knows if they are one link.

    ``doubled`` holds the first row of each pair.
    """
    if not len(doubled):
        return
    count, (x, y) = np.count_nonzero(a != b), ends(int(doubled.min()))
    found = f"{2 * len(doubled):,} of {count:,} links have a reverse twin, such as {x!r} to {y!r}"
    choice = (
        f"pass {rules.option('reciprocal', 'merge')} if such a pair is one link, "
        f"or {rules.option('reciprocal', 'separate')} if it is two"
    )
    if 4 * len(doubled) > count and not rules.in_python:
        raise InputError(f"{found}: {choice}")
    rules.tell(f"{found}, and each pair counts as two links: {choice}")


def warn_of_split_twins(a: Sequence[Any], b: Sequence[Any], kept: ArrayLike, rules: Rules) -> int:
    """Warn if a filter keeps a row and drops its twin, as the link then stays. Returns how many it split.

    ``a`` and ``b`` are the ends of all rows, as keys, and ``kept`` marks the rows that pass.
    """
    passes = np.asarray(kept, np.bool_)
    if rules.reciprocal == "separate" or (rules.is_directed and rules.reciprocal is None) or passes.all():
        return 0
    twins = find_twins(EndPairs.of(*numbered(chain(a, b)).reshape(2, -1)), [[passes]])
    split = np.where(passes[twins.kept], twins.kept, twins.dropped)[
        passes[twins.kept] != passes[twins.dropped]
    ]
    if len(split):
        row = int(split.min())
        rules.tell(
            f"the filter keeps {a[row]!r} to {b[row]!r} but drops its reverse twin, and the link counts as "
            f"working{' that way' if rules.is_directed else ''}; such links: {len(split):,}"
        )
    return len(split)
