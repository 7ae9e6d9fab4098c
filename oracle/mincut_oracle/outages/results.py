"""One outage as users get it, and the sums by which outages are compared."""

from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from itertools import islice
from typing import Any, Literal, NamedTuple

import numpy as np

from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import row_sums
from mincut_oracle.frames.notebook import ShownAsTable
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.node_set import Ranking, amount_of
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers, frozen, ranges

_MOST_SHOWN = 10


class Baseline(NamedTuple):
    """The network before any outage, against which a table's pieces are read. ``levels`` is by node."""

    ranking: Ranking
    levels: Longs
    decimals: int

    def outage(self, table: PieceTable, row: int) -> "Outage":
        """Return one row of a table as an ``Outage``."""
        pieces = slice(table.start[row], table.start[row + 1])
        starts, ends = table.spans[pieces].T
        numbers = self.ranking.order[ranges(starts, ends - starts)]
        order = np.argsort(numbers)
        return Outage(self, numbers[order], np.repeat(table.values[pieces], ends - starts)[order])

    def losing_a_unit(self, spans: Ints) -> "Outage":
        """Return the outage in which each node of these spans of ranks loses one unit."""
        numbers = np.sort(self.ranking.order[ranges(spans[:, 0], spans[:, 1] - spans[:, 0])])
        return Outage(self, numbers, self.levels[numbers] - 1)

    def losses(self, table: PieceTable, weights: Numbers | None) -> "Losses":
        """Return the sums for each row of a table. ``weights`` is by node."""
        order = self.ranking.order
        weight = np.ones(len(order), np.int64) if weights is None else weights[order]
        levels = self.levels[order].clip(min=0)
        is_whole = weight.dtype.kind != "f"
        # Answers are differences of running sums, so floats need spare digits, and large integers Python's.
        fits = is_whole and np.abs(weight, dtype=float) @ levels.astype(float) < 2**62
        kind: Any = np.int64 if fits else object if is_whole else np.longdouble
        starts, ends = table.spans.T
        weight_below, level_below = (
            np.append(0, np.cumsum(column))
            for column in (weight.astype(kind), weight.astype(kind) * levels.astype(kind))
        )
        losing = weight_below[ends] - weight_below[starts]
        lost = level_below[ends] - level_below[starts] - losing * table.values.astype(kind)
        sums = [row_sums(table.start, column) for column in (losing, lost, losing * (table.values == 0))]
        kinds = (np.int64, kind, np.int64) if is_whole else (np.float64,) * 3
        return Losses(*(column.astype(final) for column, final in zip(sums, kinds, strict=True)))


class Outage(ShownAsTable, Mapping[Any, int | Decimal]):
    """A mapping from each node that loses in one outage to what it keeps, in the order of the keys."""

    def __init__(self, baseline: Baseline, numbers: Ints, units: Longs) -> None:
        """Wrap a ``baseline``, the losers' ``numbers`` and their ``units``. Users ask an analysis."""
        self._baseline, self._numbers, self._units = baseline, numbers, units

    def before(self, node: Hashable) -> int | Decimal | float:
        """Return the connectivity of any ``node`` before the outage. Raises ``UnknownNodeError``."""
        ranking, levels, decimals = self._baseline
        return amount_of(int(levels[ranking.keys.index(node)]), decimals)

    def numbers(self) -> Ints:
        """Return the losers' positions in the network's keys."""
        return frozen(self._numbers)

    def units(self) -> Longs:
        """Return the losers' connectivities afterwards, in units."""
        return frozen(self._units)

    def __getitem__(self, node: Hashable) -> int | Decimal:
        number = self._baseline.ranking.keys.find(node)
        place = self._numbers.searchsorted(np.int32(number))
        if place == len(self) or self._numbers[place] != number:
            raise KeyError(node)
        return from_units(self._units.item(place), self._baseline.decimals)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._baseline.ranking.keys.take(self._numbers))

    def __len__(self) -> int:
        return len(self._numbers)

    def __repr__(self) -> str:
        shown = ", ".join(f"{node!r}: {after!r}" for node, after in islice(self.items(), _MOST_SHOWN))
        more = f", ... {len(self):,} in all" if len(self) > _MOST_SHOWN else ""
        return f"Outage({{{shown}{more}}})"


class Losses(NamedTuple):
    """For each outage of a table, how many nodes are ``losing``, and how many of them are ``cut_off``.

    ``lost`` is the units that they lose together. With weights, each node counts its weight in all three.
    """

    losing: Numbers
    lost: Numbers
    cut_off: Numbers


class Risk(NamedTuple):
    """An outage that lowers a node to ``after``. By its ``kind``, ``element`` is a link's number or a key."""

    kind: Literal["link", "node"]
    element: Any
    after: int | Decimal


class Worst(NamedTuple):
    """By node number: the firm connectivity in units as ``after``, which is -1 for a source, and its cause.

    That is the number of a ``link`` or else of a ``node``. The other is -1; both are if nothing lowers it.
    """

    after: Longs
    link: Longs
    node: Longs
