"""Writing a new generation and switching to it. Until the switch, no reader looks at it."""

import time
from contextlib import suppress

import numpy as np

from mincut_connector.database.selection.scan import GraphChangedError
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store import catalog, cleanup, schema
from mincut_connector.database.store.catalog import Checksums, IndexStatus
from mincut_connector.database.store.checksums import checksum_of_elements, checksum_of_tags, value_codes
from mincut_connector.database.store.elements import column, link_element_count, memberships, write_elements
from mincut_connector.database.store.label_stores import store_type
from mincut_connector.database.store.label_stores.interface import LabelStore
from mincut_connector.database.store.lease import Lease
from mincut_connector.database.store.names import Pointer
from mincut_connector.database.store.pages import StoredPages, write_pages
from mincut_connector.database.store.plain_values import unused_names
from mincut_connector.database.sync.building import Built
from mincut_connector.database.sync.reading import GraphReader, GraphState
from mincut_connector.database.transport.batches import Progress
from mincut_oracle.errors import InputError

LATE_READERS_SECONDS = 2.0
"""After a move to another storage, how long readers who took the old pointer may still find their labels."""


class Generation:
    """A generation that is being published. Making one notes on the index that a sync has begun to write."""

    def __init__(
        self,
        lease: Lease,
        before: IndexStatus,
        live: StoredPages | None,
        state: GraphState,
        built: Built,
        progress: Progress,
    ) -> None:
        self._lease, self._before, self._state, self._built = lease, before, state, built
        self._snapshot, self._progress = state.snapshot, progress
        self._store = self._begin()
        self._pointer = self._store.pointer
        values = value_codes(built.plain)
        self._has_new_values = values != state.values
        self._placement = self._store.place(built.labelling, self._has_new_values, live)
        self._pages = [("about", built.about | self._placement.about), *built.pages, *self._placement.pages]
        tags = self._placement.tags
        self._checksums = Checksums(
            "", checksum_of_elements(self._snapshot, tags, values), checksum_of_tags(tags)
        )
        self.written = len(self._placement.writes.rows)

    def write(self) -> None:
        """Write the pages, the labels and the plain values beside those of the live generation."""
        lease, settings, progress = self._lease, self._snapshot.settings, self._progress
        # Only now, so that readers who took the pointer before the last switch have had time to finish.
        cleanup.delete_pages(lease, self._before.live, progress)
        schema.create_key_indexes(lease.database, settings)
        self._checksums = self._checksums._replace(
            pages=write_pages(lease, self._pointer, self._pages, progress)
        )
        writes, plain = self._placement.writes, self._built.plain
        write_elements(lease, self._snapshot, writes, plain, self._has_new_values, progress)
        schema.await_key_indexes(lease.database, settings)

    def still_matches(self, reader: GraphReader) -> bool:
        """Return whether another read shows the same graph, with all that was written in its place."""
        with suppress(InputError, GraphChangedError):
            again = reader.read(self._pointer, "confirming")
            if (
                again.snapshot.fingerprint == self._snapshot.fingerprint
                and again.checksum() == self._checksums.elements
            ):
                return True
            if self._snapshot.settings.links is not None:
                self._unlabel_changed_links(again.snapshot)
        return False

    def switch(self, *, unsteady: bool, moved_on: bool, seconds_since_read: float) -> None:
        """Move the pointer, in one small transaction."""
        self._progress("switching", 0, 0)
        snapshot, pointer = self._snapshot, self._pointer
        settings, additions, extras = snapshot.settings.stored_form()
        self._lease.update(
            """
            SET i += $values, i.syncedAt = datetime(), i.checkedAt = datetime() - duration({seconds: $behind})
            REMOVE i.failure, i.failedAt""",
            behind=seconds_since_read if moved_on else 0,
            values={
                "format": pointer.format,
                "live": [pointer.generation, pointer.slot],
                "settings": settings,
                "additions": additions,
                "extras": extras,
                "fingerprint": snapshot.fingerprint,
                "nodes": snapshot.network.node_count,
                "links": snapshot.network.link_count,
                "relationships": link_element_count(snapshot),
                "leftOut": snapshot.left_out,
                "pages": len(self._pages),
                "notesOf": pointer.generation,
                "seals": list(self._checksums),
                "noOutages": self._built.no_outages,
                "networkOf": pointer.generation,
                "noShortages": self._built.no_shortages,
                "unsteady": unsteady,
                "movedOn": moved_on,
            },
        )

    def tidy_up(self) -> None:
        """Clear what earlier generations left on users' elements. Each scan runs only if there may be any."""
        self._progress("tidying up", 0, 0)
        before, lease, settings = self._before, self._lease, self._snapshot.settings
        has_moved = before.live is not None and before.live.in_pages != self._pointer.in_pages
        all_stayed = before.seals is not None and before.seals.tags == checksum_of_tags(self._state.tags)
        if has_moved:
            time.sleep(LATE_READERS_SECONDS)
        if has_moved or before.pending or before.damage:
            cleanup.clear_all_but(lease, self._store, set(column(self._snapshot, "id")), self._progress)
        elif before.live and not all_stayed:
            cleanup.clear_deselected(lease, self._store, self._placement, self._progress)
        unused = unused_names(settings)
        if unused and (
            before.pending or before.damage or unused_names(before.settings or settings) != unused
        ):
            cleanup.clear_plain_values(lease, unused, self._progress)
        lease.update(f"REMOVE {catalog.PENDING}")

    def _begin(self) -> LabelStore:
        """Number the generation, note its settings as pending, and return the store for its labels.

        The server's clock gives the number, so that none comes twice, even after a drop.
        """
        store = store_type(self._snapshot.settings)
        slot = store.free_slot(self._before.live)
        settings, additions, extras = self._snapshot.settings.stored_form()
        rows = self._lease.update(
            """
            WITH i, coalesce(toIntegerOrNull(i.generation), 0) AS last
            SET i.generation = CASE WHEN last >= timestamp() THEN last + 1 ELSE timestamp() END, i += $values,
                i.format = CASE WHEN i.live IS NULL THEN $format ELSE i.format END
            RETURN i.generation""",
            format=Pointer(0, slot).format,
            values={
                **dict.fromkeys(catalog.PENDING_PROPERTIES),
                store.pending_property: settings,
                "pendingAdditions": additions,
                "pendingExtras": extras,
            },
        )
        return store(self._lease.names, Pointer(rows[0][0], slot))

    def _unlabel_changed_links(self, later: Snapshot) -> None:
        """Remove what was written on elements that stand for other links by now.

        A link query's elements are found by their ids alone, which Neo4j may have passed to others.
        """
        then, now, ids = _ends_by_id(self._snapshot), _ends_by_id(later), column(self._snapshot, "id")
        written = (ids[row] for row in self._placement.writes.rows.tolist())
        changed = [id for id in written if then.get(id) != now.get(id)]
        cleanup.clear_elements(self._lease, changed, self._progress)


def _ends_by_id(snapshot: Snapshot) -> dict[str, set[frozenset[object]]]:
    ids = column(snapshot, "id")
    ends: dict[str, set[frozenset[object]]] = {}
    for element, link in np.column_stack(memberships(snapshot)).tolist():
        ends.setdefault(ids[element], set()).add(frozenset(snapshot.network.ends(link)))
    return ends
