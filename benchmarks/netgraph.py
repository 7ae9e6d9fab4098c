"""All outages beside NetGraph's sensitivity analysis, which fails each saturated link of one node's flow."""

import sys
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.outages import Case, plain_case, rated_case
from benchmarks.support.checking import require
from benchmarks.support.table import Row
from benchmarks.support.timing import best_time, shown

Reductions = dict[tuple[int, int], float]
"""For a node and a link, what the node loses."""


def measure(folder: Path) -> Iterator[Row]:
    if not find_spec("ngraph"):
        print("NetGraph is left out: it needs the package ngraph", file=sys.stderr)
        return
    yield _compared("`telecom-kdl`", plain_case(folder, "telecom-kdl"))
    yield _compared("rated `water-ky4`", rated_case(folder, "water-ky4", ["R-1", "T-1", "T-2", "T-3", "T-4"]))


def _compared(name: str, case: Case) -> Row:
    """It passes over links that its flow leaves unsaturated, so only what it reports is compared."""
    theirs, reductions = _sensitivities(case)
    analysis = case.analysis()
    outages = analysis.outages()
    for (node, link), reduction in reductions.items():
        before = int(analysis.levels[node])
        lost = before - outages.of_link(link).get(node, before)
        require(lost == round(reduction), f"node {node} of {name} loses {reduction} with link {link}")
    ours = best_time(lambda: case.analysis().outages())
    losses = analysis.losses(outages.links).losing.sum()
    detail = f"{shown(theirs)} / {shown(ours)}; it reports {len(reductions):,} of {losses:,} losses"
    return Row(f"NetGraph / build and all outages, {name}", theirs / ours, None, False, detail)


def _sensitivities(case: Case) -> tuple[float, Reductions]:
    from ngraph import Link, Mode, Network, Node, analyze

    network, theirs, numbers = case.network, Network(), {}
    names = [f"{'source' if node in case.sources else 'node'}/{node}" for node in range(network.node_count)]
    for name in names:
        theirs.add_node(Node(name))
    for number in range(network.link_count):
        link = Link(names[network.a[number]], names[network.b[number]], float(network.units[number]))
        theirs.add_link(link)
        numbers[link.id] = number
    start = time.perf_counter()
    # Each node is a group of its own, and all sources are one.
    context = analyze(theirs, source="^(source)/", sink=r"^node/(\d+)$", mode=Mode.PAIRWISE)
    found = context.sensitivity()
    seconds = time.perf_counter() - start
    return seconds, {
        (int(node), numbers[edge.rpartition(":")[0]]): reduction
        for (_, node), edges in found.items()
        for edge, reduction in edges.items()
    }
