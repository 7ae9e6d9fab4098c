"""Whether an index still matches its graph."""

import numpy as np

from mincut_connector.database.selection.pull import until_steady
from mincut_connector.database.selection.scan import GraphChangedError
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store import catalog
from mincut_connector.database.store.catalog import IndexStatus
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.sync.reading import GraphReader, GraphState
from mincut_connector.database.transport.batches import Progress
from mincut_connector.database.transport.connection import Database
from mincut_oracle.errors import InputError

NEVER_SYNCED = "never synced before"


def why_build(
    database: Database, status: IndexStatus | None, state: GraphState, progress: Progress
) -> str | None:
    """Return why a sync must build, or None if it need not."""
    if status is None:
        return NEVER_SYNCED
    if fault := _fault(database, status, state, progress):
        return fault
    if status.pending:
        return "the last sync did not finish"
    return None if status.has_network else "an older version synced it last"


def verify(database: Database, names: IndexNames, progress: Progress) -> str | None:
    """Return why the index does not match the graph, or None. This takes no lease and writes nothing."""

    def attempt() -> str | None:
        status = database.read(lambda tx: catalog.require(tx, names))
        if status.live is None or status.settings is None:
            return _own_fault(status)
        try:
            state = GraphReader(database, names, status.settings, progress).read(status.live)
        except InputError as error:
            return f"the graph has changed: {error}"
        fault = _fault(database, status, state, progress)
        if fault and database.read(lambda tx: catalog.require(tx, names)).live != status.live:
            raise GraphChangedError
        return fault

    return until_steady(attempt)


def _has_limited_source(snapshot: Snapshot) -> bool:
    """Return whether one of several sources has a node capacity, which older versions got wrong."""
    network, column = snapshot.network, snapshot.settings.node_capacity
    if column is None or len(snapshot.sources) < 2:
        return False
    return any(network.node_data[column][node] is not None for node in network.keys.indices(snapshot.sources))


def _own_fault(status: IndexStatus) -> str:
    return f"the index is damaged: {status.damage}" if status.damage else NEVER_SYNCED


def _fault(database: Database, status: IndexStatus, state: GraphState, progress: Progress) -> str | None:
    """Return why the live generation is damaged or not of this graph, or None. Cheap checks come first."""
    if status.damage or status.live is None or status.settings is None:
        return _own_fault(status)
    snapshot, pages = state.snapshot, StoredPages(database, IndexNames(status.name), status.live)
    if snapshot.settings.stored_form() != status.settings.stored_form():
        return "the settings have changed"
    if snapshot.fingerprint != status.fingerprint:
        return "the graph has changed"
    if not status.has_network and _has_limited_source(snapshot):
        return "an older version synced it last, and let the limit of a source bind what passes through it"
    if unlabelled := np.count_nonzero(state.tags < 0):
        return f"the labels of {unlabelled:,} nodes or relationships are missing"
    if status.seals and state.checksum() != status.seals.elements:
        return "labels or plain values are wrong or missing"
    if len(pages.ids) != status.pages:
        return "pages of the index are missing"
    if status.seals and pages.checksum(progress) != status.seals.pages:
        return "pages of the index are damaged"
    return None
