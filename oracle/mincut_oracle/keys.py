"""Users' names for nodes, and the way from a name to the node's number."""

from __future__ import annotations

import operator
from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError, UnknownNodeError, did_you_mean
from mincut_oracle.runtime.arrays import Numbers
from mincut_oracle.runtime.values import plain_key


class Keys:
    """Distinct keys for the nodes 0..n-1. Integer keys cost at most 20 bytes each, and 0..n-1 nothing.

    >>> keys = Keys.of(["s", "a"])
    >>> keys.index("a"), keys[0], "b" in keys
    (1, 's', False)
    """

    _values: Any
    are_integers = True

    @staticmethod
    def of(keys: Keys | Iterable[Hashable]) -> Keys:
        """Return the keys in the most compact form that holds them.

        Raises ``InputError`` for a repeated one.
        """
        if isinstance(keys, Keys):
            return keys
        if isinstance(keys, range) and keys == range(len(keys)):
            return _Counted(len(keys))
        values: list[Any] = keys.tolist() if isinstance(keys, np.ndarray) else list(keys)
        if not set(map(type, values)) <= {str, int}:
            values = list(map(plain_key, values))
        if all(type(key) is int and -(2**63) <= key < 2**63 for key in values):
            return _Counted(len(values)) if values == list(range(len(values))) else _Integers(values)
        return _Objects(values)

    def find(self, key: Any) -> int:
        """Return the node's number, or -1."""
        raise NotImplementedError

    def take(self, numbers: Numbers) -> list[Any]:
        """Return the keys of many nodes."""
        raise NotImplementedError

    def in_order(self, numbers: Numbers) -> Sequence[Any]:
        """Return what ``take`` does, in no more than 8 bytes a key."""
        return self.take(numbers)

    @property
    def nbytes(self) -> int:
        raise NotImplementedError

    def index(self, key: Hashable) -> int:
        """Return the node's number. An unknown key is an error that suggests close ones."""
        number = self.find(key)
        if number < 0:
            raise UnknownNodeError(f"unknown node {key!r}{did_you_mean(key, self)}")
        return number

    def indices(self, keys: Iterable[Hashable]) -> Numbers:
        """Return the numbers of many nodes."""
        return np.array([self.index(key) for key in keys], np.int32)

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, number: int) -> Any:
        return self._values[number]

    def __iter__(self) -> Iterator[Any]:
        values: Iterable[Any] = self._values
        return iter(values)

    def __contains__(self, key: object) -> bool:
        return self.find(key) >= 0


def _as_integer(key: Any) -> int | None:
    """Return the integer that a dict would take this key for."""
    try:
        return operator.index(key)
    except TypeError:
        return int(key) if isinstance(key, float | np.floating) and key.is_integer() else None


def _is_integer_array(keys: object) -> bool:
    return isinstance(keys, np.ndarray) and keys.dtype.kind == "i"


def _refuse_repeats(values: list[Any]) -> None:
    key, count = Counter(values).most_common(1)[0]
    raise InputError(f"the key {key!r} names {count} nodes; keys must be unique")


class _Counted(Keys):
    """The keys 0..n-1, each of which is its node's number."""

    def __init__(self, count: int) -> None:
        self._values = range(count)
        self._count = count

    def find(self, key: Any) -> int:
        number = key if type(key) is int else _as_integer(key)
        return number if number is not None and 0 <= number < self._count else -1

    def index(self, key: Hashable) -> int:
        return key if type(key) is int and 0 <= key < self._count else Keys.index(self, key)

    def indices(self, keys: Any) -> Numbers:
        if _is_integer_array(keys) and ((keys >= 0) & (keys < self._count)).all():
            return np.array(keys, np.int32)
        return super().indices(keys)

    def take(self, numbers: Numbers) -> list[Any]:
        return list(numbers.tolist())

    def in_order(self, numbers: Numbers) -> Sequence[Any]:
        return numbers.data

    @property
    def nbytes(self) -> int:
        return 0


class _Integers(Keys):
    """Any other keys that are all 64-bit integers. They are found by binary search."""

    def __init__(self, values: list[int]) -> None:
        self._array = np.array(values, np.int64)
        self._order = np.argsort(self._array).astype(np.int32)
        self._sorted = self._array[self._order]
        if (self._sorted[1:] == self._sorted[:-1]).any():
            _refuse_repeats(values)
        # A memoryview yields plain ints, several times quicker than the array does.
        self._values, self._sorted_view = self._array.data, self._sorted.data

    def __reduce__(self) -> tuple[Any, ...]:
        return Keys.of, (self._array,)

    def find(self, key: Any) -> int:
        number = key if type(key) is int else _as_integer(key)
        if number is None:
            return -1
        ordered = self._sorted_view
        place = bisect_left(ordered, number)
        return int(self._order.item(place)) if place < len(ordered) and ordered[place] == number else -1

    def indices(self, keys: Any) -> Numbers:
        if _is_integer_array(keys):
            places = np.searchsorted(self._sorted, keys).clip(max=len(self) - 1)
            if (self._sorted[places] == keys).all():
                return np.asarray(self._order[places])
        return super().indices(keys)

    def take(self, numbers: Numbers) -> list[Any]:
        return list(self._array[numbers].tolist())

    def in_order(self, numbers: Numbers) -> Sequence[Any]:
        return self._array[numbers].data

    @property
    def nbytes(self) -> int:
        return self._array.nbytes + self._order.nbytes + self._sorted.nbytes


class _Objects(Keys):
    """Keys of any type. They are found in a dict."""

    are_integers = False

    def __init__(self, values: list[Hashable]) -> None:
        self._values = values
        self._numbers = {key: number for number, key in enumerate(values)}
        if len(self._numbers) < len(values):
            _refuse_repeats(values)

    def find(self, key: Any) -> int:
        try:
            number = self._numbers.get(key, -1)
            return (
                self._numbers.get(plain_key(key), -1)
                if number < 0 and isinstance(key, np.floating)
                else number
            )
        except TypeError:
            return -1

    def index(self, key: Hashable) -> int:
        try:
            return self._numbers[key]
        except (KeyError, TypeError):
            pass
        return super().index(key)

    def take(self, numbers: Numbers) -> list[Any]:
        return [self._values[number] for number in numbers.tolist()]

    @cached_property
    def nbytes(self) -> int:
        objects = sum(key.__sizeof__() for key in self._values)
        return int(objects + self._values.__sizeof__() + self._numbers.__sizeof__())
