"""A DataFrame of nodes, whose columns become ``node_data``."""

from collections import Counter
from collections.abc import Container, Sequence
from typing import Any

from mincut_oracle.errors import InputError
from mincut_oracle.inputs import geometry, tables
from mincut_oracle.runtime.values import plain_list

_KEY_COLUMNS = ("id", "key", "node", "nodeid", "bus", "busid")


def split_nodes(frame: Any, linked: set[Any]) -> tuple[list[Any], tables.Table]:
    """Return the nodes' keys, and their other columns. ``linked`` holds the keys that the links name.

    The keys are the first of these that names any linked node: a column with a usual name such as "id", an
    index that does not merely count the rows, and a column "name". Failing those, they are the rows' numbers
    if these name every linked node, or else the first column.
    """
    table, index = tables.of_frame(frame), plain_list(frame.index, "the index of the nodes")
    named = {tables.folded(name): name for name in table}
    counts_rows = frame.index.name is None and index == list(range(len(index)))
    choices: list[tuple[Any, Sequence[Any]]] = [
        *((named[name], table[named[name]]) for name in _KEY_COLUMNS if name in named),
        *([] if counts_rows else [(frame.index.name, index)]),
        *([(None, table[named["name"]])] if "name" in named else []),
        *([(None, index)] if linked and linked <= set(index) else []),
        *list(table.items())[:1],
    ]
    column, keys = next((each for each in choices if not linked or _names_any(each[1], linked)), (None, None))
    if keys is None:
        raise InputError(
            f"no column of the nodes holds the links' ends, such as {next(iter(linked), None)!r}: "
            "make their keys the DataFrame's index"
        )
    if repeated := [key for key, count in Counter(keys).items() if count > 1 and key is not None]:
        raise InputError(f"the DataFrame of nodes has several rows for {repeated[0]!r}")
    data = {name: values for name, values in table.items() if name != column or tables.folded(name) == "name"}
    if geometry.has_geometry(frame):
        data = geometry.point_columns(geometry.shapes_of(frame)) | data
    return list(keys), data


def _names_any(values: Sequence[Any], linked: Container[Any]) -> bool:
    return any(isinstance(value, str | int | float | tuple) and value in linked for value in values)
