"""The flow that a repair starts from: a broken witness, with its excesses and deficits."""

from mincut_oracle.kernels.flow.augmenting import note_flow, undo_flow
from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.routing import load_flows, look_up_flows
from mincut_oracle.kernels.outages.workspace import AmountLists, Witnesses, Workspace


@helper
def load_broken_witness(workspace: Workspace, witnesses: Witnesses, vertex: int, bound: int) -> None:
    """Put the witness into the graph, less what no longer fits, and record each excess and deficit."""
    flows = witnesses.flows
    begin, end = flows.start[vertex], flows.start[vertex + 1]
    if end - begin <= witnesses.large:
        load_flows(workspace, flows, begin, end)
    else:
        workspace.counts[0].lazy_begin, workspace.counts[0].lazy_end = begin, end
    number = workspace.damage[vertex].last_overflow
    while number != 0:
        overflow = workspace.overflows[number]
        _take_back(workspace, overflow.arc, overflow.amount)
        number = overflow.previous
    _leave_excess_at_fallen_sinks(workspace, witnesses.sinks, vertex, bound)


@helper
def extend_past_a_sink(workspace: Workspace, witnesses: Witnesses, vertex: int, bound: int) -> bool:
    """If a sink with a large witness holds much excess, add that witness to the flow, and return True.

    It shows a way across the network, which would take many long searches to find again.
    """
    sinks, flows = witnesses.sinks, witnesses.flows
    for entry in range(sinks.start[vertex], sinks.start[vertex + 1]):
        sink = sinks.item[entry]
        is_large = flows.start[sink + 1] - flows.start[sink] > witnesses.large
        if is_large and -workspace.graph.vertices[sink].deficit > witnesses.carried[sink] // 4:
            _add_witness(workspace, flows, sink)
            add_deficit(workspace, sink, witnesses.carried[sink])
            _leave_excess_at_fallen_sinks(workspace, sinks, sink, bound)
            return True
    return False


@helper
def add_deficit(workspace: Workspace, vertex: int, amount: int) -> None:
    """Add to a vertex's deficit. A negative amount adds an excess."""
    workspace.graph.vertices[vertex].deficit += amount
    if not workspace.damage[vertex].unbalanced:
        workspace.damage[vertex].unbalanced = True
        workspace.unbalanced[workspace.counts[0].unbalanced] = vertex
        workspace.counts[0].unbalanced += 1


@helper
def clear_flow(workspace: Workspace) -> None:
    """Take the witness and its repair out of the graph again."""
    vertices, counts = workspace.graph.vertices, workspace.counts[0]
    undo_flow(workspace.graph, workspace.search)
    for position in range(counts.unbalanced):
        vertex = workspace.unbalanced[position]
        vertices[vertex].deficit, workspace.damage[vertex].unbalanced = 0, False
    for position in range(counts.loaded):
        vertices[workspace.loaded[position]].loaded = 0
    counts.unbalanced = counts.loaded = counts.lazy_end = 0


@helper
def _add_witness(workspace: Workspace, flows: AmountLists, owner: int) -> None:
    """Add another vertex's witness to the flow in the graph, less what does not fit."""
    arcs = workspace.graph.arcs
    for entry in range(flows.start[owner], flows.start[owner + 1]):
        forth, amount = arcs[flows.item[entry]], flows.amount[entry]
        if amount > 0:
            look_up_flows(workspace, flows, forth.head)
            look_up_flows(workspace, flows, arcs[forth.twin].head)
            forth.residual -= amount
            arcs[forth.twin].residual += amount
            _take_back(workspace, flows.item[entry], max(0, -forth.residual))
    workspace.counts[0].steps += flows.start[owner + 1] - flows.start[owner]


@helper
def _take_back(workspace: Workspace, arc: int, amount: int) -> None:
    """Take flow off an arc, which leaves an excess at its tail and a deficit at its head."""
    forth = workspace.graph.arcs[arc]
    back = workspace.graph.arcs[forth.twin]
    note_flow(workspace.search, arc)
    if amount > 0:
        forth.residual += amount
        back.residual -= amount
        add_deficit(workspace, forth.head, amount)
        add_deficit(workspace, back.head, -amount)


@helper
def _leave_excess_at_fallen_sinks(workspace: Workspace, sinks: AmountLists, vertex: int, bound: int) -> None:
    """Turn what a witness sends into sinks that have fallen below ``bound`` into an excess there."""
    for entry in range(sinks.start[vertex], sinks.start[vertex + 1]):
        if workspace.graph.vertices[sinks.item[entry]].value < bound:
            add_deficit(workspace, sinks.item[entry], -sinks.amount[entry])
