"""Removing what an index has stored: all of it, or all that its live generation does not need."""

from collections.abc import Container
from typing import Any

from mincut_connector.database.quoting import quoted
from mincut_connector.database.store import catalog
from mincut_connector.database.store.elements import FEW, NODE, RELATIONSHIP, batch_size
from mincut_connector.database.store.label_stores.interface import LabelStore, Placement
from mincut_connector.database.store.lease import Lease
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.store.plain_values import PLAIN_VALUES
from mincut_connector.database.transport.batches import Progress, in_batches
from mincut_connector.database.transport.connection import Bulk, Database
from mincut_oracle.errors import InputError

_PAGES_IN_A_BATCH = 200
_STAGES = {NODE: "clearing nodes", RELATIONSHIP: "clearing links"}


def drop(lease: Lease, progress: Progress) -> None:
    """Remove all that an index has stored.

    Readers lose the index first, and a drop that was cut short can be run again.
    """
    lease.database.read(lambda tx: catalog.require(tx, lease.names))
    with lease.held():
        lease.update("SET i.pending = coalesce(i.pending, i.settings, i.pendingFormat2, '') REMOVE i.live")
        _clear(lease, _all_properties(lease.names), (), progress)
        delete_pages(lease, None, progress)
        # Releasing the lease deletes a node that has neither a live generation nor a pending one.
        lease.update(f"REMOVE {catalog.PENDING}")


def delete_pages(lease: Lease, keep: Pointer | None, progress: Progress) -> None:
    """Delete the pages of every generation but the one to ``keep``."""
    prefix, kept = lease.names.page_prefix(), lease.names.page_prefix(keep.generation if keep else 0)
    query = """
        MATCH (p:MincutPage) WHERE p.id STARTS WITH $prefix AND NOT p.id STARTS WITH $kept
        RETURN collect(p.id)"""
    ids = lease.database.rows(query, prefix=prefix, kept=kept)[0][0]
    query = "UNWIND $ids AS id MATCH (p:MincutPage {id: id}) DETACH DELETE p"
    _for_each(lease, "deleting old pages", query, ids, _PAGES_IN_A_BATCH, progress)


def clear_deselected(lease: Lease, store: LabelStore, placement: Placement, progress: Progress) -> None:
    """Take the index's properties from the elements whose labels are not of the store's generation."""
    properties = _all_properties(lease.names)
    for pattern in _STAGES:
        ids = _elements_with(lease, pattern, properties, progress, *store.holds("e", placement))
        _remove(lease, pattern, properties, ids, 1 if len(ids) <= FEW else batch_size(len(ids)), progress)


def clear_all_but(lease: Lease, store: LabelStore, kept: Container[str], progress: Progress) -> None:
    """Leave nothing of the index but the store's own properties and the plain values, on the kept elements.

    This goes by elementIds, as a number that an unfinished sync gave out may have been given out again.
    """
    of_other_stores = [name for name in _label_properties(lease.names) if name not in store.properties]
    _clear(lease, _all_properties(lease.names), kept, progress)
    _clear(lease, of_other_stores, (), progress)


def clear_plain_values(lease: Lease, names: list[str], progress: Progress) -> None:
    """Remove the plain values with these names from all elements."""
    _clear(lease, list(map(lease.names.plain, names)), (), progress)


def clear_elements(lease: Lease, ids: list[str], progress: Progress) -> None:
    """Remove the index's properties from the elements with these ids."""
    for pattern in _STAGES:
        _remove(lease, pattern, _all_properties(lease.names), ids, 1, progress)


def refuse_users_properties(database: Database, names: IndexNames) -> None:
    """Raise ``InputError`` if the graph has a property of its own under one of a new index's names.

    The index would overwrite that property, and later drop it.
    """
    known = {row[0] for row in database.rows("CALL db.propertyKeys()")}
    is_ours = " OR ".join(f"e.{quoted(names.slot(n))} IS :: LIST<INTEGER> NOT NULL" for n in (0, 1))
    is_ours += f" OR e.{quoted(names.number)} IS :: INTEGER NOT NULL"
    left_by_older_drops = {names.plain(value.name) for value in PLAIN_VALUES if value.outlives_older_drop}
    for name in sorted(known.intersection(_all_properties(names))):
        kind = "INTEGER | FLOAT" if name in left_by_older_drops else "NULL"
        for pattern in _STAGES:
            query = f"MATCH {pattern} WHERE NOT (e.{quoted(name)} IS :: {kind} OR {is_ours}) RETURN 1 LIMIT 1"
            if database.rows(query):
                raise InputError(
                    f"the graph already has a property {name!r}, which this index would overwrite; "
                    "choose another name for the index"
                )


def _label_properties(names: IndexNames) -> list[str]:
    return [names.slot(0), names.slot(1), names.number]


def _all_properties(names: IndexNames) -> list[str]:
    return [*_label_properties(names), *(names.plain(value.name) for value in PLAIN_VALUES)]


def _clear(lease: Lease, properties: list[str], kept: Container[str], progress: Progress) -> None:
    for pattern in _STAGES:
        ids = [
            id for id in _elements_with(lease, pattern, properties, progress, "false", {}) if id not in kept
        ]
        _remove(lease, pattern, properties, ids, batch_size(len(ids)), progress)


def _elements_with(
    lease: Lease,
    pattern: str,
    properties: list[str],
    progress: Progress,
    unless: str,
    parameters: dict[str, Any],
) -> list[str]:
    """Return the ids of the elements that have any of these properties, ``unless`` that condition holds.

    This scans the whole database, as a node that has left the selection can be found in no other way.
    """
    progress(_STAGES[pattern], 0, 0)
    has_any = " OR ".join(f"e.{quoted(name)} IS NOT NULL" for name in properties)
    query = f"MATCH {pattern} WHERE NOT {unless} AND ({has_any}) RETURN elementId(e)"
    return lease.database.read(lambda tx: tx.run(query, parameters).value())


def _remove(
    lease: Lease, pattern: str, properties: list[str], ids: list[str], size: int, progress: Progress
) -> None:
    # An id that has passed to a new element does no harm: only the lease's holder gives it these properties.
    query = f"""
        UNWIND $ids AS id MATCH {pattern} WHERE elementId(e) = id
        REMOVE {", ".join(f"e.{quoted(name)}" for name in properties)}"""
    _for_each(lease, _STAGES[pattern], query, ids, size, progress)


def _for_each(lease: Lease, stage: str, query: str, ids: list[str], size: int, progress: Progress) -> None:
    def batch(rows: slice, divisible: bool) -> None:
        lease.write(lambda tx: tx.run(query, ids=Bulk(ids[rows])).consume(), divisible=divisible)

    in_batches(stage, len(ids), batch, progress, size=size)
