"""Telling a slow query from a server that has fallen silent, as it does when packets are dropped.

On an open connection the driver waits two minutes for a reply, and offers no way to cut that short. So the
work runs on a thread that can be left behind, while the caller asks on other connections if anybody is there.
"""

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from neo4j.exceptions import DriverError

from mincut_oracle.runtime.workers import start_all

T = TypeVar("T")

# Each probe that gets no answer holds a connection until the driver gives it up.
_PROBES = 4


class SilenceError(DriverError):
    """Neither the work nor any probe has had an answer."""


def unless_silent(work: Callable[[], T], is_answering: Callable[[], bool], seconds: float) -> T:
    """The work's result, however long it takes, unless ``is_answering`` fails or hangs for ``seconds``."""
    [result] = start_all([work])
    probes: list[Future[bool]] = []
    # Waits are counted, not timed, as a pause of this process says nothing about the server.
    while not wait([result], seconds / (_PROBES + 1)).done:
        if any(probe.done() and probe.result() for probe in probes):
            probes.clear()
        if len(probes) == _PROBES:
            raise SilenceError(f"it has not answered for {seconds:.3g} s")
        probes += start_all([is_answering])
    return result.result()
