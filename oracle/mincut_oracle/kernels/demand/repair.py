"""Mending a flow after capacities and supplies have changed, by searches that stay near the change."""

from typing import NamedTuple

from mincut_oracle.kernels.demand.push_relabel import maximise
from mincut_oracle.kernels.demand.residual import (
    DEFICIT,
    EXCESS,
    SERVED,
    SHORT,
    Checkpoint,
    Residual,
    add_balance,
    add_residual,
    new_stamp,
    push,
    room_on,
    save_vertex,
)
from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.runtime.arrays import Longs

PASSES_OF_A_FLOW = 16
"""A repair gives way to push-relabel on the whole graph once it has read all arcs this many times.

That happens when a hub fails, and leaves thousands of deficits.
"""

_ARCS_AT_A_TIME = 32


class Failures(NamedTuple):
    """Sets of failures. Row i fails ``edges[edge_start[i]:edge_start[i + 1]]``, and so on.

    The edges are those of the failed links, and all those at the failed nodes.
    """

    edge_start: Longs
    edges: Longs
    node_start: Longs
    nodes: Longs
    link_start: Longs
    links: Longs


class Capacities(NamedTuple):
    """What a failure takes away: by edge its arc and its two capacities, and by node its supply."""

    arc: Longs
    forward: Longs
    backward: Longs
    supply: Longs


@helper
def fail(graph: Residual, capacities: Capacities, failures: Failures, row: int) -> None:
    """Take away a row's edges and supplies. The flow that they carried is left as excesses and deficits."""
    for position in range(failures.edge_start[row], failures.edge_start[row + 1]):
        edge = failures.edges[position]
        change_capacity(graph, capacities.arc[edge], -capacities.forward[edge], -capacities.backward[edge])
    for position in range(failures.node_start[row], failures.node_start[row + 1]):
        add_balance(graph, failures.nodes[position], -capacities.supply[failures.nodes[position]])


@helper
def change_capacity(graph: Residual, arc: int, forward: int, backward: int) -> None:
    """Add to the two capacities of an edge, and change its flow so that it is within them.

    An arc into the short region is kept saturated.
    """
    add_residual(graph, arc, forward, backward)
    edge = graph.arcs[arc]
    from_share, to_share = graph.vertices[graph.arcs[edge.twin].head].share, graph.vertices[edge.head].share
    if edge.outward < 0 or (edge.outward > 0 and from_share > to_share):
        push(graph, arc, edge.outward)
    elif edge.inward < 0 or (edge.inward > 0 and to_share > from_share):
        push(graph, arc, -edge.inward)


@helper
def restore_maximum(graph: Residual, start: Checkpoint) -> None:
    """Make the flow a maximum again after the changes since a checkpoint, and update the short region.

    An excess within the short region goes to its deficits. What is left over, with all that it reaches, is
    short no more. Then each deficit outside pulls from the excesses. All that can reach what is left of it
    joins the short region. So a search that fails is never repeated, and a deficit's covers only who starves.
    """
    end, deadline = graph.state[0].vertices_saved, deadline_of_repair(graph)
    for sign, share, other in ((EXCESS, SHORT, SERVED), (DEFICIT, SERVED, SHORT)):
        for position in range(start[0], end):
            vertex = graph.saved_vertices[position].vertex
            if graph.vertices[vertex].share == share and not settle(graph, vertex, sign, other, deadline):
                maximise(graph)
                return


@helper
def deadline_of_repair(graph: Residual) -> int:
    """Return the count of steps at which a repair that begins now should give up."""
    return int(graph.state[0].steps + PASSES_OF_A_FLOW * len(graph.arcs))


@helper
def settle(graph: Residual, vertex: int, sign: int, share_if_stuck: float, deadline: int) -> bool:
    """Cancel a vertex's balance, if it has this sign, against the opposite ones among those of its share.

    If some is left, all vertices that the last search reached get ``share_if_stuck``. Return False if the
    count of steps has passed the ``deadline`` first.
    """
    while sign * graph.vertices[vertex].balance > 0:
        if graph.state[0].steps > deadline:
            return False
        size, has_found = _search(graph, vertex, sign)
        if has_found:
            _augment(graph, size, sign)
        else:
            for position in range(size):
                save_vertex(graph, graph.tree[position].vertex)
                graph.vertices[graph.tree[position].vertex].share = share_if_stuck
            break
    return True


@helper
def _search(graph: Residual, root: int, sign: int) -> tuple[int, bool]:
    """Grow a search tree until it holds enough opposite balances. Return its size, and if it has any.

    After the first of them it only grows to twice its size, since the rest may be out of reach. A hub goes
    back to the end of the queue after some of its arcs, so that the search gets past it without reading all.
    A vertex that is nearer to a spare supply goes to the front.
    """
    vertices, arcs, tree, stamp = graph.vertices, graph.arcs, graph.tree, new_stamp(graph)
    wanted, share = sign * vertices[root].balance, vertices[root].share
    vertices[root].seen = stamp
    tree[0].vertex, tree[0].cursor, tree[0].room, tree[0].amount = root, vertices[root].begin, wanted, 0
    position, last, size, useful, found, steps, most = 0, 0, 1, 0, 0, 0, len(tree)
    while size < most and found < wanted:
        parent = tree[position]
        end = wide(vertices[parent.vertex].end)
        stop = min(end, wide(parent.cursor) + _ARCS_AT_A_TIME)
        steps += stop - wide(parent.cursor)
        for arc in range(parent.cursor, stop):
            room, far = room_on(graph, arc, sign), vertices[arcs[arc].head]
            if room == 0 or far.seen == stamp or far.share != share:
                continue
            far.seen, entry = stamp, tree[size]
            entry.vertex, entry.arc, entry.parent, entry.cursor = arcs[arc].head, arc, position, far.begin
            entry.room = min(room, parent.room)
            entry.amount = min(entry.room, max(0, -sign * far.balance))
            if position != last and far.distance < vertices[parent.vertex].distance:
                entry.next, parent.next = parent.next, size
            else:
                tree[last].next = last = size
            size += 1
            if entry.amount > 0:
                most = min(most, 2 * size + 8)
                useful, found = size, found + entry.amount
                if found >= wanted:
                    break
        parent.cursor = stop
        if stop < end:
            tree[last].next = last = position
        elif position == last:
            break
        position = wide(parent.next)
    graph.state[0].steps += steps
    return (useful, True) if useful else (size, False)


@helper
def _augment(graph: Residual, size: int, sign: int) -> None:
    """Send the most flow that the tree can carry between its root and the opposite balances in it.

    Each ``amount`` first becomes what its subtree can take, and then ``room`` what its children have yet to.
    """
    tree = graph.tree
    for position in range(size - 1, 0, -1):
        if tree[position].amount > 0:
            parent = tree[tree[position].parent]
            parent.amount = min(parent.room, parent.amount + tree[position].amount)
    for position in range(1, size):
        entry = tree[position]
        if entry.amount > 0:
            amount = min(entry.amount, tree[entry.parent].room)
            tree[entry.parent].room -= amount
            entry.room = amount - min(amount, max(0, -sign * graph.vertices[entry.vertex].balance))
            if amount > 0:
                push(graph, entry.arc, sign * amount)
