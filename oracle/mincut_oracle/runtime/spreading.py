"""Spreading rows of work over threads, or over an executor, a chunk at a time."""

import copy
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, as_completed
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from mincut_oracle import progress
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.executors import shared
from mincut_oracle.runtime.workers import run_all, thread_count

Part = TypeVar("Part")
Job = Callable[[range, Budget], Part]

# Fewer would pay more for Python, and for waiting on its lock, than they gain.
LEAST_ROWS_A_CHUNK = 150

# Enough to balance the load, since a few rows take most of the time.
_CHUNKS_A_THREAD = 24
_MOST_ROWS_A_CHUNK = 4096
_MOST_TASKS = 128


@dataclass
class Crew:
    """Who does the work, and how far it has come."""

    budget: Budget
    threads: int | None = None
    executor: Executor | None = None
    _stage: str = "outages"
    _total: int = 0
    _done: list[int] = field(default_factory=list)

    @contextmanager
    def stage(self, name: str, total: int) -> Iterator[None]:
        """Report the rows that are spread within the block, unless there is only one."""
        self._stage, self._total, self._done = name, total, []
        self.report()
        yield
        self._done = [total]
        self.report()

    def spread(self, job: Job[Part], rows: range, ease: int = 1) -> list[Part]:
        """The job's result for each chunk of the rows, in order. ``ease`` rows weigh as one outage."""
        workers = _MOST_TASKS if self.executor else thread_count(self.threads)
        least = ease * LEAST_ROWS_A_CHUNK
        workers = max(1, min(workers, len(rows) // least))
        size = max(least, len(rows) // (workers * _CHUNKS_A_THREAD))
        size = min(size, _MOST_ROWS_A_CHUNK) if workers > 1 else _MOST_ROWS_A_CHUNK
        chunks = [rows[first : first + size] for first in range(0, len(rows), size)]
        try:
            if self.executor:
                parts = self._on_executor(self.executor, job, chunks, workers)
            elif len(rows) > 1:
                parts = self._on_threads(job, chunks, workers)
            else:
                parts = _work(job, chunks, self.budget)[0]
        except BaseException:
            self.budget.cancel()
            raise
        return [parts[chunk] for chunk in chunks]

    def report(self) -> None:
        if self._total > 1:
            progress.report(self._stage, sum(self._done), self._total)

    def _on_threads(self, job: Job[Part], chunks: list[range], workers: int) -> dict[range, Part]:
        def counted(chunk: range, budget: Budget) -> Part:
            part = job(chunk, budget)
            self._done.append(len(chunk))
            return part

        shares = run_all([partial(_work, counted, iter(chunks), self.budget)] * workers, self.report)
        return {chunk: part for parts, _, _ in shares for chunk, part in parts.items()}

    def _on_executor(
        self, executor: Executor, job: Job[Part], chunks: list[range], workers: int
    ) -> dict[range, Part]:
        """Each task counts on its own copy of the budget, and the sum is held to it here."""
        handle, before = shared(job, executor), copy.copy(self.budget)
        tasks = [
            executor.submit(_work, handle, chunks[i::workers], copy.copy(before)) for i in range(workers)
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


def _work(job: Job[Part], chunks: Iterable[range], budget: Budget) -> tuple[dict[range, Part], int, int]:
    return {chunk: job(chunk, budget) for chunk in chunks}, budget.steps, budget.pieces
