"""Whatever ``Network.from_links`` is given. Much unpacks into pairs and triples that is no list of links."""

import os
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs import geometry, tables
from mincut_oracle.inputs.graphs import resembles_matrix
from mincut_oracle.inputs.links import InputRows, check_size
from mincut_oracle.inputs.node_table import split_nodes
from mincut_oracle.inputs.nodes import plain_keys
from mincut_oracle.inputs.rules import warn
from mincut_oracle.inputs.tables import ChosenColumns, Table
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.runtime.values import is_a, plain, plain_list

_PLAIN_ROWS = frozenset({tuple, list})
_VIEWS = "networkx.classes.reportviews"
_UNDIRECTED_VIEWS = ("EdgeView", "EdgeDataView", "MultiEdgeView", "MultiEdgeDataView")


class _Unordered(tuple[Any, ...]):
    """The ends of a link that came as a set."""


def of_links(links: Any, nodes: Iterable[Hashable], chosen: ChosenColumns, is_directed: bool) -> InputRows:
    """Return the rows with their nodes numbered as they are first met, followed by the other ``nodes``.

    Raises ``InputError`` for what is not surely links.
    """
    is_frame = is_a(nodes, "pandas", "DataFrame")
    if isinstance(nodes, str | bytes) or not hasattr(nodes, "__iter__"):
        raise InputError(f"nodes takes a list of keys, such as [{nodes!r}]")
    if hasattr(nodes, "columns") and not is_frame:
        raise InputError(f"nodes takes a list of keys or a pandas DataFrame, not a {type(nodes).__name__}")
    if geometry.has_geometry(links):
        listed = _of_lines(links, () if is_frame else nodes, chosen)
    else:
        listed = _of_rows(links, () if is_frame else nodes, chosen, is_directed)
    return _with_node_table(listed, nodes) if is_frame else listed


def _with_node_table(listed: InputRows, frame: Any) -> InputRows:
    """Return the rows with the nodes of a DataFrame, and its columns. They replace any of the same name."""
    given, columns = split_nodes(frame, set(listed.keys))
    count = len(listed.keys)
    added = [key for key in given if key not in listed.keys]
    keys = plain_keys([*listed.keys, *added], lambda _: "a key in nodes") if added else listed.keys
    rows = {keys.index(key): row for row, key in enumerate(given)}
    data = {name: [*values, *[None] * (len(keys) - count)] for name, values in listed.node_data.items()}
    for name, values in columns.items():
        data[name] = [values[rows[node]] if node in rows else None for node in range(len(keys))]
    return replace(listed, keys=keys, node_data=data)


def _of_lines(frame: Any, nodes: Iterable[Hashable], chosen: ChosenColumns) -> InputRows:
    """Return the rows of a GeoDataFrame with their lines, and the positions that these give the nodes."""
    table = tables.of_frame(frame)
    if chosen.ends is None and tables.usual_ends(table) is None:
        warn("no columns name the links' ends, so lines are joined where their ends coincide; or pass ends=")
        ends = geometry.ends_of_lines(frame)
        table |= {"source": [first for first, _ in ends], "target": [last for _, last in ends]}
    listed, shapes = _of_table(table, nodes, chosen), geometry.shapes_of(frame)
    positions = geometry.node_positions(shapes, listed.a.tolist(), listed.b.tolist(), len(listed.keys))
    return replace(listed, node_data=positions, geometry=shapes.geometry, crs=shapes.crs)


def _of_table(table: Table, nodes: Iterable[Hashable], chosen: ChosenColumns) -> InputRows:
    ends, capacity, data = tables.split(table, chosen)
    return InputRows(*_numbered(zip(*ends, strict=True), nodes), capacity, link_data=data)


def _of_rows(links: Any, nodes: Iterable[Hashable], chosen: ChosenColumns, is_directed: bool) -> InputRows:
    found = _rows_or_table(links, chosen)
    if isinstance(found, dict):
        return _of_table(found, nodes, chosen)
    if found and (chosen.ends is not None or chosen.capacity not in (None, False)):
        raise InputError("ends= and capacity= name columns, and these rows have no names")
    if is_directed and (
        is_a(links, _VIEWS, *_UNDIRECTED_VIEWS) or any(type(row) is _Unordered for row in found)
    ):
        raise InputError("these links have no first end, so they cannot be one-way")
    keys, a, b = _numbered(found, nodes)
    if len(found) > 1 and _is_header(found[0], a, b):
        warn(f"the first row, {found[0]!r:.60}, is read as a link; leave it out if it is a header")
    # Two pairs that resemble a matrix are twins, and are pointed out as such.
    if len(found) == 3 and resembles_matrix(found):
        warn("each of the three rows is read as a link; for an adjacency matrix use Network.from_matrix")
    if chosen.capacity is False or 3 not in map(len, found):
        return InputRows(keys, a, b)
    capacity = [row[2] if len(row) > 2 else None for row in found]
    _warn_of_mistaken_thirds(found, capacity, type(links) is zip)
    return InputRows(keys, a, b, capacity)


