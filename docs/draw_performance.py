"""Draw the plot of performance.md from that page's first table. Needs Matplotlib."""

import re
from pathlib import Path

from matplotlib import pyplot, ticker

DOCS = Path(__file__).parent
ROW = re.compile(r"^\| `[^`]+` \| ([\d,]+) \| (yes|no) \|([^|]*)\|([^|]*)\|$", re.M)
SECONDS = {"s": 1, "ms": 1e-3, "µs": 1e-6}
COLOURS = {"build": "#0072b2", "all outages": "#d55e00"}


def seconds(cell: str) -> float:
    time, unit = cell.split()
    return float(time) * SECONDS[unit]


def main() -> None:
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "font.size": 9})
    figure, axes = pyplot.subplots(figsize=(7, 3.6), layout="constrained")
    rows = ROW.findall((DOCS / "performance.md").read_text("utf-8"))
    for column, (task, colour) in enumerate(COLOURS.items()):
        for kind, marker, label in (("no", "o", task), ("yes", "^", f"{task}, with capacities")):
            points = [
                (int(nodes.replace(",", "")), seconds(times[column]))
                for nodes, has_capacities, *times in rows
                if has_capacities == kind and times[column].strip()
            ]
            axes.scatter(*zip(*points, strict=True), marker=marker, color=colour, label=label)
    axes.set(xscale="log", yscale="log", xlabel="nodes")
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.set_major_formatter(lambda time, _: f"{time:g} s" if time >= 1 else f"{1000 * time:g} ms")
    axes.grid(color="#e6e6e6")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", framealpha=1)
    figure.savefig(DOCS / "images" / "performance.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
