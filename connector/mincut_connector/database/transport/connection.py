"""Transactions that are retried after a transient fault. No other layer retries."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

import neo4j
import tenacity
from neo4j.exceptions import AuthError, DriverError, IncompleteCommit, Neo4jError

from mincut_connector.database.transport.attempts import Attempts
from mincut_connector.errors import DatabaseError

T = TypeVar("T")
Work = Callable[[neo4j.Transaction], T]

RETRY_SECONDS = 120.0
# Enough to replace a pooled connection that has died, and to say quickly that there is no server.
_FIRST_CONTACT_ATTEMPTS = 3
# A busy server may leave probes unanswered for this long, however small the budget for retries.
_LEAST_PATIENCE_SECONDS = 5.0
_TIDYING_RETRY_SECONDS, _TIDYING_PATIENCE_SECONDS = 3.0, 15.0

_TOO_LARGE = ("OutOfMemory", "MemoryLimit", "TransactionTimedOut")
# The driver does not count these as transient, but a restart or a concurrent delete causes them.
_TRANSIENT = (
    "EntityNotFound",
    "Terminated",
    "LockClientStopped",
    "TransactionTimedOut",
    "TransactionStartFailed",
    "TransactionCommitFailed",
)

log = logging.getLogger(__name__)


class BatchTooLargeError(DatabaseError):
    """The server ran out of memory or time for a transaction that can be split."""


class StoppedError(DatabaseError):
    """The caller asked for the work to stop."""


class Bulk(list[Any]):
    """A long list with a short ``repr``. The driver formats parameters for its log, even if that is off."""

    def __repr__(self) -> str:
        return f"<{len(self)} values>"


class Database:
    """One operation's access to one database. Threads may share it."""

    def __init__(
        self,
        driver: neo4j.Driver,
        name: str | None,
        *,
        retry_seconds: float = RETRY_SECONDS,
        stop: threading.Event | None = None,
        on_leader: bool = False,
    ) -> None:
        """With ``on_leader``, reads go to a cluster's leader, so that they see every user's latest write."""
        self.driver, self.name = driver, name
        self._retry_seconds = retry_seconds
        self._stop = stop or threading.Event()
        self._read_mode = neo4j.WRITE_ACCESS if on_leader else neo4j.READ_ACCESS
        self._least_patience = _LEAST_PATIENCE_SECONDS
        self._attempts = Attempts(driver, name)

    def rows(self, query: str, /, **parameters: Any) -> list[neo4j.Record]:
        """Return the rows of one read query."""
        return self.read(lambda tx: list(tx.run(query, parameters)))

    def read(self, work: Work[T], *, divisible: bool = False, read_only: bool = False) -> T:
        """Run ``work`` in a transaction that reads, and return its result.

        Work that is ``divisible`` raises ``BatchTooLargeError`` if the server lacks the memory or the time.
        With ``read_only`` the server refuses any write, and a cluster may answer from any member.
        """
        mode = neo4j.READ_ACCESS if read_only else self._read_mode
        return self._retrying(work, mode, None, divisible, True)

    def write(
        self, work: Work[T], *, timeout: float | None = None, divisible: bool = False, repeatable: bool = True
    ) -> T:
        """Run ``work`` in a transaction that writes, and return its result.

        Work that is ``repeatable`` does no harm if it commits twice, so it is retried after a broken commit.
        """
        return self._retrying(work, neo4j.WRITE_ACCESS, timeout, divisible, repeatable)

    def for_tidying_up(self) -> "Database":
        """Return an access that ignores a stop and gives up soon, the sooner if the connection has failed."""
        seconds = min(_TIDYING_RETRY_SECONDS, self._retry_seconds)
        tidying = Database(self.driver, self.name, retry_seconds=seconds, on_leader=True)
        tidying._least_patience = 0 if self._attempts.is_lost else _TIDYING_PATIENCE_SECONDS
        return tidying

    def check_stop(self) -> None:
        """Raise ``StoppedError`` if the caller has asked for a stop."""
        if self._stop.is_set():
            raise StoppedError("stopped on request")

    def _retrying(
        self, work: Work[T], mode: str, timeout: float | None, divisible: bool, repeatable: bool
    ) -> T:
        started = time.monotonic()
        deadline: float | None = None

        def seconds_left() -> float:
            return self._retry_seconds if deadline is None else deadline - time.monotonic()

        def attempt() -> T:
            self.check_stop()
            return self._attempts.run(work, mode, timeout, max(seconds_left(), self._least_patience, 1))

        def is_worth_retrying(error: BaseException) -> bool:
            if isinstance(error, IncompleteCommit):
                return repeatable
            if not isinstance(error, Neo4jError | DriverError) or (
                divisible and _has_code(error, _TOO_LARGE)
            ):
                return False
            return error.is_retryable() or _has_code(error, _TRANSIENT)

        def gives_up(state: tenacity.RetryCallState) -> bool:
            nonlocal deadline
            # The time for retries starts when the server last answered, however long the first attempt took.
            deadline = deadline or max(started, self._attempts.probed_at) + self._retry_seconds
            if state.attempt_number == 1:
                # Retry once even if the time is up, as this process may have been paused for that long.
                return self._attempts.has_answered and not self._retry_seconds
            if not self._attempts.has_answered and state.attempt_number >= _FIRST_CONTACT_ATTEMPTS:
                return True
            return seconds_left() <= 0

        def announce(state: tenacity.RetryCallState) -> None:
            if self._attempts.has_answered and state.outcome:
                fault = _describe(state.outcome.exception())
                log.warning("%s; retrying in %.1f s", fault, state.upcoming_sleep)

        def pause(seconds: float) -> None:
            self._stop.wait(min(seconds, seconds_left()))

        try:
            return tenacity.Retrying(
                retry=tenacity.retry_if_exception(is_worth_retrying),
                stop=gives_up,
                wait=tenacity.wait_random_exponential(multiplier=0.2, max=5),
                before_sleep=announce,
                sleep=pause,
                reraise=True,
            )(attempt)
        except (Neo4jError, DriverError) as error:
            kind = BatchTooLargeError if divisible and _has_code(error, _TOO_LARGE) else DatabaseError
            raise kind(_describe(error)) from error


def single(tx: neo4j.Transaction, query: str, /, **parameters: Any) -> neo4j.Record:
    """Return the row of a query that always has exactly one."""
    return tx.run(query, parameters).single(strict=True)


def _has_code(error: BaseException, codes: tuple[str, ...]) -> bool:
    return isinstance(error, Neo4jError) and any(code in (error.code or "") for code in codes)


def _describe(error: BaseException | None) -> str:
    if isinstance(error, AuthError):
        return "Neo4j refused the user name or the password (NEO4J_USERNAME, NEO4J_PASSWORD)"
    if isinstance(error, Neo4jError):
        return f"Neo4j says: {' '.join((error.message or '').split()):.400} ({error.code})"
    if isinstance(error, IncompleteCommit):
        return "the connection to Neo4j broke during a commit"
    return f"cannot reach Neo4j: {' '.join(str(error).split()):.300}"
