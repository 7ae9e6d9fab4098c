"""Which witnesses an outage has to check, in which order, and what it has to restore afterwards.

A vertex can lose only if its witness is broken: if it carries too much on a lowered arc, or if it ends in a
sink that has fallen below the vertex's level.
"""

from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.heap import pop, push
from mincut_oracle.kernels.outages.workspace import Witnesses, Workspace
from mincut_oracle.runtime.arrays import Longs


@helper
def lower_arc(workspace: Workspace, witnesses: Witnesses, arc: int, capacity: int) -> None:
    """Lower an arc to at most ``capacity``, and schedule each witness that now carries too much on it."""
    before = workspace.graph.capacities[arc]
    if capacity >= before:
        return
    users, counts = witnesses.by_arc, workspace.counts[0]
    workspace.lowered[counts.lowered] = arc
    counts.lowered += 1
    _set_capacity(workspace, arc, capacity)
    tail = workspace.graph.arcs[workspace.graph.arcs[arc].twin].head
    lower_value(workspace, tail, workspace.damage[tail].degree)
    for entry in range(users.start[arc], users.start[arc + 1]):
        if users.amount[entry] > capacity:
            counts.overflows += 1
            new, damage = workspace.overflows[counts.overflows], workspace.damage[users.item[entry]]
            new.arc, new.amount = arc, min(users.amount[entry], before) - capacity
            new.previous, damage.last_overflow = damage.last_overflow, counts.overflows
            damage.overflow += new.amount
            _schedule(workspace, users.item[entry])


@helper
def close_dead_ends(workspace: Workspace, witnesses: Witnesses) -> None:
    """Close the arcs by which vertices that can receive nothing any more would supply others.

    This changes no value. But a witness that passed a failed hub is then broken at its own arc to that hub,
    and need not search the hub's other arcs. It takes two rounds for a node's entry and its exit.
    """
    graph = workspace.graph
    for _ in range(2):
        for position in range(workspace.counts[0].touched):
            vertex = workspace.touched[position]
            if workspace.damage[vertex].degree == 0:
                for arc in range(graph.vertices[vertex].begin, graph.vertices[vertex].end):
                    lower_arc(workspace, witnesses, graph.arcs[arc].twin, 0)


@helper
def lower_value(workspace: Workspace, vertex: int, cut: int) -> None:
    """Record that there is a cut of this capacity around the vertex."""
    if cut < workspace.graph.vertices[vertex].value:
        workspace.graph.vertices[vertex].value = cut
        _touch(workspace, vertex)


@helper
def schedule_dependants(workspace: Workspace, witnesses: Witnesses, sink: int) -> None:
    """If a vertex has lost, schedule those whose witnesses end in it and whose levels are now above it."""
    dependants, tree, value = witnesses.by_sink, workspace.tree, workspace.graph.vertices[sink].value
    if value < tree[sink].level:
        for entry in range(dependants.start[sink], dependants.start[sink + 1]):
            if tree[dependants.item[entry]].level > value:
                _schedule(workspace, dependants.item[entry])
        workspace.counts[0].steps += 20 + dependants.start[sink + 1] - dependants.start[sink]


@helper
def next_scheduled(workspace: Workspace) -> int:
    """Remove and return the scheduled vertex that comes first. All its sinks have their final values."""
    counts = workspace.counts[0]
    counts.scheduled -= 1
    return int(workspace.by_order[pop(workspace.scheduled, counts.scheduled + 1)])


@helper
def restore_graph(workspace: Workspace, capacities: Longs) -> None:
    """Give the arcs these ``capacities`` and the vertices their levels again, and forget broken witnesses."""
    counts = workspace.counts[0]
    for position in range(counts.lowered):
        _set_capacity(workspace, workspace.lowered[position], capacities[workspace.lowered[position]])
    for position in range(counts.touched):
        vertex = workspace.touched[position]
        damage = workspace.damage[vertex]
        damage.overflow, damage.last_overflow, damage.scheduled, damage.touched = 0, 0, False, False
        workspace.graph.vertices[vertex].value = workspace.tree[vertex].level
    counts.lowered = counts.touched = counts.scheduled = counts.overflows = 0


@helper
def _set_capacity(workspace: Workspace, arc: int, capacity: int) -> None:
    """Change the capacity of an arc that carries no flow."""
    graph = workspace.graph
    workspace.damage[graph.arcs[graph.arcs[arc].twin].head].degree += capacity - graph.capacities[arc]
    graph.arcs[arc].residual = graph.capacities[arc] = capacity


@helper
def _schedule(workspace: Workspace, vertex: int) -> None:
    if not workspace.damage[vertex].scheduled:
        workspace.damage[vertex].scheduled = True
        _touch(workspace, vertex)
        push(workspace.scheduled, workspace.counts[0].scheduled, workspace.graph.vertices[vertex].order)
        workspace.counts[0].scheduled += 1


@helper
def _touch(workspace: Workspace, vertex: int) -> None:
    if not workspace.damage[vertex].touched:
        workspace.damage[vertex].touched = True
        workspace.touched[workspace.counts[0].touched] = vertex
        workspace.counts[0].touched += 1
