"""A year of planned works on a large grid."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from benchmarks.support.checking import require
from benchmarks.support.graphs import best_linked
from benchmarks.support.table import Row
from benchmarks.support.timing import best_time, shown
from mincut_connector.files import read_network
from mincut_oracle import Analysis, Network, connectivities, planning

NAME, WORKS = "power-activsg70k", 10_000
_STRETCHES_CHECKED = 5


def measure(folder: Path) -> Iterator[Row]:
    """``folder`` holds the edge lists. The time includes building the analysis."""
    path = folder / f"{NAME}.csv.gz"
    if not path.exists():
        return
    network = read_network(path, reciprocal="separate")
    sources = [network.keys[best_linked(network)]]
    works = year_of_works(network)
    conflicts = planning.windows(Analysis(network, sources), works)

    before = connectivities(network, sources)
    for sample in conflicts[:: len(conflicts) // _STRETCHES_CHECKED]:
        out = [work.link for work in works if work.start <= sample.start < work.end]
        after = connectivities(
            network.select_links(~np.isin(np.arange(network.link_count), np.array(out))), sources
        )
        listed = {row.node for row in conflicts if row.start == sample.start}
        cut_off = network.keys.take(np.flatnonzero((after == 0) & (before > 0)))
        require(listed == set(cut_off), f"a sweep agrees about who is cut off at {sample.start}")

    seconds = best_time(lambda: planning.windows(Analysis(network, sources), works), 0, 2)
    sweep = best_time(lambda: connectivities(network, sources))
    stretches = len({time for work in works for time in (work.start, work.end)}) - 1
    yield Row(
        f"a sweep for each stretch / `windows`, a year of {WORKS:,} works on `{NAME}`",
        stretches * sweep / seconds,
        50,
        False,
        f"{stretches:,} times {shown(sweep)} / {shown(seconds)}",
    )


def year_of_works(network: Network) -> list[planning.Work]:
    """Each takes a random link out, for between one hour and a day."""
    rng = np.random.default_rng(0)
    starts = rng.integers(365 * 24 * 60, size=WORKS)
    ends = starts + rng.integers(60, 24 * 60, size=WORKS)
    links = rng.integers(network.link_count, size=WORKS)
    new_year, minute = datetime(2027, 1, 1), timedelta(minutes=1)
    return [
        planning.Work(new_year + start * minute, new_year + end * minute, link=link)
        for start, end, link in np.column_stack((starts, ends, links)).tolist()
    ]
