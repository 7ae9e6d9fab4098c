"""What the oracle keeps: a few words for each node, and nothing for a link.

Nodes are ranked so that a DAG node, and a subtree of its skeleton, are each one span of ranks.
The nodes that no source reaches follow, a span for each component, and the sources come last.
"""

import os
from typing import Any, NamedTuple, TypeAlias

import numpy as np

Records: TypeAlias = Any
"""A structured array. Kernels read its fields as attributes."""

NONE = -1
ROOT = -1
"""As a skeleton node: the terminal that stands for everything outside the farthest mincut."""
SOURCE = -1
UNREACHED = -2
"""These two are the owners of the skeleton nodes that belong to no DAG node."""

CHAIN = 2
"""A DAG node has three representatives: the side of each edge from a parent, then its chain."""

_CACHE_LINE = 128

# Interpreted kernels need a recarray for attribute access; it is slower to hand to compiled ones.
_IS_INTERPRETED = os.environ.get("NUMBA_DISABLE_JIT") == "1"


def record_type(**fields: str) -> np.dtype[Any]:
    """Return the type of a record with these fields, aligned as a C struct is."""
    return np.dtype(list(fields.items()), align=True)


def records(count: int, dtype: np.dtype[Any]) -> Records:
    """Return zeroed records. Pages that are never touched cost no memory, so worst-case sizes are cheap."""
    table = np.zeros(count, dtype)
    return table.view(np.recarray) if _IS_INTERPRETED else table


def lone_record(dtype: np.dtype[Any]) -> Records:
    """Return one zeroed record with padding on either side, so that threads share no cache line."""
    room = 1 + _CACHE_LINE // dtype.itemsize
    return records(2 * room + 1, dtype)[room : room + 1]


def scratch(count: int, dtype: np.dtype[Any]) -> Records:
    """Return records that are not zeroed, for use where each is written before it is read."""
    table = np.empty(count, dtype)
    return table.view(np.recarray) if _IS_INTERPRETED else table


def resized(table: Records, count: int) -> Records:
    """Return the table at another length, without a copy. No view of it may be in use."""
    if _IS_INTERPRETED:
        return np.resize(table, count).view(np.recarray)
    table.resize(count, refcheck=False)
    return table


def copied(table: Records) -> Records:
    """Return a copy, made byte by byte. NumPy would copy field by field, several times slower."""
    return table.view(np.uint8).copy().view(table.dtype, type(table))


NODE = record_type(
    rank="i4",
    home="i4",  # the skeleton node that holds it
)

DAG_NODE = record_type(
    level="i8",
    top="i4",  # the root's only child in its skeleton
    head="i4",  # the first DAG node of its heavy path
)

DAG_EDGE = record_type(
    strand="i8",  # the class of the child's pivot if it is stretched, else NONE; higher is further out
    parent="i4",
    first="i4",  # the two ends of that pivot's projection in the parent's skeleton
    second="i4",
)

REPRESENTATIVE = record_type(first="i4", second="i4")
"""Up to two skeleton nodes: the highest terminals that separate a pair are those in their subtrees."""

SKELETON_NODE = record_type(
    parent="i4",
    head="i4",  # the first skeleton node of its heavy path
    owner="i4",  # its DAG node
    start="i4",  # its own terminals are the ranks start..own_end, and its subtree's start..end
    own_end="i4",
    end="i4",
    cycle="i4",  # 1 if its children lie on a cycle of the cactus
    slot="i4",  # the nodes of a cycle follow each other in the order of their slots
    near_parent="i4",  # its parent in the nearest mincut tree, where NONE is the source
    near_head="i4",  # its highest ancestor there whose ranks run on to its own without a gap
)


class Tables(NamedTuple):
    """DAG nodes are in topological order and skeleton nodes in preorder, heavy paths unbroken in both."""

    nodes: Records  # NODE, one for each node of the network
    dag: Records  # DAG_NODE
    edges: Records  # DAG_EDGE: 2d and 2d + 1 come from the parents of DAG node d
    representatives: Records  # REPRESENTATIVE: 3d and 3d + 1 for those edges, 3d + CHAIN for d
    skeleton: Records  # SKELETON_NODE, all skeletons together


RECORD_TYPES = Tables(NODE, DAG_NODE, DAG_EDGE, REPRESENTATIVE, SKELETON_NODE)
