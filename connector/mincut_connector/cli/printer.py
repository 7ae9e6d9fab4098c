"""Print rows about a network's nodes and links, with their names, ids and geometry."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from mincut_connector.cli.geojson import GeoJsonWriter, Geometry
from mincut_connector.cli.output import OutputFormat, Row, as_text, print_rows
from mincut_oracle import Network
from mincut_oracle.planning import Link, Node

MOST_LISTED = 10

# The columns that hold a node's key, each with the column for its name.
_NAME_COLUMNS = {"node": "name", "a": "a_name", "b": "b_name"}


class Printer:
    """Prints results about one network in one format.

    For GeoJSON it refuses a network without coordinates at once, so make it before any long work.
    """

    def __init__(self, network: Network, format: OutputFormat, list_all: bool = False) -> None:
        self.format = format
        self._network, self._list_all = network, list_all
        self._geojson = GeoJsonWriter(network) if format is OutputFormat.GEOJSON else None

    @classmethod
    def of_nodes(
        cls, keys: Collection[Hashable], columns: Mapping[str, Sequence[Any]], format: OutputFormat
    ) -> Self:
        """Return a printer for these nodes alone, for an answer that comes without its network."""
        return cls(Network(keys, [], [], node_data=columns), format)

    @classmethod
    def of_networks(cls, networks: Sequence[Network], format: OutputFormat) -> Self:
        """Return a printer for the nodes of several networks, each described by the first that has it."""
        places: dict[Hashable, tuple[Network, int]] = {}
        for network in networks:
            for node, key in enumerate(network.keys):
                places.setdefault(key, (network, node))
        columns = {
            name: [
                data[name][node] if name in (data := network.node_data) else None
                for network, node in places.values()
            ]
            for name in ("name", "lon", "lat", "x", "y")
        }
        joined = Network(places, [], [], node_data=columns)
        return cls(joined.with_geometry(None, networks[0].crs), format)

    @property
    def has_id_column(self) -> bool:
        """Whether links within a cell get a column for their ids. A table shows those in the cell."""
        return self._network.link_ids is not None and self.format is not OutputFormat.TABLE

    def columns(self, columns: Mapping[str, Sequence[Any]], *, empty: str = "") -> None:
        """Print rows that are given column by column."""
        self.rows(list(columns), zip(*columns.values(), strict=True), empty=empty)

    def rows(
        self,
        columns: Sequence[str],
        rows: Iterable[Row],
        *,
        empty: str = "",
        lines: Iterable[Geometry | None] = (),
    ) -> None:
        """Print rows. If nodes have names, these follow the keys in the columns node, a and b.

        ``empty`` is the note for a table without rows. ``lines`` is as for ``GeoJsonWriter.print_rows``.
        """
        places = [place for place, column in enumerate(columns) if column in _NAME_COLUMNS]
        if places and self._names:
            after = places[-1] + 1
            columns = [*columns[:after], *(_NAME_COLUMNS[columns[at]] for at in places), *columns[after:]]
            rows = ([*row[:after], *(self._name(row[at]) for at in places), *row[after:]] for row in rows)
        if self._geojson:
            self._geojson.print_rows(columns, rows, lines)
        else:
            print_rows(columns, rows, self.format, empty=empty)

    def node(self, key: Hashable) -> Any:
        """Return a node as an item of a cell: its key, and in a table its name as well."""
        name = self._name(key) if self.format is OutputFormat.TABLE else None
        return key if name in (None, str(key)) else f"{name} ({key})"

    def link(self, link: Link) -> Any:
        """Return a link as an item of a cell: an object in JSON, and otherwise its ends.

        Its id is added where it has one. Programs parse the ends in CSV, so there it takes ``--link-id``.
        """
        if self.format.is_json:
            own_id = {} if self._network.link_ids is None else {"id": link.id}
            return {"link": link.number, "a": link.a, "b": link.b, **own_id}
        ends = self.node(link.a), self.node(link.b)
        shows_id = self.format is OutputFormat.TABLE or self._network.link_id is not None
        return f"{as_text(ends)} [{as_text(link.id)}]" if shows_id and link.id is not None else ends

    def element(self, element: Link | Node) -> Any:
        """Return a link or a node as an item of a cell that may hold either."""
        if isinstance(element, Link):
            return self.link(element)
        return {"node": element.key} if self.format.is_json else f"node {self.node(element.key)}"

    def shortened(self, items: Iterable[Any]) -> list[Any]:
        """Return the first items for a table, and all of them under ``--all`` or in any other format."""
        listed = list(items)
        if self._list_all or self.format is not OutputFormat.TABLE:
            return listed
        return and_more(listed[:MOST_LISTED], len(listed) - MOST_LISTED)

    def _name(self, key: Hashable) -> str | None:
        return self._names[self._network.keys.index(key)] if self._names and key is not None else None

    @cached_property
    def _names(self) -> Sequence[str | None]:
        """Each node's name, or nothing if the names only repeat the keys."""
        names = self._network.node_data.get("name", ())
        pairs = zip(names, self._network.keys, strict=False)
        return names if any(name not in (None, str(key)) for name, key in pairs) else ()


def and_more(items: list[Any], more: int) -> list[Any]:
    """Return the items, followed by a count of the ``more`` that are left out.

    >>> and_more(["a"], 1000), and_more(["a"], 0)
    (['a', 'and 1,000 more'], ['a'])
    """
    return [*items, f"and {more:,} more"] if more > 0 else items
