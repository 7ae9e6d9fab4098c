"""Finding witnesses. A vertex's sinks follow from the levels alone, so threads need not communicate."""

from mincut_oracle.kernels.flow.augmenting import clear_arc
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.outages.outage import STEPS_A_CALL
from mincut_oracle.kernels.outages.routing import route
from mincut_oracle.kernels.outages.workspace import AmountLists, Workspace
from mincut_oracle.runtime.arrays import Longs


@kernel
def find_witnesses(
    workspace: Workspace, first: int, last: int, large: int, flows: AmountLists, carried: Longs
) -> int:
    """Find the witnesses of the vertices from ``first`` on, and return how many.

    They are written to ``flows``, and their values to ``carried``, both from 0 on. One with more than
    ``large`` entries is costly to repair, so it gets up to an eighth more flow, as a reserve.
    """
    vertex = first
    while (
        vertex < last
        and flows.start[vertex - first] + len(workspace.search.used_arcs) <= len(flows.item)
        and workspace.counts[0].steps < STEPS_A_CALL
    ):
        level = workspace.tree[vertex].level if vertex > 0 else 0
        carried[vertex - first] = route(workspace, flows, flows.item[:0], vertex, vertex, level, level)
        if 2 * workspace.search.state[0].touched > large:
            carried[vertex - first] += route(
                workspace, flows, flows.item[:0], vertex, vertex, level, level // 8
            )
        flows.start[vertex - first + 1] = _take_flow(workspace, flows, flows.start[vertex - first])
        vertex += 1
    return vertex - first


@helper
def _take_flow(workspace: Workspace, flows: AmountLists, count: int) -> int:
    """Move the flow out of the graph and into the entries from ``count`` on, and return their end."""
    graph, used_arcs, state = workspace.graph, workspace.search.used_arcs, workspace.search.state[0]
    all_recorded = state.touched <= len(used_arcs)
    for position in range(min(state.touched, len(used_arcs))):
        arc = used_arcs[position] if all_recorded else position
        flow = graph.capacities[arc] - graph.arcs[arc].residual
        if flow != 0:
            flows.item[count], flows.amount[count] = arc, flow
            flows.item[count + 1], flows.amount[count + 1] = graph.arcs[arc].twin, -flow
            count += 2
            clear_arc(graph, arc)
    state.touched = 0
    return count
