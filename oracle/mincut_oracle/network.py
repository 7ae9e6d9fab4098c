"""An undirected network: checked input, with nodes and links numbered in the order given."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from mincut_oracle.arrays import Ints, Longs, Numbers, frozen
from mincut_oracle.capacities import from_units, to_units
from mincut_oracle.errors import InputError
from mincut_oracle.keys import Keys

if TYPE_CHECKING:
    import networkx as nx

Columns = Mapping[str, Sequence[Any]]

# Kernels number nodes, arcs and skeleton nodes in 32 bits.
MOST_ELEMENTS = 2**29


class Network:
    """Nodes and undirected links, which never change. Parallel links each count.

    Link i joins the nodes numbered ``a[i]`` and ``b[i]`` and carries ``units[i]`` units of
    ``10 ** -decimals``. ``keys`` turns numbers into users' keys and back. ``node_data`` and
    ``link_data`` hold further columns, such as names, coordinates and ducts, with None for a gap.

    >>> Network.from_links([("s", "a"), ("s", "a"), ("a", "b")], nodes=["lonely"])
    <Network of 4 nodes and 3 links>
    """

    def __init__(
        self,
        keys: Keys | Iterable[Hashable],
        a: ArrayLike,
        b: ArrayLike,
        capacity: Iterable[Any] | None = None,
        *,
        node_data: Columns | None = None,
        link_data: Columns | None = None,
    ) -> None:
        self.keys = Keys.of(keys)
        ends = _node_numbers(a, "a"), _node_numbers(b, "b")
        if len(ends[0]) != len(ends[1]):
            raise InputError(f"a has {len(ends[0])} entries but b has {len(ends[1])}")
        if max(len(self.keys), len(ends[0])) >= MOST_ELEMENTS:
            raise InputError(f"a network must have fewer than {MOST_ELEMENTS:,} nodes and links")
        for end in ends:
            if end.size and not 0 <= end.min() <= end.max() < len(self.keys):
                link = int(np.argmax((end < 0) | (end >= len(self.keys))))
                raise InputError(f"link {link} ends at {end[link]}, outside 0..{len(self.keys) - 1}")
        self.a: Ints = frozen(ends[0].astype(np.int32))
        self.b: Ints = frozen(ends[1].astype(np.int32))
        self.has_capacities = capacity is not None
        units, self.decimals = self._scale(capacity)
        self.units: Longs = frozen(units)
        self.node_data = _columns(node_data, self.node_count, "nodes")
        self.link_data = _columns(link_data, self.link_count, "links")

    @classmethod
    def from_links(cls, links: Iterable[Sequence[Any]], nodes: Iterable[Hashable] = ()) -> Network:
        """From ``(a, b)`` or ``(a, b, capacity)`` rows. ``nodes`` adds nodes that may have no link."""
        numbers: dict[Hashable, int] = {}
        a, b, capacity = [], [], []
        has_capacities = False
        for position, link in enumerate(links):
            try:
                x, y, *rest = link
                if isinstance(link, str | bytes) or len(rest) > 1:
                    raise ValueError
                a.append(numbers.setdefault(x, len(numbers)))
                b.append(numbers.setdefault(y, len(numbers)))
            except (TypeError, ValueError):
                raise InputError(f"link {position} is {link!r}, not (a, b) or (a, b, capacity)") from None
            has_capacities |= bool(rest)
            capacity.append(rest[0] if rest else None)
        if isinstance(nodes, str):
            raise InputError(f"nodes takes a list of keys, such as [{nodes!r}]")
        for node in nodes:
            numbers.setdefault(node, len(numbers))
        keys = [int(key) if isinstance(key, np.integer) else key for key in numbers]
        return cls(keys, a, b, capacity if has_capacities else None)

    @classmethod
    def from_networkx(cls, graph: nx.Graph[Any], capacity: str | None = None) -> Network:
        """From a Graph or MultiGraph, with its attributes. ``capacity`` names a link attribute."""
        if graph.is_directed():
            raise InputError("the graph is directed, but links are undirected: pass graph.to_undirected()")
        numbers = {node: number for number, node in enumerate(graph)}
        links = list(graph.edges(data=True))
        return cls(
            numbers,
            [numbers[x] for x, _, _ in links],
            [numbers[y] for _, y, _ in links],
            None if capacity is None else [data.get(capacity) for _, _, data in links],
            node_data=_transposed([data for _, data in graph.nodes(data=True)]),
            link_data=_transposed([data for _, _, data in links]),
        )

    @classmethod
    def from_arrays(cls, a: ArrayLike, b: ArrayLike, capacity: Iterable[Any] | None = None) -> Network:
        """From integer arrays of the links' ends. The nodes are 0..n-1, up to the highest one named."""
        ends = _node_numbers(a, "a"), _node_numbers(b, "b")
        count = max((int(end.max()) + 1 for end in ends if end.size), default=0)
        return cls(range(min(count, MOST_ELEMENTS)), *ends, capacity)

    @property
    def node_count(self) -> int:
        return len(self.keys)

    @property
    def link_count(self) -> int:
        return len(self.a)

    def ends(self, link: int) -> tuple[Any, Any]:
        """The keys of a link's two nodes."""
        return self.keys[int(self.a[link])], self.keys[int(self.b[link])]

    def capacity(self, link: int) -> int | Decimal:
        return self.amount(int(self.units[link]))

    def amount(self, units: int) -> int | Decimal:
        """A number of units, as users' capacities count it."""
        return from_units(units, self.decimals)

    def select_links(self, links: ArrayLike) -> Network:
        """The same nodes with some of the links, given by their numbers or as a mask."""
        kept = np.arange(self.link_count)[np.asarray(links) if np.size(links) else slice(0)]
        selection = copy.copy(self)
        selection.a, selection.b, selection.units = (frozen(x[kept]) for x in (self.a, self.b, self.units))
        selection.link_data = {
            name: [column[link] for link in kept.tolist()] for name, column in self.link_data.items()
        }
        return selection

    def __repr__(self) -> str:
        return f"<Network of {self.node_count:,} nodes and {self.link_count:,} links>"

    def _scale(self, capacity: Iterable[Any] | None) -> tuple[Longs, int]:
        if capacity is None:
            return np.ones(self.link_count, np.int64), 0
        values = capacity if isinstance(capacity, np.ndarray) else list(capacity)
        if len(values) != self.link_count:
            raise InputError(f"there are {len(values)} capacities for {self.link_count} links")
        return to_units(values, lambda link: "link {} ({!r} - {!r})".format(link, *self.ends(link)))


def _node_numbers(values: ArrayLike, name: str) -> Numbers:
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{name} must be a flat array of integers, not {array.dtype} of shape {array.shape}")
    return array


def _columns(columns: Columns | None, count: int, elements: str) -> dict[str, Sequence[Any]]:
    for name, column in (columns or {}).items():
        if len(column) != count:
            raise InputError(f"the column {name!r} has {len(column)} values for {count} {elements}")
    return dict(columns or {})


def _transposed(rows: list[dict[str, Any]]) -> Columns:
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name) for row in rows] for name in names}
