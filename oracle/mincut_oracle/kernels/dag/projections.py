"""Which terminals of a DAG node have a mincut between two vertices (the paper's Theorems 2.6 and 2.7)."""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper, wide
from mincut_oracle.tables import NONE, ROOT, Records


class Projection(NamedTuple):
    """Where a vertex lies in a skeleton: at one node, or stretched along a path."""

    strand: int  # the class of a stretched vertex, whose members no mincut here separates; else NONE
    first: int  # the two ends of a path in the skeleton
    second: int


@helper
def projection_in(record: Records) -> Projection:
    """Return the projection that a record holds."""
    return Projection(record.strand, wide(record.first), wide(record.second))


@helper
def within(skeleton: Records, node: int, subtree: int) -> bool:
    """Return whether a skeleton node lies in a subtree.

    The subtree's ancestors may share its first rank, but they come before it in preorder.
    """
    return 0 <= subtree <= node and bool(skeleton[node].start < skeleton[subtree].end)


@helper
def common_ancestor(skeleton: Records, one: int, other: int) -> int:
    """Return the lowest common ancestor of two skeleton nodes, by their heavy paths."""
    if one == ROOT or other == ROOT:
        return ROOT
    while skeleton[one].head != skeleton[other].head:
        if skeleton[one].head > skeleton[other].head:
            one = skeleton[skeleton[one].head].parent
        else:
            other = skeleton[skeleton[other].head].parent
    return min(one, other)


@helper
def child_towards(skeleton: Records, ancestor: int, node: int) -> int:
    """Return the child of ``ancestor`` whose subtree holds ``node``."""
    while skeleton[node].head != skeleton[ancestor].head:
        node = skeleton[node].head
        if skeleton[node].parent == ancestor:
            return int(node)
        node = skeleton[node].parent
    return ancestor + 1


@helper
def separators(skeleton: Records, top: int, p: Projection, q: Projection) -> tuple[int, int, bool]:
    """Return up to two skeleton nodes whose subtrees hold the terminals with a mincut between p and q.

    The third result says that p and q lie apart on the chain, where a mincut from above may pass between them
    too.
    """
    if p.strand == q.strand and p.strand != NONE:
        return NONE, NONE, False
    ends = p.first, p.second, q.first, q.second
    meeting = p.first
    for end in ends:
        meeting = common_ancestor(skeleton, meeting, end)
    if meeting == ROOT:
        return top, NONE, False
    first = second = NONE
    for end in ends:
        if end != meeting:
            child = child_towards(skeleton, meeting, end)
            if first == NONE:
                first = child
            elif child != first:
                second = child
    on_chain = meeting == top and second != NONE
    if second != NONE and skeleton[meeting].cycle:
        return meeting, NONE, on_chain
    return first, second, on_chain
