"""Sorting in place, since Numba's own sort allocates."""

from mincut_oracle.arrays import Longs
from mincut_oracle.kernels.jit import helper


@helper
def sort(values: Longs, begin: int, end: int) -> None:
    """Shellsort of ``values[begin:end]``."""
    gap = end - begin
    while gap > 1:
        gap = gap * 5 // 13 | 1
        for position in range(begin + gap, end):
            value, hole = values[position], position
            while hole >= begin + gap and values[hole - gap] > value:
                values[hole] = values[hole - gap]
                hole -= gap
            values[hole] = value
