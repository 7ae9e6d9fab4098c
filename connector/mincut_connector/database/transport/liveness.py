"""Liveness probes, which tell a slow query from a server that has stopped answering.

When packets are dropped, the driver waits two minutes for a reply and offers no way to cut that short. So the
work runs on a thread that can be abandoned, while the caller probes the server on other connections.
"""

from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from neo4j.exceptions import DriverError

from mincut_oracle.runtime.workers import start_all

T = TypeVar("T")

# Each probe that gets no answer holds a connection until the driver gives it up.
_MOST_UNANSWERED_PROBES = 4


class NoAnswerError(DriverError):
    """Neither the work nor any liveness probe has had an answer."""


def run_with_probes(work: Callable[[], T], probe: Callable[[], bool], seconds: float) -> T:
    """Return the result of ``work``, however long it takes, as long as the server answers probes.

    Raises ``NoAnswerError`` once ``probe`` has returned False or hung for ``seconds``.
    """
    [result] = start_all([work])
    probes: list[Future[bool]] = []
    # Waits are counted, not timed, as a pause of this process says nothing about the server.
    while not wait([result], seconds / (_MOST_UNANSWERED_PROBES + 1)).done:
        if any(sent.done() and sent.result() for sent in probes):
            probes.clear()
        if len(probes) == _MOST_UNANSWERED_PROBES:
            raise NoAnswerError(f"it has not answered for {seconds:.3g} s")
        probes += start_all([probe])
    return result.result()
