"""The nodes of one or more files: their numbers, and their columns."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any

import numpy as np

from mincut_connector.files.assembly.geometry import with_degrees
from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import find_in_each
from mincut_connector.files.tables import meanings
from mincut_connector.files.tables.node_columns import Columns, standardise_columns
from mincut_connector.files.tables.numbers import GAPS, UNLIMITED, amounts, is_infinite, parse_numbers
from mincut_connector.files.text import limits
from mincut_oracle import InputError
from mincut_oracle.errors import did_you_mean
from mincut_oracle.inputs.rules import warn
from mincut_oracle.runtime.arrays import Ints


def number_nodes(listings: Sequence[Listing]) -> tuple[dict[str, int], Ints]:
    """Number the nodes as they are declared or first met.

    Return the numbers, and the links' ends in pairs.
    """
    free = count()
    numbers: defaultdict[str, int] = defaultdict(free.__next__)
    ends = []
    for listing in listings:
        listing.require_ends()
        if listing.nodes and listing.nodes.is_complete:
            _refuse_undeclared_ends(listing, listing.nodes)
            numbers.update(zip([key for key in listing.nodes.keys if key not in numbers], free, strict=False))
        keys = chain.from_iterable(zip(*listing.ends, strict=True))
        ends.append(np.fromiter(map(numbers.__getitem__, keys), np.int32, 2 * listing.links.count))
    # Where no file declares its nodes, nothing else tells a slip from a node.
    if undeclared := [listing for listing in listings if not (listing.nodes and listing.nodes.is_complete)]:
        _warn_of_likely_typos(numbers, undeclared)
    numbers.default_factory = None
    return numbers, np.concatenate(ends)


def add_unlinked(nodes: NodeList, numbers: dict[str, int]) -> None:
    """Number the listed nodes that have no link, and warn of them, as they may be misspelt."""
    _refuse_repeats(nodes)
    rows = [row for row, key in enumerate(nodes.keys) if key not in numbers]
    numbers.update(zip((nodes.keys[row] for row in rows), count(len(numbers))))
    if rows:
        place, key = nodes.records.where(rows[0]), nodes.keys[rows[0]]
        warn(f"{place}: {key!r} has no link; nodes without one: {len(rows):,}")


def node_columns(lists: Sequence[NodeList], numbers: dict[str, int], options: ReadOptions) -> Columns:
    """Return the lists' columns in node order. A later list's values replace an earlier one's."""
    tables = [nodes.records for nodes in lists]
    for role in ("weight", "node_capacity", "demand", "supply"):
        if (wanted := getattr(options, role)) is not None:
            _parse_column(lists, wanted, role.replace("_", " "), options.decimal)
    for nodes in lists:
        _warn_of_idle_nodes(nodes)
    data: dict[str, list[Any]] = {}
    for nodes, table in zip(lists, tables, strict=True):
        columns = standardise_columns(table.columns, table.where, options.decimal, nodes.in_degrees)
        for name, values in with_degrees(columns, nodes.crs).items():
            limits.check_cells(len(numbers) * (len(data) + 1), table.file)
            column = data.setdefault(name, [None] * len(numbers))
            for key, value in zip(nodes.keys, values, strict=True):
                if value is not None:
                    column[numbers[key]] = value
    return dict(data)


def total_demand(columns: Columns, demand: str | None) -> int | None:
    """Return the sum of the positive demands, rounded up, or None if no column of demands is named."""
    return None if demand is None else math.ceil(sum(x for x in columns[demand] if x is not None and x > 0))


