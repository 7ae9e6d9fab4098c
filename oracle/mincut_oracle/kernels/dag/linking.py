"""Reading a journal: its DAG nodes are copied into the tables, and linked to their descendants."""

from mincut_oracle.kernels.dag.journal import Journal
from mincut_oracle.kernels.dag.representatives import (
    LinkState,
    add_pending_node,
    follow_contraction,
    open_question,
    undo_contractions,
    update_pending_nodes,
)
from mincut_oracle.kernels.jit import helper, kernel, unsigned
from mincut_oracle.tables import CHAIN, NONE, Records, Tables


@kernel
def link_nodes(
    journal: Journal, state: LinkState, tables: Tables, begin: int, end: int, is_new_range: bool
) -> None:
    """Read ``entries[begin:end]`` into the tables. Another thread may be adding entries meanwhile."""
    linked = state.counts[0]
    if is_new_range:
        undo_contractions(state)
    members = top = 0
    if begin > 0:
        members, top = journal.entries[begin - 1].members_end, journal.entries[begin - 1].skeleton_end
    base = linked.skeleton_nodes - top
    for number in range(begin, end):
        entry, node = journal.entries[number], unsigned(linked.nodes)
        for position in range(linked.merges, entry.merges_end):
            follow_contraction(state, journal.merges[position].vertex, journal.merges[position].leader)
        tables.dag[node].level, tables.dag[node].top = entry.level, base + top
        for position in range(unsigned(top), entry.skeleton_end):
            _copy_skeleton_node(journal.skeleton, position, tables.skeleton, node, base)
        for position in range(unsigned(members), entry.members_end):
            _place_member(journal.members[position], state, tables, node, base)
        state.pending[node].pivot = entry.pivot
        for position in range(unsigned(members), entry.members_end):
            update_pending_nodes(state, tables, node, journal.members[position].vertex)
        add_pending_node(state, tables, node, entry.pivot)
        if entry.in_chain_start != NONE:
            open_question(state, 3 * node + CHAIN, entry.in_chain_start, entry.beyond)
        members, top = entry.members_end, entry.skeleton_end
        linked.nodes, linked.skeleton_nodes, linked.merges = node + 1, base + top, entry.merges_end


@helper
def _copy_skeleton_node(drafted: Records, number: int, skeleton: Records, owner: int, base: int) -> None:
    """Copy one skeleton node to the tables, in which the journal's numbers start at ``base``."""
    skeleton[base + number] = drafted[number]
    node = skeleton[base + number]
    node.parent, node.near_parent = _shifted(node.parent, base), _shifted(node.near_parent, base)
    node.head, node.owner = node.head + base, owner


@helper
def _place_member(member: Records, state: LinkState, tables: Tables, node: int, base: int) -> None:
    """Store a vertex's projection in the DAG node ``node``, and its rank if it is a terminal."""
    projection = state.projections[member.vertex]
    projection.owner, projection.strand = node, member.strand
    projection.first, projection.second = base + member.first, _shifted(member.second, base)
    if member.rank != NONE:
        tables.nodes[member.vertex].home, tables.nodes[member.vertex].rank = projection.first, member.rank


@helper
def _shifted(node: int, base: int) -> int:
    """Return a skeleton node's number in the tables. NONE and ROOT stay as they are."""
    return node if node < 0 else base + node
