"""A network's columns as properties that Neo4j can hold."""

import logging
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from mincut_connector.database.keys import integer_key, whole_number
from mincut_connector.database.quoting import checked
from mincut_oracle.network import Network
from mincut_oracle.runtime.values import plain, plain_list

log = logging.getLogger(__name__)


def with_keys(columns: dict[str, Sequence[Any]], property: str, keys: list[Any]) -> dict[str, Sequence[Any]]:
    """Return the columns with the keys under ``property``.

    A column that has that name and other values is renamed, and not lost.
    """
    column = columns.pop(property, ())
    if any(
        value is not None and str(key) not in (str(value), str(whole_number(value)))
        for value, key in zip(column, keys, strict=False)
    ):
        aside = "label" if property == "name" else f"{property}_"
        while list(map(str, columns.get(aside, column))) != list(map(str, column)):
            aside += "_"
        columns[aside] = column
        log.warning(
            "%r gets the keys, such as %r, so the column of that name goes to %r.", property, keys[0], aside
        )
    return {**columns, property: keys}


def capacities(network: Network) -> list[Any]:
    """Return the capacities as numbers, or as text for a decimal that no float stands for exactly."""
    amounts = map(network.amount, network.units.tolist())
    if not network.decimals:
        return list(amounts)
    return [float(amount) if Decimal(repr(float(amount))) == amount else str(amount) for amount in amounts]


def storable(columns: Mapping[str, Sequence[Any]]) -> dict[str, Sequence[Any]]:
    """Return the columns as values that Neo4j can hold.

    A column of text that spells numbers becomes numbers, if no digit is lost: ``007`` stays text.
    """
    result: dict[str, Sequence[Any]] = {}
    for name, column in columns.items():
        values = list(map(_property, plain_list(column, f"the column {name!r}")))
        numbers = [_number(value) if isinstance(value, str) else value for value in values]
        is_numeric = name != "name" and numbers.count(None) == values.count(None)
        result[checked(str(name).strip() or "unnamed", "column")] = numbers if is_numeric else values
    return result


def _number(text: str) -> int | float | None:
    """Return the number that a text spells exactly, or None."""
    if re.fullmatch(r"-?(0|[1-9][0-9]*)\.[0-9]+", text) and Decimal(repr(float(text))) == Decimal(text):
        return float(text)
    return integer_key(text)


def _property(value: Any) -> Any:
    """Return a scalar or a list of scalars of one type as it is, and anything else as text.

    >>> _property(np.array([1, 2])), _property([1, "a"]), _property(2**63)
    ([1, 2], "[1, 'a']", '9223372036854775808')
    """
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1):
        items = list(map(plain, value))
        is_uniform = len(set(map(type, items))) == 1 and all(map(_is_scalar, items))
        return items if is_uniform else str(tuple(items) if isinstance(value, tuple) else items)
    return value if value is None or _is_scalar(value) else str(value)


def _is_scalar(value: Any) -> bool:
    return isinstance(value, str | float) or (isinstance(value, int) and -(2**63) <= value < 2**63)
