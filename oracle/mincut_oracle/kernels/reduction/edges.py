"""The edges of a reduction, and the rules for their capacities and for a bypassed node's connectivity."""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.tables import NONE, Records, record_type

UNLIMITED = 2**62
"""More than all capacities together, yet small enough to add any of them to."""

NODE = record_type(
    level="i8",  # its connectivity with nothing failed; UNLIMITED for the source
    limit="i8",  # the most that can pass through it
    begin="i4",  # it has the position begin, and the interiors of its loops follow, up to end
    end="i4",
)
EDGE = record_type(
    forward="i8",  # the capacity from x to y
    backward="i8",
    x="i4",
    y="i4",  # the same as x for a loop
    first="i4",  # the two edges that it replaces; in series they run from x to middle, and on to y
    second="i4",
    middle="i4",  # the node that it bypasses, or NONE if those edges are parallel
    parent="i4",  # the edge that replaces it, or NONE for a root
    root="i4",  # its number among the edges of the reduced graph, or NONE if it is not one of them
    symmetric="?",  # each of its links carries the same both ways, and none ends at a node with a limit
)
INTERIOR = record_type(
    highest="i8",  # the highest level in it
    x_threshold="i8",  # a node in it loses if the connectivity of x falls below this
    y_threshold="i8",
    x_margin="i8",  # no node in it has more than this above the connectivity of x
    y_margin="i8",
    begin="i4",  # its nodes have the positions begin..end
    end="i4",
)


class Reduction(NamedTuple):
    """A network's links and all edges that replace them. Each edge comes after the two that it replaces.

    The links come first. Then comes the edge ``empty``, which has no capacity and no interior: a loop is a
    node's only edge in series with that.
    """

    nodes: Records  # NODE; all sources without a limit are one more node, the last
    edges: Records  # EDGE
    interiors: Records  # INTERIOR, of the edges from ``empty`` on
    empty: int


@helper
def interior_of(reduction: Reduction, edge: int) -> Records:
    """Return an edge's INTERIOR. A link has that of the empty edge."""
    return reduction.interiors[max(0, edge - reduction.empty)]


@helper
def combined_capacities(nodes: Records, middle: int, first: Records, second: Records) -> tuple[int, int]:
    """Return the forward and backward capacities of two edges, parallel or in series at ``middle``."""
    if middle == NONE:
        return first.forward + second.forward, first.backward + second.backward
    limit = nodes[middle].limit
    return min(first.forward, limit, second.forward), min(first.backward, limit, second.backward)


@helper
def middle_values(
    nodes: Records, edge: Records, first: Records, second: Records, x: int, y: int, joint: int
) -> tuple[int, int, int]:
    """Return the connectivity of the node that an edge bypasses, and the joint cuts of the edge's two parts.

    ``first`` and ``second`` have the parts' present capacities. ``x`` and ``y`` are the connectivities of the
    edge's ends. ``joint`` is their *joint cut*: the most that the two of them can pass on together.

    A cut around the middle node holds neither end, one, or both. A cut around x alone pays for what this edge
    carries from y. To take the middle node in, it pays for the second part instead. The rule holds whatever
    else has failed.
    """
    forward, backward = combined_capacities(nodes, edge.middle, first, second)
    around_x = min(nodes[edge.x].limit, x - backward)
    around_y = min(nodes[edge.y].limit, y - forward)
    from_x, from_y, limit = first.forward, second.backward, nodes[edge.middle].limit
    return (
        min(from_x + from_y, around_x + from_y, around_y + from_x, joint),
        min(around_x + min(from_y, limit), joint),
        min(around_y + min(from_x, limit), joint),
    )


@kernel
def expand_levels(reduction: Reduction, levels: Longs, joints: Longs) -> None:
    """Fill in the ``levels`` of the bypassed nodes, from those of the others and the roots' joint cuts."""
    edges = reduction.edges
    for number in range(len(edges) - 1, reduction.empty, -1):
        edge, joint = edges[number], joints[number]
        if edge.middle == NONE:
            joints[edge.first] = joints[edge.second] = joint
        else:
            first, second, x, y = edges[edge.first], edges[edge.second], levels[edge.x], levels[edge.y]
            values = middle_values(reduction.nodes, edge, first, second, x, y, joint)
            levels[edge.middle], joints[edge.first], joints[edge.second] = values


@helper
def orient(edge: Records, x: int) -> None:
    """Reverse an edge unless it starts at ``x``. Its two parts swap places, but are not reversed yet."""
    if edge.x != x:
        edge.x, edge.y = edge.y, edge.x
        edge.forward, edge.backward = edge.backward, edge.forward
        edge.first, edge.second = edge.second, edge.first
