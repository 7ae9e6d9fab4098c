"""Finding witnesses. A vertex's sinks are known from the levels alone, so threads need not talk."""

from mincut_oracle.kernels.flow.augmenting import clear_arc
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.outages.bench import Bench, Lists
from mincut_oracle.kernels.outages.pieces import STEPS_A_CALL
from mincut_oracle.kernels.outages.routing import route


@kernel
def find_witnesses(bench: Bench, first: int, last: int, flows: Lists) -> int:
    """Write the witnesses of vertices from ``first`` on, as lists from 0 on, and return how many."""
    vertex = first
    while (
        vertex < last
        and flows.start[vertex - first] + len(bench.search.used_arcs) <= len(flows.item)
        and bench.sheet.tally[0].work < STEPS_A_CALL
    ):
        level = bench.tree.places[vertex].level
        route(bench, flows, flows.item[:0], vertex, vertex, level, level)
        flows.start[vertex - first + 1] = _take_flow(bench, flows, flows.start[vertex - first])
        vertex += 1
    return vertex - first


@helper
def _take_flow(bench: Bench, flows: Lists, count: int) -> int:
    """Move the flow out of the graph and into the entries from ``count`` on. Returns their end."""
    graph, trail, state = bench.graph, bench.search.used_arcs, bench.search.state[0]
    is_whole = state.touched <= len(trail)
    for position in range(min(state.touched, len(trail))):
        arc = trail[position] if is_whole else position
        flow = graph.capacities[arc] - graph.arcs[arc].residual
        if flow != 0:
            flows.item[count], flows.amount[count] = arc, flow
            flows.item[count + 1], flows.amount[count + 1] = graph.arcs[arc].twin, -flow
            count += 2
            clear_arc(graph, arc)
    state.touched = 0
    return count
