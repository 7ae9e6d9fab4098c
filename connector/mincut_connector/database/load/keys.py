"""Fitting a network's keys to those of the nodes that are there, so that a load makes no node twice."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

from mincut_connector.database.keys import storable_key, whole_number
from mincut_connector.database.selection.nodes import labelled
from mincut_connector.database.selection.scan import Scanner, or_gap
from mincut_connector.naming import canonical
from mincut_oracle.errors import InputError


def fitted_keys(scanner: Scanner, given: Iterable[Hashable]) -> tuple[list[Any], dict[Any, str]]:
    """Return each key as the graph has it or should have it, and the ids of existing nodes by key.

    A file has no types, so its '4' is the graph's 4 or 4.0. A new key takes the type of the others, as a
    sync needs one type. Raises InputError where that cannot be done.
    """
    keys = list(map(storable_key, given))
    if None in keys or len(set(map(type, keys))) > 1:
        raise InputError("Neo4j keys must be all text or all 64-bit integers")
    settings = scanner.settings
    found = scanner.nodes("reading nodes", {"key": or_gap(settings.key_of("n"))})
    there = [row for row in zip(found["key"], found["id"], strict=True) if type(row[0]) in (str, int, float)]
    ids = dict(there)
    if not ids:
        return keys, ids
    those = f"the nodes {labelled(settings)}"
    by_text = {canonical(str(key)): key for key in ids}
    has_text, has_numbers = (any(isinstance(key, kind) for key in ids) for kind in (str, int | float))

    def fitted(key: Any) -> Any:
        number = whole_number(key) if has_numbers else None
        for spelling in (key, number, by_text.get(canonical(str(key)))):
            if spelling in ids:
                return spelling
        if has_text:
            return key if has_numbers else str(key)
        if number is None:
            raise InputError(
                f"{those} have numbers as their {settings.key!r}, such as {there[0][0]!r}, and the key "
                f"{key!r:.60} is no integer; load into another label or another key property"
            )
        return number

    fitting = list(map(fitted, keys))
    counts = Counter(key for key, _ in there)
    for key, count in Counter(fitting).items():
        if count > 1:
            same = " and ".join(repr(x) for x, y in zip(keys, fitting, strict=True) if y == key)
            raise InputError(f"the keys {same} would both be {key!r} among {those}")
        if counts[key] > 1:
            raise InputError(
                f"{counts[key]} of {those} have the {settings.key!r} {key!r}, so its links have no place"
            )
    return fitting, ids
