"""A network: checked input, with nodes and links numbered in the order given."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from mincut_oracle.errors import InputError, UnknownLinkError
from mincut_oracle.inputs import graphs, rows, tables
from mincut_oracle.inputs.capacities import TOTAL_LIMIT, from_units
from mincut_oracle.inputs.directions import directions
from mincut_oracle.inputs.geometry import Geometry
from mincut_oracle.inputs.link_lookup import LinksByEnds, LinksById, link_number
from mincut_oracle.inputs.links import (
    MOST_ELEMENTS,
    InputRows,
    MergedLinks,
    checked_ends,
    checked_rows,
    merge_and_orient,
    node_numbers,
)
from mincut_oracle.inputs.links import Columns as Columns
from mincut_oracle.inputs.nodes import number_by_name
from mincut_oracle.inputs.rules import Options, Rules
from mincut_oracle.inputs.twins import doubled_rows, report_twins
from mincut_oracle.keys import Keys
from mincut_oracle.link_names import LinkName, Parallel, Question, link_meant, named_by, typed_number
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
    link_id : the column of ``link_data`` that was chosen for the links' own ids, or None.
    link_geometry, crs : each link's line as a GeoJSON geometry, and their coordinate system; None if unknown.

    Raises
    ------
    InputError
        For a repeated key, an end that is no node, a bad capacity or a column of the wrong length.

    Examples
    --------
    >>> Network.from_links([("s", "a"), ("s", "a"), ("a", "b")], nodes=["lonely"])
    <Network of 4 nodes and 3 links>
    """

    # A pickle that lacks one of these attributes gets its default too.
    link_id: str | None = None
    link_geometry: Sequence[Geometry | None] | None = None
    crs: str | None = None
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
        self._take(checked_rows(keys, a, b, capacity, node_data, link_data), Rules.of({}))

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
        """Build a network from ``(a, b)`` or ``(a, b, capacity)`` rows, a table, or a SciPy matrix.

        Parameters
        ----------
        links : the links. A key is anything hashable but a gap. Other columns go to ``link_data``.
        nodes : more nodes, which may have no link: their keys, or a DataFrame that fills ``node_data``.
        ends : the two columns of a table that hold the ends, if their names are unusual.
        capacity : the column of capacities, if it is not named "capacity", or False for none.
        options : the following, which every constructor takes.
        reciprocal : "merge" if A→B and B→A are one link, or "separate" if they are two.
        parallel : "merge" if all rows between two nodes are one link.
        default_capacity : what a link counts whose capacity is missing or infinite.
        decimals : the place to round capacities to.
        orientation : "undirected", "natural" (from the first end to the second) or "reverse".
        one_way : a mark for each row, or their column. Only the marked rows are oriented.
        link_id : the column of the links' own ids, if it is not named "id".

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
            if len(list(nodes)) or ends or capacity:
                raise InputError(
                    "nodes, ends and a column of capacities do not go with a matrix; see from_matrix"
                )
            return cls.from_matrix(links, capacity=capacity is None, **options)
        listed = rows.of_links(
            links, nodes, tables.ChosenColumns(ends, capacity), Rules.of(options).is_directed
        )
        return cls._of(listed, options)

    @classmethod
    def from_networkx(
        cls, graph: nx.Graph[Any], capacity: str | None = None, **options: Unpack[Options]
    ) -> Self:
        """Build a network from any NetworkX ``graph``, with its attributes.

        ``capacity``, ``one_way`` and ``link_id`` name attributes of its links. A directed graph needs
        ``orientation`` or ``reciprocal``. For all ``options``, errors and warnings, see ``from_links``.
        """
        return cls._of(graphs.of_graph(graph, capacity, Rules.of(options)), options)

    @classmethod
    def from_arrays(
        cls, a: ArrayLike, b: ArrayLike, capacity: Iterable[Any] | None = None, **options: Unpack[Options]
    ) -> Self:
        """Build a network from integer arrays ``a`` and ``b`` of the links' ends, and their ``capacity``.

        The nodes are 0..n-1, up to the highest one named. For ``options``, errors and warnings, see
        ``from_links``.
        """
        ends = node_numbers(a, "a"), node_numbers(b, "b")
        count = max((end.item(end.argmax()) + 1 for end in ends if end.size), default=0)
        return cls._of(checked_rows(range(min(count, MOST_ELEMENTS)), *ends, capacity), options)

    @classmethod
    def from_matrix(
        cls,
        matrix: Any,
        nodes: Iterable[Hashable] | None = None,
        *,
        capacity: bool = True,
        **options: Unpack[Options],
    ) -> Self:
        """Build a network from an adjacency matrix: a SciPy matrix, a NumPy array or a DataFrame.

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

    @property
    def link_ids(self) -> Sequence[Any] | None:
        """The links' own ids: the column ``link_id``, or else one named "id". None if there is neither."""
        return self.link_data.get("id" if self.link_id is None else self.link_id)

    def ends(self, link: int) -> tuple[Any, Any]:
        """Return the keys of a ``link``'s two nodes."""
        return self.keys[int(self.a[link])], self.keys[int(self.b[link])]

    def capacity(self, link: int) -> int | Decimal:
        """Return what a ``link`` carries, in its stronger direction."""
        return self.amount(int(self.units[link]))

    def amount(self, units: int) -> int | Decimal:
        """Return a number of ``units`` in the scale of the user's capacities."""
        return from_units(units, self.decimals)

    def id_of(self, link: int) -> Any:
        """Return the own id of the ``link`` with this number, or None."""
        return None if self.link_ids is None else self.link_ids[link]

    def node_number(self, node: Hashable) -> int:
        """Return the number of a ``node``, given by its key or else by its name in ``node_data``."""
        number = self.keys.find(node)
        return number if number >= 0 else number_by_name(self.keys, self.node_data, node)

    def link_number(self, link: LinkName) -> int:
        """Return the number of a ``link``. An integer is that number, and text is the link's own id."""
        return self._by_id.find(link) if isinstance(link, str) else link_number(link, len(self.a))

    def link_numbers(self, links: Iterable[LinkName]) -> Longs:
        """Return ``link_number`` of each of the ``links``."""
        if isinstance(links, str) or not isinstance(links, Iterable):
            raise InputError(f"links takes a list of numbers or ids, such as [{links!r}]")
        return np.array([self.link_number(link) for link in links], np.int64)

    def link_typed(self, text: str) -> int:
        """Return the number of the link that a typed ``text`` means. ``id=10`` always means an id.

        Bare digits are a link's number. They are an id if no link has that number, or if ``link_id`` was
        chosen and has such ids.
        """
        number = typed_number(text)
        if number is None or (number >= self.link_count and text in self._by_id):
            return self.link_number(text)
        return self.link_number(text if self.link_id is not None and self._by_id.resemble_numbers else number)

    def links_between(self, x: Hashable, y: Hashable) -> list[int]:
        """Return the numbers of all links between ``x`` and ``y``, whichever way they run."""
        return self.by_ends.all_between(self.keys.index(x), self.keys.index(y))

    def links_named(self, x: Hashable, y: Hashable) -> list[int]:
        """Return the links that ``x`` and ``y`` can mean. Of opposite one-way links, those from x to y."""
        return [each.link for each in named_by(self._parallel(x, y))]

    def link_between(
        self, x: Hashable, y: Hashable, link: LinkName | None = None, question: Question = "failure"
    ) -> int:
        """Return the number of the link that ``x`` and ``y`` mean.

        Where parallel links would give different answers to the ``question``, ``link`` must say which, by its
        number or its id. Otherwise this raises ``InputError``.
        """
        if link is None:
            pair, parallel = f"{x!r} and {y!r}", self._parallel(x, y)
            return int(link_meant(parallel, question, pair, self._as_choice).link)
        links = self.links_between(x, y)
        if (number := self._by_id.find(link, links) if isinstance(link, str) else link) not in links:
            choices = ", ".join(map(self._as_choice, self._parallel(x, y)))
            raise UnknownLinkError(f"link {link!r} does not join {x!r} and {y!r}; choose from {choices}")
        return int(number)

    def link_among(self, links: Sequence[int]) -> int:
        """Return one of these parallel ``links``. Raises ``InputError`` unless they all fail alike."""
        x, y = self.ends(links[0])
        parallel = [each for each in self._parallel(x, y) if each.link in links]
        if not all(each.along for each in parallel):
            parallel = [each for each in self._parallel(y, x) if each.link in links]
        return int(link_meant(parallel, "failure", f"{x!r} and {y!r}", self._as_choice).link)

    def select_links(self, links: ArrayLike) -> Network:
        """Return the same nodes with some of the ``links``, given by their numbers or as a mask."""
        kept = np.arange(self.link_count)[np.asarray(links) if np.size(links) else slice(0)]
        selection = copy.copy(self)
        selection.a, selection.b = frozen(self.a[kept]), frozen(self.b[kept])
        selection._set_units(self.forward[kept], self.backward[kept] if self.is_directed else None)
        selection.link_data = {name: _taken(column, kept) or [] for name, column in self.link_data.items()}
        selection.link_geometry = _taken(self.link_geometry, kept)
        return selection

    def with_links(self, a: ArrayLike, b: ArrayLike, units: ArrayLike) -> Network:
        """Return a copy with more links, from the nodes numbered ``a`` to ``b``, that carry ``units``.

        They follow the orientation, and have no data.
        """
        (first, second), added = checked_ends(a, b, self.node_count), np.asarray(units, np.int64)
        along, against = directions(self.orientation)
        longer, gaps = copy.copy(self), [None] * len(first)
        longer.a, longer.b = frozen(np.append(self.a, first)), frozen(np.append(self.b, second))
        longer.link_data = {name: [*column, *gaps] for name, column in self.link_data.items()}
        longer.link_geometry = None if self.link_geometry is None else [*self.link_geometry, *gaps]
        return longer.with_units(
            np.append(self.forward, added * along),
            np.append(self.backward, added * against) if self.is_directed else None,
            decimals=self.decimals,
            has_capacities=self.has_capacities or bool((added != 1).any()),
        )

    def with_units(
        self,
        forward: ArrayLike,
        backward: ArrayLike | None = None,
        *,
        decimals: int = 0,
        has_capacities: bool | None = None,
        orientation: str | None = None,
    ) -> Network:
        """Return the same nodes and links, carrying whole units of ``10 ** -decimals``.

        Parameters
        ----------
        forward, backward : the units of each link from a to b, and back. With both, the network is directed.
        has_capacities : by default, whether any link carries something other than 1.
        orientation : which way a new link of a directed network carries; by default as before.

        Raises ``InputError`` unless there is an amount of at least 0 for each link.

        >>> Network.from_links([("s", "a")]).with_units([3], [0]).backward
        array([0])
        """
        ways = [np.array(way, np.int64) for way in (forward, backward) if way is not None]
        if any(way.shape != self.a.shape or (way < 0).any() for way in ways):
            raise InputError(f"each direction takes {self.link_count:,} whole amounts of at least 0")
        changed = copy.copy(self)
        changed.decimals, changed.orientation = decimals, orientation or self.orientation
        changed._set_units(ways[0], None if backward is None else ways[1])
        if changed.units.sum(dtype=float) > TOTAL_LIMIT / 2 and sum(changed.units.tolist()) >= TOTAL_LIMIT:
            raise InputError("all capacities must total less than 2^62")
        counts_links = not decimals and bool((changed.units == 1).all())
        changed.has_capacities = not counts_links if has_capacities is None else has_capacities
        return changed

    def in_decimals(self, decimals: int) -> Network:
        """Return the same network in units of at least this many ``decimals``.

        Raises ``InputError`` if its capacities would no longer fit.
        """
        if decimals <= self.decimals:
            return self
        scale = 10 ** (decimals - self.decimals)
        if max(1, int(self.units.sum())) * scale >= TOTAL_LIMIT:
            raise InputError(f"all capacities must total less than 2^62 once scaled to {decimals} decimals")
        backward = self.backward * scale if self.is_directed else None
        return self.with_units(self.forward * scale, backward, decimals=decimals)

    def with_data(self, node_data: Columns | None = None, link_data: Columns | None = None) -> Self:
        """Return a copy with these columns in place of its ``node_data``, its ``link_data``, or both."""
        checked = checked_rows(self.keys, self.a, self.b, None, node_data, link_data)
        changed = copy.copy(self)
        changed.node_data = dict(self.node_data if node_data is None else checked.node_data)
        changed.link_data = dict(self.link_data if link_data is None else checked.link_data)
        return changed

    def with_link_ids(self, column: str) -> Self:
        """Return a copy whose links go by the ids in this ``column`` of ``link_data``."""
        if self.link_count:
            tables.column(self.link_data, column, "link id")
        changed = copy.copy(self)
        changed.link_id = column
        return changed

    def with_geometry(self, geometry: Sequence[Geometry | None] | None, crs: str | None = None) -> Self:
        """Return a copy with a GeoJSON ``geometry`` for each link, in the coordinate system ``crs``."""
        if geometry is not None and len(geometry) != self.link_count:
            raise InputError(f"there are {len(geometry)} geometries for {self.link_count} links")
        changed = copy.copy(self)
        changed.link_geometry, changed.crs = geometry, crs
        return changed

    def bare(self) -> Network:
        """Return the same links between nodes 0..n-1, in whole units and without data, for a worker."""
        bare = copy.copy(self)
        bare.keys, bare.decimals, bare.node_data, bare.link_data = Keys.of(range(self.node_count)), 0, {}, {}
        bare.link_id = bare.link_geometry = None
        return bare

    def __repr__(self) -> str:
        kind = "directed Network" if self.is_directed else "Network"
        return f"<{kind} of {self.node_count:,} nodes and {self.link_count:,} links>"

    def __getstate__(self) -> dict[str, Any]:
        """Leave the lookup tables out of a pickle, and out of a copy, whose links may differ."""
        return {name: value for name, value in vars(self).items() if name not in ("by_ends", "_by_id")}

    @cached_property
    def by_ends(self) -> LinksByEnds:
        """The table that finds links by the numbers of their ends. It is built at its first use."""
        return LinksByEnds(self.keys, self.a, self.b, self.units)

    @cached_property
    def _by_id(self) -> LinksById:
        return LinksById(self.link_ids)

    def _parallel(self, x: Hashable, y: Hashable) -> list[Parallel]:
        """Return the links between two nodes. Under "reverse" a pair names a link against its flow."""
        first, is_reversed, found = self.keys.index(x), self.orientation == "reverse", []
        for link in self.by_ends.all_between(first, self.keys.index(y)):
            units = self.forward.item(link), self.backward.item(link)
            found.append(Parallel(link, *(units if (self.a[link] == first) != is_reversed else units[::-1])))
        return found

    def _as_choice(self, parallel: Parallel) -> str:
        link = parallel.link
        own_id = "" if self.id_of(link) is None else f"id {self.id_of(link)}, "
        return f"link={link} ({own_id}capacity {self.capacity(link)})"

    def _take(self, listed: InputRows, rules: Rules) -> None:
        """Make each row a link that carries both ways."""
        self.keys = listed.keys
        self.a: Ints = frozen(listed.a)
        self.b: Ints = frozen(listed.b)
        self.has_capacities = listed.has_capacities(rules)
        units, self.decimals = listed.scaled(rules)
        self.units: Longs = frozen(units)
        self.node_data = dict(listed.node_data)
        self.link_data = dict(listed.link_data)
        self.link_geometry, self.crs = listed.geometry, listed.crs

    def _set_units(self, forward: Longs, backward: Longs | None) -> None:
        """Give a network under construction its units. Without ``backward`` it is undirected."""
        if backward is None:
            self.units, self._each_way, self.orientation = frozen(forward), None, "undirected"
        else:
            self.units, self._each_way = (
                frozen(np.maximum(forward, backward)),
                (frozen(forward), frozen(backward)),
            )
            self.orientation = "reverse" if self.orientation == "reverse" else "natural"

    @classmethod
    def _of(cls, listed: InputRows, options: Options) -> Self:
        network = cls._of_rows(listed, options)
        return network if (column := options.get("link_id")) is None else network.with_link_ids(column)

    @classmethod
    def _of_rows(cls, listed: InputRows, options: Options) -> Self:
        rules, marks = Rules.of(options), options.get("one_way")
        if not rules.is_directed and "merge" not in (rules.reciprocal, rules.parallel):
            network = cls.__new__(cls)
            network._take(listed, rules)
            if rules.reciprocal is None:
                report_twins(listed.a, listed.b, doubled_rows(listed.a, listed.b), listed.ends, rules)
            return network
        listed.one_way = (
            tables.column(listed.link_data, marks, "one-way mark") if isinstance(marks, str) else marks
        )
        return cls._of_merged(listed, merge_and_orient(listed, rules))

    @classmethod
    def _of_merged(cls, listed: InputRows, links: MergedLinks) -> Self:
        network = cls(
            listed.keys,
            listed.a[links.kept],
            listed.b[links.kept],
            node_data=listed.node_data,
            link_data=links.data,
        )
        network.has_capacities, network.decimals = links.has_capacities, links.decimals
        network.orientation, network.crs = links.orientation, listed.crs
        network.link_geometry = _taken(listed.geometry, links.kept)
        network._set_units(links.forward, None if links.orientation == "undirected" else links.backward)
        return network


def _taken(column: Sequence[Any] | None, rows: Longs) -> list[Any] | None:
    return None if column is None else [column[row] for row in rows.tolist()]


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
    geometry: Sequence[Geometry | None] | None = None,
    crs: str | None = None,
) -> Assembly:
    """Return ``Network(...)`` under the rules of ``Network.from_links``, for files and databases.

    ``one_way``, ``types`` and ``geometry`` have a value for each row. The types default to a column "type".
    Twins that are equal in the columns of ``likenesses`` pair up first, and an earlier column counts more.
    ``name_link(row)`` completes "the capacity of" in a message.

    >>> assemble("abc", [0, 1, 1], [1, 2, 0], rules=Rules(reciprocal="merge"))
    Assembly(network=<Network of 3 nodes and 2 links>, link_of=array([0, 1, 0]), twins=1)
    """
    listed = checked_rows(keys, a, b, capacity, node_data, link_data)
    listed = replace(listed, one_way=one_way, types=types, likenesses=likenesses, name_link=name_link)
    listed.geometry, listed.crs = geometry, crs
    links = merge_and_orient(listed, rules)
    return Assembly(Network._of_merged(listed, links), links.link_of, links.twins)
