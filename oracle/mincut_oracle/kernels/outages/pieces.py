"""Writing an answer as *pieces*: spans of ranks, each with the value that all its nodes fall to."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.seating import Tree
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Records, lone_record, record_type, records

PIECE = record_type(start="i4", end="i4", value="i8")
TALLY = record_type(
    drafted="i8",  # pieces of the present answer
    written="i8",  # pieces of the finished ones
    work="i8",  # in steps, each about the time to read an arc
)

STEPS_A_CALL = 20_000_000
"""A kernel returns after the answer that passes this, so that Python can see to limits and to Ctrl-C."""

_SPARE_PIECES = 1 << 16


class Sheet(NamedTuple):
    tally: Records  # one TALLY
    starts: Longs  # of the drafted pieces, which do not overlap
    drafts: Records  # PIECE, by its start
    pieces: Records  # PIECE
    ends: Ints  # answer i ends at pieces[ends[i]]


def new_sheet(ranks: int) -> Sheet:
    pieces, ends = records(ranks + _SPARE_PIECES, PIECE), np.empty(_SPARE_PIECES, np.int32)
    return Sheet(lone_record(TALLY), np.empty(ranks, np.int64), records(ranks, PIECE), pieces, ends)


@helper
def has_room(sheet: Sheet, answered: int) -> bool:
    """Whether this call takes on another answer. None has more pieces than there are ranks."""
    tally = sheet.tally[0]
    fits = tally.written + len(sheet.drafts) <= len(sheet.pieces) and answered < len(sheet.ends)
    return bool(fits and tally.work < STEPS_A_CALL)


@helper
def draft(sheet: Sheet, start: int, end: int, value: int) -> None:
    sheet.starts[sheet.tally[0].drafted] = start
    sheet.tally[0].drafted += 1
    sheet.drafts[start].end, sheet.drafts[start].value = end, value


@helper
def draft_seats(tree: Tree, sheet: Sheet, first: int, last: int, value: int) -> None:
    """Whoever sits here and has more than ``value`` falls to it."""
    while first < last:
        seat = tree.seats[first]
        end = min(last, seat.run_end if value > 0 else seat.span_end)
        if seat.level > value:
            draft(sheet, seat.rank, seat.rank + end - first, value)
        sheet.tally[0].work += 1
        first = end


@helper
def finish_answer(sheet: Sheet, row: int) -> None:
    """Write the drafted pieces in order, and join those that touch and agree."""
    tally, pieces = sheet.tally[0], sheet.pieces
    sort(sheet.starts, 0, tally.drafted)
    count = tally.written
    for position in range(tally.drafted):
        start = sheet.starts[position]
        new = sheet.drafts[start]
        if position == 0 or pieces[count - 1].end != start or pieces[count - 1].value != new.value:
            pieces[count].start, pieces[count].value = start, new.value
            count += 1
        pieces[count - 1].end = new.end
    tally.work += 8 * tally.drafted
    tally.written, tally.drafted = count, 0
    sheet.ends[row] = count
