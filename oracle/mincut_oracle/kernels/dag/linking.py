"""Reading a journal: its DAG nodes join the tables, and are shown to the watchers from below."""

from mincut_oracle.kernels.dag.journal import Journal
from mincut_oracle.kernels.dag.representatives import (
    Watch,
    ask,
    follow_contraction,
    return_to_pivots,
    start_watching,
    visit_watchers,
)
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.tables import CHAIN, NONE, Records, Tables


@kernel
def link_nodes(
    journal: Journal, watch: Watch, tables: Tables, begin: int, end: int, is_new_share: bool
) -> None:
    """Read ``entries[begin:end]`` into the tables. Another thread may be adding entries meanwhile."""
    linked = watch.counts[0]
    if is_new_share:
        return_to_pivots(watch)
    members = top = 0
    if begin > 0:
        members, top = journal.entries[begin - 1].members_end, journal.entries[begin - 1].skeleton_end
    base = linked.skeleton_nodes - top
    for number in range(begin, end):
        entry, node = journal.entries[number], linked.nodes
        for position in range(linked.merges, entry.merges_end):
            follow_contraction(watch, journal.merges[position].vertex, journal.merges[position].leader)
        tables.dag[node].level, tables.dag[node].top = entry.level, base + top
        for position in range(top, entry.skeleton_end):
            _copy_skeleton_node(journal.skeleton, position, tables.skeleton, node, base)
        for position in range(members, entry.members_end):
            _place_member(journal.members[position], watch, tables, node, base)
        watch.watchers[node].pivot = entry.pivot
        for position in range(members, entry.members_end):
            visit_watchers(watch, tables, node, journal.members[position].vertex)
        start_watching(watch, tables, node, entry.pivot)
        if entry.in_end_bead != NONE:
            ask(watch, 3 * node + CHAIN, entry.in_end_bead, entry.beyond)
        members, top = entry.members_end, entry.skeleton_end
        linked.nodes, linked.skeleton_nodes, linked.merges = node + 1, base + top, entry.merges_end


@helper
def _copy_skeleton_node(drafted: Records, number: int, skeleton: Records, owner: int, base: int) -> None:
    skeleton[base + number] = drafted[number]
    node = skeleton[base + number]
    node.parent, node.near_parent = _moved(node.parent, base), _moved(node.near_parent, base)
    node.head, node.owner = node.head + base, owner


@helper
def _place_member(member: Records, watch: Watch, tables: Tables, node: int, base: int) -> None:
    projection = watch.projections[member.vertex]
    projection.owner, projection.strand = node, member.strand
    projection.first, projection.second = base + member.first, _moved(member.second, base)
    if member.rank != NONE:
        tables.nodes[member.vertex].home, tables.nodes[member.vertex].rank = projection.first, member.rank


@helper
def _moved(node: int, base: int) -> int:
    """NONE and ROOT stay."""
    return node if node < 0 else base + node
