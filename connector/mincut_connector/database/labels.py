"""The lists on users' nodes and relationships: writing them, and telling whether they are still there.

A node's is ``[generation, rank, units, where outside starts, *up, *outside]``, and a relationship's
``[generation, units, rank of one end, rank of the other, *spans]``.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import neo4j
import numpy as np

from mincut_connector.database.batches import Progress, in_batches
from mincut_connector.database.connection import single
from mincut_connector.database.lease import Lease
from mincut_connector.database.names import Layout, Pointer, quoted
from mincut_connector.database.scan import GraphChangedError
from mincut_connector.database.settings import Settings
from mincut_connector.database.snapshot import Snapshot
from mincut_oracle.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle.labels import Labels
    from mincut_oracle.span_table import SpanTable

# Above every rank, so that two ranks travel as one integer.
_RANKS = 2**30


def write_labels(
    lease: Lease, pointer: Pointer, snapshot: Snapshot, labels: Labels, levels: Longs, progress: Progress
) -> None:
    """An elementId may have passed to another element since it was read, so each key is checked too."""
    layout, network, generation = lease.layout, snapshot.network, pointer.generation
    key, slot = quoted(snapshot.settings.key), quoted(layout.slot(pointer.slot))
    nodes, relationships = snapshot.nodes, snapshot.relationships

    def node_rows(rows: slice) -> list[tuple[Any, ...]]:
        numbers = np.arange(rows.start, rows.stop)
        units = levels[rows].tolist()
        parts = labels.rank[rows].tolist(), units, _spans(labels.up, numbers), _spans(labels.outside, numbers)
        lists = [
            [generation, rank, level, 4 + len(up), *up, *outside]
            for rank, level, up, outside in zip(*parts, strict=True)
        ]
        shown = [
            None if level < 0 else float(network.amount(level)) if network.decimals else level
            for level in units
        ]
        return list(zip(nodes["id"][rows], nodes["key"][rows], lists, shown, strict=True))

    def link_rows(rows: slice) -> list[tuple[Any, ...]]:
        links = snapshot.link_of[rows]
        heads = np.c_[
            np.full(len(links), generation),
            network.units[links],
            labels.rank[network.a[links]],
            labels.rank[network.b[links]],
        ]
        lists = map(list.__add__, heads.tolist(), _spans(labels.links, links))
        read = (relationships[name][rows] for name in ("id", "a", "b"))
        return list(zip(*read, lists, labels.impacts[links].tolist(), strict=True))

    def write(stage: str, count: int, query: str, make_rows: Callable[[slice], list[Any]]) -> None:
        def batch(rows: slice, divisible: bool) -> None:
            values = make_rows(rows)

            def work(tx: neo4j.Transaction) -> None:
                if single(tx, query, rows=values, types=snapshot.settings.relationships)[0] != len(values):
                    raise GraphChangedError

            lease.write(work, divisible=divisible)

        in_batches(stage, count, batch, progress)

    query = f"""
        UNWIND $rows AS row
        MATCH {snapshot.settings.node_pattern("n")} WHERE elementId(n) = row[0] AND [n.{key}] = [row[1]]
        SET n.{slot} = row[2], n.{quoted(layout.connectivity)} = row[3]
        RETURN count(*)"""
    write("labelling nodes", network.node_count, query, node_rows)
    query = f"""
        UNWIND $rows AS row
        MATCH (a)-[r]->(b)
        WHERE elementId(r) = row[0] AND type(r) IN $types AND a.{key} = row[1] AND b.{key} = row[2]
        SET r.{slot} = row[3], r.{quoted(layout.impact)} = row[4]
        RETURN count(*)"""
    write("labelling links", len(snapshot.link_of), query, link_rows)


def label_columns(
    layout: Layout, pointer: Pointer, settings: Settings
) -> tuple[dict[str, str], dict[str, str]]:
    """What ``count_labelled`` needs from a scan; -1 stands for a label that is missing or of another time."""
    node, link = (f"{variable}.{quoted(layout.slot(pointer.slot))}" for variable in "nr")

    def column(label: str, is_whole: str, value: str) -> str:
        return f"""CASE WHEN NOT {label} IS :: LIST<INTEGER> THEN -1
            WHEN {label}[0] = $generation AND {label}[3] IS NOT NULL AND ({is_whole}) THEN {value}
            ELSE -1 END"""

    has_connectivity = f"n.{quoted(layout.connectivity)} IS NOT NULL OR {node}[2] < 0"
    has_impact = f"r.{quoted(layout.impact)} IS NOT NULL"
    of_links = {"ends": column(link, has_impact, f"{link}[2] * {_RANKS} + {link}[3]")}
    if settings.capacity:
        of_links["units"] = column(link, "true", f"{link}[1]")
    return {"rank": column(node, has_connectivity, f"{node}[1]")}, of_links


def count_labelled(snapshot: Snapshot, keys_by_rank: list[Hashable]) -> int:
    """How many nodes and relationships carry their own label: not none, and not a copy of another's."""
    network, links = snapshot.network, snapshot.link_of
    rank = np.array(snapshot.nodes["rank"], np.int64)
    is_own = (rank >= 0) & (rank < len(keys_by_rank))
    is_own[is_own] = (
        np.array(keys_by_rank, object)[rank[is_own]] == np.array(snapshot.nodes["key"], object)[is_own]
    )
    a, b = rank[network.a[links]], rank[network.b[links]]
    ends = np.array(snapshot.relationships["ends"], np.int64)
    fits = (ends >= 0) & ((ends == a * _RANKS + b) | (ends == b * _RANKS + a))
    if "units" in snapshot.relationships:
        fits &= np.array(snapshot.relationships["units"], np.int64) == network.units[links]
    return int(is_own.sum() + fits.sum())


def _spans(table: SpanTable, rows: Numbers) -> list[list[int]]:
    """Each row's spans as one flat list."""
    counts = table.start[rows + 1] - table.start[rows]
    bounds = np.r_[0, np.cumsum(counts)]
    flat = (
        table.spans[np.repeat(table.start[rows] - bounds[:-1], counts) + np.arange(bounds[-1])]
        .ravel()
        .tolist()
    )
    return [flat[start:end] for start, end in pairwise((2 * bounds).tolist())]
