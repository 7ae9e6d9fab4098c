"""Networks in Neo4j and in files, brought to the oracle.

Names are imported on first use, so that a command pays only for what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mincut_connector.client import Client
    from mincut_connector.database.query.answers import Answer, StoredOutage, StoredRisk, StoredShortage
    from mincut_connector.database.query.current_graph import CurrentGraph
    from mincut_connector.database.query.index import Index
    from mincut_connector.database.store.catalog import IndexStatus
    from mincut_connector.database.sync.results import SyncResult
    from mincut_connector.files import read_network

__all__ = [
    "Answer",
    "Client",
    "CurrentGraph",
    "Index",
    "IndexStatus",
    "StoredOutage",
    "StoredRisk",
    "StoredShortage",
    "SyncResult",
    "read_network",
]

_MODULES = {
    "Answer": "database.query.answers",
    "Client": "client",
    "CurrentGraph": "database.query.current_graph",
    "Index": "database.query.index",
    "IndexStatus": "database.store.catalog",
    "StoredOutage": "database.query.answers",
    "StoredRisk": "database.query.answers",
    "StoredShortage": "database.query.answers",
    "SyncResult": "database.sync.results",
    "read_network": "files",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
