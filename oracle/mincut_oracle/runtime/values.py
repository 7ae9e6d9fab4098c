"""Plain Python values for those of NumPy and pandas."""

import sys
from collections.abc import Mapping, Set
from decimal import Decimal
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError

_ALREADY_PLAIN = frozenset({str, int, bool, type(None)})


def is_a(value: Any, module: str, *classes: str) -> bool:
    """Return whether the value is of one of a library's classes.

    If nobody has imported the library, it is not.
    """
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name, ()) for name in classes))


def plain(value: Any) -> Any:
    """Return the value as Python's own type, or None for any kind of gap: NaN, NA, NaT or a masked entry.

    >>> plain(np.float32(0.1)), plain(float("nan")), plain((np.int64(1), np.str_("a")))
    (0.1, None, (1, 'a'))
    """
    if type(value) in _ALREADY_PLAIN:
        return value
    if isinstance(value, float | np.floating):
        # By way of its text, a narrow float keeps its shortest decimal form.
        return None if value != value else float(value if isinstance(value, float) else str(value))
    if isinstance(value, np.datetime64 | np.timedelta64):  # item() makes an integer of some
        return None if np.isnat(value) else value
    if isinstance(value, np.generic):
        return value.item()
    if type(value) is tuple:
        return tuple(map(plain_key, value))
    if isinstance(value, Decimal):
        return None if value.is_nan() else value
    pandas = sys.modules.get("pandas")
    is_gap = value is np.ma.masked or (pandas and (value is pandas.NA or value is pandas.NaT))
    return None if is_gap else value


def plain_key(key: Any) -> Any:
    """Return ``plain``, but leave a gap as it is, so that it stays apart from None and from other gaps."""
    return key if (simple := plain(key)) is None else simple


def as_list(values: Any, role: str) -> list[Any]:
    """Return the values of a list, an array, a Series or any other column, in its order.

    Raises ``InputError``, which names the ``role``, for what has no order or is not flat.
    """
    is_column = hasattr(values, "__iter__") and not isinstance(values, str | bytes | Mapping | Set)
    if not is_column or getattr(values, "ndim", 1) != 1:
        shape = f" of shape {values.shape}" if hasattr(values, "shape") else ""
        raise InputError(f"{role} must be a flat list or array, not a {type(values).__name__}{shape}")
    dtype = getattr(values, "dtype", None)
    kind = getattr(dtype, "kind", "O")
    # tolist() is quick, but would give a float32 more digits, and make integers of some times.
    if kind in "biuU" or (kind == "f" and getattr(dtype, "itemsize", 0) == 8):
        return list(values.tolist())
    return list(values.array if kind == "f" and is_a(values, "pandas", "Series", "Index") else values)


def plain_list(values: Any, role: str) -> list[Any]:
    """Return ``as_list``, with each value made plain.

    >>> plain_list(np.array([1.5, np.nan]), "capacity")
    [1.5, None]
    """
    listed = as_list(values, role)
    return listed if _ALREADY_PLAIN.issuperset(map(type, listed)) else list(map(plain, listed))
