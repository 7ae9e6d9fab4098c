"""Counting a driver's open sessions, so that it is never closed under one.

The driver's ``close`` is not safe while another thread uses a session. A liveness probe, or a transaction
that was abandoned, may still do so after the call that started it has returned.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import neo4j
from neo4j.exceptions import DriverError

# A probe of a live server ends well within this. One of a server that does not answer may hang for minutes.
_SECONDS_WAITED_FOR_SESSIONS = 1.0


@dataclass
class _Usage:
    changed: threading.Condition = field(default_factory=threading.Condition)
    sessions: int = 0
    is_closing: bool = False


_usages: WeakKeyDictionary[neo4j.Driver, _Usage] = WeakKeyDictionary()


@contextmanager
def open_session(driver: neo4j.Driver, **options: Any) -> Iterator[neo4j.Session]:
    """Open a session that ``close_driver`` waits for. Raises ``DriverError`` once that has been called."""
    usage = _usages.setdefault(driver, _Usage())
    with usage.changed:
        if usage.is_closing:
            raise DriverError("the client is closed")
        usage.sessions += 1
    try:
        with driver.session(**options) as session:
            yield session
    finally:
        with usage.changed:
            usage.sessions -= 1
            if usage.is_closing and not usage.sessions:
                driver.close()
                usage.changed.notify_all()


def close_driver(driver: neo4j.Driver) -> None:
    """Close the driver as soon as no session is open. If one hangs, return and let that one close it."""
    usage = _usages.setdefault(driver, _Usage())
    with usage.changed:
        if not usage.is_closing and not usage.sessions:
            driver.close()
        usage.is_closing = True
        usage.changed.wait_for(lambda: not usage.sessions, _SECONDS_WAITED_FOR_SESSIONS)
