"""The right to write an index, which one process has at a time.

Every writing transaction ends by locking the index node and checking its holder. So a holder that was
paused, and lost the lease, commits nothing more, whatever it believes.
"""

import logging
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import neo4j

from mincut_connector.database.store import catalog, schema
from mincut_connector.database.store.catalog import IndexStatus
from mincut_connector.database.store.names import FORMATS, IndexNames
from mincut_connector.database.transport.connection import Database, T, Work, single
from mincut_connector.errors import DatabaseError, IndexBusyError
from mincut_connector.processes import this_process
from mincut_oracle.errors import InputError, MincutError

LEASE_SECONDS = 60.0
_SHORTEST_LEASE, _LONGEST_LEASE = 2, 86_400

_EXPIRY = "datetime.realtime() + duration({milliseconds: $milliseconds})"

log = logging.getLogger(__name__)


class Lease:
    """Writes to one index, while ``held``, for as long as no other process has taken it over."""

    def __init__(self, database: Database, names: IndexNames, seconds: float) -> None:
        if not _SHORTEST_LEASE <= seconds <= _LONGEST_LEASE:
            raise InputError(
                f"a lease lasts from {_SHORTEST_LEASE} seconds to a day, not {seconds:g} seconds"
            )
        self.database, self.names = database, names
        self._seconds = seconds
        self._holder = f"{secrets.token_hex(4)}, {this_process()}"
        self._parameters = {"name": names.name, "holder": self._holder, "milliseconds": int(1000 * seconds)}

    def write(self, work: Work[T], *, divisible: bool = False) -> T:
        """Run the work in a transaction that commits only if this process still has the lease."""

        def work_and_renew(tx: neo4j.Transaction) -> T:
            result = work(tx)
            self._renew(tx)
            return result

        # The timeout frees a paused holder's locks before its lease ends.
        return self.database.write(work_and_renew, timeout=self._seconds / 2, divisible=divisible)

    def update(self, clauses: str, /, **parameters: Any) -> list[neo4j.Record]:
        """Run Cypher on the index node ``i``."""
        query = f"MATCH (i:MincutIndex {{name: $name}}) {clauses}"
        return self.write(lambda tx: list(tx.run(query, parameters, name=self.names.name)))

    def note_failure(self, message: str) -> None:
        """Store why a sync failed, if the server can still be told and no other sync has begun."""
        query = """
            MATCH (i:MincutIndex {name: $name}) WHERE coalesce(i.holder, $holder) = $holder
            SET i.failure = $message, i.failedAt = datetime.realtime()"""
        with suppress(DatabaseError):
            self.database.for_tidying_up().write(
                lambda tx: tx.run(query, self._parameters, message=message).consume(),
                timeout=self._seconds / 2,
            )

    @contextmanager
    def held(self) -> Iterator[IndexStatus]:
        """Take the lease, and yield the index's status. The index's node is made if there is none."""
        # A look that waits for no lock, so that a busy index is reported at once.
        before = self.database.read(lambda tx: catalog.find(tx, self.names))
        self.refuse_if_busy(before)
        finished = threading.Event()
        renewer = threading.Thread(target=self._keep_renewing, args=(finished,), daemon=True)
        try:
            schema.create_constraints(self.database)
            status = self.database.write(self._take, timeout=self._seconds / 2)
            renewer.start()
            yield status
        except BaseException:
            finished.set()
            with suppress(DatabaseError):
                self._release(self.database.for_tidying_up(), before)
            raise
        finished.set()
        try:
            self._release(self.database, before)
        except DatabaseError:
            self._release(self.database.for_tidying_up(), before)

    def refuse_if_busy(self, status: IndexStatus | None) -> None:
        if status and status.holder not in (None, self._holder):
            raise IndexBusyError(
                f"another sync holds the index {status.name!r} ({status.holder}); try again when it has ended"
            )

    def _take(self, tx: neo4j.Transaction) -> IndexStatus:
        # The first SET takes the node's lock, so the holder that is read next cannot change.
        query = f"""
            MERGE (i:MincutIndex {{name: $name}}) ON CREATE SET i.format = $format
            SET i.leaseExpires = coalesce(i.leaseExpires, datetime.realtime())
            WITH i RETURN {catalog.DESCRIPTION}"""
        status = IndexStatus.of(single(tx, query, name=self.names.name, format=FORMATS[0])[0])
        self.refuse_if_busy(status)
        query = f"MATCH (i:MincutIndex {{name: $name}}) SET i.holder = $holder, i.leaseExpires = {_EXPIRY}"
        tx.run(query, self._parameters).consume()
        return status

    def _renew(self, tx: neo4j.Transaction) -> None:
        query = f"MATCH (i:MincutIndex {{name: $name}}) SET i.leaseExpires = {_EXPIRY} WITH i RETURN i.holder"
        if tx.run(query, self._parameters).value() != [self._holder]:
            raise IndexBusyError(f"this sync lost the index {self.names.name!r} to another, and has stopped")

    def _keep_renewing(self, finished: threading.Event) -> None:
        while not finished.wait(self._seconds / 4):
            try:
                self.database.for_tidying_up().write(self._renew, timeout=self._seconds / 2)
            except IndexBusyError:
                return
            except MincutError as error:
                log.debug("The lease was not renewed: %s", error)

    def _release(self, database: Database, before: IndexStatus | None) -> None:
        """Give up the lease.

        An index node that stands for nothing stored is deleted, and with the last such node the constraints.
        """
        query = """
            MATCH (i:MincutIndex {name: $name}) SET i.leaseExpires = i.leaseExpires
            WITH i WHERE i.holder = $holder
            REMOVE i.holder, i.leaseExpires
            WITH i WHERE i.live IS NULL AND i.pending IS NULL AND i.pendingFormat2 IS NULL
            DELETE i"""
        database.write(lambda tx: tx.run(query, self._parameters).consume(), timeout=self._seconds / 2)
        schema.drop_unused(database, before.settings if before else None)
