"""Which way each row carries."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.runtime.arrays import Numbers
from mincut_oracle.runtime.values import plain_list

# As in OpenStreetMap, -1 marks a link that runs against the order of its ends.
_MARKS = {
    **dict.fromkeys(("true", "t", "yes", "y", "1", "1.0"), 1),
    **dict.fromkeys(("false", "f", "no", "n", "0", "0.0", ""), 0),
    **dict.fromkeys(("-1", "-1.0", "reverse"), -1),
}


def directions(orientation: str) -> tuple[bool, bool]:
    """Return whether a new link carries from its first end to its second, and whether it carries back."""
    return orientation != "reverse", orientation != "natural"


def one_way_marks(values: Iterable[Any], count: int, name_link: Callable[[int], str]) -> Numbers:
    """Return for each row 1 if it is one-way, -1 if it is so against the order of its ends, and else 0.

    >>> one_way_marks([True, "no", None, "-1"], 4, str).tolist()
    [1, 0, 0, -1]
    """
    listed = plain_list(values, "one_way")
    if len(listed) != count:
        raise InputError(f"there are {len(listed)} one-way marks for {count} links")
    marks = [0 if value is None else _MARKS.get(str(value).strip().lower()) for value in listed]
    if None in marks:
        row = marks.index(None)
        raise InputError(
            f"the one-way mark of {name_link(row)} is {listed[row]!r:.60}; "
            "write true, yes or 1, false, no or 0, or -1 for the other way"
        )
    return np.array(marks, np.int8)
