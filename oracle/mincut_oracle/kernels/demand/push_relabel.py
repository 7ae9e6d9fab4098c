"""Maximum flows within a set of vertices, by push-relabel.

Either the excesses move towards the deficits, or the other way round: whichever there are more of, since they
merge as they go. The vertices whose balance moves are *active*. They are visited in passes, from the farthest
to the nearest, and one that is relabelled waits for the next pass. Exact distances are recomputed now and
then, which also retires the balances that have nowhere to go.
"""

from typing import NamedTuple

from mincut_oracle.kernels.demand.residual import (
    DEFICIT,
    EXCESS,
    SERVED,
    SHORT,
    Residual,
    close_backwards,
    new_stamp,
    push,
    room_on,
    save_vertex,
    select_all,
)
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.tables import NONE

_UNREACHABLE = 2**31 - 1


class _Part(NamedTuple):
    """The vertices ``members[begin:end]``, which have the ``stamp``, and the ``sign`` of the active ones."""

    begin: int
    end: int
    stamp: int
    sign: int
    reach: int  # no balance moves towards one at this distance or more


@kernel
def maximise(graph: Residual) -> None:
    """Make the flow on the whole graph a maximum, and mark all that can reach a deficit as ``SHORT``."""
    maximise_within(graph, 0, select_all(graph), len(graph.vertices))
    count = 0
    for vertex in range(len(graph.vertices)):
        save_vertex(graph, vertex)
        graph.vertices[vertex].share = SERVED
        if graph.vertices[vertex].balance < 0:
            graph.members[count] = vertex
            count += 1
    for position in range(close_backwards(graph, count, False)):
        graph.vertices[graph.members[position]].share = SHORT


@kernel
def maximise_within(graph: Residual, begin: int, end: int, reach: int) -> int:
    """Serve as much of the deficits of ``members[begin:end]`` as their excesses and their own edges can.

    Paths must be shorter than ``reach``. Return the sign of the balances that moved.
    """
    stamp, state, majority = new_stamp(graph), graph.state[0], 0
    for position in range(begin, end):
        member = graph.vertices[graph.members[position]]
        member.seen = stamp
        majority += 1 if member.balance > 0 else -1 if member.balance < 0 else 0
    part = _Part(begin, end, stamp, EXCESS if majority > 0 else DEFICIT, min(reach, end - begin))
    while True:
        before = state.steps
        farthest = _relabel_all(graph, part)
        if farthest == NONE:
            return part.sign
        next_relabelling = state.steps + 2 * (state.steps - before)
        while farthest != NONE and state.steps <= next_relabelling:
            farthest = _discharge_all(graph, part, farthest)


@kernel
def record_distances(graph: Residual) -> None:
    """Give each vertex its distance from the nearest excess."""
    stamp = new_stamp(graph)
    for vertex in graph.vertices:
        vertex.seen = stamp
    _relabel_all(graph, _Part(0, select_all(graph), stamp, DEFICIT, len(graph.vertices)))
    for number in range(len(graph.vertices)):
        graph.vertices[number].distance = graph.labels[number].distance


@helper
def is_starved(graph: Residual, vertex: int, sign: int) -> bool:
    """Return whether a vertex is on the deficits' side of a minimum cut, after ``maximise_within``."""
    return bool((graph.labels[vertex].distance == _UNREACHABLE) == (sign == DEFICIT))


@helper
def _relabel_all(graph: Residual, part: _Part) -> int:
    """Compute exact distances, and queue the active vertices that have one. Return their highest, or NONE."""
    vertices, labels, queue = graph.vertices, graph.labels, graph.tree
    size = 0
    for position in range(part.begin, part.end):
        vertex = graph.members[position]
        labels[vertex].distance, labels[vertex].current_arc = _UNREACHABLE, vertices[vertex].begin
        graph.first_at[position - part.begin] = NONE
        if part.sign * vertices[vertex].balance < 0:
            labels[vertex].distance, queue[size].vertex = 0, vertex
            size += 1
    graph.state[0].steps += part.end - part.begin
    position, farthest = 0, NONE
    while position < size:
        reached = wide(queue[position].vertex)
        near = vertices[reached]
        position += 1
        graph.state[0].steps += near.end - near.begin
        if part.sign * near.balance > 0:
            farthest = _enqueue(graph, reached)
        if labels[reached].distance + 1 == part.reach:
            continue
        for arc in range(near.begin, near.end):
            head = graph.arcs[arc].head
            is_open = room_on(graph, arc, -part.sign) > 0 and vertices[head].seen == part.stamp
            if is_open and labels[head].distance == _UNREACHABLE:
                labels[head].distance, queue[size].vertex = labels[reached].distance + 1, head
                size += 1
    return farthest


@helper
def _enqueue(graph: Residual, vertex: int) -> int:
    """Queue an active vertex at its distance, and return that."""
    label = graph.labels[vertex]
    label.next, graph.first_at[label.distance] = graph.first_at[label.distance], vertex
    return wide(label.distance)


@helper
def _discharge_all(graph: Residual, part: _Part, farthest: int) -> int:
    """Make one pass over the queued vertices. Return the highest distance of those that are left, or NONE."""
    highest = NONE
    graph.state[0].steps += farthest + 1
    for distance in range(farthest, -1, -1):
        while graph.first_at[distance] != NONE:
            vertex = wide(graph.first_at[distance])
            graph.first_at[distance] = graph.labels[vertex].next
            if not _discharge(graph, part, vertex) and _relabel(graph, part, vertex):
                highest = max(highest, _enqueue(graph, vertex))
    return highest


@helper
def _discharge(graph: Residual, part: _Part, vertex: int) -> bool:
    """Move a vertex's balance to its neighbours at the next lower distance, and return whether it is gone."""
    near, label = graph.vertices[vertex], graph.labels[vertex]
    for arc in range(label.current_arc, near.end):
        graph.state[0].steps += 1
        head, room = graph.arcs[arc].head, room_on(graph, arc, part.sign)
        far = graph.vertices[head]
        if room > 0 and far.seen == part.stamp and graph.labels[head].distance == label.distance - 1:
            amount = min(room, part.sign * near.balance)
            if 0 <= -part.sign * far.balance < amount:
                _enqueue(graph, head)
            push(graph, arc, part.sign * amount)
            if near.balance == 0:
                label.current_arc = arc
                return True
    return False


@helper
def _relabel(graph: Residual, part: _Part, vertex: int) -> bool:
    """Raise a vertex's distance as far as its neighbours allow, and return whether it still has one."""
    near, label = graph.vertices[vertex], graph.labels[vertex]
    distance = part.reach
    graph.state[0].steps += near.end - near.begin
    for arc in range(near.begin, near.end):
        head = graph.arcs[arc].head
        if room_on(graph, arc, part.sign) > 0 and graph.vertices[head].seen == part.stamp:
            distance = min(distance, wide(graph.labels[head].distance) + 1)
    label.distance, label.current_arc = distance if distance < part.reach else _UNREACHABLE, near.begin
    return distance < part.reach
