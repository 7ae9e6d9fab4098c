"""Nodes' keys as users give them, and values that are given by node."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from mincut_oracle.errors import InputError, UnknownNodeError, did_you_mean
from mincut_oracle.inputs.exact import TOTAL_LIMIT
from mincut_oracle.inputs.rules import warn
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Numbers
from mincut_oracle.runtime.values import is_a, plain, plain_list

NodeValues: TypeAlias = str | Mapping[Hashable, Any] | Sequence[Any] | None
"""The name of a column of ``node_data``, a mapping or a Series by key, or a value for each node in order."""

NAME_COLUMNS = ("name", "Name", "label", "Label")
_MOST_KEYS_LISTED = 8

# What a gap turns into as text. Each may also be a name, such as that of Namibia.
_GAPS_AS_TEXT = (
    "nan",
    "NaN",
    "NAN",
    "None",
    "none",
    "null",
    "NULL",
    "<NA>",
    "NA",
    "N/A",
    "n/a",
    "#N/A",
    "NaT",
)
_LARGEST_EXACT_FLOAT = 2**53


def plain_keys(given: Iterable[Hashable], place_of: Callable[[int], str]) -> Keys:
    """Return distinct keys as plain values, with 4 for 4.0.

    A gap is refused, since it would join all links that lack an end.

    ``place_of(number)`` says where that node was first met.
    """
    keys: list[Any] = list(given)
    kinds = set(map(type, keys))
    if kinds != {int}:
        for number, key in enumerate(keys):
            if not key.strip() if isinstance(key, str) else _is_gap(key):
                raise InputError(f"{place_of(number)} is missing: it is {key!r}")
    if not kinds <= {int, str}:
        keys = [_whole(plain(key)) for key in keys]
    found = Keys.of(keys)
    if kinds != {int}:
        _warn_of_doubts(found, len(kinds) > 1, place_of)
    return found


def refuse_gaps(keys: Keys) -> None:
    """Raise ``InputError`` if a key is None, NaN or the like."""
    if not keys.are_integers and not set(map(type, keys)) <= {str, int}:
        for number, key in enumerate(keys):
            if _is_gap(key):
                raise InputError(f"the key of node {number} is missing: it is {key!r}")


def number_by_name(keys: Keys, node_data: Mapping[str, Sequence[Any]], name: Hashable) -> int:
    """Return the number of the one node that has this name. Raises ``UnknownNodeError`` if none has."""
    columns = [node_data[column] for column in NAME_COLUMNS if column in node_data and isinstance(name, str)]
    named = sorted({node for column in columns for node, value in enumerate(column) if value == name})
    if len(named) > 1:
        choices = ", ".join(repr(keys[node]) for node in named[:_MOST_KEYS_LISTED])
        raise InputError(f"{len(named)} nodes are called {name!r}; pass a key instead, such as {choices}")
    if not named:
        names = (value for column in columns for value in column if value is not None)
        raise UnknownNodeError(
            f"unknown node {name!r}{did_you_mean(name, keys) or did_you_mean(name, names)}"
        )
    return named[0]


def node_values(keys: Keys, node_data: Mapping[str, Sequence[Any]], given: Any, role: str) -> list[Any]:
    """Return ``by_node`` of the ``given`` values, or of the column of ``node_data`` that has this name."""
    if not isinstance(given, str):
        return by_node(keys, given, role)
    values = plain_list(node_data.get(given, ()), role)
    if all(value is None for value in values):
        others = [name for name in node_data if name != given]
        raise InputError(f"no node has a value for {given!r}{did_you_mean(given, others)}")
    return values


def checked_weights(keys: Keys, node_data: Mapping[str, Sequence[Any]], given: Any) -> Numbers:
    """Return a finite number for each node, from anything that ``node_values`` takes. A gap counts 0."""
    if type(given) not in (np.ndarray, list, tuple):
        values = node_values(keys, node_data, given, "weights")
        given = [float(value) if isinstance(value, Decimal) else value or 0 for value in values]
    weights: Numbers = np.asarray(given)
    if weights.shape != (len(keys),) or weights.dtype.kind not in "biuf" or not np.isfinite(weights).all():
        raise InputError(f"weights must be {len(keys):,} finite numbers, one for each node")
    if weights.dtype.kind != "f" and np.abs(weights, dtype=float).sum() >= TOTAL_LIMIT:
        raise InputError("whole weights must total less than 2^62")
    return weights


def by_node(keys: Keys, values: Any, role: str) -> list[Any]:
    """Return a plain value for each node, in the order of ``keys``, and None for a node that has none.

    A mapping, a Series or a NetworkX view of nodes is read by node, and anything else by position. ``role``
    names the values in messages. Raises ``UnknownNodeError``, or ``InputError`` if they do not fit the nodes.

    >>> by_node(Keys.of(["s", "a", "b"]), {"b": 2.5, "s": float("nan")}, "weights")
    [None, None, 2.5]
    """
    if is_a(values, "networkx.classes.reportviews", "NodeDataView", "DiDegreeView"):
        values = dict(values)
    if isinstance(values, Mapping):
        return _by_label(keys, list(values), list(map(plain, values.values())), role)
    listed = plain_list(values, role)
    if is_a(values, "pandas", "Series") and (labels := _node_labels(keys, values.index, role)) is not None:
        return _by_label(keys, labels, listed, role)
    if len(listed) != len(keys):
        raise InputError(f"there are {len(listed)} {role} for {len(keys)} nodes")
    return listed


def _is_gap(key: Any) -> bool:
    if isinstance(key, tuple) and key:
        return all(part is None for part in key) or any(part is not None and _is_gap(part) for part in key)
    return plain(key) is None


def _whole(key: Any) -> Any:
    """Return a whole float as an integer. One float in a column turns all its integers into floats."""
    return (
        int(key) if isinstance(key, float) and key.is_integer() and abs(key) < _LARGEST_EXACT_FLOAT else key
    )


def _warn_of_doubts(keys: Keys, is_mixed: bool, place_of: Callable[[int], str]) -> None:
    if text := next((text for text in _GAPS_AS_TEXT if text in keys), None):
        warn(f"{place_of(keys.find(text))} is the text {text!r}, which is read as a node and not as a gap")
    for key in keys:
        if isinstance(key, float) and key.is_integer():
            warn(f"the key {key!r} is too large for a float to tell it from its neighbours; pass integers")
            return
        if is_mixed and type(key) is int and str(key) in keys:
            warn(f"the number {key} and the text {str(key)!r} are read as two nodes")
            return


def _node_labels(keys: Keys, index: Any, role: str) -> list[Any] | None:
    """Return a Series' labels as keys, or None if they only number its rows."""
    labels = plain_list(index, role)
    known = sum(label in keys for label in labels)
    if known == len(labels) or index.dtype.kind not in "iu":
        return labels
    # A file's keys are text, and pandas reads the same column as numbers.
    if (as_text := sum(str(label) in keys for label in labels)) == len(labels):
        return list(map(str, labels))
    is_count = labels == list(range(len(keys)))
    if len(labels) != len(keys) or ((known or as_text) and not is_count):
        return list(map(str, labels)) if as_text > known else labels
    if known or as_text or not is_count:
        warn(f"the index of the {role} does not hold the nodes' keys, so they are read by position")
    return None


def _by_label(keys: Keys, labels: list[Any], values: list[Any], role: str) -> list[Any]:
    by_number: dict[int, Any] = {}
    for label, value in zip(labels, values, strict=True):
        if (number := keys.index(label)) in by_number:
            raise InputError(f"the {role} name the node {label!r} twice")
        by_number[number] = value
    return list(map(by_number.get, range(len(keys))))
