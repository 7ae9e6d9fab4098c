"""Names for the array types that the package passes around, and a few helpers on arrays."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int32]
Longs: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Numbers: TypeAlias = NDArray[Any]


class Edges(NamedTuple):
    """Edges between ``a`` and ``b``, with a capacity for each direction."""

    a: Ints
    b: Ints
    forward: Longs
    backward: Longs


def frozen(array: Any) -> Numbers:
    """Return a read-only view, for arrays that callers see and later answers rely on."""
    view: Numbers = array.view()
    view.flags.writeable = False
    return view


def starts_of(counts: Numbers) -> Longs:
    """Return where lists of these lengths begin when laid end to end, and where the last one ends."""
    starts = np.zeros(len(counts) + 1, np.int64)
    counts.cumsum(out=starts[1:])
    return starts


def take_rows(start: Longs, rows: Numbers) -> tuple[Longs, Longs]:
    """Return where some of the lists that begin at ``start`` begin on their own, and their items' positions.

    >>> take_rows(np.array([0, 2, 3, 6]), np.array([2, 0]))
    (array([0, 3, 5]), array([3, 4, 5, 0, 1]))
    """
    counts = start[1:][rows] - start[rows]
    return starts_of(counts), ranges(start[rows], counts)


def ranges(firsts: Numbers, counts: Numbers) -> Longs:
    """Return the ``counts[i]`` numbers from ``firsts[i]`` on, for each i in turn.

    >>> ranges(np.array([7, 0]), np.array([2, 3]))
    array([7, 8, 0, 1, 2])
    """
    starts = starts_of(counts)
    return np.asarray(np.arange(starts[-1]) + np.repeat(firsts - starts[:-1], counts))
