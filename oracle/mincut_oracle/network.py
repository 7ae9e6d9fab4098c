"""A network: checked input, with nodes and links numbered in the order given."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from mincut_oracle.errors import InputError
from mincut_oracle.inputs import graphs, rows, tables
from mincut_oracle.inputs.capacities import TOTAL_LIMIT, from_units
from mincut_oracle.inputs.links import MOST_ELEMENTS, Links, Listed, checked_listing, node_numbers, settle
from mincut_oracle.inputs.links import Columns as Columns
from mincut_oracle.inputs.rules import Options, Rules
from mincut_oracle.inputs.twins import doubled_rows, point_out_twins
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Ints, Longs, frozen

if TYPE_CHECKING:
    import networkx as nx


class Network:
    """Nodes and links, which never change. Parallel links each count.

    Most networks come from a ``from_`` constructor. This one takes its links exactly as they are given.

    Parameters
    ----------
    keys : the nodes' distinct keys. A node's number is its position here.
    a, b : for each link, the numbers of its ends.
    capacity : for each link, what it carries. Without it each counts 1.
    node_data, link_data : further columns, such as names, coordinates and ducts, with None for a gap.

    Attributes
    ----------
    forward, backward : the units of ``10 ** -decimals`` that each link carries from a to b, and from b to a.
    units : the larger of the two. All three are the same unless ``is_directed``.
    orientation : "undirected", "natural" or "reverse", as it was asked for.

    Raises
    ------
    InputError
        For a repeated key, an end that is no node, a bad capacity or a column of the wrong length.

    Examples
    --------
    >>> Network.from_links([("s", "a"), ("s", "a"), ("a", "b")], nodes=["lonely"])
    <Network of 4 nodes and 3 links>
    """

    # An undirected network keeps these defaults, and so does a pickle that lacks them.
    orientation = "undirected"
    _each_way: tuple[Longs, Longs] | None = None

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
        self._take(checked_listing(keys, a, b, capacity, node_data, link_data), Rules.of({}))

    @classmethod
    def from_links(
        cls,
        links: Any,
        nodes: Iterable[Hashable] = (),
        *,
        ends: Sequence[Hashable] | None = None,
        capacity: Hashable | None = None,
        **options: Unpack[Options],
    ) -> Self:
        """From ``(a, b)`` or ``(a, b, capacity)`` rows, a DataFrame, dict rows or a SciPy matrix.

        Parameters
        ----------
        links : the links. A key is anything hashable but a gap. Other columns go to ``link_data``.
        nodes : more nodes, which may have no link.
        ends : the two columns of a table that hold the ends, if their names are unusual.
        capacity : the column of capacities, if it is not named "capacity", or False for none.
        options : the following, which every constructor takes.
        reciprocal : "merge" if A→B and B→A are one link, or "separate" if they are two.
        parallel : "merge" if all rows between two nodes are one link.
        default_capacity : what a link counts whose capacity is missing or infinite.
        decimals : the place to round capacities to.
        orientation : "undirected", "natural" (from the first end to the second) or "reverse".
        one_way : a mark for each row, or their column. Only the marked rows are oriented.

        Raises
        ------
        InputError
            For what is no list of links, a missing end or a bad capacity.

        Warns
        -----
        InputWarning
            Of twins without ``reciprocal``, of capacities that had to be rounded, and of any other guess.
        """
        if graphs.is_matrix(links):
            if list(nodes) or ends or capacity:
                raise InputError(
                    "nodes, ends and a column of capacities do not go with a matrix; see from_matrix"
                )
            return cls.from_matrix(links, capacity=capacity is None, **options)
        listed = rows.of_links(links, nodes, tables.Picks(ends, capacity), Rules.of(options).is_directed)
        return cls._of(listed, options)

    @classmethod
    def from_networkx(
        cls, graph: nx.Graph[Any], capacity: str | None = None, **options: Unpack[Options]
    ) -> Self:
        """From any NetworkX ``graph``, with its attributes. ``capacity`` and ``one_way`` name its links'.

        A directed graph needs ``orientation`` or ``reciprocal``. For all ``options``, errors and warnings,
        see ``from_links``.
        """
        return cls._of(graphs.of_graph(graph, capacity, Rules.of(options)), options)

    @classmethod
    def from_arrays(
        cls, a: ArrayLike, b: ArrayLike, capacity: Iterable[Any] | None = None, **options: Unpack[Options]
    ) -> Self:
        """From integer arrays ``a`` and ``b`` of the links' ends, and optionally a ``capacity`` for each.

        The nodes are 0..n-1, up to the highest one named. For ``options``, errors and warnings, see
        ``from_links``.
        """
        ends = node_numbers(a, "a"), node_numbers(b, "b")
        count = max((end.item(end.argmax()) + 1 for end in ends if end.size), default=0)
        return cls._of(checked_listing(range(min(count, MOST_ELEMENTS)), *ends, capacity), options)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        nodes: Iterable[Hashable] | None = None,
        *,
        capacity: bool = True,
        **options: Unpack[Options],
    ) -> Self:
        """From an adjacency matrix: a SciPy matrix, a NumPy array or a DataFrame.

        An entry other than 0 is a link from its row to its column, and is its capacity unless ``capacity`` is
        False. ``nodes`` names the rows. A symmetric matrix gives one link for each pair of entries. For
        ``options``, errors and warnings, see ``from_links``.
        """
        rules = Rules.of(options)
        listed = graphs.of_matrix(matrix, nodes, capacity, rules)
        options["reciprocal"] = graphs.reciprocal_of(listed, rules)
        return cls._of(listed, options)

    @property
    def node_count(self) -> int:
        """How many nodes there are, with or without a link."""
        return len(self.keys)

    @property
    def link_count(self) -> int:
        """How many links there are. Merged rows count once."""
        return len(self.a)

    @property
    def is_directed(self) -> bool:
        """Whether links have a capacity for each direction."""
        return self._each_way is not None

    @property
    def forward(self) -> Longs:
        """The units that each link carries from a to b."""
        return self._each_way[0] if self._each_way else self.units

    @property
    def backward(self) -> Longs:
        """The units that each link carries from b to a."""
        return self._each_way[1] if self._each_way else self.units

    def ends(self, link: int) -> tuple[Any, Any]:
        """The keys of a link's two nodes."""
        return self.keys[int(self.a[link])], self.keys[int(self.b[link])]

    def capacity(self, link: int) -> int | Decimal:
        """What a link carries, in its stronger direction."""
        return self.amount(int(self.units[link]))

    def amount(self, units: int) -> int | Decimal:
        """A number of units, as users' capacities count it."""
        return from_units(units, self.decimals)

    def select_links(self, links: ArrayLike) -> Network:
        """The same nodes with some of the links, given by their numbers or as a mask."""
        kept = np.arange(self.link_count)[np.asarray(links) if np.size(links) else slice(0)]
        selection = copy.copy(self)
        selection.a, selection.b = frozen(self.a[kept]), frozen(self.b[kept])
        selection._carry(self.forward[kept], self.backward[kept] if self.is_directed else None)
        selection.link_data = {
            name: [column[link] for link in kept.tolist()] for name, column in self.link_data.items()
        }
        return selection

    def with_units(self, forward: ArrayLike, backward: ArrayLike | None = None) -> Network:
        """The same nodes and links, carrying the whole amounts ``forward``. With ``backward`` it is directed.

        Raises ``InputError`` unless there is an amount of at least 0 for each link.

        >>> Network.from_links([("s", "a")]).with_units([3], [0]).backward
        array([0])
        """
        ways = [np.array(way, np.int64) for way in (forward, backward) if way is not None]
        if any(way.shape != self.a.shape or (way < 0).any() for way in ways):
            raise InputError(f"each direction takes {self.link_count:,} whole amounts of at least 0")
        changed = copy.copy(self)
        changed._carry(ways[0], None if backward is None else ways[1])
        if changed.units.sum(dtype=float) > TOTAL_LIMIT / 2 and sum(changed.units.tolist()) >= TOTAL_LIMIT:
            raise InputError("all capacities must total less than 2^62")
        changed.decimals, changed.has_capacities = 0, bool((changed.units != 1).any())
        return changed

    def bare(self) -> Network:
        """The same links between nodes 0..n-1, in whole units and without data: all that a worker needs."""
        bare = copy.copy(self)
        bare.keys, bare.decimals, bare.node_data, bare.link_data = Keys.of(range(self.node_count)), 0, {}, {}
        return bare

    def __repr__(self) -> str:
        kind = "directed Network" if self.is_directed else "Network"
        return f"<{kind} of {self.node_count:,} nodes and {self.link_count:,} links>"

    def _take(self, listed: Listed, rules: Rules) -> None:
        """Make each row a link that carries both ways."""
        self.keys = listed.keys
        self.a: Ints = frozen(listed.a)
        self.b: Ints = frozen(listed.b)
        self.has_capacities = listed.has_capacities(rules)
        units, self.decimals = listed.scaled(rules)
        self.units: Longs = frozen(units)
        self.node_data = dict(listed.node_data)
        self.link_data = dict(listed.link_data)

    def _carry(self, forward: Longs, backward: Longs | None) -> None:
        if backward is None:
            self.units, self._each_way, self.orientation = frozen(forward), None, "undirected"
        else:
            self.units, self._each_way = (
                frozen(np.maximum(forward, backward)),
                (frozen(forward), frozen(backward)),
            )
            self.orientation = "reverse" if self.orientation == "reverse" else "natural"

    @classmethod
    def _of(cls, listed: Listed, options: Options) -> Self:
        rules, marks = Rules.of(options), options.get("one_way")
        if not rules.is_directed and "merge" not in (rules.reciprocal, rules.parallel):
            network = cls.__new__(cls)
            network._take(listed, rules)
            if rules.reciprocal is None:
                point_out_twins(listed.a, listed.b, doubled_rows(listed.a, listed.b), listed.ends, rules)
            return network
        listed.one_way = (
            tables.column(listed.link_data, marks, "one-way mark") if isinstance(marks, str) else marks
        )
        return cls._of_settled(listed, settle(listed, rules))

    @classmethod
    def _of_settled(cls, listed: Listed, links: Links) -> Self:
        network = cls(
            listed.keys,
            listed.a[links.kept],
            listed.b[links.kept],
            node_data=listed.node_data,
            link_data=links.data,
        )
        network.has_capacities, network.decimals = links.has_capacities, links.decimals
        network.orientation = links.orientation
        network._carry(links.forward, None if links.orientation == "undirected" else links.backward)
        return network


