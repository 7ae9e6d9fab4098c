"""The order of ranks wherever the DAG and the skeletons leave it open, on networks of long chains and rings.

An outage often parts a ring into two sides that keep different amounts. The second sweep would mix the ranks
of those sides, and each answer would have as many spans as the ring has nodes. So ties follow a preorder of
the breadth-first tree, in which each side is one stretch. That adds a seventh to a build, which meshes are
spared.
"""

import numpy as np

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.jit import kernel
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import NONE, Records, Tables

LEAST_DEPTH = 4
"""Ties are broken if the tree is this many times as deep as the square root of the reduced graph's size."""


def find_preorder(graph: Graph, reduced_size: int) -> Ints:
    """Return each vertex's index in a preorder of the breadth-first tree, or nothing if that is shallow."""
    preorder = np.zeros(len(graph.vertices), np.int32)
    depth = _number_in_preorder(graph, np.empty_like(preorder), np.ones_like(preorder), preorder)
    return preorder if depth >= LEAST_DEPTH * reduced_size**0.5 else preorder[:0]


def break_ties(swept: Tables, skeleton: Records, dag_nodes: int, preorder: Ints) -> Ints:
    """Rank each skeleton node's vertices in preorder. Return the DAG nodes by rising level and preorder."""
    if not len(preorder):
        return np.arange(dag_nodes, dtype=np.int32)
    by_preorder, order, firsts, cursors = (
        np.empty(size, np.int32) for size in (len(preorder), *[dag_nodes] * 3)
    )
    _break_ties(
        swept, skeleton, preorder, by_preorder, np.zeros(len(skeleton), np.int32), firsts, cursors, order
    )
    return order


@kernel
def _number_in_preorder(graph: Graph, parents: Ints, sizes: Ints, preorder: Ints) -> int:
    """Fill in ``preorder``, and return the tree's depth. A vertex's first arc leads to its parent."""
    for vertex in range(len(preorder) - 1, 0, -1):
        parent = parents[vertex] = graph.arcs[graph.vertices[vertex].begin].head
        preorder[vertex] = sizes[parent]
        sizes[parent] += sizes[vertex]
    for vertex in range(1, len(preorder)):
        preorder[vertex] += preorder[parents[vertex]]
    vertex, depth = len(preorder) - 1, 0
    while vertex > 0:
        vertex, depth = parents[vertex], depth + 1
    return depth


@kernel
def _break_ties(
    swept: Tables,
    skeleton: Records,
    preorder: Ints,
    by_preorder: Ints,
    ranked: Ints,
    firsts: Ints,
    cursors: Ints,
    order: Ints,
) -> None:
    """Visit the vertices in preorder. ``ranked`` counts those of each skeleton node that have been met.

    DAG nodes were found by rising level. ``firsts`` has for each the first of its level, until it has been
    met, and ``cursors`` has for that first one the level's next free place in ``order``.
    """
    for node in range(len(order)):
        is_first = node == 0 or swept.dag[node].level != swept.dag[node - 1].level
        firsts[node], cursors[node] = node if is_first else firsts[node - 1], node
    for vertex in range(len(preorder)):
        by_preorder[preorder[vertex]] = vertex
    for vertex in by_preorder[1:]:
        home = swept.nodes[vertex].home
        swept.nodes[vertex].rank = skeleton[home].start + ranked[home]
        ranked[home] += 1
        node = skeleton[home].owner
        if firsts[node] != NONE:
            order[cursors[firsts[node]]] = node
            cursors[firsts[node]] += 1
            firsts[node] = NONE
