"""The unserved demand of each set of failures: redo the eliminations that it changes, and repair the core."""

from typing import NamedTuple

from mincut_oracle.kernels.demand.listing import STEPS_PER_CALL
from mincut_oracle.kernels.demand.reduction import CORE, NO_EDGE, eliminate, other_end, seen_from
from mincut_oracle.kernels.demand.repair import Failures, change_capacity, restore_maximum
from mincut_oracle.kernels.demand.residual import Residual, add_balance, added_deficit, checkpoint, roll_back
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.runtime.arrays import Flags, Ints, Longs
from mincut_oracle.tables import NONE, Records, record_type

TRY, KEEP, RESTORE = 0, 1, 2
"""The modes: work a failure out, also keep it for others to come on top, or take a kept one back."""

# What redoing one elimination counts for, against one arc of a search.
_STEPS_OF_AN_ELIMINATION = 8

PENDING = record_type(vertices="i8", core_edges="i8")
"""How many eliminated vertices, and how many edges of the core, have changes that are yet to be passed on."""


class Elements(NamedTuple):
    """What can fail: by given edge its reduced edge and its capacities, and by node its supply."""

    edge: Longs
    forward: Longs
    backward: Longs
    supply: Longs


class Workspace(NamedTuple):
    """One thread's copy of the reduction and of the flow on its core."""

    vertices: Records
    edges: Records
    core: Residual
    pending: Records  # one PENDING
    first_changed: Ints  # by round
    changed_core_edges: Ints
    is_kept: Flags  # by given edge, whether a kept failure has taken it away already


@kernel
def write_totals(space: Workspace, elements: Elements, failures: Failures, first: int, totals: Longs) -> int:
    """Write how much more is unserved in each row from ``first`` on. Return how many rows are done."""
    for position in range(len(totals)):
        if space.core.state[0].steps > STEPS_PER_CALL:
            return position
        start = checkpoint(space.core)
        totals[position] = apply_failure(space, elements, failures, first + position, TRY)
        roll_back(space.core, start)
    return len(totals)


@helper
def apply_failure(space: Workspace, elements: Elements, failures: Failures, row: int, mode: int) -> int:
    """Fail a row, and return how much more is unserved. The caller rolls the core back to its checkpoint."""
    core, sign = space.core, 1 if mode == RESTORE else -1
    start = int(core.state[0].vertices_saved), int(core.state[0].arcs_saved)
    for position in range(failures.edge_start[row], failures.edge_start[row + 1]):
        given = failures.edges[position]
        if mode != TRY:
            space.is_kept[given] = mode == KEEP
        elif space.is_kept[given]:
            continue
        _change_edge(
            space, elements.edge[given], sign * elements.forward[given], sign * elements.backward[given]
        )
    for position in range(failures.node_start[row], failures.node_start[row + 1]):
        _change_balance(space, failures.nodes[position], sign * elements.supply[failures.nodes[position]])
    unserved = current = 0
    while space.pending[0].vertices > 0:
        if space.first_changed[current] == NONE:
            current += 1
        else:
            unserved += _redo_elimination(space, current, mode != TRY)
    for position in range(space.pending[0].core_edges):
        edge = space.edges[space.changed_core_edges[position]]
        change_capacity(core, edge.arc, edge.forward_change, edge.backward_change)
        edge.forward_change, edge.backward_change, edge.is_changed = 0, 0, False
    space.pending[0].core_edges = 0
    if mode != RESTORE:
        restore_maximum(core, start)
    return unserved + added_deficit(core, start)


@helper
def _redo_elimination(space: Workspace, current: int, keep: bool) -> int:
    """Pass on the changes of one vertex of the ``current`` round. Return how much its deficit grows."""
    edges, vertex = space.edges, wide(space.first_changed[current])
    near = space.vertices[vertex]
    space.first_changed[current], near.is_changed = near.next, False
    space.pending[0].vertices -= 1
    space.core.state[0].steps += _STEPS_OF_AN_ELIMINATION
    old = eliminate(near.balance, seen_from(edges, near.first, vertex), seen_from(edges, near.second, vertex))
    first, second = (
        _take_change(edges, near.first, vertex, keep),
        _take_change(edges, near.second, vertex, keep),
    )
    new = eliminate(near.balance + near.change, first, second)
    near.balance, near.change = near.balance + keep * near.change, 0
    one, other = other_end(edges, near.first, vertex), other_end(edges, near.second, vertex)
    _change_balance(space, one, new[0] - old[0])
    _change_balance(space, other, new[1] - old[1])
    onward, back = new[2] - old[2], new[3] - old[3]
    _change_edge(space, near.through, onward if one < other else back, back if one < other else onward)
    return new[4] - old[4]


@helper
def _take_change(edges: Records, number: int, vertex: int, keep: bool) -> tuple[int, int]:
    """Return the changed capacities of an edge, outward and inward at a vertex, and clear the change."""
    edge = edges[number]
    forward, backward = edge.forward + edge.forward_change, edge.backward + edge.backward_change
    edge.forward_change = edge.backward_change = 0
    if keep:
        edge.forward, edge.backward = forward, backward
    return (forward, backward) if edge.x == vertex else (backward, forward)


@helper
def _change_edge(space: Workspace, number: int, forward: int, backward: int) -> None:
    if number == NO_EDGE or (forward == 0 and backward == 0):
        return
    edge = space.edges[number]
    edge.forward_change += forward
    edge.backward_change += backward
    if edge.owner != NONE:
        _mark_changed(space, edge.owner)
    elif not edge.is_changed:
        edge.is_changed, space.changed_core_edges[space.pending[0].core_edges] = True, number
        space.pending[0].core_edges += 1


@helper
def _change_balance(space: Workspace, vertex: int, amount: int) -> None:
    if amount == 0:
        return
    if space.vertices[vertex].in_round == CORE:
        add_balance(space.core, space.vertices[vertex].through, amount)
    else:
        space.vertices[vertex].change += amount
        _mark_changed(space, vertex)


@helper
def _mark_changed(space: Workspace, vertex: int) -> None:
    near = space.vertices[vertex]
    if not near.is_changed:
        near.is_changed, near.next = True, space.first_changed[near.in_round]
        space.first_changed[near.in_round] = vertex
        space.pending[0].vertices += 1
