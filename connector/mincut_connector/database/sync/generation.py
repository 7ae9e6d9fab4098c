"""A new generation, from its number to the end of the old one. Until the switch, no reader looks at it."""

import time
from contextlib import suppress

import numpy as np

from mincut_connector.database.selection.scan import GraphChangedError
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store import catalog, cleanup, schema
from mincut_connector.database.store.catalog import IndexStatus, Seals
from mincut_connector.database.store.elements import column, link_element_count, memberships, write_elements
from mincut_connector.database.store.label_stores import label_store
from mincut_connector.database.store.lease import Lease
from mincut_connector.database.store.names import IN_PAGES, Pointer
from mincut_connector.database.store.pages import StoredPages, write_pages
from mincut_connector.database.store.seals import seal_of_elements, seal_of_marks, value_codes
from mincut_connector.database.sync.building import Built
from mincut_connector.database.sync.reading import Reader, Reading
from mincut_connector.database.transport.batches import Progress
from mincut_oracle.errors import InputError

LATE_READERS_SECONDS = 2.0
"""After a move to another storage, how long readers who took the old pointer may still find their labels."""


class Generation:
    """Making one takes its number, and notes on the index that a sync has begun to write."""

    def __init__(
        self,
        lease: Lease,
        before: IndexStatus,
        live: StoredPages | None,
        reading: Reading,
        built: Built,
        progress: Progress,
    ) -> None:
        self._lease, self._before, self._reading, self._built = lease, before, reading, built
        self._snapshot, self._progress = reading.snapshot, progress
        self._pointer = self._begin()
        self._store = label_store(lease.names, self._pointer)
        values = value_codes(built.plain)
        self._has_new_values = values != reading.values
        self._placement = self._store.place(built.answers, self._has_new_values, live)
        self._pages = [("about", built.about | self._placement.about), *built.pages, *self._placement.pages]
        marks = self._placement.marks
        self._seals = Seals("", seal_of_elements(self._snapshot, marks, values), seal_of_marks(marks))
        self.written = len(self._placement.writing.rows)

    def write(self) -> None:
        lease, settings, progress = self._lease, self._snapshot.settings, self._progress
        # Only now, so that readers who took the pointer before the last switch have had time to finish.
        cleanup.delete_pages(lease, self._before.live, progress)
        schema.create_key_indexes(lease.database, settings)
        self._seals = self._seals._replace(pages=write_pages(lease, self._pointer, self._pages, progress))
        writing, plain = self._placement.writing, self._built.plain
        write_elements(lease, self._snapshot, writing, plain, self._has_new_values, progress)
        schema.await_key_indexes(lease.database, settings)

    def still_matches(self, reader: Reader) -> bool:
        """Whether another read shows the same graph, with all that was written in its place."""
        with suppress(InputError, GraphChangedError):
            again = reader.read(self._pointer, "confirming")
            if (
                again.snapshot.fingerprint == self._snapshot.fingerprint
                and again.seal() == self._seals.elements
            ):
                return True
            if self._snapshot.settings.links is not None:
                self._unlabel_changed_links(again.snapshot)
        return False

    def switch(self, *, unsteady: bool, moved_on: bool, seconds_since_read: float) -> None:
        """Move the pointer, in one small transaction."""
        self._progress("switching", 0, 0)
        snapshot, pointer = self._snapshot, self._pointer
        self._lease.update(
            """
            SET i += $values, i.syncedAt = datetime(), i.checkedAt = datetime() - duration({seconds: $behind})
            REMOVE i.failure, i.failedAt""",
            behind=seconds_since_read if moved_on else 0,
            values={
                "format": pointer.format,
                "live": [pointer.generation, pointer.slot],
                "settings": snapshot.settings.to_json(),
                "additions": snapshot.settings.additions_json(),
                "fingerprint": snapshot.fingerprint,
                "nodes": snapshot.network.node_count,
                "links": snapshot.network.link_count,
                "relationships": link_element_count(snapshot),
                "leftOut": snapshot.left_out,
                "pages": len(self._pages),
                "notesOf": pointer.generation,
                "seals": list(self._seals),
                "noOutages": self._built.no_outages,
                "unsteady": unsteady,
                "movedOn": moved_on,
            },
        )

    def tidy_up(self) -> None:
        """Clear what earlier generations left on users' elements. Each scan runs only if there may be any."""
        self._progress("tidying up", 0, 0)
        before, lease = self._before, self._lease
        has_moved = before.live is not None and before.live.in_pages != self._pointer.in_pages
        all_stayed = before.seals is not None and before.seals.marks == seal_of_marks(self._reading.marks)
        if has_moved:
            time.sleep(LATE_READERS_SECONDS)
        if has_moved or before.pending or before.damage:
            cleanup.clear_debris(lease, self._store, set(column(self._snapshot, "id")), self._progress)
        elif before.live and not all_stayed:
            cleanup.clear_leavers(lease, self._store, self._placement, self._progress)
        lease.update(f"REMOVE {catalog.PENDING}")

    def _begin(self) -> Pointer:
        """The server's clock numbers generations, so that none comes twice, even after a drop."""
        settings, live = self._snapshot.settings, self._before.live
        slot = IN_PAGES if not settings.is_released else int(live is not None and live.slot == 0)
        # Version 0.1.0 reads `pending` of a live index of format 1, and would fail on a newer option.
        text, is_readable = settings.to_json(), settings.is_released
        rows = self._lease.update(
            """
            WITH i, coalesce(toIntegerOrNull(i.generation), 0) AS last
            SET i.generation = CASE WHEN last >= timestamp() THEN last + 1 ELSE timestamp() END, i += $values,
                i.format = CASE WHEN i.live IS NULL THEN $format ELSE i.format END
            RETURN i.generation""",
            format=Pointer(0, slot).format,
            values={
                "pending": text if is_readable else None,
                "pendingFormat2": None if is_readable else text,
                "pendingAdditions": settings.additions_json(),
            },
        )
        return Pointer(rows[0][0], slot)

    def _unlabel_changed_links(self, later: Snapshot) -> None:
        """A link query's elements are found by their ids alone, which Neo4j may have passed to others."""
        then, now, ids = _ends_by_id(self._snapshot), _ends_by_id(later), column(self._snapshot, "id")
        written = (ids[row] for row in self._placement.writing.rows.tolist())
        changed = [id for id in written if then.get(id) != now.get(id)]
        cleanup.clear_elements(self._lease, changed, self._progress)


def _ends_by_id(snapshot: Snapshot) -> dict[str, set[frozenset[object]]]:
    ids = column(snapshot, "id")
    ends: dict[str, set[frozenset[object]]] = {}
    for element, link in np.column_stack(memberships(snapshot)).tolist():
        ends.setdefault(ids[element], set()).add(frozenset(snapshot.network.ends(link)))
    return ends
