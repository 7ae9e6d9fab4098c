"""A binary heap of integers with the least on top. The caller keeps its size."""

from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime.arrays import Ints


@helper
def push(heap: Ints, size: int, number: int) -> None:
    """Add a number to a heap of ``size`` entries."""
    hole = size
    while hole > 0 and heap[(hole - 1) >> 1] > number:
        heap[hole] = heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap[hole] = number


@helper
def pop(heap: Ints, size: int) -> int:
    """Remove and return the least number of a heap of ``size`` entries."""
    least, last, hole = heap[0], heap[size - 1], 0
    while 2 * hole + 2 < size:
        child = 2 * hole + 1 + (heap[2 * hole + 2] < heap[2 * hole + 1])
        if heap[child] >= last:
            break
        heap[hole] = heap[child]
        hole = child
    heap[hole] = last
    return int(least)
