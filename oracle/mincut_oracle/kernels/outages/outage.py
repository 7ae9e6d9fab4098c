"""Answering one outage after another, each in the four steps that this package describes."""

from typing import NamedTuple

from mincut_oracle.kernels.flow.graph import Graph
from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.kernels.outages.expanding import ENDS, RootEdges, cap_interior, cap_losers, set_ends
from mincut_oracle.kernels.outages.lowering import EdgeStates, lower_edges, new_edge_states, restore_edges
from mincut_oracle.kernels.outages.pieces import Output, RankIndex, has_room, new_output, write_pieces
from mincut_oracle.kernels.outages.repair import repair
from mincut_oracle.kernels.outages.schedule import (
    close_dead_ends,
    lower_arc,
    next_scheduled,
    restore_graph,
    schedule_dependants,
)
from mincut_oracle.kernels.outages.workspace import Witnesses, Workspace, new_workspace
from mincut_oracle.kernels.reduction.edges import Reduction
from mincut_oracle.runtime.arrays import Longs
from mincut_oracle.tables import NONE, Records, lone_record, record_type, scratch

STEPS_A_CALL = 20_000_000
"""A kernel returns after the answer that passes this, so that Python can see to limits and to Ctrl-C."""

_LOWERED = record_type(forward="i8", backward="i8", root="i8")
_STATUS = record_type(
    lowered="i8",  # the length of that list
    gave_up="?",  # the last repair was abandoned, as it took too many steps
)


class ReducedNetwork(NamedTuple):
    """A network as outages read it. All threads share it."""

    reduction: Reduction
    roots: RootEdges
    graph: Graph  # the reduced graph, with a VERTEX_STATE for each vertex and for the super-source
    tree: Records  # its dominator tree, as TREE_VERTEX
    rank_index: RankIndex


class FailedLinks(NamedTuple):
    """In outage i each of ``links[start[i]:start[i + 1]]`` loses up to ``most`` units. None comes twice."""

    start: Longs
    links: Longs
    most: int
    most_steps: int  # for the repairs of one outage; past it, computing all levels anew is quicker


class ThreadState(NamedTuple):
    """All that one thread writes to.

    Between outages the workspace keeps the last repair's result, and ``lowered`` says what that was for. The
    links of a chain all lower the reduced graph alike, so they need one repair between them.
    """

    workspace: Workspace
    edges: EdgeStates
    stack: Records  # ENDS
    output: Output
    lowered: Records  # _LOWERED
    status: Records  # one _STATUS


def new_thread_state(network: ReducedNetwork, witnesses: Witnesses) -> ThreadState:
    return ThreadState(
        new_workspace(network.tree, network.graph, len(witnesses.by_arc.item)),
        new_edge_states(network.reduction),
        scratch(len(network.reduction.interiors) + 1, ENDS),
        new_output(len(network.rank_index.positions)),
        scratch(len(network.roots.edges), _LOWERED),
        lone_record(_STATUS),
    )


@kernel
def answer_outages(
    network: ReducedNetwork,
    witnesses: Witnesses,
    state: ThreadState,
    failed: FailedLinks,
    rows: tuple[int, int],
) -> tuple[int, int]:
    """Answer the first outages of a range of ``rows``, and return how many, and the steps that they took.

    If the call ends at an outage that takes too many steps, ``state.status`` says that it gave up.
    """
    reduction, edges, output, status = network.reduction, state.edges, state.output, state.status[0]
    state.workspace.counts[0].steps = edges.counts[0].steps = output.counts[0].steps = 0
    output.counts[0].pieces = 0
    (first, last), done, steps = rows, 0, 0
    while first + done < last and has_room(output, done) and steps < STEPS_A_CALL:
        links = failed.links[failed.start[first + done] : failed.start[first + done + 1]]
        lower_edges(reduction, edges, links, failed.most)
        if not _is_repaired(reduction, state):
            restore_graph(state.workspace, network.graph.capacities)
            status.gave_up = not _repair_reduced_graph(network, witnesses, state, failed.most_steps)
        if not status.gave_up:
            cap_losers(state.workspace, network.roots, edges, output)
            for position in range(edges.counts[0].tops):
                set_ends(reduction, state.workspace, network.roots, edges.tops[position], state.stack[0])
                cap_interior(reduction, edges, state.stack, output)
            write_pieces(network.rank_index, output, done)
        restore_edges(reduction, edges)
        steps = state.workspace.counts[0].steps + edges.counts[0].steps + output.counts[0].steps
        if status.gave_up:
            break
        done += 1
    return done, steps


@helper
def _is_repaired(reduction: Reduction, state: ThreadState) -> bool:
    """Return whether the last repair was for the same capacities in the reduced graph as this outage's."""
    edges = state.edges
    if edges.counts[0].lowered != state.status[0].lowered:
        return False
    for position in range(edges.counts[0].lowered):
        number, last = edges.lowered[position], state.lowered[position]
        now = edges.edges[number]
        if (
            (reduction.edges[number].root != last.root)
            | (now.forward != last.forward)
            | (now.backward != last.backward)
        ):
            return False
    return True


@helper
def _repair_reduced_graph(
    network: ReducedNetwork, witnesses: Witnesses, state: ThreadState, most_steps: int
) -> bool:
    """Lower the reduced graph's arcs and repair all broken witnesses. Return False if the steps run out."""
    workspace, edges, counts = state.workspace, state.edges, state.workspace.counts[0]
    state.status[0].lowered, deadline = edges.counts[0].lowered, counts.steps + most_steps
    for position in range(edges.counts[0].lowered):
        number, lowered = edges.lowered[position], state.lowered[position]
        lowered.root = network.reduction.edges[number].root
        lowered.forward, lowered.backward = edges.edges[number].forward, edges.edges[number].backward
        root = network.roots.edges[lowered.root]
        for arc, capacity in ((root.forward_arc, lowered.forward), (root.backward_arc, lowered.backward)):
            if arc != NONE:
                lower_arc(workspace, witnesses, arc, capacity)
    close_dead_ends(workspace, witnesses)
    while counts.scheduled > 0 and counts.steps < deadline:
        vertex = next_scheduled(workspace)
        repair(workspace, witnesses, vertex)
        schedule_dependants(workspace, witnesses, vertex)
    return bool(counts.scheduled == 0)
