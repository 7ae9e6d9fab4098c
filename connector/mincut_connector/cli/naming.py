"""Translate what users type into nodes' keys and links' numbers."""

from collections.abc import Hashable, Iterable
from functools import cached_property

from mincut_connector.naming import NAME_COLUMNS, key_meant, name_spellings
from mincut_oracle import InputError, Network, UnknownNodeError
from mincut_oracle.errors import did_you_mean
from mincut_oracle.link_names import typed_id


class Naming:
    """Looks up a network's nodes by key or name, and its links by their ends, number or id."""

    def __init__(self, network: Network) -> None:
        self._network = network

    def key(self, text: str) -> Hashable:
        """Return the key that ``text`` spells, or else the key of the only node with that name."""
        keys = self._network.keys
        named = (key for name in name_spellings(text) for key in self._keys_by_name.get(name, ()))
        key = key_meant(text, keys, named)
        if key is None:
            raise UnknownNodeError(f"unknown node {text!r}{did_you_mean(text, [*self._keys_by_name, *keys])}")
        return key

    def sources(self, texts: Iterable[str] | None, conditions: list[str] | None) -> list[Hashable]:
        """Return the keys of the nodes that ``--source`` names, and of those that meet ``--source-where``."""
        from mincut_connector.files.assembly.filters import matching_nodes

        matching = matching_nodes(self._network, conditions) if conditions else []
        return list(dict.fromkeys([*map(self.key, texts or ()), *matching]))

    def ends(self, text: str) -> tuple[Hashable, Hashable]:
        """Return the keys in X,Y. Names may hold commas too, so every comma is tried."""
        found, unknown = [], []
        for comma in (place for place, character in enumerate(text) if character == ","):
            try:
                found.append((self.key(text[:comma]), self.key(text[comma + 1 :])))
            except UnknownNodeError as error:
                unknown.append(error)
        if len(found) > 1:
            raise InputError(f"{text!r} could be the link {found[0]} or {found[1]}")
        if not found:
            raise unknown[0] if unknown else InputError(f"a link is written X,Y; not {text!r}")
        return found[0]

    def link(self, text: str) -> int:
        """Return the number of the link that has this number or id."""
        if self._network.link_ids is None and not text.isdecimal():
            raise InputError(
                f"{text!r} is no link's number, and the links have no ids; --link-id names their column"
            )
        return self._network.link_typed(text)

    def link_or_ends(self, text: str) -> int | tuple[Hashable, Hashable]:
        """Return the ends of a link that is written X,Y, or else the link with this number or id."""
        has_ids = self._network.link_ids is not None
        if "," not in text and (has_ids or text.isdecimal() or typed_id(text)):
            return self.link(text)
        try:
            return self.ends(text)
        except UnknownNodeError:
            if not self.is_link_id(text):
                raise
            return self.link(text)

    def is_link_id(self, text: str) -> bool:
        """Return whether the text is a link's id, with or without ``id=``."""
        try:
            self._network.link_number(text)
        except InputError:
            return False
        return True

    @cached_property
    def _keys_by_name(self) -> dict[str, list[Hashable]]:
        found: dict[str, list[Hashable]] = {}
        data = self._network.node_data
        columns = [values for name, values in data.items() if name.casefold() in NAME_COLUMNS]
        for key, *names in zip(self._network.keys, *columns, strict=True) if columns else ():
            for name in {str(name) for name in names if name is not None}:
                found.setdefault(name, []).append(key)
        return found
