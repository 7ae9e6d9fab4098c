"""Keeping the nearest mincuts of the largest witnesses, which each of their repairs would search again.

A vertex's nearest mincut is all that it reaches in the residual graph of its witness. An outage opens no
residual arc out of that set. So a repair need not enter it, unless a deficit lies inside; and the path to
that deficit is kept too.
"""

from mincut_oracle.kernels.flow.augmenting import augment, undo_flow
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.outages.routing import load_flows, look_up_flows, route
from mincut_oracle.kernels.outages.schedule import lower_value
from mincut_oracle.kernels.outages.workspace import AmountLists, Workspace
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import NONE


@kernel
def find_nearest_cut(workspace: Workspace, flows: AmountLists, vertex: int, via: Ints) -> bool:
    """Record in ``via`` the arc by which each member of the cut leads back towards the vertex.

    Return False if there is no such cut, since the witness could carry more.
    """
    load_flows(workspace, flows, flows.start[vertex], flows.start[vertex + 1])
    is_cut = route(workspace, flows, via[:0], vertex, vertex, workspace.tree[vertex].level, 1) == 0
    for position in range(workspace.search.state[0].reached if is_cut else 0):
        member = workspace.search.queue[position]
        via[member] = workspace.graph.vertices[member].via
    undo_flow(workspace.graph, workspace.search)
    return is_cut


@helper
def fill_deficits_within(workspace: Workspace, flows: AmountLists, via: Ints, vertex: int) -> int:
    """Send flow from the vertex to each deficit in its cut, along the kept paths, and return the total."""
    graph, sent = workspace.graph, 0
    for position in range(workspace.counts[0].unbalanced):
        member = workspace.unbalanced[position]
        short = graph.vertices[member]
        if short.deficit > 0 and via[member] != NONE and member != vertex:
            length = 0
            while member != vertex:
                back = graph.arcs[via[member]]
                workspace.search.path[length], member = back.twin, back.head
                look_up_flows(workspace, flows, member)
                length += 1
            amount = augment(graph, workspace.search, length, short.deficit)[0]
            short.deficit -= amount
            sent += amount
    return sent


@helper
def holds_a_deficit(workspace: Workspace, via: Ints) -> bool:
    """Return whether a member of the cut has a deficit."""
    for position in range(workspace.counts[0].unbalanced):
        member = workspace.unbalanced[position]
        if workspace.graph.vertices[member].deficit > 0 and via[member] != NONE:
            return True
    return False


@helper
def lower_cut_members(workspace: Workspace, via: Ints, vertex: int, cut: int) -> None:
    """Lower the kept cut's members to ``cut``. Only those after the vertex in the order can have more."""
    tree = workspace.tree
    for order in range(workspace.graph.vertices[vertex].order, len(tree)):
        other = workspace.by_order[order]
        if tree[other].level <= cut or tree[other].dominator != tree[vertex].dominator:
            break
        if via[other] != NONE:
            lower_value(workspace, other, cut)
        workspace.counts[0].steps += 1
