"""``mincut windows``."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from enum import StrEnum
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import typer

from mincut_connector.cli.arguments import group_column
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption
from mincut_connector.cli.output import CHECK_FAILED, OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import counted, showing_progress
from mincut_connector.cli.summaries import amount
from mincut_oracle import InputError, Network, planning
from mincut_oracle.planning.checks.works import group_parts

_COLUMNS = ("start", "end", "works", "node", "before", "after", "blame")
_DEMAND_COLUMNS = ("demand", "unserved")


class Dates(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


@with_options
def windows(
    given: NetworkOptions,
    schedule: Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A table of planned works.")],
    minimum: Annotated[
        str | None, typer.Option("--min", metavar="N", help="The connectivity to insist on. [default: 1]")
    ] = None,
    dates: Annotated[
        Dates | None, typer.Option(help="How to read dates such as 03/04/2026, where they leave doubt.")
    ] = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Check that planned works, alone or together, harm nobody.

    It exits with 1 if they take any node below --min; with --demand and no --min, if any is served less.
    SCHEDULE has the columns start and end, an optional name, and what is out: a and b, link (its number or
    id), node, or group as COLUMN=VALUE.
    """
    from mincut_connector.files.side_tables.schedule import read_schedule, with_keys

    with showing_progress():
        works = read_schedule(schedule, encoding=given.encoding, dates=dates)
        columns = {group_parts(work.group)[0] for work in works if work.group is not None}
        analysis = given.analysis(group_columns=sorted(columns))
        naming, printer = Naming(analysis.network), Printer(analysis.network, format, list_all)
        works = [_with_column(work, analysis.network) for work in with_keys(works, naming.key)]
        demand = given.demand if minimum is None else None
        asked: dict[str, Any] = (
            {"measure": "demand"}
            if demand
            else {"minimum": "1" if minimum is None else minimum, "measure": "connectivity"}
        )
        conflicts = planning.windows(analysis, works, node_groups=given.node_groups, **asked)

    def when(moment: datetime | None) -> str | None:
        if moment is None:
            return None
        if format is OutputFormat.TABLE and not (moment.second or moment.microsecond):
            return moment.isoformat(" ", "minutes")
        return moment.isoformat()

    @cache
    def listed(names: tuple[str, ...]) -> list[Any]:
        return printer.shortened(names)

    rows = (
        (
            when(row.start),
            when(row.end),
            listed(row.works),
            row.node,
            row.before,
            row.after,
            listed(row.blame),
            *((row.demand, row.unserved) if demand else ()),
        )
        for row in conflicts
    )
    harm = "leave short" if demand else f"take below connectivity {asked['minimum']}"
    passed = "leaves a node short" if demand else f"takes a node below connectivity {asked['minimum']}"
    with counted(rows, len(conflicts)) as each:
        printer.rows(_COLUMNS + (_DEMAND_COLUMNS if demand else ()), each, empty=f"No work {passed}.")
    if conflicts:
        note(f"Nodes that works {harm}: {len({row.node for row in conflicts}):,}")
        if demand:
            worst = max(row.unserved or 0 for row in conflicts)
            note(f"At the worst time, {amount(worst)} is unserved ({demand}).")
        raise typer.Exit(CHECK_FAILED)


def _with_column(work: planning.Work, network: Network) -> planning.Work:
    """Return the work with its group's column spelled as in the network.

    An unknown column is left for ``planning.windows``, whose error names the work.
    """
    if work.group is not None:
        name, value = group_parts(work.group)
        with suppress(InputError):
            return replace(work, group=(group_column(network, name), value))
    return work
