"""Putting a network into Neo4j."""

from collections.abc import Mapping, Sequence
from typing import Any

import neo4j

from mincut_connector.database.load.columns import capacities, storable, with_keys
from mincut_connector.database.load.keys import fitted_keys
from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Scanner
from mincut_connector.database.transport.batches import Progress, in_batches
from mincut_connector.database.transport.connection import Bulk, Database, single
from mincut_connector.errors import DatabaseError
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network


def load(database: Database, network: Network, target: Settings, replace: bool, progress: Progress) -> None:
    """Create a network's nodes and links.

    Nodes whose keys are there already stay as they are, so a second file can add another type of link.
    """
    if network.is_directed:
        raise InputError("load links as they are listed, with no orientation; a sync takes --orientation")
    keys, ids = fitted_keys(Scanner(database, target, progress), network.keys)
    node_columns = with_keys(storable(network.node_data), target.key, keys)
    link_columns = storable(network.link_data)
    if network.has_capacities:
        link_columns[target.capacity or "capacity"] = capacities(network)

    node, link = target.node_pattern, target.link_pattern("r")
    old_links = f"MATCH {node('a')}-{link}->{node('b')}"
    old_count = database.rows(f"{old_links} RETURN count(*)")[0][0]
    if old_count and not replace:
        raise InputError(
            f"there are {target.relationships[0]} relationships between {target.labels[0]} nodes already, "
            "and loading again would double them; pass --replace to delete those first"
        )
    new = [number for number, key in enumerate(keys) if key not in ids]
    key = quoted(target.key)

    def delete_links(rows: slice, divisible: bool) -> None:
        query = f"{old_links} WITH r LIMIT $count DELETE r"
        database.write(lambda tx: tx.run(query, count=rows.stop - rows.start).consume(), divisible=divisible)

    def create_nodes(rows: slice, divisible: bool) -> None:
        query = f"UNWIND $rows AS row CREATE {node('n')} SET n = row RETURN collect(elementId(n))"
        values = Bulk(_row(node_columns, number) for number in new[rows])
        made = database.write(
            lambda tx: single(tx, query, rows=values)[0], divisible=divisible, repeatable=False
        )
        ids.update(zip((keys[number] for number in new[rows]), made, strict=True))

    def create_links(rows: slice, divisible: bool) -> None:
        query = f"""
            UNWIND $rows AS row
            MATCH (a) WHERE elementId(a) = row[0] AND a.{key} = row[1]
            MATCH (b) WHERE elementId(b) = row[2] AND b.{key} = row[3]
            CREATE (a)-{link}->(b) SET r = row[4] RETURN count(*)"""
        ends = zip(
            range(rows.start, rows.stop), network.a[rows].tolist(), network.b[rows].tolist(), strict=True
        )
        values = Bulk(
            (ids[keys[a]], keys[a], ids[keys[b]], keys[b], _row(link_columns, n)) for n, a, b in ends
        )

        def work(tx: neo4j.Transaction) -> None:
            if single(tx, query, rows=values)[0] != len(values):
                raise DatabaseError("nodes were deleted meanwhile")

        database.write(work, divisible=divisible, repeatable=False)

    try:
        in_batches("deleting old links", old_count, delete_links, progress, threads=1)
        # One thread, so that elements are stored, and later read, in the order of the file.
        in_batches("loading nodes", len(new), create_nodes, progress, threads=1)
        in_batches("loading links", network.link_count, create_links, progress, threads=1)
    except DatabaseError as error:
        raise DatabaseError(f"{error}; the load is incomplete, so run it again with --replace") from error


def _row(columns: Mapping[str, Sequence[Any]], number: int) -> dict[str, Any]:
    return {name: column[number] for name, column in columns.items() if column[number] is not None}
