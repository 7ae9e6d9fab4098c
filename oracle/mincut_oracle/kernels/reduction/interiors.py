"""Describing the interior of each edge, so that an outage can deal with a whole interior at once.

Nodes get *positions* in an order that makes each interior one range. So is a node together with the
interiors of its loops, which hold the nodes that can be reached only through it.
"""

from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.reduction.edges import Reduction, interior_of, orient
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import NONE, Records, record_type

PLACEMENT = record_type(
    begin="i4",  # the first position of its interior
    dominator="i4",  # the position of a node or vertex that every path to its interior passes
    root="i4",  # the number in the reduced graph of the edge that holds it, or NONE within a loop
    chain="i4",  # the highest edge that holds it by series alone; all links of that chain fail it alike
)


@kernel
def describe_interiors(reduction: Reduction) -> None:
    """Make the parts of each edge run the same way as that edge, and fill in each INTERIOR.

    All ranges of positions get their right lengths, but begin at 0 until ``assign_positions`` moves them.
    """
    edges = reduction.edges
    for number in range(len(edges) - 1, reduction.empty, -1):
        edge = edges[number]
        orient(edges[edge.first], edge.x)
        orient(edges[edge.second], edge.x if edge.middle == NONE else edge.middle)
    for number in range(reduction.empty + 1, len(edges)):
        edge, interior = edges[number], interior_of(reduction, number)
        first, second = interior_of(reduction, edge.first), interior_of(reduction, edge.second)
        interior.end, interior.highest = first.end + second.end, max(first.highest, second.highest)
        if edge.middle == NONE:
            _describe_parallel(interior, first, second)
        else:
            _describe_series(reduction, edge, interior, first, second)
        if edge.x == edge.y:
            reduction.nodes[edge.x].end += interior.end


@helper
def _describe_parallel(interior: Records, first: Records, second: Records) -> None:
    interior.x_threshold = max(first.x_threshold, second.x_threshold)
    interior.y_threshold = max(first.y_threshold, second.y_threshold)
    interior.x_margin = max(first.x_margin, second.x_margin)
    interior.y_margin = max(first.y_margin, second.y_margin)


@helper
def _describe_series(
    reduction: Reduction, edge: Records, interior: Records, first: Records, second: Records
) -> None:
    """Derive the thresholds and margins from the rule of ``middle_values``."""
    middle = reduction.nodes[edge.middle]
    from_x, from_y = reduction.edges[edge.first].forward, reduction.edges[edge.second].backward
    # The middle node can have this much more than x, and than y.
    above_x, above_y = from_y - edge.backward, from_x - edge.forward
    # The joint cut of the first part can be this much more than x, and that of the second part more than y.
    joint_above_x = min(from_y, middle.limit) - edge.backward
    joint_above_y = min(from_x, middle.limit) - edge.forward
    interior.end += middle.end
    interior.highest = max(interior.highest, middle.level)
    interior.x_threshold = max(
        first.x_threshold, first.highest - joint_above_x, max(middle.level, second.x_threshold) - above_x
    )
    interior.y_threshold = max(
        second.y_threshold, second.highest - joint_above_y, max(middle.level, first.y_threshold) - above_y
    )
    interior.x_margin, interior.y_margin = above_x + second.x_margin, above_y + first.y_margin


@kernel
def assign_positions(reduction: Reduction, placements: Records, dominators: Ints, free: Ints) -> None:
    """Give the bypassed nodes their positions, and all edges their PLACEMENT, from the roots down.

    The reduced graph's nodes and edges have theirs already. ``dominators`` gets each bypassed node's
    dominator. ``free`` starts as all 1, and counts the positions that are taken in each node's range.
    """
    for number in range(len(reduction.edges) - 1, reduction.empty, -1):
        edge, interior, placement = (
            reduction.edges[number],
            interior_of(reduction, number),
            placements[number],
        )
        if edge.x == edge.y:
            placement.dominator = reduction.nodes[edge.x].begin
            placement.begin = placement.dominator + free[edge.x]
            free[edge.x] += interior.end
        first, second = placements[edge.first], placements[edge.second]
        first.begin, second.begin = placement.begin, placement.begin + interior_of(reduction, edge.first).end
        first.dominator = second.dominator = placement.dominator
        first.root = second.root = placement.root
        first.chain, second.chain = edge.first, edge.second
        if edge.middle != NONE:
            middle, dominators[edge.middle] = reduction.nodes[edge.middle], placement.dominator
            middle.begin = second.begin
            second.begin = middle.end = middle.begin + middle.end
            first.chain = second.chain = placement.chain
        interior.begin, interior.end = placement.begin, placement.begin + interior.end
