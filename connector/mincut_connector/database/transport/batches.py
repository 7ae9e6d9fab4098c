"""Work on many rows, in transactions that the server has room for."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from mincut_connector.database.transport.connection import BatchTooLargeError

T = TypeVar("T")
Progress = Callable[[str, int, int], None]

ROWS_IN_A_BATCH = 10_000

log = logging.getLogger(__name__)


def no_progress(stage: str, done: int, total: int) -> None:
    """Ignore a report of progress."""


def in_batches(
    stage: str,
    count: int,
    work: Callable[[slice, bool], T],
    progress: Progress,
    *,
    size: int = ROWS_IN_A_BATCH,
    threads: int = 2,
) -> list[T]:
    """Call ``work(rows, divisible)`` on batches of the rows 0..count-1, and return its results in order.

    A batch that is too large is halved, and so are all that follow. With two threads, one packs its
    next batch while the server works on the other's.
    """
    fitting = size

    def run(start: int, end: int) -> list[T]:
        nonlocal fitting
        results = []
        while start < end:
            rows = min(fitting, end - start)
            try:
                results.append(work(slice(start, start + rows), rows > 1))
                start += rows
            except BatchTooLargeError as error:
                fitting = min(fitting, rows // 2)
                log.warning("%s: a batch of %d is halved. %s", stage, rows, error)
        return results

    progress(stage, 0, count)
    ends = {start: min(start + size, count) for start in range(0, count, size)}
    results: list[T] = []
    pool = ThreadPoolExecutor(threads)
    try:
        # On one thread, nothing may start after a batch has failed.
        batches = (pool.map if threads > 1 and len(ends) > 1 else map)(run, ends, ends.values())
        for end, batch in zip(ends.values(), batches, strict=True):
            results += batch
            progress(stage, end, count)
    finally:
        pool.shutdown(cancel_futures=True)
    return results
