"""The plain source of links: each relationship of the chosen types between two selected nodes is one."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.nodes import Nodes
from mincut_connector.database.selection.scan import Columns, Scanner, or_gap, rows_of, with_gaps
from mincut_connector.database.selection.sources.links import LinkElements, LinkRows
from mincut_oracle.errors import InputError
from mincut_oracle.runtime.arrays import Longs

# As a link's data, this is the relationship's type, unless the relationships have a property of that name.
TYPE = "type"


def read_relationships(
    scanner: Scanner, stage: str, nodes: Nodes, columns: Mapping[str, str], data: Iterable[str]
) -> LinkRows:
    """Read the selected relationships, as a ``LinkSource``. Columns ``a`` and ``b`` are the ends' keys."""
    settings, names = scanner.settings, list(data)
    properties = {
        f".{name}": or_gap(f"r.{quoted(name)}")
        for name in filter(None, [*names, settings.capacity, settings.one_way])
    }
    is_merging = "merge" in (settings.reciprocal, settings.parallel)
    if TYPE in names or (is_merging and len(settings.relationships) > 1):
        properties[":type"] = "type(r)"

    match = f"MATCH (a)-{settings.link_pattern('r')}->(b)"
    passes, has_a, has_b = settings.passes_link("r"), settings.selects_node("a"), settings.selects_node("b")
    total = scanner.count(match)

    def read(ends: Mapping[str, str]) -> Columns:
        # SKIP keeps the planner to a scan by type. A walk from each node follows chains that writers relink.
        rows = f"{match} WITH a, r, b SKIP 0 WHERE {passes} AND {has_a} AND {has_b}"
        keys = {end: or_gap(settings.key_of(end)) for end in "ab"}
        return scanner.elements(stage, rows, "r", {**keys, **ends, **properties, **columns}, total)

    found = read({})
    try:
        a, b = (_numbers(found[end], nodes.by_key) for end in "ab")
    except (KeyError, TypeError):
        # An end has come, or changed its key, since the nodes were read. Ids tell which, but cost more.
        found = read({f":{end}": f"elementId({end})" for end in "ab"})
        ends = enumerate(zip(found[":a"], found[":b"], strict=True))
        found = rows_of(found, (row for row, (x, y) in ends if x in nodes.by_id and y in nodes.by_id))
        a, b = (_numbers(found.pop(f":{end}"), nodes.by_id) for end in "ab")

    left_out = 0 if len(a) == total else scanner.count(f"{match} WHERE {passes} AND ({has_a} XOR {has_b})")
    types = found.pop(":type", None)
    values = {name[1:]: with_gaps(found.pop(name)) for name in properties if name in found}
    capacity = values[settings.capacity] if settings.capacity else None
    if capacity and capacity.count(None) == len(a):
        raise InputError(f"no selected relationship has the capacity property {settings.capacity!r}")
    if types and TYPE in names and values[TYPE].count(None) == len(a):
        values[TYPE] = types
    no_nodes = LinkElements.one_each({name: [] for name in ("id", *columns)})
    one_way = values[settings.one_way] if settings.one_way else None
    link_data = {name: values[name] for name in names}
    return LinkRows(
        a, b, capacity, link_data, LinkElements.one_each(found), no_nodes, left_out, one_way, types
    )


def _numbers(ends: list[Any], numbers: Mapping[Hashable, int]) -> Longs:
    return np.fromiter(map(numbers.__getitem__, ends), np.int64, len(ends))
