"""Running SciPy's ``milp`` so that Ctrl-C stops it.

HiGHS cannot be interrupted, can overrun its time limit, and sometimes prints to standard output. So it runs
in a child process, unless the program is so small that starting one would take longer than solving it.
"""

from __future__ import annotations

import math
import pickle
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.errors import MincutError
from mincut_oracle.runtime.arrays import Flags, Numbers

_MOST_NONZEROS_IN_PROCESS = 5_000
_MOST_SECONDS_IN_PROCESS = 1.0
# How long the child may overrun a time limit before its answer is given up.
_GRACE_SECONDS = 3.0
_OPTIMAL, _OUT_OF_TIME = 0, 1

# The child answers each pickled call on its input. It also ends when its parent does, even during a call.
_CHILD = """
import os, pickle, queue, signal, sys, threading
signal.signal(signal.SIGINT, signal.SIG_IGN)
answers = os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
sys.path[:] = sys.argv[1:]
from scipy.optimize import milp
calls = queue.Queue()
def read_calls():
    try:
        while True:
            calls.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
threading.Thread(target=read_calls, daemon=True).start()
while True:
    pickle.dump(dict(milp(**calls.get())), answers)
    answers.flush()
"""


class Solution(NamedTuple):
    """The variables that are 1 in the best solution found, if any, and a lower bound on the least cost."""

    chosen: Flags | None
    lower_bound: float
    is_optimal: bool


class Solver:
    """Solves binary programs until a ``deadline`` of ``time.monotonic``. Close it after use."""

    def __init__(self, deadline: float) -> None:
        self._deadline = deadline
        self._child: subprocess.Popen[bytes] | None = None
        self._exchanges = ThreadPoolExecutor(1)

    def solve(self, costs: Numbers, matrix: Any, least: Numbers) -> Solution:
        """Minimize ``costs @ x`` subject to ``matrix @ x >= least``."""
        from scipy.optimize import milp

        def call(seconds: float) -> dict[str, Any]:
            options = {"mip_rel_gap": 0, "time_limit": seconds}
            rows = matrix, least, np.inf
            return {"c": costs, "integrality": 1, "bounds": (0, 1), "constraints": rows, "options": options}

        answer: dict[str, Any] = {"status": _OUT_OF_TIME}
        if self._child is None and matrix.nnz <= _MOST_NONZEROS_IN_PROCESS and self._seconds_left():
            answer = dict(milp(**call(min(self._seconds_left(), _MOST_SECONDS_IN_PROCESS))))
        if answer["status"] == _OUT_OF_TIME and self._seconds_left():
            answer = self._ask_child(call(self._seconds_left())) or answer
        if answer["status"] not in (_OPTIMAL, _OUT_OF_TIME):
            raise MincutError(f"the solver of integer programs failed: {answer['message']}")
        chosen = None if answer.get("x") is None else answer["x"] > 0.5
        return Solution(chosen, max(0.0, answer.get("mip_dual_bound") or 0.0), answer["status"] == _OPTIMAL)

    def close(self) -> None:
        if self._child is not None:
            self._child.kill()
            self._exchanges.shutdown()
            with suppress(OSError):  # from a call that was still being written
                self._child.__exit__(None, None, None)

    def _seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def _ask_child(self, call: dict[str, Any]) -> dict[str, Any] | None:
        """Return the child's answer, or None if it comes too late."""
        if self._child is None:
            command = [sys.executable, "-P", "-c", _CHILD, *map(str, sys.path)]
            self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        exchange = self._exchanges.submit(_exchange, self._child, call)
        try:
            return exchange.result(
                None if math.isinf(self._deadline) else self._seconds_left() + _GRACE_SECONDS
            )
        except TimeoutError:
            return None
        except (EOFError, OSError, pickle.UnpicklingError):
            raise MincutError(
                "the solver's process ended, perhaps out of memory; try fewer candidates"
            ) from None


def _exchange(child: Any, call: dict[str, Any]) -> dict[str, Any]:
    pickle.dump(call, child.stdin)
    child.stdin.flush()
    return dict(pickle.load(child.stdout))
