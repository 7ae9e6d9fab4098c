"""Running kernels on threads, so that the caller can show progress and take Ctrl-C meanwhile."""

import contextvars
import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, TypeAlias, TypeVar

from mincut_oracle.errors import InputError

Result = TypeVar("Result")

LINKS_FOR_A_THREAD = 5000
"""Work on fewer links is done before a thread would have started to pay."""

_POLL_SECONDS = 0.1
_SHORT_SECONDS = _IDLE_SECONDS = 0.05

_Inbox: TypeAlias = SimpleQueue[tuple[Callable[[], Any], Future[Any]]]
_idle: list[_Inbox] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def thread_count(threads: int | None) -> int:
    """Return the threads to use: as given, or else one for each core that this process may run on."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    return threads


def useful_thread_count(threads: int | None, links: int) -> int:
    """Return how many of the threads are worth starting for work on this many links."""
    return min(thread_count(threads), max(1, links // LINKS_FOR_A_THREAD))


def run_all(
    tasks: Sequence[Callable[[], Result]], meanwhile: Callable[[], None] = lambda: None
) -> list[Result]:
    """Run each task on a thread and return the results. Call ``meanwhile`` now and then while waiting."""
    futures = start_all(tasks)
    while wait(futures, _POLL_SECONDS).not_done:
        meanwhile()
    return [future.result() for future in futures]


def start_all(tasks: Sequence[Callable[[], Result]]) -> list[Future[Result]]:
    """Start each task on a thread of its own. These are daemons, so an interrupted program need not wait."""
    futures: list[Future[Result]] = [Future() for _ in tasks]
    for task, future in zip(tasks, futures, strict=True):
        try:
            inbox = _idle.pop()
        except IndexError:
            inbox = SimpleQueue()
            threading.Thread(target=_serve, args=(inbox,), daemon=True).start()
        inbox.put((partial(contextvars.copy_context().run, task), future))
    return futures


def _serve(inbox: _Inbox) -> None:
    """Run the tasks that come to one thread.

    After a short task it waits a moment for another, as starting threads takes a tenth of a small build.
    """
    while True:
        try:
            if not _run_task(inbox, *inbox.get(timeout=_IDLE_SECONDS)):
                return
        except Empty:
            with suppress(ValueError):  # a caller has just taken it
                _idle.remove(inbox)
                return


def _run_task(inbox: _Inbox, task: Callable[[], Result], future: Future[Result]) -> bool:
    """Run one task, and return whether the thread should wait for another.

    After a long task it ends, which lets the allocator give its memory back.
    """
    start = time.monotonic()
    try:
        outcome = partial(future.set_result, task())
    except BaseException as error:
        outcome = partial(future.set_exception, error)
    if stays := time.monotonic() - start < _SHORT_SECONDS:
        _idle.append(inbox)
    outcome()
    return stays
