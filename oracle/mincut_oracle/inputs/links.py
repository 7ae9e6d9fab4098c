"""The steps from numbered rows to links: check the ends, scale the capacities, orient and merge."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs import merging
from mincut_oracle.inputs.capacities import from_units, to_units
from mincut_oracle.inputs.directions import one_way_marks
from mincut_oracle.inputs.exact import LinkNamer
from mincut_oracle.inputs.geometry import Geometry
from mincut_oracle.inputs.nodes import by_node, refuse_gaps
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers
from mincut_oracle.runtime.values import as_list, is_a, plain_list

Columns: TypeAlias = Mapping[str, Sequence[Any]]

# Kernels number nodes, arcs and skeleton nodes in 32 bits.
MOST_ELEMENTS = 2**29


@dataclass
class InputRows:
    """Rows whose ends ``a`` and ``b`` are positions in ``keys``, with a value for each row or None.

    ``name_link(row)`` is how messages name a row, by default by its number and ends.
    """

    keys: Keys
    a: Ints
    b: Ints
    capacity: Iterable[Any] | None = None
    node_data: Columns = field(default_factory=dict)
    link_data: Columns = field(default_factory=dict)
    one_way: Iterable[Any] | None = None
    types: Sequence[Any] | None = None
    likenesses: Sequence[Sequence[Hashable]] = ()
    name_link: LinkNamer | None = None
    geometry: Sequence[Geometry | None] | None = None
    crs: str | None = None

    def ends(self, row: int) -> tuple[Any, Any]:
        """Return the keys of a row's two nodes."""
        return self.keys[int(self.a[row])], self.keys[int(self.b[row])]

    def named(self, row: int) -> str:
        """Return how a message names a row."""
        return self.name_link(row) if self.name_link else "link {} ({!r} - {!r})".format(row, *self.ends(row))

    def has_capacities(self, rules: Rules) -> bool:
        """Return whether capacities were given, be it only a default."""
        return self.capacity is not None or rules.default_capacity is not None

    def scaled(self, rules: Rules) -> tuple[Longs, int]:
        """Return each row's units, and their decimals. Without capacities a row counts 1, or the default."""
        if not self.has_capacities(rules):
            return np.ones(len(self.a), np.int64), 0
        values: Any = [None] * len(self.a) if self.capacity is None else self.capacity
        if getattr(values, "shape", None) != self.a.shape:
            values = as_list(values, "capacity")
        if len(values) != len(self.a):
            raise InputError(f"there are {len(values)} capacities for {len(self.a)} links")
        return to_units(values, self.named, rules)


class MergedLinks(NamedTuple):
    """Link i is the row ``kept[i]``, and row r is part of the link ``link_of[r]``."""

    kept: Longs
    link_of: Longs
    forward: Longs
    backward: Longs
    has_capacities: bool
    decimals: int
    orientation: str
    data: Columns
    twins: int


def merge_and_orient(listed: InputRows, rules: Rules) -> MergedLinks:
    """Return the links that the rows make under the rules, and what each carries in each direction.

    Raises ``InputError`` for a bad capacity or one-way mark, and for twins that only the user can judge.
    """
    count = len(listed.a)
    units, decimals = listed.scaled(rules)
    if listed.one_way is None:
        marks = np.full(count, rules.is_directed, np.int8)
    else:
        marks, rules = one_way_marks(listed.one_way, count, listed.named), rules.with_marks()
    types = _type_column(listed.link_data) if listed.types is None else listed.types
    amount = partial(from_units, decimals=decimals)
    rows = merging.RowsToMerge(
        listed.a, listed.b, units, marks, types, listed.likenesses, listed.ends, amount, rules
    )

    representative, twins = merging.representatives(rows)
    stays = representative == np.arange(count)
    kept, link_of = np.flatnonzero(stays), (np.cumsum(stays) - 1)[representative]
    orientation = rules.orientation or "undirected"
    if orientation == "undirected":
        forward = backward = units if stays.all() else merging.undirected_units(rows, link_of, len(kept))
    else:
        forward, backward = merging.directed_units(rows, link_of, kept)
    if listed.one_way is not None and not marks.any() and np.array_equal(forward, backward):
        # No link is marked one-way, so the network can have the oracle.
        orientation = "undirected"
    if orientation == "reverse":
        forward, backward = backward, forward
    data = listed.link_data if stays.all() else merging.merged_columns(listed.link_data, link_of, kept)
    has_capacities = listed.has_capacities(rules)
    return MergedLinks(kept, link_of, forward, backward, has_capacities, decimals, orientation, data, twins)


def checked_rows(
    keys: Keys | Iterable[Hashable],
    a: Any,
    b: Any,
    capacity: Iterable[Any] | None,
    node_data: Columns | None = None,
    link_data: Columns | None = None,
) -> InputRows:
    """Return the arguments of ``Network``, checked against each other."""
    known = Keys.of(keys)
    if known is not keys:
        refuse_gaps(known)
    listed = InputRows(known, *checked_ends(a, b, len(known)), capacity)
    if node_data is not None:
        listed.node_data = _columns(node_data, len(known), "nodes", partial(by_node, known))
    if link_data is not None:
        listed.link_data = _columns(link_data, len(listed.a), "links", plain_list)
    return listed


def node_numbers(values: Any, name: str) -> Numbers:
    """Return one end of each link, as a flat array of integers."""
    if type(values) is not np.ndarray and (not isinstance(values, np.ndarray) or np.ma.is_masked(values)):
        listed = plain_list(values, name)
        if None in listed:
            raise InputError(f"link {listed.index(None)} has no end in {name}")
        values = np.array(listed) if set(map(type, listed)) <= {int, float} else np.fromiter(listed, object)
    if values.ndim != 1 or (values.size and values.dtype.kind not in "iu"):
        raise InputError(
            f"{name} must be a flat array of integers, not {values.dtype} of shape {values.shape}"
        )
    return np.asarray(values)


def checked_ends(a: Any, b: Any, node_count: int) -> tuple[Ints, Ints]:
    """Both ends of each link, each of which is one of the nodes."""
    ends = node_numbers(a, "a"), node_numbers(b, "b")
    if len(ends[0]) != len(ends[1]):
        raise InputError(f"a has {len(ends[0])} entries but b has {len(ends[1])}")
    check_size(node_count, len(ends[0]))
    for end in ends:
        if np.count_nonzero(outside := (end < 0) | (end >= node_count)):
            link = int(outside.argmax())
            raise InputError(f"link {link} ends at {end[link]}, outside 0..{node_count - 1}")
    return ends[0].astype(np.int32), ends[1].astype(np.int32)


def check_size(node_count: int, link_count: int) -> None:
    """Raise ``InputError`` if there are too many nodes or links for the kernels."""
    if max(node_count, link_count) >= MOST_ELEMENTS:
        raise InputError(f"a network must have fewer than {MOST_ELEMENTS:,} nodes and links")


def _columns(given: Columns, count: int, elements: str, read: Callable[[Any, str], list[Any]]) -> Columns:
    """Return columns that are indexed by position.

    A Series or a mapping is not, and goes through ``read``.
    """
    columns = {}
    for name, column in given.items():
        has_labels = isinstance(column, Mapping) or is_a(column, "pandas", "Series")
        columns[name] = read(column, f"values of {name!r}") if has_labels else column
        if len(columns[name]) != count:
            raise InputError(f"the column {name!r} has {len(column)} values for {count} {elements}")
    return columns


def _type_column(columns: Columns) -> Sequence[Any] | None:
    names = (name for name in columns if str(name).strip(":_ ").lower() == "type")
    return next((columns[name] for name in names), None)
