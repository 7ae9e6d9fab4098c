"""Reading the graph for analysis, with users' properties."""

import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import GraphChangedError, Scanner, or_gap, with_gaps
from mincut_connector.database.selection.snapshot import Snapshot, take_snapshot
from mincut_connector.database.selection.sources.relationships import TYPE
from mincut_connector.database.transport.batches import Progress
from mincut_connector.database.transport.connection import Database, T
from mincut_connector.errors import DatabaseError
from mincut_oracle.errors import InputError, did_you_mean

ATTEMPTS = 4

log = logging.getLogger(__name__)


def until_steady(work: Callable[[], T]) -> T:
    """Return the result of the work, which starts over a few times if the graph changes under it."""
    for attempt in range(1, ATTEMPTS + 1):
        try:
            return work()
        except GraphChangedError:
            if attempt < ATTEMPTS:
                log.warning("The graph changed meanwhile; starting over (%d of %d).", attempt + 1, ATTEMPTS)
    raise DatabaseError(f"the graph kept changing through {ATTEMPTS} attempts; try again when it is quieter")


def pull_network(
    database: Database,
    settings: Settings,
    node_properties: Iterable[str],
    link_properties: Iterable[str],
    progress: Progress,
) -> Snapshot:
    """Read the graph, with the settings' own columns and those of the properties that any element has."""
    known = _names_in_use(database, "propertyKeys")
    of_nodes = {f".{name}": or_gap(f"n.{quoted(name)}") for name in node_properties if name in known}
    of_links = [name for name in link_properties if settings.links or name in (TYPE, *known)]
    scanner = Scanner(database, settings, progress)
    snapshot = until_steady(lambda: take_snapshot(scanner, "reading", of_nodes, {}, of_links))
    network = snapshot.network
    node_data = _present({name[1:]: with_gaps(snapshot.nodes[name]) for name in of_nodes}) | network.node_data
    link_data = _present(network.link_data) | {
        name: network.link_data[name] for name in settings.link_columns
    }
    return replace(snapshot, network=network.with_data(node_data, link_data))


def refuse_unknown_names(database: Database, settings: Settings) -> None:
    """Raise ``InputError`` for a label, a type or a property that the database has never seen.

    A misspelt name would select nothing, and give an index that is valid but useless.
    """
    properties = [*settings.keys, *settings.node_where, *settings.source_where, *settings.node_columns]
    if not settings.links:
        columns = [name for name in settings.link_columns if name != TYPE]
        properties += filter(None, [settings.capacity, settings.one_way, *settings.where, *columns])
    for what, procedure, names in (
        ("no node has the label", "labels", settings.labels + settings.source_labels),
        ("no relationship has the type", "relationshipTypes", settings.relationships),
        ("nothing has the property", "propertyKeys", properties),
    ):
        known = _names_in_use(database, procedure)
        for name in names:
            if name not in known:
                raise InputError(f"{what} {name!r}{did_you_mean(name, known)}")


def _names_in_use(database: Database, procedure: str) -> list[str]:
    return [row[0] for row in database.rows(f"CALL db.{procedure}()")]


def _present(columns: Mapping[str, Sequence[Any]]) -> dict[str, Sequence[Any]]:
    """Return the columns that have any value."""
    return {name: column for name, column in columns.items() if any(value is not None for value in column)}
