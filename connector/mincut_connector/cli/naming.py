"""Translate what users type into nodes' keys, and keys into what they read."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mincut_connector.cli.output import OutputFormat, Row, print_rows
from mincut_connector.naming import NAME_COLUMNS, key_meant, name_spellings
from mincut_oracle import Network, UnknownNodeError
from mincut_oracle.errors import did_you_mean

if TYPE_CHECKING:
    from mincut_oracle.planning import Link

_NAME_BESIDE = {"node": "name", "a": "a_name", "b": "b_name"}


class Naming:
    """The names of a network's nodes, for looking nodes up and for printing them."""

    def __init__(self, network: Network) -> None:
        self._network = network

    @classmethod
    def of(cls, keys: Collection[Hashable], names: Mapping[Hashable, str]) -> "Naming":
        """Return the naming of these nodes alone, for an answer that comes without its network."""
        return cls(Network(keys, [], [], node_data={"name": [names.get(key) for key in keys]}))

    def key(self, text: str) -> Hashable:
        """Return the key that ``text`` spells, or else the key of the only node with that name."""
        keys = self._network.keys
        named = (key for name in name_spellings(text) for key in self._keys_by_name.get(name, ()))
        key = key_meant(text, keys, named)
        if key is None:
            raise UnknownNodeError(f"unknown node {text!r}{did_you_mean(text, [*self._keys_by_name, *keys])}")
        return key

    def shown(self, key: Hashable, format: OutputFormat) -> Any:
        """Return a node as an item of a list: its key for programs, and its name as well in a table."""
        name = self._name(key) if format is OutputFormat.TABLE else None
        return key if name in (None, str(key)) else f"{name} ({key})"

    def shown_links(self, links: Iterable["Link"], format: OutputFormat) -> list[Any]:
        """Return links as items of a list: objects in JSON, and pairs of ends otherwise."""
        if format is OutputFormat.JSON:
            return [{"link": link.number, "a": link.a, "b": link.b} for link in links]
        return [(self.shown(link.a, format), self.shown(link.b, format)) for link in links]

    def print_rows(
        self, columns: Sequence[str], rows: Iterable[Row], format: OutputFormat, *, empty: str
    ) -> None:
        """Print rows, with names after the keys in the columns node, a and b, if nodes have names."""
        places = [place for place, column in enumerate(columns) if column in _NAME_BESIDE]
        if places and self._names:
            after = places[-1] + 1
            columns = [*columns[:after], *(_NAME_BESIDE[columns[at]] for at in places), *columns[after:]]
            rows = ([*row[:after], *(self._name(row[at]) for at in places), *row[after:]] for row in rows)
        print_rows(columns, rows, format, empty=empty)

    def _name(self, key: Hashable) -> str | None:
        return self._names[self._network.keys.index(key)] if self._names else None

    @cached_property
    def _names(self) -> Sequence[str | None]:
        """Each node's name, or nothing if the names only repeat the keys."""
        names = self._network.node_data.get("name", ())
        pairs = zip(names, self._network.keys, strict=False)
        return names if any(name not in (None, str(key)) for name, key in pairs) else ()

    @cached_property
    def _keys_by_name(self) -> dict[str, list[Hashable]]:
        found: dict[str, list[Hashable]] = {}
        data = self._network.node_data
        columns = [values for name, values in data.items() if name.casefold() in NAME_COLUMNS]
        for key, *names in zip(self._network.keys, *columns, strict=True) if columns else ():
            for name in {str(name) for name in names if name is not None}:
                found.setdefault(name, []).append(key)
        return found
