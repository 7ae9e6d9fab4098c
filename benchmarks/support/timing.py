"""Timing that a busy machine disturbs as little as possible."""

import time
from collections.abc import Callable
from functools import partial

from scipy.sparse.csgraph import breadth_first_order

from benchmarks.support.checking import matrix_of
from mincut_oracle import Network

_ROUNDS, _SECONDS_FOR_ROUNDS = 5, 8


def best_time(task: Callable[[], object], seconds: float = 1.0, least: int = 3) -> float:
    """The quickest of at least ``least`` runs, and of as many as fit in ``seconds``."""
    times: list[float] = []
    while len(times) < least or sum(times) < seconds:
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


def best_times(
    one: Callable[[], object], other: Callable[[], object], seconds: float = 0.2
) -> tuple[float, float]:
    """Two tasks for a ratio. They take turns, so that a slow spell of the machine meets both."""
    rounds = [(best_time(one, seconds, 1), best_time(other, seconds, 1)) for _ in range(_ROUNDS)]
    return min(first for first, _ in rounds), min(second for _, second in rounds)


def against_a_pass(network: Network, source: int, timed: Callable[[], float]) -> tuple[float, float]:
    """The least seconds that ``timed`` reports, and those of a breadth-first pass, which runs in between."""
    # As floats, so that SciPy has nothing to convert within the pass.
    one_pass = partial(best_time, partial(breadth_first_order, matrix_of(network).astype(float), source), 0.2)
    times: list[float] = []
    passes = [one_pass()]
    while len(times) < _ROUNDS and sum(times) < _SECONDS_FOR_ROUNDS:
        times.append(timed())
        passes.append(one_pass())
    return min(times), min(passes)


def shown(seconds: float) -> str:
    for unit, scale in (("s", 1), ("ms", 1e3)):
        if seconds * scale >= 0.9995:
            return f"{seconds * scale:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"
