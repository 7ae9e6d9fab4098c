"""Ctrl-C reaches the caller from within a sweep, and the kernels then give up."""

import signal
import threading

import pytest

from mincut_oracle import Analysis, progress
from mincut_oracle.flow import sweeps
from mincut_oracle.kernels.flow.search import DONE
from mincut_oracle.runtime import workers
from tests.oracle.shapes import ring


@pytest.mark.parametrize("kernel", ["find_levels", "find_dag"])
def test_ctrl_c_stops_a_sweep_before_its_end(kernel, monkeypatch):
    real, interrupted, ended, searches = getattr(sweeps, kernel), threading.Event(), threading.Event(), []

    def held_back(graph, search, *arguments):
        """Waits, so that the signal surely comes first however quick the machine is."""
        searches.append(search)
        interrupted.wait()
        real(graph, search, *arguments)
        ended.set()

    def press_ctrl_c(*_):
        if searches:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(sweeps, kernel, held_back)
    network = ring(workers.LINKS_FOR_A_THREAD)
    with progress.listening(press_ctrl_c), pytest.raises(KeyboardInterrupt):
        Analysis(network, [0], threads=1)
    interrupted.set()
    ended.wait()
    assert searches[0].control[DONE] == 0
