"""JSON, as one value or as a value on each line."""

import json
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mincut_connector.files.records import Records, Row
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile

_START = re.compile(r'[\s\x1e]*(\{\s*"|\[\s*[\[{])')
_ALL_BUT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++')
# GeoJSON's sequences put a record separator before each value.
_BETWEEN_VALUES = re.compile(r"[\s\x1e]*")
# Numbers stay as written: an id is text, and a capacity keeps every digit.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)


def is_json(file: InputFile) -> bool:
    return bool(_START.match(file.head))


def json_value(file: InputFile) -> Any:
    """Return the file's value, or the list of its values if it has several."""
    return file.parsed(_parse)


def json_records(file: InputFile, rows: Sequence[Row], where: Callable[[int], str]) -> Records:
    """Return JSON objects as a table, with their text trimmed."""
    records = Records.of(file.name, rows, where)
    for values in records.columns.values():
        values[:] = [(value.strip() or None) if isinstance(value, str) else value for value in values]
    return records


def member(value: Any, *path: str) -> Any:
    """Return the value at a path through nested objects, or None.

    >>> member({"a": {"b": "1"}}, "a", "b"), member({"a": "1"}, "a", "b")
    ('1', None)
    """
    for name in path:
        value = value.get(name) if isinstance(value, dict) else None
    return value


def text_at(value: Any, *path: str) -> str | None:
    """Return the text or number at a path, as trimmed text, or None."""
    found = member(value, *path)
    return (found.strip() or None) if isinstance(found, str) else None


def object_at(value: Any, *path: str) -> Row:
    """Return the object at a path, or an empty one."""
    found = member(value, *path)
    return found if isinstance(found, dict) else {}


def _parse(file: InputFile) -> Any:
    text = file.text
    _check_limits(text, file.name)
    values: list[Any] = []
    position = 0
    try:
        while (gap := _BETWEEN_VALUES.match(text, position)) and gap.end() < len(text):
            value, position = _DECODER.raw_decode(text, gap.end())
            values.append(value)
    except json.JSONDecodeError as error:
        raise file.fault(error.lineno, f"not valid JSON: {error.msg}") from None
    return values[0] if len(values) == 1 else values


def _check_limits(text: str, file: str) -> None:
    limits.check(sum(map(text.count, "[]{}")) // 2, limits.MOST_LINES, "lists and objects", file)
    limits.check_cells(text.count(","), file)
    brackets = np.frombuffer(_ALL_BUT_BRACKETS.sub("", text).encode(), np.uint8)
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    limits.check_nesting(int(np.cumsum(steps, dtype=np.int32).max(initial=0)), file)
