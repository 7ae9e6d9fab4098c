"""The journal: the DAG nodes that one range of levels has found, kept until the lower ranges are finished.

Finding a DAG node needs nothing but the levels, so several ranges can be swept at the same time. Linking it
to its descendants needs those, and so is done afterwards, from one journal after the other.
"""

from typing import NamedTuple

from mincut_oracle.kernels.jit import helper
from mincut_oracle.tables import SKELETON_NODE, Records, lone_record, record_type, scratch

ROOM = 5
"""A journal has room for this many members a vertex. When it is full, its sweep waits until it is read."""

BATCH = 30_000
"""Members to draft at a time. A journal that is cleared after each batch keeps to the same few pages."""

JOURNAL_ENTRY = record_type(
    level="i8",
    members_end="i8",
    merges_end="i4",  # the merges that came before it
    skeleton_end="i4",
    pivot="u4",
    in_chain_start="i4",  # a terminal under the first node of its chain, or NONE if it has no chain
    beyond="i4",  # and one that is not under that node
)
MEMBER = record_type(
    strand="i8",  # with first and second, its projection
    first="i4",
    second="i4",
    vertex="u4",
    rank="i4",  # within the DAG node, or NONE if it is no terminal
)
MERGE = record_type(vertex="u4", leader="u4")
LENGTHS = record_type(entries="i8", members="i8", merges="i8", skeleton="i8")


class Journal(NamedTuple):
    """DAG nodes in the order in which they were found, with the contractions between them."""

    lengths: Records  # one LENGTHS
    entries: Records  # one for each DAG node
    members: Records  # the vertices of their farthest mincuts
    merges: Records  # vertices that were contracted away, each with the one that stands for it
    skeleton: Records  # numbered from 0


def new_journal(vertices: int, terminals: int) -> Journal:
    """Allocate an empty journal for a graph of ``vertices``, of which ``terminals`` are in this range."""
    members, merges = scratch(ROOM * vertices + BATCH, MEMBER), scratch(vertices, MERGE)
    skeleton = scratch(2 * terminals, SKELETON_NODE)
    return Journal(lone_record(LENGTHS), scratch(terminals, JOURNAL_ENTRY), members, merges, skeleton)


def has_room(journal: Journal) -> bool:
    """Return whether another batch fits, even if its last farthest mincut holds all vertices."""
    return bool(journal.lengths["members"][0] + BATCH + len(journal.merges) <= len(journal.members))


def clear_entries(journal: Journal) -> None:
    """Forget the DAG nodes that have been read. Merges stay: the last ones are read with the next entry."""
    for part in ("entries", "members", "skeleton"):
        journal.lengths[part] = 0


@helper
def record_merge(journal: Journal, vertex: int, leader: int) -> None:
    """Record that ``vertex`` has been contracted into ``leader``."""
    merge = journal.merges[journal.lengths[0].merges]
    merge.vertex, merge.leader = vertex, leader
    journal.lengths[0].merges += 1
