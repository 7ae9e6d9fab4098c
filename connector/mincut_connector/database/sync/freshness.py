"""Whether an index still matches its graph."""

import numpy as np

from mincut_connector.database.selection.pull import until_steady
from mincut_connector.database.selection.scan import GraphChangedError
from mincut_connector.database.store import catalog
from mincut_connector.database.store.catalog import IndexStatus
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.sync.reading import Reader, Reading
from mincut_connector.database.transport.batches import Progress
from mincut_connector.database.transport.connection import Database
from mincut_oracle.errors import InputError

NEVER_SYNCED = "never synced before"


def why_build(
    database: Database, status: IndexStatus | None, reading: Reading, progress: Progress
) -> str | None:
    """Why a sync must build; None if it need not."""
    if status is None:
        return NEVER_SYNCED
    if fault := _fault(database, status, reading, progress):
        return fault
    if status.pending:
        return "the last sync did not finish"
    return None if status.seals else "an older version synced it last"


def verify(database: Database, names: IndexNames, progress: Progress) -> str | None:
    """Why the index does not match the graph, or None. Takes no lease and writes nothing."""

    def attempt() -> str | None:
        status = database.read(lambda tx: catalog.require(tx, names))
        if status.live is None or status.settings is None:
            return _own_fault(status)
        try:
            reading = Reader(database, names, status.settings, progress).read(status.live)
        except InputError as error:
            return f"the graph has changed: {error}"
        fault = _fault(database, status, reading, progress)
        if fault and database.read(lambda tx: catalog.require(tx, names)).live != status.live:
            raise GraphChangedError
        return fault

    return until_steady(attempt)


def _own_fault(status: IndexStatus) -> str:
    return f"the index is damaged: {status.damage}" if status.damage else NEVER_SYNCED


def _fault(database: Database, status: IndexStatus, reading: Reading, progress: Progress) -> str | None:
    """None if the live generation is that of the reading, and whole. The dearest check comes last."""
    if status.damage or status.live is None or status.settings is None:
        return _own_fault(status)
    snapshot, pages = reading.snapshot, StoredPages(database, IndexNames(status.name), status.live)
    settings = [(each.to_json(), each.additions_json()) for each in (snapshot.settings, status.settings)]
    if settings[0] != settings[1]:
        return "the settings have changed"
    if snapshot.fingerprint != status.fingerprint:
        return "the graph has changed"
    if unlabelled := np.count_nonzero(reading.marks < 0):
        return f"the labels of {unlabelled:,} nodes or relationships are missing"
    if status.seals and reading.seal() != status.seals.elements:
        return "labels or plain values are wrong or missing"
    if len(pages.ids) != status.pages:
        return "pages of the index are missing"
    if status.seals and pages.seal(progress) != status.seals.pages:
        return "pages of the index are damaged"
    return None