def _parse_column(lists: Sequence[NodeList], wanted: str, role: str, decimal: str | None) -> None:
    """Store a column of the nodes as exact numbers, under the name by which it was asked for."""
    if not lists:
        raise InputError(f"the {role} {wanted!r} needs a node file: pass --nodes")
    names = find_in_each([x.records.columns for x in lists], (x.records.file for x in lists), wanted)
    for nodes, name in zip(lists, names, strict=True):
        if name is None:
            continue
        table, values = nodes.records, nodes.records.columns[name]
        if name in nodes.notes:
            warn(f"{table.file}: {nodes.notes.pop(name)}")
        named = replace(table, where=_node_namer(nodes)) if role in ("demand", "supply") else table
        if role == "demand":
            numbers = parse_numbers(values, named.where, role, decimal, has_semicolons=table.has_semicolons)
        else:
            numbers = amounts(named, name, role, decimal, is_limit=role != "weight")
        if role == "supply":
            numbers = [UNLIMITED if is_infinite(str(x)) else n for x, n in zip(values, numbers, strict=True)]
        table.columns[wanted] = numbers


def _node_namer(nodes: NodeList) -> Callable[[int], str]:
    return lambda row: f"{nodes.records.where(row)}, node {nodes.keys[row]!r}"


def _warn_of_idle_nodes(nodes: NodeList) -> None:
    """Warn of a column that marks nodes as out of service, since paths still pass through them."""
    for name, values in nodes.records.columns.items():
        if idle := meanings.idle_values(name, values):
            rows = [row for row, value in enumerate(values) if value is not None and str(value) in idle]
            warn(
                f"{_node_namer(nodes)(rows[0])}: its {name!r} is {idle[0]!r:.40}, but it counts as working, "
                f"and so do its links; such nodes: {len(rows):,}"
            )


def _refuse_repeats(nodes: NodeList) -> None:
    first_rows: dict[str, int] = {}
    for row, key in enumerate(nodes.keys):
        if first_rows.setdefault(key, row) != row:
            raise InputError(
                f"{nodes.records.where(row)}: the node {key!r} is listed twice; keys must be unique"
            )


def _refuse_undeclared_ends(listing: Listing, nodes: NodeList) -> None:
    _refuse_repeats(nodes)
    if nodes.keys and (unknown := listing.end_keys().difference(nodes.keys)):
        place, key = _first_use(unknown, [listing])
        raise InputError(
            f"{place}: the link ends at {key!r}, which is not among the file's nodes"
            f"{did_you_mean(key, nodes.keys)}"
        )


def _first_use(keys: set[str], listings: Iterable[Listing]) -> tuple[str, str]:
    """Return the place of the first link that ends at one of the keys, and that key."""
    uses = (
        (listing.links.where(row), key)
        for listing in listings
        for row, ends in enumerate(zip(*listing.ends, strict=True))
        for key in ends
        if key in keys
    )
    return next(uses, ("the nodes", min(keys)))


def _warn_of_likely_typos(numbers: dict[str, int], listings: Sequence[Listing]) -> None:
    """Warn of keys that differ only in case or by ``.0``, and of keys that may mark a missing end."""
    # One look at all keys together spares a large file several passes over them.
    joined = "\n".join(numbers)
    firsts, alike = numbers, []
    if _fold_key(joined) != joined:
        firsts = {}
        alike = [key for key, node in numbers.items() if firsts.setdefault(_fold_key(key), node) != node]
    if alike:
        first = list(numbers)[firsts[_fold_key(alike[0])]]
        warn(
            f"{_first_use({alike[0]}, listings)[0]}: {alike[0]!r} and {first!r} "
            f"differ only in letter case or width, and are read as two nodes; such keys: {len(alike):,}"
        )
    # pandas writes whole numbers so in a column that has a gap.
    floats = [key for key in numbers if key.endswith(".0") and key[:-2].isdecimal()] if ".0" in joined else []
    if doubled := {key for key in floats if key[:-2] in numbers}:
        place, key = _first_use(doubled, listings)
        warn(f"{place}: {key!r} and {key[:-2]!r} are read as two nodes; such keys: {len(doubled):,}")
    if gaps := {gap for gap in (*GAPS, "?") if gap in firsts}:
        place, key = _first_use({key for key in numbers if _fold_key(key) in gaps}, listings)
        warn(
            f"{place}: {key!r} is read as a node; if it marks a missing end, it joins links that do not meet"
        )


def _fold_key(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()
