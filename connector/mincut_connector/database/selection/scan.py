"""Reading the graph as columns, which is several times quicker than as records.

An element that nobody touches during a read is read exactly once, whatever else is written meanwhile. So a
read that needs parts is split by the elements' ids, and never by their positions, which any write shifts.
"""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.transport.batches import Progress, in_batches
from mincut_connector.database.transport.connection import Database, single

Columns = dict[str, list[Any]]

# About 100 MB of the server's memory. A part for which it has no room is halved.
_ROWS_IN_A_PART = 400_000
# A query keeps one of the server's cores busy, and two parts are read at a time.
_ROWS_FOR_TWO_PARTS = 50_000
# Each part passes over all rows, so there are few however large the graph is.
_MOST_PARTS = 16
# Elements are split into this many buckets by the last three characters of their ids.
_BUCKETS = 1000


class GraphChangedError(Exception):
    """The graph changed under a read or a write, and the work must start over."""


def or_gap(expression: str) -> str:
    """Return Cypher that gives an empty list in place of null, since ``collect`` drops nulls."""
    return f"coalesce({expression}, [])"


def with_gaps(column: list[Any]) -> list[Any]:
    """Return a column that was read through ``or_gap``, with None for each gap."""
    return [None if value == [] else value for value in column]


def rows_of(columns: Columns, rows: Iterable[int]) -> Columns:
    """Return these rows of each column."""
    kept = list(rows)
    return {name: [column[row] for row in kept] for name, column in columns.items()}


class Scanner:
    """Reads columns, which are Cypher expressions that are never null and may use the ``parameters``."""

    def __init__(self, database: Database, settings: Settings, progress: Progress, **parameters: Any) -> None:
        self.database, self.settings, self._progress = database, settings, progress
        self._parameters = settings.parameters | parameters

    def nodes(self, stage: str, columns: Mapping[str, str]) -> Columns:
        """Read the ``id`` of each selected node ``n``, and these columns."""
        match = f"MATCH {self.settings.node_pattern('n')}"
        rows = f"{match} WHERE {self.settings.passes_node('n')}"
        return self.elements(stage, rows, "n", columns, self.count(match))

    def elements(
        self, stage: str, rows: str, element: str, columns: Mapping[str, str], expected: int
    ) -> Columns:
        """Read as ``collect`` does, with just one row for each element, and its ``id``."""
        found = self.collect(stage, rows, element, {"id": f"elementId({element})", **columns}, expected)
        ids = found["id"]
        if len(set(ids)) == len(ids):
            return found
        # A transaction is no snapshot: a scan can meet an element again that was written meanwhile.
        return rows_of(found, {id: row for row, id in enumerate(ids)}.values())

    def collect(
        self, stage: str, rows: str, element: str, columns: Mapping[str, str], expected: int
    ) -> Columns:
        """Read the columns of the rows that the Cypher clauses ``rows`` give.

        If many rows are ``expected``, they are read in parts, by the id of the variable ``element``.
        """
        collected = ", ".join(f"collect({value}) AS c{n}" for n, value in enumerate(columns.values()))

        def read(buckets: slice, divisible: bool) -> list[list[Any]]:
            query = f"{rows} WITH * WHERE {_lies_in(element, buckets)} RETURN {collected}"
            return self.database.read(
                lambda tx: single(tx, query, **self._parameters).values(),
                divisible=divisible,
                # A user's own query is checked, but only the server can promise that it writes nothing.
                read_only=bool(self.settings.links),
            )

        def report(stage: str, done: int, total: int) -> None:
            self._progress(stage, expected * done // total, expected)

        count = min(1 + expected // _ROWS_IN_A_PART, _MOST_PARTS)
        count += count % 2 if expected > _ROWS_FOR_TWO_PARTS else 0
        parts = in_batches(stage, _BUCKETS, read, report, size=-(-_BUCKETS // count))
        found = {
            name: list(chain.from_iterable(part[place] for part in parts))
            for place, name in enumerate(columns)
        }
        if len(set(map(len, found.values()))) > 1:
            raise GraphChangedError
        return found

    def count(self, rows: str) -> int:
        return int(self.database.rows(f"{rows} RETURN count(*)", **self._parameters)[0][0])


def _lies_in(element: str, buckets: slice) -> str:
    """Return the condition that an element is in these buckets.

    Ids are compared as text, from their ends, so each lies in just one bucket whatever its form.

    >>> _lies_in("n", slice(0, 250)), _lies_in("n", slice(0, 1000))
    ("reverse(coalesce(elementId(n), '')) < '250'", 'true')
    """
    id = f"reverse(coalesce(elementId({element}), ''))"
    bounds = [(">=", buckets.start), ("<", buckets.stop)]
    tests = [f"{id} {sign} '{at:03}'" for sign, at in bounds if 0 < at < _BUCKETS]
    return " AND ".join(tests) or "true"
