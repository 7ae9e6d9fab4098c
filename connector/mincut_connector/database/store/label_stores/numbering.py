"""The numbers that elements carry in format 2. An element keeps its own, so that it need not be written."""

from collections.abc import Callable

import numpy as np

from mincut_oracle.runtime.arrays import Flags, Longs


def numbered(carried: Longs, is_held: Flags, is_owner: Callable[[int], bool]) -> Longs:
    """Return a distinct number for each element.

    Parameters
    ----------
    carried
        The number that each element has now, or a negative one.
    is_held
        By number, whether the live generation has a label for it. No such number is given out, as readers
        would find that label. Older generations are deleted before any element is written.
    is_owner
        Whether the live label of an element's number is its own. Asked only where several carry one number.

    >>> numbered(np.array([2, -1, 2, 10**9]), np.array([True, False, True]), lambda element: element == 2)
    array([1, 3, 2, 4])
    """
    room = len(is_held) + len(carried)
    numbers = np.where((carried >= 0) & (carried < room), carried, -1)
    carriers = np.bincount(numbers[numbers >= 0], minlength=room)

    rivals = np.flatnonzero((numbers >= 0) & (carriers[numbers] > 1)).tolist()
    taken = set()
    for element in sorted(rivals, key=is_owner, reverse=True):
        if numbers[element] in taken:
            numbers[element] = -1
        taken.add(numbers[element])

    is_free = carriers == 0
    is_free[: len(is_held)] &= ~is_held
    new = np.flatnonzero(numbers < 0)
    numbers[new] = np.flatnonzero(is_free)[: len(new)]
    return numbers
