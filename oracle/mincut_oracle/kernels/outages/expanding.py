"""The third step of an outage: from the values in the reduced graph to those of the bypassed nodes.

The result is a list of *caps*: ranges of positions, each with a value that none of its nodes exceeds. A node
has the least of its level and its caps. So a node's own cap also covers all that it dominates.
"""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper
from mincut_oracle.kernels.outages.lowering import EdgeStates, add_top
from mincut_oracle.kernels.outages.pieces import Output, add_cap
from mincut_oracle.kernels.outages.workspace import AmountLists, Workspace
from mincut_oracle.kernels.reduction.edges import UNLIMITED, Reduction, interior_of, middle_values
from mincut_oracle.tables import NONE, Records, record_type

ROOT_EDGE = record_type(
    forward_arc="i4",  # its arcs in the reduced graph, or NONE
    backward_arc="i4",
    x="i4",  # the vertices of its ends
    y="i4",
    probe="i4",  # the vertex whose value is its joint cut; the source if it needs none
)
ENDS = record_type(x="i8", y="i8", joint="i8", edge="i8")
"""An edge with the values of its ends and its joint cut."""


class RootEdges(NamedTuple):
    """How the reduction's trees are attached to the reduced graph."""

    edges: Records  # ROOT_EDGE, by the field ``root`` of an EDGE
    by_vertex: AmountLists  # edges whose interiors lose if the vertex falls below the amount; highest first


@helper
def cap_losers(workspace: Workspace, roots: RootEdges, states: EdgeStates, output: Output) -> None:
    """Cap each vertex of the reduced graph that has lost, and add the edges that this affects to the tops."""
    affected = roots.by_vertex
    for position in range(workspace.counts[0].touched):
        vertex = workspace.touched[position]
        place, value = workspace.tree[vertex], workspace.graph.vertices[vertex].value
        if value < place.level:
            add_cap(output, place.begin, place.end, value)
            for entry in range(affected.start[vertex], affected.start[vertex + 1]):
                if value >= affected.amount[entry]:
                    break
                add_top(states, affected.item[entry])


@helper
def set_ends(reduction: Reduction, workspace: Workspace, roots: RootEdges, top: int, ends: Records) -> None:
    """Fill in the ENDS of a top edge. Outside the reduced graph, its ends count as if they had not lost."""
    edge, vertices = reduction.edges[top], workspace.graph.vertices
    if edge.root == NONE:
        _set(ends, top, reduction.nodes[edge.x].level, reduction.nodes[edge.y].level, UNLIMITED)
    else:
        root = roots.edges[edge.root]
        _set(ends, top, vertices[root.x].value, vertices[root.y].value, vertices[root.probe].value)


@helper
def cap_interior(reduction: Reduction, states: EdgeStates, stack: Records, output: Output) -> None:
    """Cap the losers in the interior of the edge in ``stack[0]``, going down its tree as far as needed."""
    nodes, depth = reduction.nodes, 1
    while depth > 0:
        depth -= 1
        ends = stack[depth]
        states.counts[0].steps += 8
        if ends.edge <= reduction.empty:
            continue
        edge = reduction.edges[ends.edge]
        if edge.symmetric:
            ends.joint = min(ends.joint, max(ends.x, ends.y))
        if not states.edges[ends.edge].damaged and _cap_at_once(reduction, ends, output):
            continue
        x, y, joint = ends.x, ends.y, ends.joint
        if edge.middle == NONE:
            _set(stack[depth], edge.second, x, y, joint)
            _set(stack[depth + 1], edge.first, x, y, joint)
        else:
            first, second, middle = states.edges[edge.first], states.edges[edge.second], nodes[edge.middle]
            value, first_joint, second_joint = middle_values(nodes, edge, first, second, x, y, joint)
            if value < middle.level:
                add_cap(output, middle.begin, middle.end, value)
            _set(stack[depth], edge.second, value, y, second_joint)
            _set(stack[depth + 1], edge.first, x, value, first_joint)
        depth += 2


@helper
def _cap_at_once(reduction: Reduction, ends: Records, output: Output) -> bool:
    """Deal with an undamaged interior, and return True, if nobody in it loses or all losers keep the same."""
    interior = interior_of(reduction, ends.edge)
    least_kept = min(
        ends.joint,
        ends.x if ends.x < interior.x_threshold else UNLIMITED,
        ends.y if ends.y < interior.y_threshold else UNLIMITED,
    )
    if least_kept >= interior.highest:
        return True
    most_kept = min(ends.joint, ends.x + interior.x_margin, ends.y + interior.y_margin)
    if most_kept <= least_kept:
        add_cap(output, interior.begin, interior.end, most_kept)
    return bool(most_kept <= least_kept)


@helper
def _set(ends: Records, edge: int, x: int, y: int, joint: int) -> None:
    ends.edge, ends.x, ends.y, ends.joint = edge, x, y, joint
