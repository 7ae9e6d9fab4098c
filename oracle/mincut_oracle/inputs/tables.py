"""Links in named columns: DataFrames, dict rows, named tuples and record arrays."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from mincut_oracle.errors import InputError, did_you_mean
from mincut_oracle.inputs.rules import warn
from mincut_oracle.runtime.values import plain, plain_list

Table: TypeAlias = dict[Any, list[Any]]

_END_NAMES = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("fromnode", "tonode"),
    ("frombus", "tobus"),
    ("node1", "node2"),
    ("bus0", "bus1"),
    ("u", "v"),
    ("a", "b"),
]


@dataclass(frozen=True)
class ChosenColumns:
    """The columns that the user has named. A ``capacity`` of False is none, whatever the columns' names."""

    ends: Sequence[Any] | None = None
    capacity: Any = None


def of_frame(frame: Any) -> Table:
    """Return a DataFrame's columns, and the levels of its index that have names."""
    if not frame.columns.is_unique:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"the DataFrame has several columns named {repeated!r}")
    table = {name: plain_list(frame[name], f"the column {name!r}") for name in frame.columns}
    levels = [name for name in frame.index.names if name is not None and name not in table]
    return {name: plain_list(frame.index.get_level_values(name), "the index") for name in levels} | table


def of_mappings(rows: Sequence[Mapping[Any, Any]]) -> Table:
    """Return a column for each name that any row has, with None for a gap."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [plain(row.get(name)) for row in rows] for name in names}


def column(table: Mapping[Any, Sequence[Any]], name: Any, role: str) -> Sequence[Any]:
    """Return the column of this name. Raises ``InputError``, which names its ``role``, if there is none."""
    if name not in table:
        others = did_you_mean(name, table) or (f"; there is {_listed(table)}" if table else "")
        raise InputError(f"the {role} {name!r} is missing on every link{others}")
    return table[name]


def usual_ends(names: Iterable[Any]) -> list[Any] | None:
    """Return the two columns whose names say that they are a link's ends.

    >>> usual_ends(["id", "To", "From"])
    ['From', 'To']
    """
    known = {folded(name): name for name in names}
    return next(([known[x], known[y]] for x, y in _END_NAMES if x in known and y in known), None)


def split(table: Table, chosen: ChosenColumns) -> tuple[list[Sequence[Any]], Sequence[Any] | None, Table]:
    """Return the two columns of ends, that of the capacities if there is one, and all but the ends."""
    capacity = _usual_capacity(table, chosen) if chosen.capacity is None else chosen.capacity
    has_capacity = capacity is not None and capacity is not False
    capacities = column(table, capacity, "capacity") if has_capacity else None
    others = [name for name in table if not (has_capacity and name == capacity)]
    ends = chosen.ends or usual_ends(others) or (others if len(others) == 2 else None)
    if ends is None:
        raise InputError(
            f"which two columns are a link's ends? Pass ends=(first, second); there is {_listed(table)}"
        )
    if isinstance(ends, str) or len(ends) != 2 or ends[0] == ends[1]:
        raise InputError(f"ends takes the names of two columns, such as ('from', 'to'), not {ends!r}")
    rest = {name: values for name, values in table.items() if name not in ends}
    if capacity is None and len(rest) == 1:
        _warn_of_numbers(*next(iter(rest.items())))
    return [column(table, name, "end") for name in ends], capacities, rest


def _usual_capacity(table: Table, chosen: ChosenColumns) -> Any:
    if list(table) == [0, 1, 2] and chosen.ends is None:
        return 2
    return next((name for name in table if folded(name) == "capacity"), None)


def _warn_of_numbers(name: Any, values: list[Any]) -> None:
    """Warn that a table's only other column, which holds numbers, is not read as capacities."""
    if folded(name) != "id" and any(type(value) in (int, float) for value in values):
        warn(
            f"each link counts 1: pass capacity={name!r} if that column holds capacities, "
            "or capacity=False if it does not"
        )


def folded(name: Any) -> str:
    """Return a column's name in lower case, with its letters and digits alone."""
    return "".join(filter(str.isalnum, str(name).casefold()))


def _listed(names: Iterable[Any]) -> str:
    return f"{', '.join(map(repr, names)):.200}"
