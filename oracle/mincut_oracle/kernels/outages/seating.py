"""Seats: the vertices in a preorder of the dominator tree, so that what a vertex dominates sits together."""

from typing import NamedTuple

from mincut_oracle.kernels.jit import kernel
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Records, record_type

PLACE = record_type(
    level="i8",
    root="i4",
    first="i4",  # it and all that it dominates have the seats first..last
    last="i4",
    first_turn="i4",  # of the vertices with its root
    sealed="?",  # no flow that goes on to what it dominates can come out again
)
SEAT = record_type(
    level="i8",
    rank="i4",
    span_end="i4",  # up to this seat the ranks count on
    run_end="i4",  # and up to this one the level stays too
)


class Tree(NamedTuple):
    places: Records  # PLACE, by vertex
    seats: Records  # SEAT


@kernel
def assign_seats(places: Records, order: Longs, free: Ints) -> None:
    """Fill in ``first`` and ``last``. Vertices with one root sit as in ``order``, which lacks the source."""
    for place in places:
        place.last = 1
    for vertex in range(len(places) - 1, 0, -1):
        places[places[vertex].root].last += places[vertex].last
    # So far ``last`` is a count of seats, and ``first`` will be counted from the root's first child.
    for vertex in order:
        place = places[vertex]
        place.first = free[place.root]
        free[place.root] += place.last
    for vertex in range(1, len(places)):
        place = places[vertex]
        place.first += places[place.root].first + 1
        place.last += place.first


@kernel
def find_sealed(places: Records, lowest: Ints, highest: Ints) -> None:
    """``lowest`` and ``highest`` are the outermost seats that each vertex supplies, and are overwritten."""
    for place in places:
        place.sealed = True
    for vertex in range(len(places) - 1, 0, -1):
        root = places[vertex].root
        if lowest[vertex] < places[root].first or highest[vertex] >= places[root].last:
            places[root].sealed = False
        lowest[root], highest[root] = min(lowest[root], lowest[vertex]), max(highest[root], highest[vertex])