class Assembly(NamedTuple):
    """A network, each given row's link in it, and how many pairs of rows are twins, merged or not."""

    network: Network
    link_of: Longs
    twins: int


def assemble(
    keys: Keys | Iterable[Hashable],
    a: ArrayLike,
    b: ArrayLike,
    capacity: Iterable[Any] | None = None,
    *,
    rules: Rules,
    one_way: Iterable[Any] | None = None,
    node_data: Columns | None = None,
    link_data: Columns | None = None,
    types: Sequence[Any] | None = None,
    likenesses: Sequence[Sequence[Hashable]] = (),
    name_link: Callable[[int], str] | None = None,
) -> Assembly:
    """``Network(...)`` under the rules of ``Network.from_links``, for readers of files and databases.

    ``one_way`` and ``types`` have a value for each row; the types default to a column named "type".
    Twins that are equal in the columns of ``likenesses`` pair up first, and an earlier column counts more.
    ``name_link(row)`` completes "the capacity of" in a message.

    >>> assemble("abc", [0, 1, 1], [1, 2, 0], rules=Rules(reciprocal="merge"))
    Assembly(network=<Network of 3 nodes and 2 links>, link_of=array([0, 1, 0]), twins=1)
    """
    listed = checked_listing(keys, a, b, capacity, node_data, link_data)
    listed = replace(listed, one_way=one_way, types=types, likenesses=likenesses, name_link=name_link)
    links = settle(listed, rules)
    return Assembly(Network._of_settled(listed, links), links.link_of, links.twins)
