"""Widening a large cut that a repair has found, by the vertices that get all their supply through it.

The repair's search cannot reach such vertices. Each of them would otherwise search the whole cut again.
"""

from mincut_oracle.kernels.flow.search import new_stamp
from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.routing import look_up_flows
from mincut_oracle.kernels.outages.workspace import AmountLists, Workspace


@helper
def widen_cut(workspace: Workspace, flows: AmountLists, vertex: int, bound: int) -> None:
    """Add to the cut in ``queue[:reached]`` its neighbours that reach no sink and no deficit.

    No residual arc leaves the wider set either, so the cut keeps its capacity.
    """
    vertices, queue, state = workspace.graph.vertices, workspace.search.queue, workspace.search.state[0]
    inside, not_enclosed = vertices[queue[0]].seen, new_stamp(workspace.search)
    position = 1
    while position < state.reached:
        near = vertices[queue[position]]
        position += 1
        for arc in range(near.begin, near.end):
            if vertices[workspace.graph.arcs[arc].head].seen < inside:
                _add_if_enclosed(
                    workspace, flows, vertex, bound, workspace.graph.arcs[arc].head, not_enclosed
                )
        workspace.counts[0].steps += near.end - near.begin


@helper
def _add_if_enclosed(
    workspace: Workspace, flows: AmountLists, vertex: int, bound: int, start: int, not_enclosed: int
) -> None:
    """Add ``start`` and all that it reaches to the cut, unless a sink or a deficit is among them.

    In that case they get the stamp ``not_enclosed``, so that no vertex is searched twice.
    """
    vertices, arcs, queue = workspace.graph.vertices, workspace.graph.arcs, workspace.search.queue
    state, inside = workspace.search.state[0], vertices[queue[0]].seen
    first_sibling, order = workspace.tree[vertex].first_sibling, vertices[vertex].order
    queue[state.reached], vertices[start].seen = start, inside
    position, size, escapes = state.reached, state.reached + 1, False
    while position < size and not escapes:
        near = vertices[queue[position]]
        escapes = (
            near.order < first_sibling or (near.order < order and near.value >= bound) or near.deficit > 0
        )
        look_up_flows(workspace, flows, queue[position])
        position += 1
        for arc in range(near.begin, near.end):
            far = vertices[arcs[arc].head]
            escapes |= arcs[arc].residual > 0 and far.seen == not_enclosed
            if arcs[arc].residual > 0 and far.seen < inside:
                queue[size], far.seen = arcs[arc].head, inside
                size += 1
        workspace.counts[0].steps += 2 + near.end - near.begin
    for position in range(state.reached, size if escapes else 0):
        vertices[queue[position]].seen = not_enclosed
    state.reached = state.reached if escapes else size
