"""Reading the graph for a sync, with what the index has left on it."""

from dataclasses import dataclass

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Scanner, or_gap
from mincut_connector.database.selection.snapshot import Snapshot, take_snapshot
from mincut_connector.database.store.checksums import checksum_of_elements, value_codes
from mincut_connector.database.store.elements import column, link_column
from mincut_connector.database.store.label_stores import label_store, store_type
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.store.plain_values import PlainColumns, plain_names
from mincut_connector.database.transport.batches import Progress
from mincut_connector.database.transport.connection import Database
from mincut_oracle.runtime.arrays import Longs

MOST_READS = 4


@dataclass(frozen=True)
class GraphState:
    """One read of the graph, with each element's tag and the code of its plain values."""

    snapshot: Snapshot
    tags: Longs
    values: Longs

    def checksum(self) -> str:
        """Return the checksum of what the elements carry."""
        return checksum_of_elements(self.snapshot, self.tags, self.values)


@dataclass(frozen=True)
class GraphReader:
    """Reads the graph that an index covers."""

    database: Database
    names: IndexNames
    settings: Settings
    progress: Progress

    def read(self, pointer: Pointer | None, stage: str = "reading") -> GraphState:
        """Read the graph, with the tags of the pointer's generation in the settings' kind of store."""
        wanted = store_type(self.settings)
        if pointer is None or not isinstance(label_store(self.names, pointer), wanted):
            pointer = Pointer(0, wanted.free_slot(None))
        store, (on_nodes, on_links) = wanted(self.names, pointer), plain_names(self.settings)
        of_nodes, of_links = (
            {"tag": store.tag(element)}
            | {name: or_gap(f"{element}.{quoted(self.names.plain(name))}") for name in names}
            for element, names in (("n", on_nodes), ("r", on_links))
        )
        scanner = Scanner(self.database, self.settings, self.progress, generation=pointer.generation)
        snapshot = take_snapshot(scanner, stage, of_nodes, of_links)
        plain = PlainColumns(
            {name: snapshot.nodes[name] for name in on_nodes},
            {name: link_column(snapshot, name) for name in on_links},
        )
        return GraphState(snapshot, np.array(column(snapshot, "tag"), np.int64), value_codes(plain))

    def reread(self, first: GraphState, pointer: Pointer | None) -> tuple[GraphState, bool]:
        """Read again until two reads in a row agree. Return the read to use, and whether two agreed.

        A transaction of Neo4j's is no snapshot, so a single read may hold half of somebody's change.
        """
        # Mostly the graph is at rest, so the second read leaves out the tags and the plain values.
        scanner = Scanner(self.database, self.settings, self.progress)
        before = take_snapshot(scanner, "rereading", {}, {}).fingerprint
        if before == first.snapshot.fingerprint:
            return first, True
        for _ in range(MOST_READS - 2):
            last = self.read(pointer, "rereading")
            if before == (before := last.snapshot.fingerprint):
                return last, True
        return last, False
