"""One attempt at a transaction, with the faults that the driver does not handle.

Those are a server that stops answering, bookmarks from before a restore, and host names that do not resolve.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

import neo4j
from neo4j.api import BookmarkManager
from neo4j.exceptions import DriverError, Neo4jError, ResultFailedError, ServiceUnavailable

from mincut_connector.database.transport.liveness import NoAnswerError, run_with_probes
from mincut_connector.database.transport.open_sessions import open_session

T = TypeVar("T")


class Attempts:
    """Runs the transactions of one operation, and records how the server answered. Threads may share it.

    Attributes
    ----------
    has_answered : whether any transaction has begun.
    is_lost : whether the connection has failed since the bookmarks were last renewed.
    probed_at : when a liveness probe was last answered, by the monotonic clock.
    """

    def __init__(self, driver: neo4j.Driver, database: str | None) -> None:
        self._driver, self._database = driver, database
        self.has_answered = self.is_lost = False
        self.probed_at = 0.0

    def run(
        self, work: Callable[[neo4j.Transaction], T], mode: str, timeout: float | None, patience: float
    ) -> T:
        """Run ``work`` in one transaction, and return its result.

        Raises the driver's errors, and ``NoAnswerError`` after ``patience`` seconds without an answer. A
        transaction that is abandoned for that reason is never committed.
        """
        is_awaited = True

        def require_awaited() -> None:
            if not is_awaited:
                raise NoAnswerError("the answer came too late")

        def transact() -> T:
            require_awaited()
            with (
                self._session(mode, self._driver.execute_query_bookmark_manager) as session,
                session.begin_transaction({"app": "mincut-oracle"}, timeout) as tx,
            ):
                self.has_answered = True
                result = work(tx)
                require_awaited()
                return result

        try:
            return run_with_probes(
                lambda: self._with_valid_bookmarks(transact), lambda: self._probe(mode), patience
            )
        except DriverError:
            self.is_lost = True
            raise
        finally:
            is_awaited = False

    def _with_valid_bookmarks(self, transact: Callable[[], T]) -> T:
        """Call ``transact``, with renewed bookmarks if the server may have been restored from a dump.

        Such a server would wait in vain for the last transaction that we saw.
        """
        if not self.is_lost:
            try:
                return transact()
            except Neo4jError as error:
                if "Bookmark" not in (error.code or ""):
                    raise
        # The leader's latest bookmark is behind no write that still exists. A read goes on without a leader.
        bookmarks = self._driver.execute_query_bookmark_manager
        with suppress(DriverError):
            bookmarks.update_bookmarks(bookmarks.get_bookmarks(), self._ping(neo4j.WRITE_ACCESS).raw_values)
            self.is_lost = False
        return transact()

    def _probe(self, mode: str) -> bool:
        """Return whether the server answers on another connection."""
        try:
            self._ping(mode)
        except Neo4jError:
            pass  # a refusal is an answer too
        except Exception:
            return False
        self.probed_at = time.monotonic()
        return True

    def _ping(self, mode: str) -> neo4j.Bookmarks:
        with self._session(mode) as session:
            session.run("RETURN 1").consume()
            return session.last_bookmarks()

    @contextmanager
    def _session(self, mode: str, bookmarks: BookmarkManager | None = None) -> Iterator[neo4j.Session]:
        try:
            with open_session(
                self._driver,
                database=self._database,
                default_access_mode=mode,
                bookmark_manager=bookmarks,
                notifications_min_severity=neo4j.NotificationMinimumSeverity.OFF,
                fetch_size=-1,
            ) as session:
                yield session
        except ResultFailedError as error:
            # At times the driver's rollback raises this over the server's error, which says whether to retry.
            raise (error.__cause__ or error) from None
        except ValueError as error:
            # This is how driver 5.26, and at times a later one, reports a host name that does not resolve.
            if type(error) is ValueError and isinstance(error.__cause__, OSError):
                raise ServiceUnavailable(str(error)) from error
            raise
