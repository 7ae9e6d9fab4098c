"""Finding the pairs of failures that leave more unserved than the two do alone, added up.

A failure's *detour* is what its repair uses of each *resource*: of an arc's residual capacity, of an excess,
or of a deficit that it fills. It also uses all of its own failed arcs. Two repairs can be made at once unless
they need more of some resource than there is, so only such pairs are tried.
"""

from typing import NamedTuple

from mincut_oracle.kernels.demand.listing import STEPS_PER_CALL
from mincut_oracle.kernels.demand.repair import Capacities, Failures, fail, restore_maximum
from mincut_oracle.kernels.demand.residual import Residual, checkpoint, roll_back
from mincut_oracle.kernels.demand.totals import KEEP, RESTORE, TRY, Elements, Workspace, apply_failure
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.runtime.arrays import Flags, Longs
from mincut_oracle.tables import Records, record_type

_EVERYTHING = 2**63 - 1

USE = record_type(resource="i8", amount="i8", row="i8")
"""The resources are the arcs, and then the vertices."""

PAIR = record_type(first="i8", second="i8", unserved="i8")


class Users(NamedTuple):
    """Resource r has ``room[r]``, and is used by ``rows[start[r]:start[r + 1]]``, the largest amounts first.

    Rows from ``first_long`` on have detours that are too long to be filed here.
    """

    room: Longs
    start: Longs
    rows: Longs
    amounts: Longs
    first_long: int


class Search(NamedTuple):
    """One thread's room to find the partners of a row."""

    graph: Residual
    uses: Records
    partners: Longs
    is_partner: Flags
    pairs: Records


@helper
def write_detour(graph: Residual, capacities: Capacities, failures: Failures, row: int, uses: Records) -> int:
    """Repair a row, write its detour at the start of ``uses``, and return its length."""
    start, count = checkpoint(graph), 0
    fail(graph, capacities, failures, row)
    restore_maximum(graph, start)
    for position in range(graph.state[0].arcs_saved):
        old = graph.saved_arcs[position]
        now = graph.arcs[old.arc]
        has_failed = now.outward + now.inward == 0
        for arc, used in ((old.arc, old.outward - now.outward), (wide(now.twin), old.inward - now.inward)):
            if has_failed or used > 0:
                uses[count].resource, uses[count].amount = arc, _EVERYTHING if has_failed else used
                count += 1
    for position in range(graph.state[0].vertices_saved):
        saved = graph.saved_vertices[position]
        change = graph.vertices[saved.vertex].balance - saved.balance
        if change < 0 < saved.balance or saved.balance < 0 < change:
            uses[count].resource, uses[count].amount = len(graph.arcs) + saved.vertex, abs(change)
            count += 1
    roll_back(graph, start)
    return count


@kernel
def write_detours(
    search: Search, capacities: Capacities, failures: Failures, first: int, longest: int, costs: Longs
) -> tuple[int, int]:
    """Write the detours of the rows from ``first`` on. Return how many rows are done, and how many uses.

    A row's cost is the steps of its repair. A detour longer than ``longest`` is left out, and costs -1.
    """
    graph, count = search.graph, 0
    for position in range(len(costs)):
        before = graph.state[0].steps
        if before > STEPS_PER_CALL or count + len(graph.arcs) + len(graph.vertices) > len(search.uses):
            return position, count
        length = write_detour(graph, capacities, failures, first + position, search.uses[count:])
        costs[position] = graph.state[0].steps - before if length <= longest else -1
        for _ in range(length if length <= longest else 0):
            search.uses[count].row = first + position
            count += 1
    return len(costs), count


@kernel
def write_critical_pairs(
    search: Search,
    space: Workspace,
    problem: tuple[Capacities, Elements, Failures],
    users: Users,
    alone: Longs,
    rows: Longs,
    least: int,
) -> tuple[int, int]:
    """Write the critical pairs of each row with the earlier ones, if they leave at least ``least`` unserved.

    Each row is repaired once, and its partners on top of it. Return the counts of rows and of pairs.
    """
    (capacities, elements, failures), core, count = problem, space.core, 0
    for position, row in enumerate(rows):
        if core.state[0].steps + search.graph.state[0].steps > STEPS_PER_CALL or count + row > len(
            search.pairs
        ):
            return position, count
        partners = _find_partners(
            search, users, row, write_detour(search.graph, capacities, failures, row, search.uses)
        )
        if partners == 0:
            continue
        outer = checkpoint(core)
        apply_failure(space, elements, failures, row, KEEP)
        for partner in search.partners[:partners]:
            search.is_partner[partner] = False
            inner = checkpoint(core)
            added = apply_failure(space, elements, failures, partner, TRY)
            roll_back(core, inner)
            if added > alone[partner] and alone[row] + added >= least:
                pair = search.pairs[count]
                pair.first, pair.second, pair.unserved = partner, row, alone[row] + added
                count += 1
        checkpoint(core)
        apply_failure(space, elements, failures, row, RESTORE)
        roll_back(core, outer)
    return len(rows), count


@helper
def _find_partners(search: Search, users: Users, row: int, length: int) -> int:
    """List the earlier rows whose detours may clash with ``uses[:length]``, and return their count."""
    count = 0
    for partner in range(users.first_long, row):
        search.partners[count] = partner
        count += 1
    for use in search.uses[:length]:
        left = users.room[use.resource] - use.amount
        for position in range(users.start[use.resource], users.start[use.resource + 1]):
            if users.amounts[position] <= left:
                break
            search.graph.state[0].steps += 1
            partner = users.rows[position]
            if partner < row and not search.is_partner[partner]:
                search.is_partner[partner], search.partners[count] = True, partner
                count += 1
    return count
