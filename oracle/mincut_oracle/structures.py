"""The oracle's structures as NetworkX graphs, for study and drawing.

As with ``networkx.condensation``, a graph's nodes are numbers that have a set of ``members``, and
``graph.graph["mapping"]`` leads from a key to its number. Nodes that no source reaches are left out.
"""

import math
from collections import defaultdict
from collections.abc import Hashable
from typing import Any, TypeVar

import networkx as nx
import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.oracle import Oracle
from mincut_oracle.tables import NONE, ROOT, SOURCE

__all__ = ["farthest_dag", "nearest_tree", "skeleton"]

Drawn = TypeVar("Drawn", bound="nx.Graph[int]")


def farthest_dag(oracle: Oracle) -> "nx.DiGraph[int]":
    """Return the DAG of an ``oracle``'s farthest mincuts, in which 0 holds the sources.

    A node's farthest mincut is the members of its DAG node and of all descendants.

    >>> from mincut_oracle import Analysis, Network
    >>> dag = farthest_dag(Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), ["s"]).oracle)
    >>> [(dag.nodes[node]["members"], dag.nodes[node]["connectivity"]) for node in nx.topological_sort(dag)]
    [({'s'}, inf), ({'a'}, 2), ({'b'}, 1)]
    """
    tables = oracle.tables
    dag = _below_sources(oracle)
    for node, parents in enumerate(tables.edges["parent"].reshape(-1, 2).tolist()):
        top = tables.skeleton[tables.dag["top"][node]]
        members = _members(oracle, top["start"], top["end"])
        dag.add_node(node + 1, members=members, connectivity=_connectivity(oracle, node))
        dag.add_edges_from((parent + 1, node + 1) for parent in set(parents) - {NONE} or [NONE])
    return _with_mapping(dag)


def nearest_tree(oracle: Oracle) -> "nx.DiGraph[int]":
    """Return the tree of an ``oracle``'s nearest mincuts, in which 0 holds the sources.

    A node's nearest mincut is the members of its tree node and of all descendants.
    """
    table = oracle.tables.skeleton
    holders = np.flatnonzero((table["owner"] >= 0) & (table["own_end"] > table["start"])).tolist()
    number = {holder: position for position, holder in enumerate([NONE, *holders])}
    tree = _below_sources(oracle)
    for holder in holders:
        row = table[holder]
        members = _members(oracle, row["start"], row["own_end"])
        tree.add_node(number[holder], members=members, connectivity=_connectivity(oracle, row["owner"]))
        tree.add_edge(number[row["near_parent"]], number[holder])
    return _with_mapping(tree)


def skeleton(oracle: Oracle, node: Hashable, *, rooted: bool = True) -> "nx.Graph[int]":
    """Return the cactus of the ``oracle``'s DAG node that holds ``node``.

    A cut is a bridge, or two edges apart on a cycle.
    In the ``rooted`` form, ``graph.graph["root"]`` stands for everything outside the farthest mincut, and the
    cuts are the ways in which the members' mincuts hold them. The unrooted form is the paper's: its cuts are
    the ways in which those mincuts split the members in two. If none does, it is a single node.
    """
    owner = oracle.owner(node)
    if owner < 0:
        reason = "it is a source" if owner == SOURCE else "no source reaches it"
        raise InputError(f"{node!r} has no skeleton: {reason}")
    cactus = _rooted_cactus(oracle, owner)
    if not rooted:
        _drop_root(cactus)
    cactus = nx.convert_node_labels_to_integers(cactus)
    cactus.graph["connectivity"] = _connectivity(oracle, owner)
    if rooted:
        cactus.graph["root"] = 0
    return _with_mapping(cactus)


def _rooted_cactus(oracle: Oracle, owner: int) -> "nx.Graph[Any]":
    """Return the skeleton of one DAG node, with ``ROOT`` for everything outside it.

    A stored cycle becomes a ring with one node that leads to its parent, and one for each of its children.
    """
    table = oracle.tables.skeleton
    cactus: nx.Graph[Any] = nx.Graph()
    cactus.add_node(ROOT, members=set())
    slots = defaultdict(list)
    number = int(oracle.tables.dag["top"][owner])
    while table["owner"][number] == owner:
        row, above = table[number], int(table["parent"][number])
        cactus.add_node(number, members=_members(oracle, row["start"], row["own_end"]))
        if above != ROOT and table["cycle"][above]:
            slots[above].append(int(row["slot"]))
            cactus.add_node((above, slots[above][-1]), members=set())
            cactus.add_edge((above, slots[above][-1]), number)
        else:
            cactus.add_edge(above, number)
        number += 1
    for cycle, taken in slots.items():
        nx.add_cycle(cactus, [cycle, *((cycle, slot) for slot in sorted(taken))])
    return cactus


def _drop_root(cactus: "nx.Graph[Any]") -> None:
    """Remove the root from a cactus, and then whatever would make one cut appear twice.

    An empty node with two edges is bypassed, and a cycle of three that results is contracted.
    """
    (top,) = cactus[ROOT]
    cactus.remove_node(ROOT)
    if cactus.nodes[top]["members"] or cactus.degree[top] != 2:
        return
    one, other = cactus[top]
    cactus.remove_node(top)
    cactus.add_edge(one, other)
    for third in list(nx.common_neighbors(cactus, one, other)):
        for merged in (one, other):
            nx.contracted_nodes(cactus, third, merged, self_loops=False, copy=False)
        cactus.nodes[third].pop("contraction", None)


def _below_sources(oracle: Oracle) -> "nx.DiGraph[int]":
    graph: nx.DiGraph[int] = nx.DiGraph()
    sources = oracle.tables.skeleton[-1]
    graph.add_node(0, members=_members(oracle, sources["start"], sources["end"]), connectivity=math.inf)
    return graph


def _members(oracle: Oracle, start: int, end: int) -> set[Any]:
    return set(oracle.ranking.keys_by_rank[start:end])


def _connectivity(oracle: Oracle, owner: int) -> Any:
    return from_units(int(oracle.tables.dag["level"][owner]), oracle.decimals)


def _with_mapping(graph: Drawn) -> Drawn:
    graph.graph["mapping"] = {key: node for node in graph for key in graph.nodes[node]["members"]}
    return graph
