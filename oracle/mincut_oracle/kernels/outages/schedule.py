"""Which witnesses an outage has to check, in which order, and what it has to restore afterwards.

A vertex can lose only if its witness is broken: if it carries too much on a lowered arc, or if it ends in a
sink that has fallen below the vertex's level.
"""

from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.heap import pop, push
from mincut_oracle.kernels.outages.workspace import Witnesses, Workspace


@helper
def set_capacity(workspace: Workspace, arc: int, capacity: int) -> None:
    """Change the capacity of an arc that carries no flow."""
    graph = workspace.graph
    workspace.damage[graph.arcs[graph.arcs[arc].twin].head].degree += capacity - graph.capacities[arc]
    graph.arcs[arc].residual = graph.capacities[arc] = capacity


@helper
def lower_arc(workspace: Workspace, witnesses: Witnesses, arc: int, capacity: int) -> None:
    """Lower an arc to at most ``capacity``, and schedule each witness that now carries too much on it."""
    if capacity >= workspace.graph.capacities[arc]:
        return
    set_capacity(workspace, arc, capacity)
    users, counts = witnesses.by_arc, workspace.counts[0]
    tail = workspace.graph.arcs[workspace.graph.arcs[arc].twin].head
    lower_value(workspace, tail, workspace.damage[tail].degree)
    for entry in range(users.start[arc], users.start[arc + 1]):
        if users.amount[entry] > capacity:
            counts.overflows += 1
            new, damage = workspace.overflows[counts.overflows], workspace.damage[users.item[entry]]
            new.arc, new.amount, new.previous = arc, users.amount[entry] - capacity, damage.last_overflow
            damage.last_overflow = counts.overflows
            damage.overflow += new.amount
            _schedule(workspace, users.item[entry])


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
def restore_vertices(workspace: Workspace) -> None:
    """Give every vertex its level again, and forget which witnesses were broken."""
    counts = workspace.counts[0]
    for position in range(counts.touched):
        vertex = workspace.touched[position]
        damage = workspace.damage[vertex]
        damage.overflow, damage.last_overflow, damage.scheduled, damage.touched = 0, 0, False, False
        workspace.graph.vertices[vertex].value = workspace.tree[vertex].level
    counts.touched = counts.scheduled = counts.overflows = 0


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
