"""Two measures of memory: all that is allocated, and all that a process ever touches."""

import multiprocessing
import tracemalloc
from collections.abc import Callable
from pathlib import Path


def allocated(task: Callable[[], object]) -> int:
    """Kernels allocate nothing, so tracemalloc sees every array."""
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def peak_of_process(task: Callable[[], float]) -> tuple[int, float]:
    """The bytes of a new process that runs the task, and the task's result."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_with_peak, (task,))


def _with_peak(task: Callable[[], float]) -> tuple[int, float]:
    """Linux's VmHWM starts afresh in a new program, where getrusage would report the parent's peak."""
    result = task()
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return 1024 * int(status["VmHWM"].split()[0]), result
