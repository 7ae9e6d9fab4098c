"""The questions to an ``Analysis`` about whole outages."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

import numpy as np

from mincut_oracle.answers.degradations import link_answers
from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import SpanTable
from mincut_oracle.basis import Basis
from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet, FailureSets, Ragged
from mincut_oracle.inputs.link_lookup import link_numbers
from mincut_oracle.outages.catalogue import Outages
from mincut_oracle.outages.results import Baseline, Losses, Outage
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner


class OutageQuestions(Basis):
    """The part of ``Analysis`` that fails links and nodes altogether."""

    _outages: Outages | None = None

    def outages(self, executor: Executor | None = None, *, effort: float = 1) -> Outages:
        """The outage of every link and of every node, computed at the first call.

        Parameters
        ----------
        executor : where to run the repairs, such as a Dask client's. The default is this machine's cores.
        effort : what to multiply the limit on work and size by. ``math.inf`` lifts it.

        Raises
        ------
        OutageLimitError
            Where the answers are too large, as on a long ring with capacities.
        """
        from mincut_oracle.outages.single_failures import all_outages

        if self._outages is None:
            known = self._oracle_answers if self.has_oracle else None
            tables = all_outages(self._engine, known, self._runner(executor, effort))
            self._outages = Outages(self._baseline, *tables)
        return self._outages

    def outage(self, links: Iterable[int] = (), nodes: Iterable[Hashable] = ()) -> Outage:
        """Who loses, and what each keeps, when these ``links`` (by number) and ``nodes`` fail together.

        It does not compute all outages. A failed node is not in the answer.

        >>> from mincut_oracle import Analysis, Network
        >>> network = Network.from_links([("s", "a", 100), ("s", "b", 40), ("a", "b", 10)])
        >>> Analysis(network, ["s"]).outage(links=[1, 2])
        Outage({'a': 100, 'b': 0})
        """
        if isinstance(nodes, str):
            raise InputError(f"nodes takes a list of keys, such as [{nodes!r}]")
        numbers, failed = link_numbers(links, self.network.link_count), self.network.keys.indices(nodes)
        if self._outages is not None and len(numbers) + len(failed) == 1:
            table, rows = (self._outages.links, numbers) if len(numbers) else (self._outages.nodes, failed)
            return self._baseline.outage(table, rows[0])
        if self.has_oracle and len(numbers) == 1 and not len(failed) and self.network.units[numbers[0]] <= 1:
            return self._baseline.losing_a_unit(next(self._oracle_answers(numbers)).spans)
        return self._baseline.outage(self._engine.outage(FailureSet.of(numbers, failed)), 0)

    def group_outages(self, groups: Iterable[Iterable[int]], *, effort: float = 1) -> PieceTable:
        """A table with a row for each of the ``groups``, which are lists of links that fail together.

        It runs on all cores. ``effort`` and the errors are as for ``outages``.
        """
        listed = [list(group) for group in groups]
        links = link_numbers((link for group in listed for link in group), self.network.link_count)
        rows = np.repeat(np.arange(len(listed)), np.fromiter(map(len, listed), np.int64))
        sets = FailureSets(Ragged.from_pairs(len(listed), rows, links), Ragged.empty(len(listed)))
        return self._engine.outages(sets, self._runner(None, effort))

    def outage_of(self, table: PieceTable, row: int) -> Outage:
        """One ``row`` of a ``table`` from ``group_outages`` or ``outages``."""
        if not 0 <= row < len(table.start) - 1:
            raise InputError(f"there is no row {row}: the table has {len(table.start) - 1:,}")
        return self._baseline.outage(table, row)

    def losses(self, table: PieceTable, weights: Any = None) -> Losses:
        """For each row of a ``table``, how many lose and how much. ``weights`` are as for ``impacts``."""
        return self._baseline.losses(table, self._weights(weights))

    @cached_property
    def _baseline(self) -> Baseline:
        return Baseline(self.ranking, self.levels, self.network.decimals)

    def _runner(self, executor: Executor | None = None, effort: float = 1) -> ChunkRunner:
        return ChunkRunner(Budget(self._engine.elements, effort), self._threads, executor)

    def _oracle_answers(self, links: Longs) -> Iterator[SpanTable]:
        return link_answers(self.network, self.oracle, links)
