"""The outage of a node that a flow passes on one way at most: it is the union of its links' outages.

Only what the node dominates fares worse, and falls to 0. Nobody is listed, so long chains stay cheap.
"""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.outages.pieces import Sheet, draft, draft_seats, finish_answer, has_room
from mincut_oracle.kernels.outages.seating import Tree
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs


class Unions(NamedTuple):
    vertices: Ints  # the failed vertex of each row
    start: Longs  # row i has links[start[i]:start[i + 1]]
    links: Ints
    cursors: Longs  # room for each entry of ``links``: its next piece


class LinkOutages(NamedTuple):
    start: Longs
    spans: Ints
    values: Longs


@kernel
def unite(tree: Tree, known: LinkOutages, unions: Unions, first: int, last: int, sheet: Sheet) -> int:
    """Answer rows from ``first`` on, and return how many."""
    row = first
    while row < last and has_room(sheet, row - first):
        place = tree.places[unions.vertices[row]]
        draft_seats(tree, sheet, place.first, place.last, 0)
        _draft_the_rest(known, unions, unions.start[row], unions.start[row + 1], sheet)
        finish_answer(sheet, row - first)
        row += 1
    return row - first


@helper
def _draft_the_rest(known: LinkOutages, unions: Unions, begin: int, end: int, sheet: Sheet) -> None:
    """Merge the links' pieces by their starts, and draft the parts that are not drafted yet."""
    cut_off = sheet.tally[0].drafted
    sort(sheet.starts, 0, cut_off)
    for entry in range(begin, end):
        unions.cursors[entry] = known.start[unions.links[entry]]
    position = reached = 0
    piece = _next_piece(known, unions, begin, end)
    while piece >= 0:
        reached = max(reached, known.spans[piece, 0])
        while reached < known.spans[piece, 1]:
            stop = known.spans[piece, 1]
            if position < cut_off and sheet.starts[position] <= reached:
                reached = max(reached, sheet.drafts[sheet.starts[position]].end)
                position += 1
                continue
            if position < cut_off:
                stop = min(stop, sheet.starts[position])
            draft(sheet, reached, stop, known.values[piece])
            reached = stop
        piece = _next_piece(known, unions, begin, end)


@helper
def _next_piece(known: LinkOutages, unions: Unions, begin: int, end: int) -> int:
    """Take the piece that starts first among those left, or return -1."""
    best = piece = -1
    for entry in range(begin, end):
        cursor = unions.cursors[entry]
        if cursor < known.start[unions.links[entry] + 1] and (
            piece < 0 or known.spans[cursor, 0] < known.spans[piece, 0]
        ):
            best, piece = entry, cursor
    if piece >= 0:
        unions.cursors[best] += 1
    return piece
