"""A sync: read, compare, reread, build, write, confirm, switch, tidy up."""

import logging
import time
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from mincut_connector.database.selection.diagnostics.review import review
from mincut_connector.database.selection.node_names import names_by_key
from mincut_connector.database.selection.options.choice import Choice
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.pull import refuse_unknown_names, until_steady
from mincut_connector.database.selection.scan import GraphChangedError
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store import catalog, cleanup, schema
from mincut_connector.database.store.catalog import IndexStatus
from mincut_connector.database.store.lease import Lease
from mincut_connector.database.store.pages import Ranks, StoredPages
from mincut_connector.database.sync.building import build
from mincut_connector.database.sync.freshness import why_build
from mincut_connector.database.sync.generation import Generation
from mincut_connector.database.sync.reading import GraphReader, GraphState
from mincut_connector.database.sync.results import Change, SyncResult, changes_between, described
from mincut_connector.database.transport.allowlist import allowlist_fault
from mincut_connector.database.transport.batches import Progress, in_batches, no_progress
from mincut_connector.database.transport.connection import Bulk, StoppedError
from mincut_connector.errors import IndexBusyError, StaleIndexError
from mincut_oracle.errors import InputError

log = logging.getLogger(__name__)


class Sync:
    """One run of a sync, with the options that one call has chosen."""

    def __init__(self, lease: Lease, choice: Choice, progress: Progress) -> None:
        self._lease, self._choice, self._progress = lease, choice, progress
        self._database, self._names = lease.database, lease.names
        self._started = time.monotonic()
        self._is_new_choice, self._is_reviewed = True, False

    def dry_run(self) -> SyncResult:
        """Say whether a sync would build, and write nothing."""
        status = self._look_up()
        reader = self._prepare(status)
        state = until_steady(lambda: reader.read(status.live if status else None))
        self._check(state.snapshot, status)
        reason = why_build(self._database, status, state, self._progress)
        return replace(self._result(state.snapshot, reason), dry_run=True)

    def run(self) -> SyncResult:
        """Make the index match the graph. A failure is noted on the index before it is raised."""
        status = self._look_up()
        try:
            return self._run(status)
        except (StoppedError, IndexBusyError):
            raise
        except Exception as error:
            # Bad input for a new index has left nothing to put a note on.
            if status or not isinstance(error, InputError):
                self._lease.note_failure(described(error))
            raise

    def _run(self, status: IndexStatus | None) -> SyncResult:
        self._lease.refuse_if_busy(status)
        reader = self._prepare(status)
        early = []
        if status is None:
            # A new index has no node to hold, and bad input must not make one.
            early.append(until_steady(lambda: reader.read(None)))
            self._review(early[0].snapshot)
        with self._lease.held() as status:
            reader = replace(reader, settings=self._choice.over(_stored(status)))
            return until_steady(lambda: self._attempt(reader, early.pop() if early else None))

    def _attempt(self, reader: GraphReader, early: GraphState | None) -> SyncResult:
        """Sync once, under the lease. Raises ``GraphChangedError`` to start over."""
        status = self._database.read(lambda tx: catalog.require(tx, self._names))
        state = early if early and not status.live else reader.read(status.live)
        reason = why_build(self._database, status, state, self._progress)
        if not reason:
            return self._keep(state.snapshot, status)

        is_strict, agreed = self._choice.require_steady, True
        if not is_strict:
            state, agreed = reader.reread(state, status.live)
        read_at = time.monotonic()
        self._check(state.snapshot, status)
        built = build(state.snapshot, self._report)

        live = StoredPages(self._database, self._names, status.live) if status.live else None
        generation = Generation(self._lease, status, live, state, built, self._progress)
        generation.write()
        moved_on = not generation.still_matches(reader)
        if moved_on and is_strict:
            raise GraphChangedError
        changes = self._named(_changes(live, built.ranks), reader.settings)
        unsteady = moved_on and not agreed
        generation.switch(unsteady=unsteady, moved_on=moved_on, seconds_since_read=time.monotonic() - read_at)
        generation.tidy_up()
        if fault := allowlist_fault(self._database):
            log.warning("%s.", fault)
        return replace(
            self._result(state.snapshot, reason),
            changes=changes,
            no_outages=built.no_outages,
            no_shortages=built.no_shortages,
            unserved=built.unserved,
            unsteady=unsteady,
            moved_on=moved_on,
            written=generation.written,
        )

    def _look_up(self) -> IndexStatus | None:
        look_up = catalog.require if self._choice.is_empty else catalog.find
        return self._database.read(lambda tx: look_up(tx, self._names))

    def _prepare(self, status: IndexStatus | None) -> GraphReader:
        """Check the chosen options, and return a reader for the settings that they come to."""
        stored = _stored(status)
        if status and status.damage and not stored and self._choice.is_empty:
            raise InputError(
                f"the index {status.name!r} is damaged, so give its options again: {status.damage}"
            )
        self._choice = self._choice.resolved(self._database, stored)
        settings = self._choice.over(stored)
        # Stored names were right once, and a type whose last relationship has gone is no mistake.
        self._is_new_choice = status is None or settings != status.settings
        if self._is_new_choice:
            refuse_unknown_names(self._database, settings)
        if status is None:
            cleanup.refuse_users_properties(self._database, self._names)
        return GraphReader(self._database, self._names, settings, self._progress)

    def _check(self, snapshot: Snapshot, status: IndexStatus | None) -> None:
        """Refuse or warn of a graph that is not what its owner will have meant."""
        self._review(snapshot)
        if status:
            _guard_against_shrinking(status, snapshot.network.link_count, self._choice.max_shrink)

    def _review(self, snapshot: Snapshot) -> None:
        if not self._is_reviewed:
            review(self._database, snapshot, self._is_new_choice)
        self._is_reviewed = True

    def _keep(self, snapshot: Snapshot, status: IndexStatus) -> SyncResult:
        """Note that the live generation is current, and delete the one before it."""
        cleanup.delete_pages(self._lease, status.live, self._progress)
        schema.create_key_indexes(self._database, snapshot.settings)
        schema.await_key_indexes(self._database, snapshot.settings)
        self._lease.update(
            """
            SET i.checkedAt = datetime(), i.leftOut = $left_out, i.unsteady = false, i.movedOn = false
            REMOVE i.failure, i.failedAt""",
            left_out=snapshot.left_out,
        )
        result = self._result(snapshot, None)
        return replace(result, no_outages=status.no_outages, no_shortages=status.no_shortages)

    def _named(self, changes: list[Change], settings: Settings) -> list[Change]:
        """Return the changes with the names of those nodes that are still selected and have one."""

        def batch(rows: slice, divisible: bool) -> list[Change]:
            keys = Bulk(change.node for change in changes[rows])
            names = self._database.read(lambda tx: names_by_key(tx, settings, keys), divisible=divisible)
            return [replace(change, name=names.get(change.node)) for change in changes[rows]]

        return list(chain.from_iterable(in_batches("naming changes", len(changes), batch, no_progress)))

    def _report(self, stage: str, done: int, total: int) -> None:
        self._database.check_stop()
        self._progress(stage, done, total)

    def _result(self, snapshot: Snapshot, reason: str | None) -> SyncResult:
        counts = snapshot.network.node_count, snapshot.network.link_count, snapshot.left_out
        return SyncResult(self._names.name, *counts, reason, time.monotonic() - self._started)


def _stored(status: IndexStatus | None) -> Settings | None:
    return (status.settings or status.pending) if status else None


def _guard_against_shrinking(status: IndexStatus, links: int, most: float | None) -> None:
    """Fail or warn if many links have gone, as when a sync lands between a nightly delete and its reload."""
    shrink = f"the index {status.name!r} had {status.links:,} links, and the graph now has {links:,}"
    if most is not None and 100 * (status.links - links) > most * status.links:
        raise InputError(f"{shrink}, which --max-shrink {most:g} forbids; the index stays as it is")
    if 2 * links < status.links:
        log.warning("Over half the links are gone: %s. --max-shrink can forbid that.", shrink)


def _changes(live: StoredPages | None, ranks: Ranks) -> list[Change]:
    with suppress(StaleIndexError):
        if live:
            return changes_between(live.ranks, ranks)
    return []
