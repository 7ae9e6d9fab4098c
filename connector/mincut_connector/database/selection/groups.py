"""Groups of links that fail together, such as those in one duct."""

from collections.abc import Hashable, Sequence
from typing import Any

from mincut_oracle.network import Network
from mincut_oracle.planning.groups import group_names, groups_of
from mincut_oracle.runtime.arrays import Longs


def links_by_group(network: Network, name: str) -> dict[str, list[int]]:
    """There may be none: an index must outlast the last of its groups."""
    return groups_of(network, name) if any(map(group_names, network.link_data[name])) else {}


def group_marks(columns: Sequence[Sequence[Any]]) -> list[Hashable]:
    """For each row a value that those rows share which are in the same groups."""
    return [tuple(frozenset(group_names(_whole(x))) for x in row) for row in zip(*columns, strict=True)]


def pooled(values: Sequence[Any]) -> Any:
    """A link is in every group that one of its rows names, whatever their order.

    >>> pooled(["east", None, "east"]), pooled(["west", "east; north"]), pooled([])
    ('east', ['east', 'north', 'west'], None)
    """
    given = [_whole(value) for value in values if value is not None]
    if len(set(map(repr, given))) > 1:
        return sorted({name for value in given for name in group_names(value)})
    return next(iter(given), None)


def pooled_column(column: Sequence[Any], link_of: Longs, link_count: int) -> list[Any]:
    """A column of groups, once its rows have been merged into links."""
    if link_count == len(column):
        return list(map(_whole, column))
    values: list[list[Any]] = [[] for _ in range(link_count)]
    for value, link in zip(column, link_of.tolist(), strict=True):
        values[link].append(value)
    return list(map(pooled, values))


def _whole(value: Any) -> Any:
    """In Cypher 7.0 = 7, so they name one group."""
    if isinstance(value, list):
        return list(map(_whole, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value
