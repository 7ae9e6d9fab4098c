"""Draw the pictures of how-it-works.md from the oracle's own structures. Needs Graphviz."""

import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import networkx as nx

from mincut_oracle import Analysis, Network
from mincut_oracle.structures import farthest_dag, nearest_tree, skeleton

LINKS = ["sa", "sa", "sb", "sb", "am", "bm", "bp", "pq", "qr", "rb", "qt"]
RATED = [("s", "a", 9), ("s", "b", 9), ("a", "c", 4), ("c", "d", 3), ("d", "b", 2), ("d", "a", 2)]
PLACES = {"s": (0.6, 1.7), "a": (0, 0.9), "b": (1.2, 0.9), "c": (0, 0), "d": (1.2, 0)}
STYLE = """bgcolor=white; pad=0.15; ranksep=0.3; mindist=0.4; edge [len=0.7, color="#444444", arrowsize=0.7];
node [shape=box, style="rounded,filled", fillcolor="#d6e9f8", fontname=Helvetica, fontsize=12,
      width=0.35, height=0.3];"""


def draw(name: str, layout: str, labels: dict[Any, str], edges: Iterable[tuple[Any, ...]]) -> None:
    lines = [f"layout={layout}", f"edge [dir={'forward' if layout == 'dot' else 'none'}]"]
    for node, label in labels.items():
        lines.append(f'{node} [label="{label}"]' if label else f"{node} [shape=point, width=0.1]")
    lines += [f"{a} -> {b}" for a, b in edges]
    render(name, lines)


def render(name: str, lines: list[str]) -> None:
    text = "\n".join(["digraph {", STYLE, *lines, "}"])
    target = Path(__file__).with_name("images") / f"{name}.svg"
    subprocess.run(["dot", "-Tsvg", "-o", target], input=text, text=True, check=True)


def draw_flow(name: str, values: dict[str, str], flows: dict[str, str], failed: str = "") -> None:
    """The network of the outages' example. ``flows`` has the edges that carry some, with their amounts."""
    lines = ["layout=neato", "edge [fontname=Helvetica, fontsize=11, dir=none]"]
    lines += [
        f'{node} [label="{node}{values.get(node, "")}", pos="{x},{y}!"]' for node, (x, y) in PLACES.items()
    ]
    for a, b, capacity in RATED:
        style = 'style=dashed, color="#c0392b"' if a + b == failed else ""
        if carried := [(x, y) for x, y in ((a, b), (b, a)) if x + y in flows]:
            [(a, b)] = carried
            style = f'dir=forward, penwidth=2, color="#1f6fb2", label=" {flows[a + b]} "'
        lines.append(f"{a} -> {b} [{style if flows else f'label={capacity}'}]")
    render(name, lines)


def members(graph: "nx.Graph[int]") -> dict[int, str]:
    return {node: " ".join(sorted(graph.nodes[node]["members"])) for node in graph}


def main() -> None:
    network = Network.from_links(map(tuple, LINKS))
    oracle = Analysis(network, ["s"]).oracle
    draw("network", "neato", {key: key for key in network.keys}, map(tuple, LINKS))
    for name, graph in (("dag", farthest_dag(oracle)), ("tree", nearest_tree(oracle))):
        labels = {
            node: f"{text} ({graph.nodes[node]['connectivity']})" for node, text in members(graph).items()
        }
        draw(name, "dot", labels | {0: "s"}, graph.edges)
    cactus = skeleton(oracle, "p")
    draw("skeleton", "circo", members(cactus) | {cactus.graph["root"]: "root"}, cactus.edges)

    rated = Analysis(Network.from_links(RATED), ["s"])
    levels = {node: f" ({rated.connectivity(node)})" for node in "abcd"}
    after = {node: f" ({value})" for node, value in rated.outage(links=[2]).items()}
    draw_flow("levels", levels, {})
    draw_flow("witness", levels, {"ca": "4", "cd": "3", "da": "1", "db": "2"})
    draw_flow("repair", levels | after, {"cd": "3", "da": "1", "db": "2"}, failed="ac")


if __name__ == "__main__":
    main()
