"""Run the benchmarks and print their table. Exits with 1 if a target is missed."""

from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from benchmarks import (
    building,
    demand,
    files,
    netgraph,
    one_way,
    outages,
    peers,
    querying,
    reinforce,
    startup,
    windows,
)
from benchmarks.support.graphs import preferential_attachment, read_folder, torus
from benchmarks.support.table import HEADER, Row

# Below this size a build is over before its overheads are; above the other, every peer runs into the cap.
LEAST_NODES, MOST_NODES_FOR_PEERS = 500, 10_000


class Part(StrEnum):
    PEERS = "peers"
    BUILD = "build"
    GROWTH = "growth"
    QUERIES = "queries"
    OUTAGES = "outages"
    DEMAND = "demand"
    ONE_WAY = "one-way"
    REINFORCE = "reinforce"
    FILES = "files"
    STARTUP = "startup"
    DATABASE = "database"


def has_rated(folder: Path) -> bool:
    """The parts that name their networks need all of those in benchmarks/README.md."""
    return folder.with_name("rated").is_dir()


def oracle_rows(folder: Path | None, parts: list[Part], size: int, cap: float) -> Iterator[Row]:
    generated = {"preferential-2k": preferential_attachment(2000), "torus-100k": torus(100_000)}
    graphs = dict(read_folder(folder)) if folder else generated
    nodes = {name: graph.network().node_count for name, graph in graphs.items()}
    names = sorted(graphs, key=nodes.__getitem__)
    names = [name for name in names if nodes[name] >= LEAST_NODES] or names
    middling = "power-activsg70k" if "power-activsg70k" in graphs else names[-1]
    if Part.PEERS in parts:
        for name in names:
            if nodes[name] <= MOST_NODES_FOR_PEERS:
                yield from peers.measure(name, graphs[name], cap)
    if Part.BUILD in parts:
        for name in names:
            yield building.passes(name, graphs[name])
        if folder and has_rated(folder):
            yield from building.rated_passes(folder)
        yield from building.with_capacities(middling, graphs[middling])
        yield from building.largest_build(names[-1], graphs[names[-1]])
    if Part.GROWTH in parts:
        yield from building.growth(size)
    if Part.QUERIES in parts:
        yield from querying.failure(middling, graphs[middling])
        yield from querying.growth(size)


def rows(folder: Path | None, parts: list[Part], size: int, cap: float) -> Iterator[Row]:
    if {Part.PEERS, Part.BUILD, Part.GROWTH, Part.QUERIES} & set(parts):
        yield from oracle_rows(folder, parts, size, cap)
    if Part.OUTAGES in parts:
        if folder and has_rated(folder):
            yield from outages.measure(folder)
            yield from netgraph.measure(folder)
            yield from windows.measure(folder)
        yield from outages.growth(size)
    if Part.DEMAND in parts:
        if folder and has_rated(folder):
            yield from demand.measure(folder)
        yield from demand.growth(size)
    if Part.ONE_WAY in parts:
        if folder and has_rated(folder):
            yield from one_way.measure(folder)
        yield from one_way.chains(20 * size)
    if Part.REINFORCE in parts:
        if folder and has_rated(folder):
            yield from reinforce.measure(folder)
        yield from reinforce.large_plans(size)
    if Part.FILES in parts:
        yield from files.measure()
    if Part.STARTUP in parts:
        yield from startup.measure()
    if Part.DATABASE in parts and folder:
        from benchmarks import database

        yield from database.measure(folder)


def main(
    folder: Annotated[
        Path | None,
        typer.Argument(exists=True, file_okay=False, help="Edge lists; else generated graphs alone."),
    ] = None,
    only: Annotated[list[Part] | None, typer.Option(help="Run just this part; may be repeated.")] = None,
    size: Annotated[
        int, typer.Option(min=100, help="The nodes of the smaller graph when growth is measured.")
    ] = 10_000,
    cap: Annotated[float, typer.Option(help="The seconds after which a peer is stopped.")] = 40,
) -> None:
    print(HEADER)
    missed = False
    for row in rows(folder, only or list(Part), size, cap):
        print(row.markdown(), flush=True)
        missed |= not row.holds
    raise typer.Exit(missed)


if __name__ == "__main__":
    typer.run(main)
