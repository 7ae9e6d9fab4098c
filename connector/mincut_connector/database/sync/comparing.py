"""An index's stored network beside its graph as it is now, to tell what has changed since the last sync."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mincut_connector.database.selection.pull import pull_network
from mincut_connector.database.store import catalog
from mincut_connector.database.store.layouts.network import read_network
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.transport.batches import Progress
from mincut_connector.database.transport.connection import Database
from mincut_connector.naming import NAME_COLUMNS

if TYPE_CHECKING:
    from mincut_oracle import Analysis


def synced_and_current(
    database: Database, names: IndexNames, progress: Progress
) -> tuple[Analysis, Analysis]:
    """Return analyses of the network as of the last sync, and as it is now with the names of its nodes."""
    _, pointer, settings = database.read(lambda tx: catalog.require_live(tx, names))
    stored = read_network(StoredPages(database, names, pointer))
    current = pull_network(database, settings, NAME_COLUMNS, (), progress)
    return stored.analysis(float(settings.effort)), current.analysis()
