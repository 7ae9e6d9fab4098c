"""Running many independent rows of work in chunks, on threads or on an executor."""

import copy
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, as_completed
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import numpy as np

from mincut_oracle import progress
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.executors import send_once
from mincut_oracle.runtime.workers import run_all, thread_count

Part = TypeVar("Part")
Job = Callable[[range, Budget], Part]
"""Computes the result for one chunk of rows, and charges its work to the budget."""

# Smaller chunks would lose more time in Python, and in waiting for the GIL, than they gain.
MIN_ROWS_PER_CHUNK = 150

# Enough to balance the load, since a few rows take most of the time.
_CHUNKS_PER_THREAD = 24
_MAX_ROWS_PER_CHUNK = 4096
_MAX_TASKS = 128

# One row in this many is done first, and may take this fraction of the budget.
_SAMPLE, _SAMPLE_FRACTION = 64, 1 / 32
# Once the sample has passed, finishing is better than refusing, unless the sample was off by this factor.
_SAMPLE_ERROR = 4


def sample_first(rows: Longs) -> tuple[Longs, int]:
    """Return the rows with an even sample of them moved to the front, and the size of that sample."""
    is_sampled = np.arange(len(rows)) % _SAMPLE == _SAMPLE - 1
    return np.append(rows[is_sampled], rows[~is_sampled]), len(rows) // _SAMPLE


@dataclass
class ChunkRunner:
    """Runs jobs on ``threads`` or on an ``executor``, holds them to a ``budget``, and reports progress."""

    budget: Budget
    threads: int | None = None
    executor: Executor | None = None
    _stage: str = "outages"
    _total: int = 0
    _done: list[int] = field(default_factory=list)

    @contextmanager
    def stage(self, name: str, total: int) -> Iterator[None]:
        """Report the rows that run within the block as the progress of one stage of ``total`` rows."""
        self._stage, self._total, self._done = name, total, []
        self.report()
        yield
        self._done = [total]
        self.report()

    def run_stage(self, name: str, job: Job[Part], count: int, sampled: int = 0) -> list[Part]:
        """Run ``count`` rows as one stage, and return the job's result for each chunk.

        The first ``sampled`` rows get just a fraction of the budget, so that hopeless work ends early.
        """
        with self.stage(name, count):
            with self.budget.sampling(_SAMPLE_FRACTION):
                parts = self.run(job, range(sampled))
            self.budget.most_steps *= _SAMPLE_ERROR if sampled else 1
            return parts + self.run(job, range(sampled, count))

    def run(self, job: Job[Part], rows: range, rows_per_outage: int = 1) -> list[Part]:
        """Return the job's result for each chunk of the rows, in order.

        ``rows_per_outage`` says how many rows take as long as one outage. Cheap rows get larger chunks.
        """
        workers = _MAX_TASKS if self.executor else thread_count(self.threads)
        least = rows_per_outage * MIN_ROWS_PER_CHUNK
        workers = max(1, min(workers, len(rows) // least))
        size = max(least, len(rows) // (workers * _CHUNKS_PER_THREAD))
        size = min(size, _MAX_ROWS_PER_CHUNK) if workers > 1 else _MAX_ROWS_PER_CHUNK
        chunks = [rows[first : first + size] for first in range(0, len(rows), size)]
        try:
            if self.executor:
                parts = self._on_executor(self.executor, job, chunks, workers)
            elif len(rows) > 1:
                parts = self._on_threads(job, chunks, workers)
            else:
                parts = _run_chunks(job, chunks, self.budget)[0]
        except BaseException:
            self.budget.cancel()
            raise
        return [parts[chunk] for chunk in chunks]

    def report(self) -> None:
        """Tell the listener how far the stage has come. A stage of one row is not reported."""
        if self._total > 1:
            progress.report(self._stage, sum(self._done), self._total)

    def _on_threads(self, job: Job[Part], chunks: list[range], workers: int) -> dict[range, Part]:
        def counted(chunk: range, budget: Budget) -> Part:
            part = job(chunk, budget)
            self._done.append(len(chunk))
            return part

        shares = run_all([partial(_run_chunks, counted, iter(chunks), self.budget)] * workers, self.report)
        return {chunk: part for parts, _, _ in shares for chunk, part in parts.items()}

    def _on_executor(
        self, executor: Executor, job: Job[Part], chunks: list[range], workers: int
    ) -> dict[range, Part]:
        """Run the chunks as tasks. Each charges its own copy of the budget, and the sum is checked here."""
        handle, before = send_once(job, executor), copy.copy(self.budget)
        tasks = [
            executor.submit(_run_chunks, handle, chunks[i::workers], copy.copy(before))
            for i in range(workers)
        ]
        parts: dict[range, Part] = {}
        try:
            for task in as_completed(tasks):
                new, steps, pieces = task.result()
                self.budget.spend(steps - before.steps, pieces - before.pieces)
                parts |= new
                self._done += map(len, new)
                self.report()
        finally:
            for task in tasks:
                task.cancel()
        return parts


def _run_chunks(
    job: Job[Part], chunks: Iterable[range], budget: Budget
) -> tuple[dict[range, Part], int, int]:
    """Return each chunk's result, and the steps and pieces that the budget has counted afterwards."""
    return {chunk: job(chunk, budget) for chunk in chunks}, budget.steps, budget.pieces
