"""One outage after another: fail its arcs, repair each witness that broke, list the losers, and restore.

Only a vertex whose witness broke can lose. When it does, the witnesses that end in it may break in turn.
"""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.outages.bench import Bench, Witnesses
from mincut_oracle.kernels.outages.pieces import draft_seats, finish_answer, has_room
from mincut_oracle.kernels.outages.repair import repair
from mincut_oracle.kernels.outages.suspects import lower_value, next_suspect, suspect
from mincut_oracle.kernels.sorting import sort
from mincut_oracle.runtime.arrays import Ints, Longs

_LOW_HALF = 2**32 - 1


class Failures(NamedTuple):
    """Outage i takes ``units[j]`` from ``arcs[j]``, for j in start[i]..start[i + 1]. No arc comes twice."""

    start: Longs
    arcs: Ints
    units: Longs
    most_work: int  # for one outage; past it, a sweep is quicker


@kernel
def answer_outages(bench: Bench, witnesses: Witnesses, failures: Failures, first: int, last: int) -> int:
    """Answer outages from ``first`` on, and return how many. One that takes too much work ends the call."""
    tally, counts = bench.sheet.tally[0], bench.counts[0]
    row, gave_up = first, False
    while row < last and has_room(bench.sheet, row - first) and not gave_up:
        deadline = tally.work + failures.most_work
        for entry in range(failures.start[row], failures.start[row + 1]):
            _change_capacity(bench, failures.arcs[entry], -failures.units[entry])
            _break_witnesses(bench, witnesses, failures.arcs[entry])
        while counts.suspects > 0 and tally.work < deadline:
            vertex = next_suspect(bench)
            repair(bench, witnesses, vertex)
            _suspect_dependants(bench, witnesses, vertex)
        gave_up = counts.suspects > 0
        if not gave_up:
            _draft_losers(bench)
            finish_answer(bench.sheet, row - first)
        for entry in range(failures.start[row], failures.start[row + 1]):
            _change_capacity(bench, failures.arcs[entry], failures.units[entry])
        _restore_vertices(bench)
        row += not gave_up
    counts.gave_up = gave_up
    return row - first


@helper
def _change_capacity(bench: Bench, arc: int, change: int) -> None:
    arcs = bench.graph.arcs
    bench.graph.capacities[arc] += change
    arcs[arc].residual += change
    bench.cases[arcs[arcs[arc].twin].head].supply += change


@helper
def _break_witnesses(bench: Bench, witnesses: Witnesses, arc: int) -> None:
    """Each witness that has more on this arc than it can still carry gets a break."""
    users, counts, capacity = witnesses.users, bench.counts[0], bench.graph.capacities[arc]
    tail = bench.graph.arcs[bench.graph.arcs[arc].twin].head
    lower_value(bench, tail, bench.cases[tail].supply)
    for entry in range(users.start[arc], users.start[arc + 1]):
        if users.amount[entry] > capacity:
            counts.breaks += 1
            new, case = bench.breaks[counts.breaks], bench.cases[users.item[entry]]
            new.arc, new.surplus, new.previous = arc, users.amount[entry] - capacity, case.breaks
            case.breaks = counts.breaks
            case.surplus += new.surplus
            suspect(bench, users.item[entry])


@helper
def _suspect_dependants(bench: Bench, witnesses: Witnesses, vertex: int) -> None:
    dependants, places, value = witnesses.dependants, bench.tree.places, bench.graph.vertices[vertex].value
    if value < places[vertex].level:
        for entry in range(dependants.start[vertex], dependants.start[vertex + 1]):
            if places[dependants.item[entry]].level > value:
                suspect(bench, dependants.item[entry])
        bench.sheet.tally[0].work += 20 + dependants.start[vertex + 1] - dependants.start[vertex]


@helper
def _draft_losers(bench: Bench) -> None:
    """Each node has the least value among itself and the vertices that dominate it."""
    tree, vertices, keys, count = bench.tree, bench.graph.vertices, bench.keys, 0
    for position in range(bench.counts[0].touched):
        vertex = bench.touched[position]
        if vertices[vertex].value < tree.places[vertex].level:
            keys[count] = int(tree.places[vertex].first) << 32 | int(vertex)
            count += 1
    sort(keys, 0, count)
    # The losers whose seats are still open. The heap is empty now, and lends its room.
    stack, depth, seat = bench.suspects, 0, 0
    for position in range(count + 1):
        until = keys[position] >> 32 if position < count else len(tree.seats)
        while depth > 0:
            last = tree.places[stack[depth - 1]].last
            draft_seats(tree, bench.sheet, seat, min(until, last), vertices[stack[depth - 1]].value)
            if last > until:
                break
            seat, depth = last, depth - 1
        if position < count:
            seat, loser = until, keys[position] & _LOW_HALF
            if depth == 0 or vertices[loser].value < vertices[stack[depth - 1]].value:
                stack[depth] = loser
                depth += 1


@helper
def _restore_vertices(bench: Bench) -> None:
    counts = bench.counts[0]
    for position in range(counts.touched):
        vertex = bench.touched[position]
        case = bench.cases[vertex]
        case.surplus, case.breaks, case.suspected, case.touched = 0, 0, False, False
        bench.graph.vertices[vertex].value = bench.tree.places[vertex].level
    counts.touched = counts.suspects = counts.breaks = 0
