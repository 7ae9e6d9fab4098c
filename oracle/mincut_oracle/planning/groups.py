"""Shared-risk groups: links and nodes that fail together because they share a value, such as a duct."""

from collections.abc import Mapping
from typing import Any

from mincut_oracle.errors import InputError, did_you_mean
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import column
from mincut_oracle.runtime.values import plain


def links_in_groups(groups: Mapping[str, list[int]], name: str, values: Any) -> list[int]:
    """The links that have any of these values in the column ``name``, whose ``groups_of`` are given."""
    for group in group_names(values) or [""]:
        if group not in groups:
            raise InputError(f"no link has {group!r} as its {name}{did_you_mean(group, groups)}")
    return [link for group in group_names(values) for link in groups[group]]


def groups_of(network: Network, name: str) -> dict[str, list[int]]:
    """The numbers of each group's links. A link is in several if its value is a list, or has semicolons."""
    groups: dict[str, list[int]] = {}
    for link, value in enumerate(column(network.link_data, name, "link")):
        for group in group_names(value):
            groups.setdefault(group, []).append(link)
    return groups


def group_names(value: Any) -> list[str]:
    """
    >>> group_names("north; east"), group_names([7, 7]), group_names(None)
    (['north', 'east'], ['7'], [])
    """
    if isinstance(value, str):
        value = value.split(";")
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    names = (str(item).strip() for item in map(plain, items) if item is not None)
    return list(dict.fromkeys(filter(None, names)))
