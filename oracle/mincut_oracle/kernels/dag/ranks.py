"""Renumbering the sweep's results: DAG nodes along heavy paths, and ranks for all nodes.

A DAG node follows its parent wherever it can, so all ancestors of a node are a few spans of ranks.
"""

from mincut_oracle.kernels.dag.representatives import LinkState
from mincut_oracle.kernels.jit import helper, kernel, unsigned
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.tables import CHAIN, NONE, SOURCE, UNREACHED, Records, Tables, record_type

POSITION_IN_ORDER = record_type(
    weight="i4",  # the DAG nodes below it, by way of first parents
    heavy="i4",  # its heaviest child that has no other parent
    position="i4",
    start="i4",  # its first rank
)


@kernel
def renumber(
    swept: Tables, state: LinkState, order: Ints, places: Records, vertex_of: Ints, final: Tables
) -> None:
    """Fill ``final``, which is by node, from ``swept``, which is by vertex.

    ``order`` has the DAG nodes by rising level.
    The skeletons are in ``final`` already and keep their places. Its other tables must be zeroed.
    """
    _find_heavy_children(swept, places)
    position = rank = 0
    for first in order[::-1]:
        parent = swept.edges[2 * first].parent
        if parent != NONE and places[parent].heavy == first:
            continue
        node, head = int(first), position
        while node >= 0:
            places[node].position, places[node].start = position, rank
            final.dag[position].head = head
            rank += final.skeleton[swept.dag[node].top].end
            position += 1
            node = places[node].heavy
    for vertex in range(1, len(swept.nodes)):
        owner = final.skeleton[unsigned(swept.nodes[vertex].home)].owner
        swept.nodes[vertex].rank += places[unsigned(owner)].start
    end = state.counts[0].skeleton_nodes
    _rank_nodes(swept, vertex_of, final, end)
    for node in range(len(places) - 1, -1, -1):
        _inherit_answers(swept, state, node)
        _move_dag_node(swept, places, final, node)
        for number in range(swept.dag[node].top, end):
            _place_skeleton_node(final.skeleton, number, places[node], state.pending[node].near_parent)
        end = swept.dag[node].top


@helper
def _rank_nodes(swept: Tables, vertex_of: Ints, final: Tables, base: int) -> None:
    """Give each node of the network its rank and its skeleton node.

    Each unreached component, and then the sources, get one span, and a skeleton node from ``base`` on.
    """
    skeleton, last = final.skeleton, len(final.skeleton) - 1
    for added in skeleton[base:]:
        added.end = added.cycle = added.slot = 0
    for node in range(len(vertex_of)):
        vertex = vertex_of[node]
        if vertex > 0:
            final.nodes[node] = swept.nodes[vertex]
        else:
            home = final.nodes[node].home = last if vertex == 0 else base - 2 - vertex
            final.nodes[node].rank = skeleton[home].end
            skeleton[home].end += 1
    start = len(swept.nodes) - 1
    for number in range(base, last + 1):
        added = skeleton[number]
        added.parent, added.near_parent, added.head, added.near_head = NONE, NONE, number, number
        added.owner, added.start = SOURCE if number == last else UNREACHED, start
        start = added.own_end = added.end = start + added.end
    for node in range(len(vertex_of)):
        if vertex_of[node] <= 0:
            final.nodes[node].rank += skeleton[final.nodes[node].home].start


@helper
def _find_heavy_children(swept: Tables, places: Records) -> None:
    """Give each DAG node its weight, and its heaviest child that has no other parent."""
    for place in places:
        place.weight, place.heavy = 1, NONE
    for node in range(len(places)):
        if swept.edges[2 * node].parent != NONE:
            parent = places[swept.edges[2 * node].parent]
            parent.weight += places[node].weight
            heavier = parent.heavy == NONE or places[node].weight > places[parent.heavy].weight
            if heavier and swept.edges[2 * node + 1].parent == NONE:
                parent.heavy = node


@helper
def _inherit_answers(swept: Tables, state: LinkState, node: int) -> None:
    """Copy the nearest mincut parent and the representatives that a node shares with an ancestor."""
    pending = state.pending[node]
    if pending.near_parent == NONE and pending.near_inherits_from != NONE:
        pending.near_parent = state.pending[pending.near_inherits_from].near_parent
    for number in range(3 * node, 3 * node + 3):
        if state.questions[number].inherits_from != NONE:
            own, chain = (
                swept.representatives[number],
                swept.representatives[3 * state.questions[number].inherits_from + CHAIN],
            )
            if chain.first != NONE:
                own.first, own.second = chain.first, chain.second


@helper
def _move_dag_node(swept: Tables, places: Records, final: Tables, node: int) -> None:
    """Copy a DAG node, its edges and its representatives to their final position."""
    position = places[node].position
    final.dag[position].level, final.dag[position].top = swept.dag[node].level, swept.dag[node].top
    for side in range(2):
        old, new = swept.edges[2 * node + side], final.edges[2 * position + side]
        new.parent = NONE
        if old.parent != NONE:
            new.parent = places[old.parent].position
            new.strand, new.first, new.second = old.strand, old.first, old.second
    for kind in range(3):
        old, new = swept.representatives[3 * node + kind], final.representatives[3 * position + kind]
        new.first, new.second = old.first, old.second


@helper
def _place_skeleton_node(skeleton: Records, number: int, place: Records, near_parent: int) -> None:
    """Give a skeleton node its final owner, its ranks and its place in the nearest mincut tree."""
    node = skeleton[number]
    node.owner = place.position
    node.start += place.start
    node.own_end += place.start
    node.end += place.start
    if node.near_parent == NONE:
        node.near_parent = near_parent
    adjoins = node.near_parent != NONE and skeleton[node.near_parent].own_end == node.start
    node.near_head = skeleton[node.near_parent].near_head if adjoins else number
