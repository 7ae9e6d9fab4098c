"""Building the index that turns a range of positions into spans of ranks."""

import numpy as np

from mincut_oracle.kernels.outages.pieces import POSITION, RUN, RankIndex
from mincut_oracle.runtime.arrays import Ints, Longs, starts_of
from mincut_oracle.tables import records

SMALLEST_BLOCK_BITS, BITS_A_LAYER = 5, 3
"""Blocks have 32 positions, 256, and so on. Answers do not depend on it."""


def rank_index(count: int, position_of: Ints, levels: Longs, rank: Ints) -> RankIndex:
    """Return the index for ``count`` positions. The three arrays are by node."""
    nodes = np.flatnonzero(levels > 0)
    positions = records(count, POSITION)
    positions["level"][position_of[nodes]], positions["rank"][position_of[nodes]] = levels[nodes], rank[nodes]
    # The nodes that can lose have the first ranks. Each starts as a run of its own.
    block, lowest = np.empty(len(nodes), np.int64), np.empty(len(nodes), np.int64)
    block[rank[nodes]], lowest[rank[nodes]] = position_of[nodes], levels[nodes]
    highest, begin, bits = lowest, np.arange(len(nodes)), 0
    shifts = np.arange(SMALLEST_BLOCK_BITS, count.bit_length() if len(nodes) else 0, BITS_A_LAYER)
    layers, sizes = [records(0, RUN)], [np.empty(0, np.int64)]
    for shift in shifts.tolist():
        # Runs that follow each other and now share a block become one.
        block, bits = block >> shift - bits, shift
        firsts = np.flatnonzero(np.diff(block, prepend=-1))
        block, begin = block[firsts], begin[firsts]
        lowest, highest = np.minimum.reduceat(lowest, firsts), np.maximum.reduceat(highest, firsts)
        order, runs = np.lexsort((-highest, block)), records(len(firsts), RUN)
        runs["lowest"], runs["highest"] = lowest[order], highest[order]
        runs["begin"], runs["end"] = begin[order], np.append(begin[1:], len(nodes))[order]
        layers.append(runs)
        sizes.append(np.bincount(block, minlength=(count >> shift) + 1))
    all_runs = records(sum(map(len, layers)), RUN)
    all_runs.view(np.int64)[:] = np.concatenate([layer.view(np.int64) for layer in layers])
    first_block = np.cumsum(list(map(len, sizes)))
    return RankIndex(positions, shifts, first_block, starts_of(np.concatenate(sizes)), all_runs)
