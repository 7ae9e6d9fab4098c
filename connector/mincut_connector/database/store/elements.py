"""Users' nodes and relationships, and writing the index's properties on them.

A snapshot's elements have one order: its nodes, then its links' relationships, then its links' nodes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.scan import Columns
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.filing import ends_code
from mincut_connector.database.store.lease import Lease
from mincut_connector.database.store.plain_values import PlainColumns
from mincut_connector.database.transport.batches import ROWS_IN_A_BATCH, Progress, in_batches
from mincut_connector.database.transport.connection import Bulk
from mincut_oracle.runtime.arrays import Flags, Longs

NODE, RELATIONSHIP = "(e)", "()-[e]->()"

FEW = 200
"""So many elements are written one to a transaction, which cannot deadlock with users' own."""

_BATCHES, _SMALLEST_BATCH = 200, 25


class LabelWrites(NamedTuple):
    """What a label store wants written: on which elements, as what Cypher, and from which columns."""

    rows: Longs
    assignment: str
    columns: Callable[[Longs], Columns]
    batch_size: int


def column(snapshot: Snapshot, name: str) -> list[Any]:
    """Return what was read under this name, for every element."""
    parts = (snapshot.nodes, snapshot.link_relationships.columns, snapshot.link_nodes.columns)
    return list(chain.from_iterable(part.get(name, ()) for part in parts))


def link_column(snapshot: Snapshot, name: str) -> list[Any]:
    """Return what was read under this name, for the links' elements alone."""
    return [*snapshot.link_relationships.columns.get(name, ()), *snapshot.link_nodes.columns.get(name, ())]


def link_element_count(snapshot: Snapshot) -> int:
    return len(snapshot.link_relationships) + len(snapshot.link_nodes)


def memberships(snapshot: Snapshot) -> tuple[Longs, Longs]:
    """Return each pair of an element and a link that it is part of, in the order of the elements."""
    relationships, nodes = snapshot.link_relationships, snapshot.link_nodes
    elements = np.r_[relationships.element, len(relationships) + nodes.element]
    return snapshot.network.node_count + elements, np.r_[relationships.link, nodes.link]


def shared_links(snapshot: Snapshot) -> list[list[int]]:
    """Return the links of each element that is part of several, in the order of the elements."""
    return [
        elements.links_of(row).tolist()
        for elements in (snapshot.link_relationships, snapshot.link_nodes)
        for row in np.flatnonzero(np.bincount(elements.element) > 1).tolist()
    ]


def local_id(element_id: str) -> str:
    """Return an elementId without the id of its database, which a dump and restore may change.

    >>> local_id("5:1a667fe3-70c2-40be-8b59-84ac066b26bb:17"), local_id("other")
    ('5:17', 'other')
    """
    parts = element_id.split(":")
    return f"{parts[0]}:{parts[2]}" if len(parts) == 3 else element_id


def look_alike_twins(snapshot: Snapshot) -> dict[str, int]:
    """Return the link of each relationship that a label of format 1 cannot tell it by, under its local id.

    Such a label gives a link's ends and units. Where twins are merged and two links agree in those, two
    relationships with equal labels may be one link or two.
    """
    network, relationships = snapshot.network, snapshot.link_relationships
    if not snapshot.settings.fits_format_1 or len(relationships) == network.link_count:
        return {}
    labels = np.column_stack([ends_code(network.a, network.b, network.node_count), network.units])
    order = np.lexsort(labels.T)
    repeats = (np.diff(labels[order], axis=0) == 0).all(axis=1)
    rows = np.flatnonzero(np.isin(relationships.link, np.r_[order[1:][repeats], order[:-1][repeats]]))
    ids = relationships.columns["id"]
    return {local_id(ids[row]): int(relationships.link[row]) for row in rows.tolist()}


def batch_size(element_count: int) -> int:
    """Return how many elements to write in one transaction.

    A deadlock needs two of a user's elements in one batch, so a batch holds a small share of them all.

    >>> batch_size(100), batch_size(25_000), batch_size(10**7)
    (25, 125, 10000)
    """
    return min(max(element_count // _BATCHES, _SMALLEST_BATCH), ROWS_IN_A_BATCH)


def write_elements(
    lease: Lease,
    snapshot: Snapshot,
    writes: LabelWrites,
    plain: PlainColumns,
    has_new_values: Flags,
    progress: Progress,
) -> None:
    """Write what the label store asks for, and the plain values. An element that has changed is left out."""

    def write(kind: _Kind) -> None:
        rows = writes.rows[(kind.rows.start <= writes.rows) & (writes.rows < kind.rows.stop)]
        labelling = f"UNWIND range(0, size($id) - 1) AS row MATCH {kind.match} SET {writes.assignment}"
        # A node may have been a link before, or the other way round.
        values = dict.fromkeys(plain.nodes | plain.links if kind.may_be_node else (), "null")
        values |= {name: f"${name}[row]" for name in kind.plain}
        assignments = "".join(f", e.{quoted(lease.names.plain(name))} = {x}" for name, x in values.items())

        def batch(part: slice, divisible: bool) -> None:
            query, wanted = labelling, kind.identity
            if has_new_values[rows[part]].any():
                query, wanted = labelling + assignments, kind.identity | kind.plain
            places = (rows[part] - kind.rows.start).tolist()
            columns = {name: [values[at] for at in places] for name, values in wanted.items()}
            parameters = {name: Bulk(x) for name, x in (columns | writes.columns(rows[part])).items()}
            types = snapshot.settings.relationships
            lease.write(lambda tx: tx.run(query, parameters, types=types).consume(), divisible=divisible)

        in_batches(kind.stage, len(rows), batch, progress, size=writes.batch_size)

    for kind in _kinds(snapshot, plain):
        if kind.rows:
            write(kind)


class _Kind(NamedTuple):
    """Elements that one query writes: their rows, the pattern that finds each, and its parameters."""

    stage: str
    rows: range
    match: str
    identity: Columns
    plain: Columns
    may_be_node: bool


def _kinds(snapshot: Snapshot, plain: PlainColumns) -> Iterator[_Kind]:
    """Yield the nodes, the links' relationships and the links' nodes.

    An elementId may have passed to another element since it was read, so keys are checked too.
    """
    settings, nodes, relationships = snapshot.settings, snapshot.nodes, snapshot.link_relationships.columns
    is_it, key_of = "WHERE elementId(e) = $id[row]", settings.key_of

    # In lists, so that the planner seeks by elementId and not in the key's index.
    match = f"{settings.node_pattern('e')} {is_it} AND [{key_of('e')}] = [$key[row]]"
    rows, identity = range(snapshot.network.node_count), {name: nodes[name] for name in ("id", "key")}
    yield _Kind("labelling nodes", rows, match, identity, plain.nodes, True)

    match, identity = f"(a)-[e]->(b) {is_it}", {"id": relationships["id"]}
    if settings.links is None:
        match += f" AND type(e) IN $types AND {key_of('a')} = $a[row] AND {key_of('b')} = $b[row]"
        identity |= {end: relationships[end] for end in "ab"}
    count = len(snapshot.link_relationships)
    rows = range(rows.stop, rows.stop + count)
    values = {name: column[:count] for name, column in plain.links.items()}
    yield _Kind("labelling links", rows, match, identity, values, False)

    rows, ids = range(rows.stop, rows.stop + len(snapshot.link_nodes)), snapshot.link_nodes.columns["id"]
    values = {name: column[count:] for name, column in plain.links.items()}
    yield _Kind("labelling links", rows, f"{NODE} {is_it}", {"id": ids}, values, True)
