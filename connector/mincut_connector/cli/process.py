"""Logging and signal handling for commands that run for long."""

import logging
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from mincut_connector.cli.output import note

# A step that cannot look at the event, such as the first compile, is interrupted after this long.
_GRACE_SECONDS = 5


class _Notes(logging.Handler):
    """A logging handler that prints each record as a note."""

    def __init__(self, timed: bool) -> None:
        super().__init__()
        self._timed = timed

    def emit(self, record: logging.LogRecord) -> None:
        note(f"{now()} {record.getMessage()}" if self._timed else record.getMessage())


def now() -> str:
    """Return the local time in ISO 8601, to the second."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


@contextmanager
def logging_to_stderr(timed: bool = False) -> Iterator[None]:
    """Print the connector's log on standard error, with the time of each line if ``timed``."""
    ours, drivers = logging.getLogger("mincut_connector"), logging.getLogger("neo4j")
    # The driver logs each fault that it also raises, and we report those ourselves.
    handler, discard, level = _Notes(timed), logging.NullHandler(), ours.level
    ours.addHandler(handler)
    ours.setLevel(logging.INFO)
    drivers.addHandler(discard)
    try:
        yield
    finally:
        ours.removeHandler(handler)
        ours.setLevel(level)
        drivers.removeHandler(discard)


@contextmanager
def stop_on_signals(grace: float = _GRACE_SECONDS) -> Iterator[threading.Event]:
    """Yield an event that is set when a signal asks the process to end.

    A second signal raises KeyboardInterrupt, and so does the first after ``grace`` seconds.
    """
    stop, ended = threading.Event(), threading.Event()
    signalled = False

    def interrupt_after_grace() -> None:
        stop.set()
        if not ended.wait(grace):
            os.kill(os.getpid(), signal.SIGTERM)

    def handle(*_: object) -> None:
        nonlocal signalled
        if signalled or not grace:
            raise KeyboardInterrupt
        signalled = True
        # From a thread, as the interrupted code may hold the event's own lock.
        threading.Thread(target=interrupt_after_grace, daemon=True).start()

    before = {number: signal.signal(number, handle) for number in _signals_to_end()}
    try:
        yield stop
    finally:
        ended.set()
        for number, handler in before.items():
            signal.signal(number, handler)


def _signals_to_end() -> list[int]:
    """Return the signals to handle. One that is ignored, as under nohup, stays ignored."""
    known = [getattr(signal, name) for name in ("SIGTERM", "SIGINT", "SIGHUP") if hasattr(signal, name)]
    return [
        number for number in known if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN
    ]
