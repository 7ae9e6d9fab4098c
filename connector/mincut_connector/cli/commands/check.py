"""``mincut check``."""

from collections.abc import Iterator
from enum import StrEnum
from functools import cache
from typing import Annotated, Any

import typer

from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption
from mincut_connector.cli.output import CHECK_FAILED, OutputFormat, Row, note
from mincut_connector.cli.printer import MOST_LISTED, Printer, and_more
from mincut_connector.cli.progress import counted, showing_progress
from mincut_oracle import Analysis, OutageLimitError, planning
from mincut_oracle.planning.amounts import exact


class Survive(StrEnum):
    LINK = "link"
    NODE = "node"


@with_options
def check(
    given: NetworkOptions,
    survive: Annotated[
        Survive | None, typer.Option(help="Check after any one link fails; with node, any one link or node.")
    ] = None,
    minimum: Annotated[
        str | None,
        typer.Option(
            "--min",
            metavar="N",
            help="The connectivity to insist on. [default: 2; with --survive, any at all]",
        ),
    ] = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Exit with 1 if any node's connectivity is too low.

    It lists those nodes, each with the links to blame, or with --survive the outage to blame.
    """
    if minimum is not None:
        exact(minimum, "the minimum")
    if survive is None:
        failing = _check_as_it_stands(given, minimum or "2", list_all, format)
    else:
        failing = _check_outages(given, survive, minimum, format)
    if failing:
        raise typer.Exit(CHECK_FAILED)


def _check_as_it_stands(given: NetworkOptions, minimum: str, list_all: bool, format: OutputFormat) -> int:
    with showing_progress():
        analysis = given.analysis()
        printer = Printer(analysis.network, format)
        shortfalls = planning.check(analysis, minimum)
        first = _first_links(analysis, [row.node for row in shortfalls])
    is_cut_short = not list_all and any(more for _, more in first)
    counts_apart = is_cut_short and format is not OutputFormat.TABLE

    shown = cache(printer.link)

    def rows() -> Iterator[Row]:
        for row, (links, more) in zip(shortfalls, first, strict=True):
            if more and list_all:
                links, more = row.links, 0
            listed = list(map(shown, links))
            yield row.node, row.connectivity, *([listed, more] if counts_apart else [and_more(listed, more)])

    columns = ("node", "connectivity", "links", *["more"] * counts_apart)
    passed = f"Every node has a connectivity of at least {minimum}."
    with counted(rows(), len(shortfalls)) as each:
        printer.rows(columns, each, empty=passed)
    if is_cut_short:
        note(f"A row lists only its first {MOST_LISTED} links; --all lists the others too.")
    if shortfalls:
        note(f"Nodes below connectivity {minimum}: {len(shortfalls):,}")
    if (analysis.network.units > 1).any():
        note(
            "With capacities, a node can have enough and still hang on one link: --survive link finds those."
        )
    return len(shortfalls)


def _first_links(analysis: Analysis, nodes: list[Any]) -> list[planning.Dependencies]:
    """Return the first links that each node depends on, or none if finding them passes the limit."""
    try:
        return planning.first_dependencies(analysis, nodes, MOST_LISTED)
    except OutageLimitError:
        note(
            "The links to blame are left out: it takes too long to find all. `mincut explain` finds a node's."
        )
        return [planning.Dependencies((), 0)] * len(nodes)


def _check_outages(given: NetworkOptions, survive: Survive, minimum: str | None, format: OutputFormat) -> int:
    with showing_progress():
        analysis = given.analysis()
        printer = Printer(analysis.network, format)
        exposures = planning.survive(analysis, survive.value, minimum)
    rows = (
        (row.node, row.connectivity, row.firm, row.outage and printer.element(row.outage))
        for row in exposures
    )
    element = "link" if survive is Survive.LINK else "link or node"
    kept = "stays connected" if minimum is None else f"keeps a connectivity of at least {minimum}"
    passed = f"Every node {kept} when any one {element} fails."
    with counted(rows, len(exposures)) as each:
        printer.rows(("node", "connectivity", "firm", "outage"), each, empty=passed)
    if exposures:
        left = "cut off" if minimum is None else f"below connectivity {minimum}"
        note(f"Nodes that one {element} can leave {left}: {len(exposures):,}")
    return len(exposures)
