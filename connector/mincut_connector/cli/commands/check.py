"""``mincut check``."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any

import typer

from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption, Survive
from mincut_connector.cli.output import CHECK_FAILED, OutputFormat, Row, note
from mincut_connector.cli.printer import MOST_LISTED, Printer, and_more
from mincut_connector.cli.progress import counted, showing_progress
from mincut_connector.cli.summaries import amount, shortage_summary, warn_if_short
from mincut_oracle import Analysis, InputError, OutageLimitError, planning
from mincut_oracle.planning.amounts import exact

_MOST_PAIRS_LISTED = 100


@with_options
def check(
    given: NetworkOptions,
    survive: Annotated[
        Survive | None, typer.Option(help="Check after any one link fails; with node, any one link or node.")
    ] = None,
    failures: Annotated[
        int, typer.Option(metavar="1|2", help="With --survive, how many may fail at once.")
    ] = 1,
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
    """Check that every node has enough, also after failures.

    It lists the nodes whose connectivity is too low, and exits with 1 if there are any. With --demand and no
    --min, enough means that all demand is served. With --failures 2 it lists the failures to blame.
    """
    if minimum is not None:
        exact(minimum, "the minimum")
    if failures not in (1, 2):
        raise InputError(f"--failures takes 1 or 2, not {failures}; `mincut what-if` tries any given set")
    if failures == 2 and survive is None:
        raise InputError("--failures goes with --survive link or --survive node")
    if failures == 2 and minimum is not None:
        raise InputError(
            "--failures 2 checks that all demand is served or nobody is cut off; it takes no --min"
        )
    with showing_progress():
        analysis = given.analysis()
    printer = Printer(analysis.network, format)
    demand = given.demand if minimum is None else None
    if survive is None and demand:
        findings = _check_served(analysis, demand, printer)
    elif survive is None:
        findings = _check_connectivity(analysis, minimum or "2", list_all, printer)
    elif failures == 2:
        findings = _check_two_failures(analysis, survive, demand, printer)
    elif demand:
        findings = _check_served_after_outages(analysis, survive, demand, printer)
    else:
        findings = _check_connectivity_after_outages(analysis, survive, minimum, printer)
    if findings:
        raise typer.Exit(CHECK_FAILED)


def _check_served(analysis: Analysis, demand: str, printer: Printer) -> int:
    with showing_progress():
        short = planning.check(analysis, measure="demand")
    rows = ((row.node, row.demand, row.served) for row in short)
    printer.rows(("node", "demand", "served"), rows, empty="All demand is served.")
    if short:
        note(shortage_summary(analysis.unserved, demand, ((float(row.demand), row.served) for row in short)))
    return len(short)


def _check_connectivity(analysis: Analysis, minimum: str, list_all: bool, printer: Printer) -> int:
    with showing_progress():
        shortfalls = planning.check(analysis, minimum)
        first = _first_links(analysis, [row.node for row in shortfalls])
    is_cut_short = not list_all and any(more for _, more in first)
    counts_apart = is_cut_short and printer.format is not OutputFormat.TABLE
    shown = cache(printer.link)

    def rows() -> Iterator[Row]:
        for row, (links, more) in zip(shortfalls, first, strict=True):
            if more and list_all:
                links, more = row.links, 0
            listed = list(map(shown, links))
            yield row.node, row.connectivity, *([listed, more] if counts_apart else [and_more(listed, more)])

    columns = ("node", "connectivity", "links", *["more"] * counts_apart)
    with counted(rows(), len(shortfalls)) as each:
        printer.rows(columns, each, empty=f"Every node has a connectivity of at least {minimum}.")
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


def _check_connectivity_after_outages(
    analysis: Analysis, survive: Survive, minimum: str | None, printer: Printer
) -> int:
    with showing_progress():
        exposures = planning.survive(analysis, survive.value, minimum)
    kept = "stays connected" if minimum is None else f"keeps a connectivity of at least {minimum}"
    passed = f"Every node {kept} when any one {survive.elements} fails."
    _print_exposures(exposures, ("node", "connectivity", "firm", "outage"), printer, passed)
    if exposures:
        left = "cut off" if minimum is None else f"below connectivity {minimum}"
        note(f"Nodes that one {survive.elements} can leave {left}: {len(exposures):,}")
    return len(exposures)


def _check_served_after_outages(analysis: Analysis, survive: Survive, demand: str, printer: Printer) -> int:
    with showing_progress():
        exposures = planning.survive(analysis, survive.value, measure="demand")
    passed = f"All demand is served when any one {survive.elements} fails."
    _print_exposures(exposures, ("node", "demand", "served", "firm", "outage", "unserved"), printer, passed)
    if exposures:
        note(f"Nodes that one {survive.elements} can leave short: {len(exposures):,}")
    if worst := max((row.unserved or 0 for row in exposures), default=0):
        note(f"The worst of these outages leaves {amount(worst)} unserved ({demand}).")
    warn_if_short(analysis.unserved, demand)
    return len(exposures)


def _print_exposures(exposures: list[Any], columns: tuple[str, ...], printer: Printer, passed: str) -> None:
    """Print these attributes of each row, and then the id of the link to blame if links have ids."""

    def cells(row: Any) -> Iterator[Any]:
        for name in columns:
            value = getattr(row, name)
            yield printer.element(value) if name == "outage" and value else value
        if printer.has_id_column:
            yield getattr(row.outage, "id", None)

    with counted((list(cells(row)) for row in exposures), len(exposures)) as each:
        printer.rows([*columns, *["id"] * printer.has_id_column], each, empty=passed)


def _check_two_failures(analysis: Analysis, survive: Survive, demand: str | None, printer: Printer) -> int:
    with showing_progress():
        breaches = planning.survive_pairs(analysis, survive.value, top=_MOST_PAIRS_LISTED)
    elements = "links" if survive is Survive.LINK else "links or nodes"
    kept = "All demand is served" if demand else "Every node stays connected"
    rows = ((list(map(printer.element, row.failed)), row.unserved) for row in breaches)
    printer.rows(("failed", "unserved"), rows, empty=f"{kept} when any two {elements} fail.")
    if breaches:
        harm = "leave demand unserved" if demand else "cut nodes off, which unserved counts"
        note(f"These failures {harm}. `mincut rank --of {survive}-pairs` lists the worst pairs.")
    if len(breaches) == _MOST_PAIRS_LISTED:
        note(f"The list stops at {_MOST_PAIRS_LISTED}, with single failures first; there may be more.")
    if any(not row.failed for row in breaches):
        note("The row without a failure is the network with nothing out.")
    return len(breaches)
