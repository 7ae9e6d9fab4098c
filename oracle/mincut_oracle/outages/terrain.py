"""The graph as repairs want it: with a dominator tree and turns, and without arcs that no flow can use."""

from typing import NamedTuple

import numpy as np

from mincut_oracle.flow.build import vertex_levels
from mincut_oracle.flow.flow_network import Arcs, FlowNetwork
from mincut_oracle.kernels.flow.graph import ARC, Graph, build_graph
from mincut_oracle.kernels.outages.bench import STATION
from mincut_oracle.kernels.outages.dominators import find_dominators
from mincut_oracle.kernels.outages.seating import PLACE, SEAT, Tree, assign_seats, find_sealed
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers, ranges, starts_of
from mincut_oracle.tables import NONE, Records, records


class Terrain(NamedTuple):
    tree: Tree
    graph: Graph
    vertex_of: Ints  # by node or exit; negative if no source reaches it
    rank: Ints  # by node
    lane_arcs: Ints  # NONE for a lane that nobody needs


def survey(circuit: FlowNetwork, levels: Longs, rank: Ints | None) -> Terrain:
    """``levels`` and ``rank`` are by node. Without ranks, the seats give some."""
    graph, vertex_of = build_graph(circuit)
    count = len(graph.vertices)
    nodes = np.flatnonzero(vertex_of[: circuit.node_count] > 0)
    places = records(count, PLACE)
    places["root"], visit = find_dominators(graph)
    places["level"][vertex_of[vertex_of > 0]] = _with_exits(circuit, levels)[vertex_of > 0]
    if rank is None:
        order = np.lexsort((visit, places["level"]))
    else:
        # Sitting in the order of their ranks, what a vertex dominates is mostly one span.
        by_rank = np.zeros(count, np.int32)
        by_rank[vertex_of[nodes]] = rank[nodes]
        order = np.argsort(by_rank)
    assign_seats(places, order[order != 0], np.zeros(count, np.int32))
    seat_of = places["first"][vertex_of[nodes]]
    rank = _ranks_by_seat(nodes, seat_of, levels) if rank is None else rank
    tree = Tree(places, _seats(count, seat_of, rank[nodes], levels[nodes]))
    pruned = _pruned(graph, places)
    _give_turns(pruned.vertices, places)
    return Terrain(tree, pruned, vertex_of, rank, _lane_arcs(pruned, vertex_of, circuit.arcs()))


def dominates(places: Records, upper: Numbers, lower: Numbers) -> Flags:
    """For each pair of different vertices, whether every path to the second passes the first."""
    first, last = np.array(places["first"]), np.array(places["last"])
    return np.asarray((first[upper] < first[lower]) & (first[lower] < last[upper]))


def _with_exits(circuit: FlowNetwork, levels: Longs) -> Longs:
    if (levels[circuit.limited] < 0).any():
        # The exit of a source also gets what other sources send it, which only a sweep tells.
        return vertex_levels(circuit, None)
    return np.append(levels, np.minimum(levels[circuit.limited], circuit.limits))


def _ranks_by_seat(nodes: Numbers, seat_of: Ints, levels: Longs) -> Ints:
    """As in the oracle, the nodes that no source reaches follow, and the sources come last."""
    order = [nodes[np.argsort(seat_of)], np.flatnonzero(levels == 0), np.flatnonzero(levels < 0)]
    rank = np.empty(len(levels), np.int32)
    rank[np.concatenate(order)] = np.arange(len(levels))
    return rank


def _seats(count: int, taken: Ints, ranks: Ints, levels: Longs) -> Records:
    """The seats of the source and of exits have the level 0, and so never lose."""
    seats = records(count, SEAT)
    seats["rank"][taken], seats["level"][taken] = ranks, levels
    breaks = (np.diff(seats["rank"]) != 1) | np.diff(seats["level"] == 0)
    for field, is_last in (("span_end", breaks), ("run_end", breaks | (np.diff(seats["level"]) != 0))):
        ends = 1 + np.flatnonzero(np.append(is_last, True))
        seats[field] = np.repeat(ends, np.diff(ends, prepend=0))
    return seats


def _pruned(graph: Graph, places: Records) -> Graph:
    """Nobody gets anything from what it dominates. Searches do not even read the arcs into a sealed part."""
    count = len(places)
    begin, end = (graph.vertices[field].astype(np.int64) for field in ("begin", "end"))
    slots, tails = ranges(begin, end - begin), np.repeat(np.arange(count, dtype=np.int32), end - begin)
    heads = graph.arcs["head"][slots].astype(np.int32)
    downward = dominates(places, tails, heads)
    capacities = np.where(downward, 0, graph.arcs["residual"][slots])

    lowest, highest, used = np.array(places["first"]), np.array(places["first"]), capacities > 0
    supplied = lowest[tails[used]]
    np.minimum.at(lowest, heads[used], supplied)
    np.maximum.at(highest, heads[used], supplied)
    find_sealed(places, lowest, highest)

    unread = downward & places["sealed"][tails]
    order = np.append(np.flatnonzero(~unread), np.flatnonzero(unread))
    moved = np.empty(len(graph.arcs), np.uint32)
    moved[slots[order]] = np.arange(len(order))
    arcs, stations = records(len(order), ARC), records(count + 1, STATION)
    arcs["head"], arcs["twin"] = heads[order], moved[graph.arcs["twin"][slots[order]]]
    arcs["residual"] = capacities = capacities[order]
    starts = starts_of(np.bincount(tails[~unread], minlength=count))
    stations["begin"], stations["end"] = np.append(starts[:-1], len(arcs)), np.append(starts[1:], len(arcs))
    stations["value"][:count] = places["level"]
    return Graph(stations, arcs, capacities)


def _give_turns(stations: Records, places: Records) -> None:
    count = len(places)
    # In a random order the k-th vertex of a ring has its sinks n/k away. In any fixed one it may be n.
    shuffled = np.random.default_rng(0).permutation(np.arange(1, count))
    order = np.append(0, shuffled[np.lexsort((-places["level"][shuffled], places["root"][shuffled]))])
    stations["turn"][order], stations["turn"][count] = np.arange(count), count
    places["first_turn"] = 1 + starts_of(np.bincount(places["root"][1:], minlength=count))[places["root"]]


def _lane_arcs(graph: Graph, vertex_of: Ints, lanes: Arcs) -> Ints:
    used, count = np.flatnonzero(graph.capacities), len(graph.vertices)
    heads = graph.arcs["head"].astype(np.int64)
    codes = heads[graph.arcs["twin"][used]] * count + heads[used]
    order = np.argsort(codes)
    codes, arcs = np.append(codes[order], count * count), np.append(used[order], NONE)
    tails, heads = vertex_of[lanes.tails], vertex_of[lanes.heads].astype(np.int64)
    wanted = heads * count + tails
    found = np.searchsorted(codes, wanted)
    is_needed = (codes[found] == wanted) & (tails >= 0) & (lanes.units > 0)
    return np.where(is_needed, arcs[found], NONE).astype(np.int32)
