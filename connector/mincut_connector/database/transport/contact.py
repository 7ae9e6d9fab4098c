"""One attempt at a transaction, with what the driver leaves to us: silence, old bookmarks, lost names."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

import neo4j
from neo4j.api import BookmarkManager
from neo4j.exceptions import DriverError, Neo4jError, ResultFailedError, ServiceUnavailable

from mincut_connector.database.transport.silence import SilenceError, unless_silent

T = TypeVar("T")


class Contact:
    """What one operation has heard from the server. Threads may share it."""

    def __init__(self, driver: neo4j.Driver, database: str | None) -> None:
        self._driver, self._database = driver, database
        self.has_answered = self.is_lost = False
        self.probed_at = 0.0

    def attempt(
        self, work: Callable[[neo4j.Transaction], T], mode: str, timeout: float | None, silence: float
    ) -> T:
        """Raises the driver's errors, and ``SilenceError`` after ``silence`` seconds without an answer."""
        is_awaited = True

        def require_awaited() -> None:
            if not is_awaited:
                raise SilenceError("the answer came too late")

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
            return unless_silent(
                lambda: self._with_sound_bookmarks(transact), lambda: self._probe(mode), silence
            )
        except DriverError:
            self.is_lost = True
            raise
        finally:
            is_awaited = False

    def _with_sound_bookmarks(self, transact: Callable[[], T]) -> T:
        """A database that was restored from a dump waits in vain for the last transaction that we saw."""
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
            with self._driver.session(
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
            # So the driver reports a name that does not resolve: 5.26 always, and later ones at times.
            if type(error) is ValueError and isinstance(error.__cause__, OSError):
                raise ServiceUnavailable(str(error)) from error
            raise
