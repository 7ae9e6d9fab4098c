"""Calling the kernels: a bench for each thread, and taking answers off its sheet."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.kernels.outages.bench import Bench, new_bench
from mincut_oracle.kernels.outages.pieces import Sheet
from mincut_oracle.outages.terrain import Terrain
from mincut_oracle.runtime.budget import Budget


class Benches:
    """Lends each thread a bench. Making one costs as much as thousands of repairs, so they are kept."""

    def __init__(self, terrain: Terrain, most_breaks: int) -> None:
        self._terrain, self._most_breaks = terrain, most_breaks
        self._idle: list[Bench] = []

    @contextmanager
    def lend(self) -> Iterator[Bench]:
        try:
            bench = self._idle.pop()
        except IndexError:
            bench = new_bench(self._terrain.tree, self._terrain.graph, self._most_breaks)
        yield bench
        self._idle.append(bench)

    def keep_one(self) -> None:
        del self._idle[1:]

    def __reduce__(self) -> tuple[Any, ...]:
        return Benches, (self._terrain, self._most_breaks)


def written(sheet: Sheet, write: Callable[[], int], budget: Budget) -> PieceTable:
    """Call a kernel that writes answers on the sheet and counts them, and take those off it."""
    sheet.tally.fill(0)
    start = np.append(0, sheet.ends[: write()]).astype(np.int64)
    pieces = sheet.pieces[: start[-1]]
    budget.spend(int(sheet.tally["work"][0]), len(pieces))
    return PieceTable(start, np.column_stack((pieces["start"], pieces["end"])), np.array(pieces["value"]))
