"""The last step of an outage: turn its caps, which are ranges of positions, into pieces.

A *piece* is a span of ranks whose nodes all lose, with the value that they keep. Positions follow the shape
of the network and ranks follow its mincuts, so an index translates between the two.
"""

from typing import NamedTuple

import numpy as np

from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.tables import Records, lone_record, record_type, scratch

POSITION = record_type(level="i8", rank="i8")
RUN = record_type(lowest="i8", highest="i8", begin="i4", end="i4")
"""A span of ranks, with the lowest and the highest level in it."""

_RANGE = record_type(begin="i4", end="i4", value="i8")
_COUNTS = record_type(
    caps="i8",  # of the present outage
    drafts="i8",
    pieces="i8",  # of the finished outages
    steps="i8",
)
_SPARE_PIECES = 1 << 16
_LOW_HALF = 2**32 - 1


class RankIndex(NamedTuple):
    """For blocks of positions, the runs of consecutive ranks that their nodes have.

    Layer k cuts the positions into blocks of ``2 ** shifts[k]``. Its block i has the number
    ``first_block[k] + i``.
    """

    positions: Records  # POSITION; the level is 0 where there is no node that can lose
    shifts: Longs  # rising
    first_block: Longs
    start: Longs  # block j has runs[start[j]:start[j + 1]], by falling highest level
    runs: Records  # RUN


class Output(NamedTuple):
    """One thread's buffers for the answers to outages."""

    counts: Records  # one _COUNTS
    caps: Records  # _RANGE of positions. Any two are disjoint or nested, and begin at different positions.
    drafts: Records  # _RANGE of ranks: the pieces of the present outage, in any order
    keys: Longs  # room to sort either
    open_caps: Ints  # a stack of nested caps
    pieces: Records  # _RANGE of ranks
    ends: Ints  # the pieces of the i-th finished outage end at ends[i]


def new_output(positions: int) -> Output:
    caps, drafts, pieces = (scratch(positions + spare, _RANGE) for spare in (0, 0, _SPARE_PIECES))
    keys, open_caps = np.empty(positions, np.int64), np.empty(positions, np.int32)
    return Output(
        lone_record(_COUNTS), caps, drafts, keys, open_caps, pieces, np.empty(_SPARE_PIECES, np.int32)
    )


@helper
def has_room(output: Output, finished: int) -> bool:
    """Return whether one more outage surely fits. None has more pieces than there are positions."""
    return bool(
        output.counts[0].pieces + len(output.drafts) <= len(output.pieces) and finished < len(output.ends)
    )


@helper
def add_cap(output: Output, begin: int, end: int, value: int) -> None:
    """Record that each node in this range of positions drops to ``value``, if it has more."""
    cap = output.caps[output.counts[0].caps]
    cap.begin, cap.end, cap.value = begin, end, value
    output.counts[0].caps += 1


@helper
def write_pieces(index: RankIndex, output: Output, finished: int) -> None:
    """Write the pieces that follow from the caps, as the outage that comes after ``finished`` others."""
    counts, pieces = output.counts[0], output.pieces
    _draft_caps(index, output)
    _sort_by_begin(output.drafts, output.keys, counts.drafts)
    count = counts.pieces
    for position in range(counts.drafts):
        draft = output.drafts[output.keys[position] & _LOW_HALF]
        if position == 0 or pieces[count - 1].end != draft.begin or pieces[count - 1].value != draft.value:
            pieces[count].begin, pieces[count].value = draft.begin, draft.value
            count += 1
        pieces[count - 1].end = draft.end
    counts.steps += 8 * (counts.caps + counts.drafts)
    counts.caps = counts.drafts = 0
    output.ends[finished] = counts.pieces = count


@helper
def _draft_caps(index: RankIndex, output: Output) -> None:
    """Go through the positions in order, and draft each longest range that has one lowest cap."""
    caps, stack, count = output.caps, output.open_caps, output.counts[0].caps
    _sort_by_begin(caps, output.keys, count)
    # The positions begin..end have the cap ``value``, and are not drafted yet.
    begin = end = value = depth = reached = 0
    for position in range(count + 1):
        until = output.keys[position] >> 32 if position < count else len(index.positions)
        while depth > 0 and reached < until:
            innermost = caps[stack[depth - 1]]
            if innermost.end > reached:
                if reached != end or innermost.value != value:
                    _draft_range(index, output, begin, end, value)
                    begin, value = reached, innermost.value
                reached = end = min(until, innermost.end)
            if innermost.end <= until:
                depth -= 1
        if position < count:
            reached, cap = until, output.keys[position] & _LOW_HALF
            while depth > 0 and caps[stack[depth - 1]].end <= until:
                depth -= 1
            if depth == 0 or caps[cap].value < caps[stack[depth - 1]].value:
                stack[depth] = cap
                depth += 1
    _draft_range(index, output, begin, end, value)


@helper
def _draft_range(index: RankIndex, output: Output, begin: int, end: int, value: int) -> None:
    """Draft the nodes at these positions that have more than ``value``, in the largest blocks that fit."""
    while begin < end:
        layers = 0
        while layers < len(index.shifts) and _block_fits(begin, end, index.shifts[layers]):
            layers += 1
        while layers > 0 and not _draft_block(index, output, layers - 1, begin, value):
            layers -= 1
        if layers > 0:
            begin += 1 << index.shifts[layers - 1]
        else:
            node = index.positions[begin]
            if node.level > value:
                _draft(output, node.rank, node.rank + 1, value)
            begin += 1
        output.counts[0].steps += 2


@helper
def _block_fits(begin: int, end: int, shift: int) -> bool:
    """Return whether a block of ``2 ** shift`` positions starts at ``begin`` and ends by ``end``."""
    return begin >> shift << shift == begin and begin + (1 << shift) <= end


@helper
def _draft_block(index: RankIndex, output: Output, layer: int, begin: int, value: int) -> bool:
    """Draft a block's runs that lie above ``value``. Return False instead if one lies only partly above."""
    block = index.first_block[layer] + (begin >> index.shifts[layer])
    first = last = index.start[block]
    while last < index.start[block + 1] and index.runs[last].highest > value:
        if index.runs[last].lowest <= value:
            return False
        last += 1
    for run in range(first, last):
        _draft(output, index.runs[run].begin, index.runs[run].end, value)
    return True


@helper
def _draft(output: Output, begin: int, end: int, value: int) -> None:
    """Add a span of ranks to the drafts. If it touches the last one and has its value, extend that."""
    counts = output.counts[0]
    last = output.drafts[max(0, counts.drafts - 1)]
    if counts.drafts > 0 and last.value == value and (last.end == begin or last.begin == end):
        last.begin, last.end = min(last.begin, begin), max(last.end, end)
    else:
        new = output.drafts[counts.drafts]
        new.begin, new.end, new.value = begin, end, value
        counts.drafts += 1


@helper
def _sort_by_begin(ranges: Records, keys: Longs, count: int) -> None:
    """Fill ``keys`` in rising order. A key's upper half is a range's begin, and its lower half its index."""
    for number in range(count):
        keys[number] = int(ranges[number].begin) << 32 | number
    sort(keys, 0, count)