def _rows_or_table(links: Any, chosen: ChosenColumns) -> list[Sequence[Any]] | Table:
    if type(links) is list and _PLAIN_ROWS.issuperset(map(type, links)):
        return _plain_rows(links)
    if is_a(links, "pandas", "DataFrame"):
        return tables.of_frame(links)
    if is_a(links, _VIEWS, "OutEdgeView", "OutEdgeDataView"):
        return _plain_rows(_without_edge_keys(links))
    _refuse_other_containers(links)
    if isinstance(links, Mapping):
        if chosen.ends:
            return _of_columns(links)
        _refuse_neighbours(links)
        if tables.usual_ends(links):
            return _of_columns(links)
        if links and all(isinstance(link, tuple | frozenset) for link in links):
            warn("the keys of the mapping are read as links, but not its values; a row is (a, b, capacity)")
    rows = list(links)
    # A database's record may be both, and is read by position as any tuple.
    if rows and all(isinstance(row, Mapping) and not isinstance(row, tuple) for row in rows):
        return tables.of_mappings(rows)
    return (rows and _of_named_rows(rows, chosen)) or _plain_rows(rows)


def _refuse_other_containers(links: Any) -> None:
    kind = type(links).__name__
    if is_a(links, "networkx", "Graph") or type(links).__module__.startswith("networkx."):
        raise InputError(f"a {kind} is not a list of links: pass the graph to Network.from_networkx")
    if hasattr(links, "columns") and not hasattr(links, "__next__"):
        raise InputError(f"a {kind} is not a list of links: pass its rows, or a pandas DataFrame")
    if isinstance(links, np.ndarray) and links.ndim == 2 and links.size and links.shape[1] > 3:
        raise InputError(
            f"an array of shape {links.shape} is not a list of links: Network.from_matrix takes an adjacency "
            "matrix, and Network.from_arrays the two ends"
        )
    if isinstance(links, str | bytes | os.PathLike):
        raise InputError(f"a {kind} is not a list of links; mincut_connector.read_network reads a file")
    if not isinstance(links, Iterable):
        raise InputError(f"a {kind} is not a list of links")


def _without_edge_keys(view: Any) -> Iterable[Any]:
    """Return a view's edges without a multigraph's keys, which would pass for capacities."""
    if is_a(view, _VIEWS, "OutMultiEdgeView") or getattr(view, "keys", None) is True:
        return [(x, y, *rest) for x, y, _, *rest in view]
    return list(view)


def _of_columns(columns: Mapping[Any, Any]) -> Table:
    table = {name: plain_list(values, f"the column {name!r}") for name, values in columns.items()}
    if len(set(map(len, table.values()))) > 1:
        raise InputError(f"the columns differ in length: { ({name: len(table[name]) for name in table}) }")
    return table


def _refuse_neighbours(links: Mapping[Any, Any]) -> None:
    kind = type(links).__name__
    neighbours = (
        node for nodes in links.values() if isinstance(nodes, list | Set | Mapping) for node in nodes
    )
    if any(isinstance(node, Hashable) and node in links for node in neighbours):
        raise InputError(f"a {kind} of neighbours is not a list of links: pass a row (a, b) for each link")


def _of_named_rows(rows: list[Any], chosen: ChosenColumns) -> Table | None:
    """Return named tuples or records as a table, or None if their fields are in the order of a plain row."""
    names = _field_names(rows[0])
    if not names or any(_field_names(row) != names for row in rows):
        return None
    usual = tables.usual_ends(names)
    has_index = names[0] in ("Index", "index") and len(names) > 2
    if not has_index and len(names) <= 3 and usual in (None, names[:2]) and chosen == ChosenColumns():
        return None
    table = {name: [plain(row[place]) for row in rows] for place, name in enumerate(names)}
    if has_index and names[0] not in (chosen.ends or ()):
        index = table.pop(names[0])
        if not (usual or chosen.ends or index == list(range(len(rows)))):
            raise InputError(
                "the rows begin with a DataFrame's index, which may or may not be an end: "
                "pass itertuples(index=False), or ends=(first, second)"
            )
    return table


def _field_names(row: Any) -> list[str]:
    return list(getattr(row, "_fields", None) or getattr(getattr(row, "dtype", None), "names", None) or ())


