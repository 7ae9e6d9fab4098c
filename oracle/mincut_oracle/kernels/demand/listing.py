"""Who is served less after each set of failures, and what share each keeps.

The work starts from the even flow. If every deficit can be repaired among the vertices of its own share, what
all had is still feasible, so nobody loses. Otherwise only those that can reach a deficit may lose, and the
shortfall is shared among them anew.
"""

from typing import NamedTuple

from mincut_oracle.kernels.demand.feeders import Feeders, is_within, list_cut_off
from mincut_oracle.kernels.demand.repair import Capacities, Failures, deadline_of_repair, fail, settle
from mincut_oracle.kernels.demand.residual import (
    DEFICIT,
    Checkpoint,
    Residual,
    checkpoint,
    close_backwards,
    roll_back,
    select_all,
)
from mincut_oracle.kernels.demand.sharing import share_evenly
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers
from mincut_oracle.tables import Records, record_type

STEPS_PER_CALL = 5_000_000
"""A kernel returns after the row that passes this many steps, so that the budget and Ctrl-C are heeded."""

# The share of a vertex that can reach a deficit which no search could repair.
_STARVED = -1.0

# Equal shares can differ in their last digit where the sums behind them exceed 2^53.
_LESS = 1 - 2.0**-51

PIECE = record_type(start="i4", end="i4", share="f8")


class Consumers(NamedTuple):
    """The nodes with a demand, with nothing out. Those that get anything have positions in preorder."""

    demand: Longs  # by vertex
    node_of: Ints  # by vertex
    shares: Numbers  # by vertex
    order: Ints  # by position, the node
    position_from: Longs  # by preorder index, the first position at or after it
    consumed_before: Longs  # by preorder index, what all earlier nodes consume
    feeders: Feeders


class Output(NamedTuple):
    """The answers of one call, and the room to work them out."""

    pieces: Records
    ends: Longs  # where each row's pieces end
    cut_off: Longs  # the bounds from list_cut_off
    losers: Longs  # positions
    part_ends: Ints


@kernel
def list_shortages(
    graph: Residual,
    capacities: Capacities,
    consumers: Consumers,
    failures: Failures,
    unserved: Longs,
    rows: tuple[int, int],
    output: Output,
) -> int:
    """Write the pieces of a range of rows, as long as there is room for them. Return how many are done.

    ``unserved`` has each row's known total, in the units of this graph.
    """
    count = 0
    for row in range(rows[0], rows[1]):
        if graph.state[0].steps > STEPS_PER_CALL or count + len(consumers.order) > len(output.pieces):
            return row - rows[0]
        start = checkpoint(graph)
        fail(graph, capacities, failures, row)
        bounds, losers = list_cut_off(consumers.feeders, failures, row, output.cut_off), 0
        if not _is_explained(graph, start, consumers, output.cut_off, bounds, unserved[row]):
            starved = _repair(graph, start, consumers, output.cut_off, bounds)
            losers = _find_losers(graph, consumers, starved, output)
        count = output.ends[row - rows[0]] = _write_pieces(graph, consumers, bounds, losers, output, count)
        roll_back(graph, start)
    return rows[1] - rows[0]


@helper
def _is_explained(
    graph: Residual, start: Checkpoint, consumers: Consumers, cut_off: Longs, bounds: int, unserved: int
) -> bool:
    """Return whether nobody loses but those who are cut off, as far as the total alone can tell.

    It can if the failure touches nobody who is short, since nobody's gain then offsets a loss.
    """
    for position in range(start[0], graph.state[0].vertices_saved):
        if graph.saved_vertices[position].share < 1:
            return False
    consumed_before = consumers.consumed_before
    for bound in range(0, bounds, 2):
        unserved -= consumed_before[cut_off[bound + 1]] - consumed_before[cut_off[bound]]
    return unserved == 0


@helper
def _repair(graph: Residual, start: Checkpoint, consumers: Consumers, cut_off: Longs, bounds: int) -> int:
    """Repair the deficits that are not cut off. Put the rest in ``members``, and return their count.

    If that takes too long, all vertices are put there.
    """
    count, deadline = 0, deadline_of_repair(graph)
    for position in range(start[0], graph.state[0].vertices_saved):
        vertex = graph.saved_vertices[position].vertex
        if not is_within(cut_off, bounds, consumers.feeders.preorder[consumers.node_of[vertex]]):
            is_starved = graph.vertices[vertex].share == _STARVED
            if not is_starved and not settle(graph, vertex, DEFICIT, _STARVED, deadline):
                return select_all(graph)
            if graph.vertices[vertex].balance < 0:
                graph.members[count] = vertex
                count += 1
    return count


@helper
def _find_losers(graph: Residual, consumers: Consumers, count: int, output: Output) -> int:
    """Share the deficits of ``members[:count]``. Write the losers' positions, and return their count."""
    count = close_backwards(graph, count, False)
    for position in range(count):
        if graph.vertices[graph.members[position]].balance > 0:
            # Some may gain here, and then the gain is shared with their neighbours who are short.
            count = close_backwards(graph, count, True)
            break
    share_evenly(graph, consumers.demand, count, output.part_ends)
    losers = 0
    for position in range(count):
        vertex = graph.members[position]
        if consumers.demand[vertex] > 0 and graph.vertices[vertex].share < _LESS * consumers.shares[vertex]:
            output.losers[losers] = consumers.position_from[consumers.feeders.preorder[vertex]]
            losers += 1
    sort(output.losers, 0, losers)
    return losers


@helper
def _write_pieces(
    graph: Residual, consumers: Consumers, bounds: int, losers: int, out: Output, count: int
) -> int:
    """Merge the ranges that are cut off with the other losers, as ``pieces[count:]``. Return their end."""
    first, bound, loser, done = count, 0, 0, 0
    while bound < bounds or loser < losers:
        start = consumers.position_from[out.cut_off[bound]] if bound < bounds else len(consumers.order)
        if loser < losers and out.losers[loser] < start:
            start = out.losers[loser]
            end, share = start + 1, graph.vertices[consumers.order[start]].share
            loser += 1
        else:
            end, share = consumers.position_from[out.cut_off[bound + 1]], 0.0
            bound += 2
        if max(start, done) >= end:
            continue
        if count == first or start != done or out.pieces[count - 1].share != share:
            out.pieces[count].start, out.pieces[count].share = start, share
            count += 1
        out.pieces[count - 1].end = done = wide(end)
    return count
