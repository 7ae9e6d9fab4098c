"""The second step of an outage: repair a broken witness, which gives its vertex's new value.

Flow that no longer fits an arc leaves an *excess* at the arc's tail and a *deficit* at its head. The vertex's
*bound* is the smallest cut around it that is known so far. A sink that has fallen below the bound proves
nothing, so what it received becomes an excess too. The repair pushes the excess on, to the deficits and to
the remaining sinks.

A cut around the vertex that holds a sink has at least the bound. Any other has at least what the witness
carries less the excess that is stuck. All that this excess can reach is a cut of just that capacity.
"""

from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.nearest_cuts import (
    fill_deficits_within,
    holds_a_deficit,
    lower_cut_members,
)
from mincut_oracle.kernels.outages.pseudoflow import (
    add_deficit,
    clear_flow,
    extend_past_a_sink,
    load_broken_witness,
)
from mincut_oracle.kernels.outages.routing import route
from mincut_oracle.kernels.outages.schedule import lower_value
from mincut_oracle.kernels.outages.widening import widen_cut
from mincut_oracle.kernels.outages.workspace import Witnesses, Workspace
from mincut_oracle.tables import NONE


@helper
def repair(workspace: Workspace, witnesses: Witnesses, vertex: int) -> None:
    """Give a vertex its final value. All vertices before it in the order must have theirs."""
    vertices, carried = workspace.graph.vertices, witnesses.carried[vertex]
    bound = vertices[vertex].value
    # This much excess may be left without taking the vertex below its bound.
    slack = carried - bound
    misplaced = workspace.damage[vertex].overflow + _sent_to_fallen_sinks(workspace, witnesses, vertex, bound)
    if misplaced <= slack:
        return
    load_broken_witness(workspace, witnesses, vertex, bound)
    closed, is_extended = witnesses.cut_of[:0], extend_past_a_sink(workspace, witnesses, vertex, bound)
    if not is_extended and _can_close_cut(workspace, witnesses, vertex):
        closed = witnesses.cuts[witnesses.cut_of[vertex]]
    excess, super_source = _connect_super_source(workspace), len(vertices) - 1
    if excess > slack:
        excess -= route(workspace, witnesses.flows, closed, vertex, super_source, bound, excess - slack)
    if excess > slack:
        if workspace.search.state[0].reached > witnesses.large:
            widen_cut(workspace, witnesses.flows, vertex, bound)
        for position in range(1, workspace.search.state[0].reached):
            lower_value(workspace, workspace.search.queue[position], carried - excess)
        if len(closed):
            lower_cut_members(workspace, closed, vertex, carried - excess)
    clear_flow(workspace)


@helper
def _can_close_cut(workspace: Workspace, witnesses: Witnesses, vertex: int) -> bool:
    """Return whether the vertex's nearest mincut is kept, and all deficits inside it could be filled."""
    if witnesses.cut_of[vertex] == NONE:
        return False
    via = witnesses.cuts[witnesses.cut_of[vertex]]
    add_deficit(workspace, vertex, fill_deficits_within(workspace, witnesses.flows, via, vertex))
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