def _plain_rows(links: Iterable[Any]) -> list[Sequence[Any]]:
    rows: list[Sequence[Any]] = []
    for position, link in enumerate(links):
        row = link if type(link) is tuple or type(link) is list else _unpacked(link)
        if not 2 <= len(row) <= 3:
            raise InputError(f"link {position} is {link!r:.200}, not (a, b) or (a, b, capacity)")
        rows.append(row)
    return rows


def _unpacked(link: Any) -> Sequence[Any]:
    """Return a row's values, or none if it is not a row. A set has no third."""
    if isinstance(link, tuple):
        return link
    if isinstance(link, np.void):
        return [link[field] for field in link.dtype.names or ()]
    if (
        isinstance(link, str | bytes | Mapping)
        or not isinstance(link, Iterable)
        or getattr(link, "ndim", 1) != 1
    ):
        return ()
    row = tuple(islice(link, 4))
    if isinstance(link, Set):
        return _Unordered(row) if len(row) == 2 else ()
    return row


def _numbered(rows: Iterable[Sequence[Any]], nodes: Iterable[Hashable]) -> tuple[Keys, Ints, Ints]:
    """Return the keys in the order in which they are first met, and the numbers of each row's ends."""
    numbers: dict[Hashable, int] = {}
    ends: list[int] = []
    for position, row in enumerate(rows):
        try:
            ends += numbers.setdefault(row[0], len(numbers)), numbers.setdefault(row[1], len(numbers))
        except TypeError:
            fault = "is missing" if any(plain(end) is None for end in row[:2]) else "cannot be a key"
            raise InputError(f"link {position} is {row!r:.200}: an end {fault}") from None
    linked = len(numbers)
    for node in nodes:
        try:
            numbers.setdefault(node, len(numbers))
        except TypeError:
            raise InputError(f"nodes holds {node!r:.200}, which cannot be a key") from None

    def place_of(number: int) -> str:
        return f"an end of link {ends.index(number) // 2}" if number < linked else "a key in nodes"

    check_size(len(numbers), len(ends) // 2)
    both = np.array(ends, np.int32)
    return plain_keys(numbers, place_of), both[0::2].copy(), both[1::2].copy()


def _is_header(first: Sequence[Any], a: Ints, b: Ints) -> bool:
    """Return whether the first row names two columns, as in ``csv.reader``, and no node of another row."""
    is_usual = type(first[0]) is str and len(first[0]) > 1 and tables.usual_ends(first[:2])
    return bool(is_usual and min(a[1:].min(), b[1:].min()) > 1)


def _warn_of_mistaken_thirds(rows: list[Sequence[Any]], thirds: list[Any], is_zipped: bool) -> None:
    """Warn if triples seem to hold a multigraph's keys or a table's index. Only their pattern tells."""
    if isinstance(thirds[0], Mapping):
        raise InputError(
            f"link 0 has the attributes {thirds[0]!r:.60} for a capacity: use Network.from_networkx"
        )
    seen: Counter[tuple[Any, Any]] = Counter()
    for row, third in zip(rows, thirds, strict=True):
        if type(third) is not int or third != seen[row[0], row[1]]:
            break
        seen[row[0], row[1]] += 1
    else:
        warn(
            "the third values are read as capacities, but count 0, 1, ... as the keys of a multigraph "
            "do; for a graph use Network.from_networkx"
        )
    is_counted = len(rows) > 1 and all(row[0] == position for position, row in enumerate(rows))
    if is_counted and (is_zipped or _may_end_in_two_nodes(rows)):
        warn(
            "the rows are read as (a, b, capacity), but their first values count 0, 1, ... as the index of a "
            "DataFrame does; for a DataFrame pass the frame itself"
        )


def _may_end_in_two_nodes(rows: list[Sequence[Any]]) -> bool:
    """Return whether triples whose first values count up may be (index, a, b). Paths and rings count up too.

    >>> _may_end_in_two_nodes([(0, 7, 8), (1, 8, 9)]), _may_end_in_two_nodes([(0, 1, 2), (1, 2, 1)])
    (True, False)
    """
    if any(type(row) is not tuple or type(row[1]) is not type(row[-1]) or len(row) == 2 for row in rows):
        return False
    if all(x == position + 1 for position, x, _ in rows[:-1]) and rows[-1][1] in (0, len(rows)):
        return len(rows) > 2 and all(y == x + 1 for _, x, y in rows[:-1])
    share_a_node = not {row[1] for row in rows}.isdisjoint(row[2] for row in rows)
    return len(rows) > 3 or share_a_node or any(row[0] == row[1] for row in rows)
