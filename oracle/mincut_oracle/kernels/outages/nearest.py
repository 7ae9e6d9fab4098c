"""The nearest mincuts of the largest witnesses, which would else be searched again in each of their repairs.

Such a cut is all that the vertex reaches in its witness's residual graph. An outage opens no arc out of it.
So a repair need not enter it, unless a deficit lies inside; and the way to that deficit is known.
"""

from mincut_oracle.kernels.flow.augmenting import augment, undo_flow
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.outages.bench import Bench, Lists
from mincut_oracle.kernels.outages.routing import load_flows, look_up_flows, route
from mincut_oracle.kernels.outages.suspects import lower_value
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import NONE


@kernel
def find_nearest_cut(bench: Bench, flows: Lists, vertex: int, via: Ints) -> bool:
    """Note in ``via`` each member's arc back towards the vertex. False if the witness could carry more."""
    load_flows(bench, flows, flows.start[vertex], flows.start[vertex + 1])
    is_cut = route(bench, flows, via[:0], vertex, vertex, bench.tree.places[vertex].level, 1) == 0
    for position in range(bench.search.state[0].reached if is_cut else 0):
        member = bench.search.queue[position]
        via[member] = bench.graph.vertices[member].via
    undo_flow(bench.graph, bench.search)
    return is_cut


@helper
def fill_deficits_within(bench: Bench, flows: Lists, via: Ints, vertex: int) -> int:
    """Send from the vertex to each deficit in its cut what the known way can take. Returns the total."""
    graph, sent = bench.graph, 0
    for position in range(bench.counts[0].unbalanced):
        member = bench.unbalanced[position]
        short = graph.vertices[member]
        if short.deficit > 0 and via[member] != NONE and member != vertex:
            length = 0
            while member != vertex:
                bench.search.path[length], member = graph.arcs[via[member]].twin, graph.arcs[via[member]].head
                look_up_flows(bench, flows, member)
                length += 1
            amount = augment(graph, bench.search, length, short.deficit)[0]
            short.deficit -= amount
            sent += amount
    return sent


@helper
def holds_a_deficit(bench: Bench, via: Ints) -> bool:
    for position in range(bench.counts[0].unbalanced):
        member = bench.unbalanced[position]
        if bench.graph.vertices[member].deficit > 0 and via[member] != NONE:
            return True
    return False


@helper
def lower_members(bench: Bench, via: Ints, vertex: int, cut: int) -> None:
    """Note a cut around all members. Only the turns that follow the vertex's can still have more."""
    places = bench.tree.places
    for turn in range(bench.graph.vertices[vertex].turn, len(places)):
        other = bench.by_turn[turn]
        if places[other].level <= cut or places[other].root != places[vertex].root:
            break
        if via[other] != NONE:
            lower_value(bench, other, cut)
        bench.sheet.tally[0].work += 1
