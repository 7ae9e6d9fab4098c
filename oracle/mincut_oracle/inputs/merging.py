"""From rows to links: which rows are one link, and what that link carries each way."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from mincut_oracle.inputs.rules import Rules
from mincut_oracle.inputs.twins import EndPairs, Twins, find_twins, numbered, report_twins
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers

_NO_ROW = np.iinfo(np.int64).max


@dataclass(frozen=True)
class RowsToMerge:
    """Links as they were listed. ``marks`` are those of ``one_way_marks``, and ``types`` may be None."""

    a: Ints
    b: Ints
    units: Longs
    marks: Numbers
    types: Sequence[Any] | None
    likenesses: Sequence[Sequence[Hashable]]
    ends: Callable[[int], tuple[Any, Any]]
    amount: Callable[[int], int | Decimal]
    rules: Rules

    @cached_property
    def end_pairs(self) -> EndPairs:
        turned = self.marks < 0
        return EndPairs.of(np.where(turned, self.b, self.a), np.where(turned, self.a, self.b))

    @cached_property
    def is_one_way(self) -> Flags:
        return np.asarray(self.marks != 0)

    def shown(self, row: int) -> str:
        """Return how a message names a row."""
        return "{!r} to {!r}".format(*self.ends(row))


def representatives(rows: RowsToMerge) -> tuple[Longs, int]:
    """Return for each row the row that represents its link, and how many pairs of twins there are."""
    representative = np.arange(len(rows.a))
    if rows.rules.parallel == "merge":
        return _first_parallel(rows, rows.rules.reciprocal), len(find_twins(rows.end_pairs).kept)
    if rows.rules.reciprocal == "merge":
        twins = _likeliest_twins(rows)
        _warn_of_mixed_types(rows, twins)
        representative[twins.dropped] = twins.kept
    else:
        twins = find_twins(rows.end_pairs, [[rows.is_one_way]])
        if rows.rules.reciprocal is None:
            # Two one-way rows count once each way regardless.
            doubled = np.minimum(*twins)[~(rows.is_one_way[twins.kept] & rows.is_one_way[twins.dropped])]
            report_twins(rows.a, rows.b, doubled, rows.ends, rows.rules)
    return representative, len(twins.kept)


def undirected_units(rows: RowsToMerge, link_of: Longs, count: int) -> Longs:
    """Return for each link the least capacity of its rows, since that much surely passes either way."""
    units = _least(rows.units, link_of, count)
    _warn_of_unequal(rows, rows.units > units[link_of], link_of, units)
    return units


def directed_units(rows: RowsToMerge, link_of: Longs, kept: Longs) -> tuple[Longs, Longs]:
    """Return what each link carries in the order of its kept row's ends, and against it.

    A direction has the least of the rows that are listed that way, or else of the two-way rows.
    """
    along = (rows.a == rows.a[kept][link_of]) != (rows.marks < 0)
    side = 2 * link_of + ~along
    listed = _least(rows.units, side, 2 * len(kept))
    _warn_of_unequal(rows, rows.units > listed[side], side, listed)
    implied = _least(rows.units[~rows.is_one_way], side[~rows.is_one_way] ^ 1, 2 * len(kept))
    units = np.where(listed < _NO_ROW, listed, np.where(implied < _NO_ROW, implied, 0))
    return units[0::2].copy(), units[1::2].copy()


def merged_columns(
    columns: Mapping[str, Sequence[Any]], link_of: Longs, kept: Longs
) -> dict[str, Sequence[Any]]:
    """Return the kept rows' data.

    A value that only a dropped row has, such as its duct, belongs to the link.
    """
    dropped = np.flatnonzero(kept[link_of] != np.arange(len(link_of)))
    spare, staying = list(zip(dropped.tolist(), link_of[dropped].tolist(), strict=True)), kept.tolist()
    merged: dict[str, Sequence[Any]] = {}
    for name, column in columns.items():
        merged[name] = values = [column[row] for row in staying]
        for row, link in spare:
            if values[link] is None:
                values[link] = column[row]
    return merged


def _first_parallel(rows: RowsToMerge, reciprocal: str | None) -> Longs:
    """Return for each row the first row between the same two nodes.

    Opposite rows count as parallel, unless they are said to be separate or all of them are one-way.
    """
    pair, is_rising = rows.end_pairs
    if reciprocal is None:
        stay_apart = ~np.isin(pair, pair[~rows.is_one_way])
    else:
        stay_apart = np.full(len(pair), reciprocal == "separate")
    _, first, group = np.unique(2 * pair + (is_rising & stay_apart), return_index=True, return_inverse=True)
    return first[group]


def _likeliest_twins(rows: RowsToMerge) -> Twins:
    """Return the twins to merge, in a way that does not depend on the order of the rows.

    Rows that are alike pair up first, and unequal ones from the largest down.
    """
    ways, units = rows.is_one_way, rows.units
    precedence: list[Numbers] = [-units]
    traits: list[list[Numbers]] = [[units], []]
    if rows.types is not None:
        ranks = {name: rank for rank, name in enumerate(sorted(set(map(str, rows.types))))}
        types = np.array([ranks[str(name)] for name in rows.types], np.int64)
        precedence, traits = [types, -units], [[units, types], [units], [types], []]
    given = [numbered(column) for column in rows.likenesses]
    alike = [given, *([column] for column in given), []] if given else [[]]
    return find_twins(
        rows.end_pairs, ([ways, *first, *then] for first in alike for then in traits), precedence
    )


def _warn_of_mixed_types(rows: RowsToMerge, twins: Twins) -> None:
    if (types := rows.types) is None:
        return
    pairs = zip(twins.kept.tolist(), twins.dropped.tolist(), strict=True)
    mixed = [(x, y) for x, y in pairs if None not in (types[x], types[y]) and types[x] != types[y]]
    if mixed:
        kept, dropped = min(mixed)
        rows.rules.tell(
            f"merged twins differ in type: {rows.shown(kept)} is {types[kept]!r:.60}, and the way back "
            f"{types[dropped]!r:.60}; such pairs: {len(mixed):,}. "
            f"If they are two links, pass {rows.rules.option('reciprocal', 'separate')}"
        )


def _least(units: Longs, group: Longs, count: int) -> Longs:
    least = np.full(count, _NO_ROW)
    np.minimum.at(least, group, units)
    return least


def _warn_of_unequal(rows: RowsToMerge, is_more: Flags, group: Longs, least: Longs) -> None:
    if is_more.any():
        row = int(is_more.argmax())
        rows.rules.tell(
            f"merged links differ in capacity, and the smaller counts: {rows.shown(row)} has "
            f"{rows.amount(int(least[group[row]]))}, not {rows.amount(int(rows.units[row]))}; "
            f"such links: {len(np.unique(group[is_more])):,}"
        )
