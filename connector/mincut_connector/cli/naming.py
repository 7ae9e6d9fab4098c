"""Translate what users type into nodes' keys."""

from collections.abc import Hashable
from functools import cached_property

from mincut_connector.naming import NAME_COLUMNS, key_meant, name_spellings
from mincut_oracle import Network, UnknownNodeError
from mincut_oracle.errors import did_you_mean


class Naming:
    """Looks up a network's nodes by key or by name."""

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

    @cached_property
    def _keys_by_name(self) -> dict[str, list[Hashable]]:
        found: dict[str, list[Hashable]] = {}
        data = self._network.node_data
        columns = [values for name, values in data.items() if name.casefold() in NAME_COLUMNS]
        for key, *names in zip(self._network.keys, *columns, strict=True) if columns else ():
            for name in {str(name) for name in names if name is not None}:
                found.setdefault(name, []).append(key)
        return found
