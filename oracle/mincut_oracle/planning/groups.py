"""Shared-risk groups: links and nodes that fail together because they share a value, such as a duct."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mincut_oracle.errors import InputError, did_you_mean
from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import column
from mincut_oracle.runtime.values import plain


class Groups:
    """The groups of a network, by column and value.

    A group holds the links that have its value. It holds the nodes that have it too, if the column is one of
    ``node_groups`` or if only nodes have that column.
    """

    def __init__(self, network: Network, node_groups: Iterable[str] = ()) -> None:
        self._network = network
        self._node_groups = {node_groups} if isinstance(node_groups, str) else set(node_groups)
        for name in self._node_groups:
            column(network.node_data, name, "node")
        self._by_column: dict[str, dict[str, FailureSet]] = {}

    def of(self, name: str) -> dict[str, FailureSet]:
        """Return each group of the column ``name``, by its value as text."""
        if name not in self._by_column:
            self._by_column[name] = self._read(name)
        return self._by_column[name]

    def named(self, name: str, values: Any) -> FailureSet:
        """Return all that has one of the ``values`` in the column ``name``."""
        groups = self.of(name)
        wanted = [_as_spelled_in(groups, group) for group in group_names(values) or [""]]
        for group in wanted:
            if group not in groups:
                elements = "link or node" if self._holds_nodes(name) else "link"
                raise InputError(f"no {elements} has {group!r} as its {name}{did_you_mean(group, groups)}")
        return FailureSet.union(groups[group] for group in wanted)

    def _holds_nodes(self, name: str) -> bool:
        links, nodes = self._network.link_data, self._network.node_data
        return name in self._node_groups or (not _has_values(links, name) and _has_values(nodes, name))

    def _read(self, name: str) -> dict[str, FailureSet]:
        if not self._holds_nodes(name):
            cells = column(self._network.link_data, name, "link")
            return {group: FailureSet.of(links) for group, links in _members(cells).items()}
        links = _members(self._network.link_data.get(name, ()))
        nodes: dict[str, list[int]] = {}
        for group, members in _members(self._network.node_data[name]).items():
            nodes.setdefault(_as_spelled_in(links, group), []).extend(members)
        return {group: FailureSet.of(links.get(group, ()), nodes.get(group, ())) for group in links | nodes}


def group_names(value: Any) -> list[str]:
    """Return the groups that one cell names. There are several if it is a list, or has semicolons.

    >>> group_names("north; east"), group_names([7, 7]), group_names(None)
    (['north', 'east'], ['7'], [])
    """
    if isinstance(value, str):
        value = value.split(";")
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    names = (str(item).strip() for item in map(plain, items) if item is not None)
    return list(dict.fromkeys(filter(None, names)))


def _members(cells: Sequence[Any]) -> dict[str, list[int]]:
    """Return the positions of the cells that name each group."""
    groups: dict[str, list[int]] = {}
    for position, value in enumerate(cells):
        for group in group_names(value):
            groups.setdefault(group, []).append(position)
    return groups


def _has_values(columns: Mapping[str, Sequence[Any]], name: str) -> bool:
    return any(value is not None for value in columns.get(name, ()))


def _as_spelled_in(groups: Mapping[str, Any], group: str) -> str:
    """Return "7.0" for "7", or the reverse, if only that is a group. A gap makes floats of a whole column."""
    whole = group.removesuffix(".0")
    spellings = (group, whole, f"{whole}.0") if whole.removeprefix("-").isdecimal() else ()
    return next((spelling for spelling in spellings if spelling in groups), group)
