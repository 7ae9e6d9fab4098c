"""What one share of the second sweep has found, kept until the shares below it are through.

Drafting a DAG node needs nothing but the levels, so shares of them can be drafted at the same time. Linking
it to its descendants needs those, and so is done afterwards, from the journals in turn.
"""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper
from mincut_oracle.tables import SKELETON_NODE, Records, lone_record, record_type, scratch

ROOM = 5
"""For this many members for each vertex. A share whose journal is full waits until that has been read."""

BATCH = 30_000
"""Members to draft at a time. A journal that is cleared after each batch keeps to the same few pages."""

ENTRY = record_type(
    level="i8",
    members_end="i8",
    merges_end="i4",  # the merges that came before it
    skeleton_end="i4",
    pivot="i4",
    in_end_bead="i4",  # a terminal in the first bead of its chain, or NONE if it has no chain
    beyond="i4",  # and one outside that bead
)
MEMBER = record_type(
    strand="i8",  # with first and second, its projection
    first="i4",
    second="i4",
    vertex="i4",
    rank="i4",  # within the DAG node, or NONE if it is no terminal
)
MERGE = record_type(vertex="i4", leader="i4")
LENGTHS = record_type(entries="i8", members="i8", merges="i8", skeleton="i8")


class Journal(NamedTuple):
    lengths: Records  # one LENGTHS
    entries: Records  # one for each DAG node
    members: Records  # the vertices of their farthest mincuts
    merges: Records  # vertices that the share's graph has lost, each with the one that stands for it
    skeleton: Records  # numbered from 0


def new_journal(vertices: int, terminals: int) -> Journal:
    members, merges = scratch(ROOM * vertices + BATCH, MEMBER), scratch(vertices, MERGE)
    skeleton = scratch(2 * terminals, SKELETON_NODE)
    return Journal(lone_record(LENGTHS), scratch(terminals, ENTRY), members, merges, skeleton)


def has_room(journal: Journal) -> bool:
    """For another batch, whose last farthest mincut may hold all vertices."""
    return bool(journal.lengths["members"][0] + BATCH + len(journal.merges) <= len(journal.members))


def clear_entries(journal: Journal) -> None:
    """Merges stay, as the last ones are read with the next entry."""
    for part in ("entries", "members", "skeleton"):
        journal.lengths[part] = 0


@helper
def note_merge(journal: Journal, vertex: int, leader: int) -> None:
    merge = journal.merges[journal.lengths[0].merges]
    merge.vertex, merge.leader = vertex, leader
    journal.lengths[0].merges += 1
