"""Links in NetworkX graphs and in adjacency matrices."""

from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs import tables
from mincut_oracle.inputs.links import InputRows, checked_ends
from mincut_oracle.inputs.nodes import plain_keys
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.inputs.twins import EndPairs
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.values import is_a

_CHOICES = (
    "pass orientation='natural' if links carry one way. If they carry both ways, pass reciprocal='merge' "
    "when A→B and B→A are one link, or reciprocal='separate' when they are two"
)


def of_graph(graph: Any, capacity: Any, rules: Rules) -> InputRows:
    """Return a graph's links in the order of ``graph.edges``, with all attributes."""
    if not is_a(graph, "networkx", "Graph"):
        raise InputError(f"expected a NetworkX graph, not a {type(graph).__name__}; see Network.from_links")
    if graph.is_directed() and not (rules.orientation or rules.reciprocal or rules.parallel == "merge"):
        raise InputError(f"the graph is directed: {_CHOICES}")
    if not graph.is_directed() and rules.is_directed:
        kind = type(graph).__name__
        raise InputError(
            f"a {kind} does not keep which end of a link is the first; one-way links need a DiGraph"
        )
    numbers = {node: number for number, node in enumerate(graph)}
    links = list(graph.edges(data=True))
    link_data = tables.of_mappings([data for _, _, data in links])
    return InputRows(
        plain_keys(numbers, lambda number: f"the key of node {number}"),
        *checked_ends([numbers[x] for x, _, _ in links], [numbers[y] for _, y, _ in links], len(numbers)),
        None if capacity is None else tables.column(link_data, capacity, "capacity") if links else [],
        tables.of_mappings([data for _, data in graph.nodes(data=True)]),
        link_data,
    )


def is_matrix(links: Any) -> bool:
    """Return whether this is a SciPy matrix, or a DataFrame that has the same nodes down and across."""
    if not hasattr(links, "shape"):
        return False
    if not is_a(links, "pandas", "DataFrame"):
        return _is_sparse(links)
    if not (len(links.index) == len(links.columns) > 0 and set(links.index) == set(links.columns)):
        return False
    if list(links.columns) not in ([0, 1], [0, 1, 2]):
        return True
    if resembles_matrix(links.to_numpy().tolist()):
        raise InputError(
            "the DataFrame may hold links or an adjacency matrix: name its columns, or use from_matrix"
        )
    return False


def resembles_matrix(rows: Sequence[Sequence[Any]]) -> bool:
    """Return whether two pairs or three triples look like a matrix: a diagonal of 0, or symmetric bits."""
    if len(rows) not in (2, 3) or any(len(row) != len(rows) for row in rows):
        return False
    if not all(isinstance(value, Real) for row in rows for value in row):
        return False
    square = np.array(rows, float)
    is_symmetric = np.array_equal(square, square.T)
    if square.diagonal().any():
        return is_symmetric and bool(np.isin(square, (0, 1)).all())
    return is_symmetric or len(rows) == 3


def of_matrix(matrix: Any, nodes: Iterable[Hashable] | None, as_capacities: bool, rules: Rules) -> InputRows:
    """Return a link for each entry that is not 0, row by row."""
    if is_a(matrix, "pandas", "DataFrame"):
        if set(matrix.index) != set(matrix.columns) or not matrix.index.is_unique:
            raise InputError("an adjacency matrix has the same nodes in its index and its columns, once each")
        nodes = matrix.index if nodes is None else nodes
        matrix = matrix[matrix.index].infer_objects().to_numpy()
    count, a, b, values = _entries(matrix)
    keys = Keys.of(range(count))
    if nodes is not None:
        keys = plain_keys(nodes, lambda number: f"the key of node {number}")
    if len(keys) != count:
        raise InputError(f"there are {len(keys)} nodes for a matrix of {count} rows")
    is_pattern = values.dtype.kind == "b" or (rules.default_capacity is None and (values == 1).all())
    return InputRows(keys, *checked_ends(a, b, count), values if as_capacities and not is_pattern else None)


def reciprocal_of(listed: InputRows, rules: Rules) -> str | None:
    """Return whether a matrix's opposite entries are one link ("merge") or two.

    A symmetric matrix lists each link twice. For any other with entries both ways, the user must say.
    """
    if rules.reciprocal or rules.parallel == "merge" or rules.is_directed:
        return rules.reciprocal
    if not len(EndPairs.of(listed.a, listed.b).listed_both_ways()):
        return None
    mirrored = np.lexsort((listed.a, listed.b))
    values = np.asarray(listed.a if listed.capacity is None else listed.capacity)
    same_places = (listed.a[mirrored] == listed.b).all() and (listed.b[mirrored] == listed.a).all()
    if not same_places or not (
        listed.capacity is None or np.array_equal(values[mirrored], values, equal_nan=True)
    ):
        raise InputError(f"the matrix is not symmetric: {_CHOICES}")
    return "merge"


def _is_sparse(matrix: Any) -> bool:
    return is_a(matrix, "scipy.sparse", "sparray", "spmatrix")


def _entries(matrix: Any) -> tuple[int, Any, Any, Any]:
    if not _is_sparse(matrix):
        try:
            matrix = np.asarray(np.ma.filled(matrix, 0))
        except ValueError:
            raise InputError("the rows of an adjacency matrix must all have one length") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or matrix.dtype.kind not in "biuf":
        raise InputError(
            f"an adjacency matrix is a square of numbers, not {matrix.dtype} of shape {matrix.shape}"
        )
    if not _is_sparse(matrix):
        a, b = np.nonzero(matrix)
        return len(matrix), a, b, matrix[a, b]
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    order = np.lexsort((entries.col, entries.row))
    order = order[entries.data[order] != 0]
    return matrix.shape[0], entries.row[order], entries.col[order], entries.data[order]
