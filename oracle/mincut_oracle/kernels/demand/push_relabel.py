"""Maximum flows within a set of vertices, by push-relabel with the arrows reversed: deficits pull flow in.

Deficits are visited in passes, from the farthest to the nearest, so that those along a chain merge as they
move. One that is relabelled waits for the next pass. Exact distances are recomputed now and then, which also
retires the deficits that no excess can reach.
"""

from mincut_oracle.kernels.demand.residual import SHORT, Residual, close_backwards, new_stamp, push
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.tables import NONE

UNREACHABLE = 2**31 - 1
"""The distance of a vertex that no excess can reach."""


@kernel
def maximise_within(graph: Residual, begin: int, end: int) -> None:
    """Serve as much of the deficits of ``members[begin:end]`` as their excesses and their own edges can.

    Afterwards, a member's distance is ``UNREACHABLE`` if and only if no excess can reach it.
    """
    inside, state = new_stamp(graph), graph.state[0]
    for position in range(begin, end):
        graph.vertices[graph.members[position]].seen = inside
    while True:
        before = state.steps
        farthest = _relabel_all(graph, begin, end, inside)
        if farthest == NONE:
            return
        next_relabelling = state.steps + 2 * (state.steps - before)
        while farthest != NONE and state.steps <= next_relabelling:
            farthest = _discharge_all(graph, farthest, end - begin, inside)


@kernel
def mark_short_region(graph: Residual) -> int:
    """Mark all that can reach a deficit as ``SHORT``. They are left in ``members``; return their count."""
    count = 0
    for vertex in range(len(graph.vertices)):
        if graph.vertices[vertex].balance < 0:
            graph.members[count] = vertex
            count += 1
    count = close_backwards(graph, count, False)
    for position in range(count):
        graph.vertices[graph.members[position]].share = SHORT
    return count


@helper
def _relabel_all(graph: Residual, begin: int, end: int, inside: int) -> int:
    """Compute exact distances, and queue the deficits that have one. Return their highest, or NONE."""
    vertices, labels, queue = graph.vertices, graph.labels, graph.tree
    size = 0
    for position in range(begin, end):
        vertex = graph.members[position]
        labels[vertex].distance, labels[vertex].current_arc = UNREACHABLE, vertices[vertex].begin
        graph.first_at[position - begin] = NONE
        if vertices[vertex].balance > 0:
            labels[vertex].distance, queue[size].vertex = 0, vertex
            size += 1
    graph.state[0].steps += end - begin
    position, farthest = 0, NONE
    while position < size:
        reached = wide(queue[position].vertex)
        near = vertices[reached]
        position += 1
        graph.state[0].steps += near.end - near.begin
        if near.balance < 0:
            farthest = _enqueue(graph, reached)
        for arc in range(near.begin, near.end):
            head = graph.arcs[arc].head
            is_open = graph.arcs[arc].outward > 0 and vertices[head].seen == inside
            if is_open and labels[head].distance == UNREACHABLE:
                labels[head].distance, queue[size].vertex = labels[reached].distance + 1, head
                size += 1
    return farthest


@helper
def _enqueue(graph: Residual, vertex: int) -> int:
    """Queue a vertex with a deficit at its distance, and return that."""
    label = graph.labels[vertex]
    label.next, graph.first_at[label.distance] = graph.first_at[label.distance], vertex
    return wide(label.distance)


@helper
def _discharge_all(graph: Residual, farthest: int, count: int, inside: int) -> int:
    """Make one pass over the queued deficits. Return the highest distance of those that are left, or NONE."""
    highest = NONE
    graph.state[0].steps += farthest + 1
    for distance in range(farthest, -1, -1):
        while graph.first_at[distance] != NONE:
            vertex = wide(graph.first_at[distance])
            graph.first_at[distance] = graph.labels[vertex].next
            if not _discharge(graph, vertex, inside) and _relabel(graph, vertex, count, inside):
                highest = max(highest, _enqueue(graph, vertex))
    return highest


@helper
def _discharge(graph: Residual, vertex: int, inside: int) -> bool:
    """Pull flow from the neighbours that are nearer to an excess, and return whether the deficit is gone."""
    near, label = graph.vertices[vertex], graph.labels[vertex]
    for arc in range(label.current_arc, near.end):
        graph.state[0].steps += 1
        head, room = graph.arcs[arc].head, graph.arcs[arc].inward
        far = graph.vertices[head]
        if room > 0 and far.seen == inside and graph.labels[head].distance == label.distance - 1:
            amount = min(room, -near.balance)
            if 0 <= far.balance < amount:
                _enqueue(graph, head)
            push(graph, arc, -amount)
            if near.balance == 0:
                label.current_arc = arc
                return True
    return False


@helper
def _relabel(graph: Residual, vertex: int, count: int, inside: int) -> bool:
    """Raise a vertex's distance as far as its neighbours allow. Return whether an excess may reach it."""
    near, label = graph.vertices[vertex], graph.labels[vertex]
    distance = count
    graph.state[0].steps += near.end - near.begin
    for arc in range(near.begin, near.end):
        head = graph.arcs[arc].head
        if graph.arcs[arc].inward > 0 and graph.vertices[head].seen == inside:
            distance = min(distance, wide(graph.labels[head].distance) + 1)
    label.distance, label.current_arc = distance if distance < count else UNREACHABLE, near.begin
    return distance < count
