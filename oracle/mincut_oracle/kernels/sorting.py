"""Sorting, since Numba's own sort allocates, and NumPy's is slow to call."""

import numpy as np

from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.runtime.arrays import Ints, Longs

_DIGIT_BITS = 8
_DIGITS = 1 << _DIGIT_BITS


@helper
def sort(values: Longs, begin: int, end: int) -> None:
    """Sort ``values[begin:end]`` in place, by Shellsort."""
    gap = end - begin
    while gap > 1:
        gap = gap * 5 // 13 | 1
        for position in range(begin + gap, end):
            value, hole = values[position], position
            while hole >= begin + gap and values[hole - gap] > value:
                values[hole] = values[hole - gap]
                hole -= gap
            values[hole] = value


def positive_in_order(values: Longs, falling: bool) -> Ints:
    """Return the positions of the values above 0, sorted by value. Equal values keep their order."""
    order = np.empty(2 * len(values) + _DIGITS, np.int32)
    return order[: _radix_sort(values, falling, order)]


@kernel
def _radix_sort(values: Longs, falling: bool, order: Ints) -> int:
    """Write the sorted positions of the positive values into ``order``, and return their number.

    ``order`` has room for all positions twice, and then for a count of each digit.
    """
    count = bits = shift = 0
    for place in range(len(values)):
        order[count] = place
        count += values[place] > 0
        bits |= values[place]
    spare, starts, flip = order[len(values) :], order[2 * len(values) :], _DIGITS - 1 if falling else 0
    while shift < 64 and bits >> shift:
        starts[:] = 0
        for position in range(count):
            spare[position] = order[position]
            starts[(values[order[position]] >> shift ^ flip) % _DIGITS] += 1
        start = 0
        for digit in range(_DIGITS):
            starts[digit], start = start, start + starts[digit]
        for position in range(count):
            digit = (values[spare[position]] >> shift ^ flip) % _DIGITS
            order[starts[digit]] = spare[position]
            starts[digit] += 1
        shift += _DIGIT_BITS
    return count
