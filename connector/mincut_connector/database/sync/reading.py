"""Reading the graph for a sync, with what the index has left on it."""

from dataclasses import dataclass

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Scanner, or_gap
from mincut_connector.database.selection.snapshot import Snapshot, take_snapshot
from mincut_connector.database.store.elements import OF_LINKS, OF_NODES, column
from mincut_connector.database.store.label_stores import label_store
from mincut_connector.database.store.names import IN_PAGES, IndexNames, Pointer
from mincut_connector.database.store.seals import carried_values, seal_of_elements, value_codes
from mincut_connector.database.transport.batches import Progress
from mincut_connector.database.transport.connection import Database
from mincut_oracle.runtime.arrays import Longs

MOST_READS = 4


@dataclass(frozen=True)
class Reading:
    """The graph, with each element's mark and the code of its plain values."""

    snapshot: Snapshot
    marks: Longs
    values: Longs

    def seal(self) -> str:
        return seal_of_elements(self.snapshot, self.marks, self.values)


@dataclass(frozen=True)
class Reader:
    database: Database
    names: IndexNames
    settings: Settings
    progress: Progress

    def read(self, pointer: Pointer | None, stage: str = "reading") -> Reading:
        """The marks are those of the storage that the settings ask for, and of the pointer's generation."""
        in_pages = not self.settings.is_released
        if pointer is None or pointer.in_pages != in_pages:
            pointer = Pointer(0, IN_PAGES if in_pages else 0)
        store = label_store(self.names, pointer)
        of_nodes, of_links = (
            {"mark": store.mark(element)}
            | {name: or_gap(f"{element}.{quoted(self.names.plain(name))}") for name in plain}
            for element, plain in (("n", OF_NODES), ("r", OF_LINKS))
        )
        scanner = Scanner(self.database, self.settings, self.progress, generation=pointer.generation)
        snapshot = take_snapshot(scanner, self.settings, stage, of_nodes, of_links)
        marks = np.array(column(snapshot, "mark"), np.int64)
        return Reading(snapshot, marks, value_codes(carried_values(snapshot)))

    def settle(self, first: Reading, pointer: Pointer | None) -> tuple[Reading, bool]:
        """A read that the one beside it agrees with, or else the last one; and whether two agreed.

        A transaction of Neo4j's is no snapshot, so a single read may hold half of somebody's change.
        """
        # Mostly the graph is at rest, so the second read leaves out what only a reading that is used needs.
        scanner = Scanner(self.database, self.settings, self.progress)
        before = take_snapshot(scanner, self.settings, "rereading", {}, {}).fingerprint
        if before == first.snapshot.fingerprint:
            return first, True
        for _ in range(MOST_READS - 2):
            last = self.read(pointer, "rereading")
            if before == (before := last.snapshot.fingerprint):
                return last, True
        return last, False
