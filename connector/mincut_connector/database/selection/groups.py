"""Groups of links and nodes that fail together because they share a value, such as a duct.

A group is known by its value as text. Every reader must arrive at the same text from the same value:

- text is trimmed, a boolean is "True" or "False", and a whole number is its digits, so that 7.0 is 7;
- any other value, such as a fraction, a date or a point, is spelled by the server's ``toString``.
"""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from neo4j import spatial, time

from mincut_connector.database.keys import storable_key
from mincut_connector.database.selection.scan import Columns
from mincut_connector.database.transport.connection import Bulk, Database
from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.planning.groups import group_names
from mincut_oracle.runtime.arrays import Longs

Groups = dict[str, FailureSet]
"""The groups of one property, by name."""

_SPELLED_BY_THE_SERVER = (time.Date, time.Time, time.DateTime, time.Duration, spatial.Point)
# What Java trims. Python also trims the spaces that forbid a line break, and the character NEL.
_OUTER_SPACE = re.compile(r"^[^\S\x85\xa0\u2007\u202f]+|[^\S\x85\xa0\u2007\u202f]+$")


class GroupValues:
    """Turns one property's values into what ``group_names`` reads, and collects the groups' other names.

    Python and the server spell some values differently, such as 0.0001 and 1.0E-4. Such a group is stored
    under both names, so that it is found by its value and by the text that people type.
    """

    def __init__(self, database: Database, property: str) -> None:
        self._database, self._property = database, property
        self._other_names: dict[str, str] = {}

    def readable(self, column: Sequence[Any]) -> list[Any]:
        """Return the column with text for each time or point, and an integer for each whole float."""
        distinct = {repr(item): item for value in column for item in _items(value)}
        for item in distinct.values():
            if not isinstance(item, (str, int, float, *_SPELLED_BY_THE_SERVER)):
                raise InputError(
                    f"the group property {self._property!r} has the value {item!r:.60}; a group needs text, "
                    "a number, a boolean, a time or a point, or a flat list of those"
                )
        texts = self._spelled({key: item for key, item in distinct.items() if _needs_the_server(item)})

        def readable(item: Any) -> Any:
            if isinstance(item, float):
                return int(item) if item.is_integer() else item
            # The driver reads the offset Z and the zone UTC alike, and sends both back as the zone.
            return (
                texts[repr(item)].removesuffix("[UTC]") if isinstance(item, _SPELLED_BY_THE_SERVER) else item
            )

        for key, item in distinct.items():
            other = _OUTER_SPACE.sub("", item) if isinstance(item, str) else texts.get(key)
            for name in group_names([readable(item)]):
                if other not in (None, name):
                    self._other_names[other] = name
        return [
            list(map(readable, value)) if isinstance(value, list) else readable(value) for value in column
        ]

    def groups(self, of_links: Sequence[Any], of_nodes: Sequence[Any]) -> Groups:
        """Return the groups in two ``readable`` columns. There may be none, as the last one may have gone."""
        links, nodes = _members(of_links), _members(of_nodes)
        groups = {
            name: FailureSet(np.array(links.get(name, ()), np.int64), np.array(nodes.get(name, ()), np.int64))
            for name in links | nodes
        }
        for other in self._other_names.keys() & groups.keys():
            raise InputError(
                f"the group property {self._property!r} has both the text {other!r} and the value "
                f"{self._other_names[other]}, which Cypher spells alike; give its values one type"
            )
        return groups | {other: groups[name] for other, name in self._other_names.items() if name in groups}

    def _spelled(self, values: Mapping[str, Any]) -> dict[str, str]:
        """Return the server's text for each of the values, under the same keys."""
        if not values:
            return {}
        query = "RETURN [value IN $values | toString(value)]"
        return dict(zip(values, self._database.rows(query, values=Bulk(values.values()))[0][0], strict=True))


def membership_keys(columns: Columns) -> list[Hashable]:
    """Return a value for each row, which is equal for rows that are in the same groups."""
    rows = zip(*columns.values(), strict=True)
    return [tuple(frozenset(group_names(value)) for value in row) for row in rows]


def combine_values(values: Sequence[Any]) -> Any:
    """Return the value of a link that is made of several rows. It is in every group that one of them names.

    >>> combine_values(["east", None, "east"]), combine_values(["west", "east;north"]), combine_values([])
    ('east', ['east', 'north', 'west'], None)
    """
    given = {repr(value): value for value in values if value is not None}
    if len(given) > 1:
        items = {repr(item): item for value in given.values() for item in _items(value)}
        return [items[key] for key in sorted(items)]
    return next(iter(given.values()), None)


def combine_rows(column: Sequence[Any], link_of: Longs, link_count: int) -> list[Any]:
    """Return a column of groups by link, from the column by row and the link that each row became."""
    if link_count == len(column):
        return list(column)
    values: list[list[Any]] = [[] for _ in range(link_count)]
    for value, link in zip(column, link_of.tolist(), strict=True):
        values[link].append(value)
    return list(map(combine_values, values))


def _items(value: Any) -> list[Any]:
    """Return the single values in a list, or in a text with semicolons."""
    if isinstance(value, str):
        return list(value.split(";"))
    return [item for item in (value if isinstance(value, list) else [value]) if item is not None]


def _needs_the_server(item: Any) -> bool:
    return isinstance(item, _SPELLED_BY_THE_SERVER) or (
        isinstance(item, float) and storable_key(item) is None
    )


def _members(column: Sequence[Any]) -> dict[str, list[int]]:
    members: dict[str, list[int]] = {}
    for number, value in enumerate(column):
        for name in group_names(value):
            members.setdefault(name, []).append(number)
    return members
