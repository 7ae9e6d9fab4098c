"""How the cost of reading grows with a file, and how quickly one beyond the limits is refused."""

import csv
import gzip
import tempfile
import time
import timeit
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.support.checking import require
from benchmarks.support.file_writers import WRITERS, Writer, random_network
from benchmarks.support.memory import allocated
from benchmarks.support.table import Row
from benchmarks.support.timing import best_time, shown
from mincut_connector.files import read_network
from mincut_oracle import InputError

_NODES = 500
# A matrix grows with the square of its nodes.
_MATRIX_NODES = 100, 316
_WIDE_TABLE = 201_000, 1_000


def measure() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        growth = {name: _growth(name, writer, Path(folder)) for name, writer in WRITERS.items()}
        for place, what in enumerate(("CPU time", "memory")):
            ratios = {name: found[place] for name, found in growth.items()}
            worst, best = max(ratios, key=ratios.__getitem__), min(ratios, key=ratios.__getitem__)
            detail = f"{worst}; the least of {len(ratios)} kinds of file is {best}, with {ratios[best]:.3g}"
            yield Row(
                f"reading ten times the file / the file, in {what}, at worst", ratios[worst], 15, True, detail
            )
        yield _against_csv(Path(folder))
        yield _refusal(Path(folder))


def _growth(name: str, writer: Writer, folder: Path) -> tuple[float, float]:
    reads = []
    for count in _MATRIX_NODES if name == "matrix" else (_NODES, 10 * _NODES):
        nodes, links = random_network(count, seed=1)
        (path := folder / f"network of {count}").write_bytes(writer.content(nodes, links))
        reads.append(partial(read_network, path, writer.capacity, orientation="undirected"))
        require(reads[-1]().link_count == len(links), f"{name} gives back its links")
    # They take turns, so that a slow spell meets both. timeit leaves out the garbage collector, as the
    # command line nearly does.
    rounds = [[timeit.timeit(read, timer=time.process_time, number=1) for read in reads] for _ in range(3)]
    small, large = map(min, zip(*rounds, strict=True))
    return large / small, allocated(reads[1]) / allocated(reads[0])


def _against_csv(folder: Path) -> Row:
    (path := folder / "links.csv").write_bytes(WRITERS["CSV"].content(*random_network(100_000, seed=1)))
    ours = best_time(lambda: read_network(path, "capacity"))
    plain = best_time(lambda: list(csv.reader(path.read_text().splitlines())))
    detail = f"{shown(ours)} / {shown(plain)}"
    return Row("reading a CSV of 200,000 links / Python's `csv` alone", ours / plain, None, True, detail)


def _refusal(folder: Path) -> Row:
    rows, columns = _WIDE_TABLE
    row = b",".join([b"1"] * columns) + b"\n"
    with gzip.open(path := folder / "wide.csv.gz", "wb", compresslevel=1) as file:
        file.writelines([row] * rows)
    messages = []

    def refuse() -> None:
        try:
            read_network(path)
        except InputError as error:
            messages.append(str(error))

    seconds, peak = best_time(refuse, 0, 1), allocated(refuse)
    require(len(messages) == 2 and "cells" in messages[0], "a table of too many cells is refused")
    measured = f"memory to refuse {rows:,} rows of {columns:,} columns / their text"
    return Row(measured, peak / (rows * len(row)), 2.5, True, f"{peak / 2**20:,.0f} MiB, in {shown(seconds)}")
