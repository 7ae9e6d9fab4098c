"""The second step of an outage: repair a broken witness, which gives its vertex's new value.

Flow that no longer fits an arc leaves an *excess* at the arc's tail and a *deficit* at its head. The vertex's
*bound* is the smallest cut around it that is known so far. A sink that has fallen below the bound proves
nothing, so what it received becomes an excess too. The repair pushes the excess on, to the deficits and to
the remaining sinks.

A cut around the vertex that holds a sink has at least the bound. Any other has at least the level less the
excess that is stuck, and all that this excess can reach is a cut of just that capacity.
"""

from mincut_oracle.kernels.flow.augmenting import note_flow, undo_flow
from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.nearest_cuts import (
    fill_deficits_within,
    holds_a_deficit,
    lower_cut_members,
)
from mincut_oracle.kernels.outages.routing import load_flows, route
from mincut_oracle.kernels.outages.schedule import lower_value
from mincut_oracle.kernels.outages.widening import widen_cut
from mincut_oracle.kernels.outages.workspace import Witnesses, Workspace
from mincut_oracle.tables import NONE


@helper
def repair(workspace: Workspace, witnesses: Witnesses, vertex: int) -> None:
    """Give a vertex its final value. All vertices before it in the order must have theirs."""
    vertices, level = workspace.graph.vertices, workspace.tree[vertex].level
    bound = vertices[vertex].value
    misplaced = workspace.damage[vertex].overflow + _sent_to_fallen_sinks(workspace, witnesses, vertex, bound)
    if misplaced <= level - bound:
        return
    _load_broken_witness(workspace, witnesses, vertex, bound)
    closed = witnesses.cut_of[:0]
    if _can_close_cut(workspace, witnesses, vertex):
        closed = witnesses.cuts[witnesses.cut_of[vertex]]
    excess, super_source = _connect_super_source(workspace), len(vertices) - 1
    if excess > level - bound:
        excess -= route(
            workspace, witnesses.flows, closed, vertex, super_source, bound, excess - (level - bound)
        )
    if excess > level - bound:
        if workspace.search.state[0].reached > witnesses.large:
            widen_cut(workspace, witnesses.flows, vertex, bound)
        for position in range(1, workspace.search.state[0].reached):
            lower_value(workspace, workspace.search.queue[position], level - excess)
        if len(closed):
            lower_cut_members(workspace, closed, vertex, level - excess)
    _clear_flow(workspace)


@helper
def _can_close_cut(workspace: Workspace, witnesses: Witnesses, vertex: int) -> bool:
    """Return whether the vertex's nearest mincut is kept, and all deficits inside it could be filled."""
    if witnesses.cut_of[vertex] == NONE:
        return False
    via = witnesses.cuts[witnesses.cut_of[vertex]]
    _add_deficit(workspace, vertex, fill_deficits_within(workspace, witnesses.flows, via, vertex))
    return not holds_a_deficit(workspace, via)


@helper
def _sent_to_fallen_sinks(workspace: Workspace, witnesses: Witnesses, vertex: int, bound: int) -> int:
    """Return how much of the witness ends in sinks that have fallen below ``bound``."""
    sinks, sent = witnesses.sinks, 0
    for entry in range(sinks.start[vertex], sinks.start[vertex + 1]):
        if workspace.graph.vertices[sinks.item[entry]].value < bound:
            sent += sinks.amount[entry]
    workspace.counts[0].steps += 20 + sinks.start[vertex + 1] - sinks.start[vertex]
    return sent


@helper
def _load_broken_witness(workspace: Workspace, witnesses: Witnesses, vertex: int, bound: int) -> None:
    """Put the witness into the graph, less what no longer fits, and record each excess and deficit."""
    arcs, flows, sinks = workspace.graph.arcs, witnesses.flows, witnesses.sinks
    begin, end = flows.start[vertex], flows.start[vertex + 1]
    if end - begin <= witnesses.large:
        load_flows(workspace, flows, begin, end)
    else:
        workspace.counts[0].lazy_begin, workspace.counts[0].lazy_end = begin, end
    number = workspace.damage[vertex].last_overflow
    while number != 0:
        overflow = workspace.overflows[number]
        forth = arcs[overflow.arc]
        forth.residual += overflow.amount
        arcs[forth.twin].residual -= overflow.amount
        note_flow(workspace.search, overflow.arc)
        _add_deficit(workspace, forth.head, overflow.amount)
        _add_deficit(workspace, arcs[forth.twin].head, -overflow.amount)
        number = overflow.previous
    for entry in range(sinks.start[vertex], sinks.start[vertex + 1]):
        if workspace.graph.vertices[sinks.item[entry]].value < bound:
            _add_deficit(workspace, sinks.item[entry], -sinks.amount[entry])


@helper
def _add_deficit(workspace: Workspace, vertex: int, amount: int) -> None:
    workspace.graph.vertices[vertex].deficit += amount
    if not workspace.damage[vertex].unbalanced:
        workspace.damage[vertex].unbalanced = True
        workspace.unbalanced[workspace.counts[0].unbalanced] = vertex
        workspace.counts[0].unbalanced += 1


@helper
def _connect_super_source(workspace: Workspace) -> int:
    """Give the super-source an arc to each excess, so that one search serves all. Return their total."""
    vertices, arcs = workspace.graph.vertices, workspace.graph.arcs
    super_source, total = vertices[len(vertices) - 1], 0
    super_source.end = super_source.begin
    for position in range(workspace.counts[0].unbalanced):
        holder = workspace.unbalanced[position]
        if vertices[holder].deficit < 0:
            forth, back = arcs[super_source.end], arcs[super_source.end + len(vertices)]
            forth.head, forth.twin = holder, super_source.end + len(vertices)
            back.head, back.twin = len(vertices) - 1, super_source.end
            forth.residual, back.residual = -vertices[holder].deficit, 0
            total += forth.residual
            super_source.end += 1
    return total


@helper
def _clear_flow(workspace: Workspace) -> None:
    """Take the witness and its repair out of the graph again."""
    vertices, counts = workspace.graph.vertices, workspace.counts[0]
    undo_flow(workspace.graph, workspace.search)
    for position in range(counts.unbalanced):
        vertex = workspace.unbalanced[position]
        vertices[vertex].deficit, workspace.damage[vertex].unbalanced = 0, False
    for position in range(counts.loaded):
        vertices[workspace.loaded[position]].loaded = 0
    counts.unbalanced = counts.loaded = counts.lazy_end = 0
