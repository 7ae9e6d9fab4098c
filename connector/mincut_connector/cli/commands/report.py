"""The ``report`` command."""

from pathlib import Path
from typing import Annotated

import typer

from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import WeightOption
from mincut_connector.cli.output import note
from mincut_connector.cli.progress import showing_progress
from mincut_oracle import InputError


@with_options
def report(
    given: NetworkOptions,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="PATH", help="The file to write.")] = Path(
        "report.html"
    ),
    weight: WeightOption = None,
    title: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The heading; by default the index's or file's name.")
    ] = None,
    credit: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Where the data comes from, for the footer.")
    ] = None,
    unit: Annotated[
        str | None,
        typer.Option(
            metavar="TEXT", help="The unit of capacities and demands; by default each column's name."
        ),
    ] = None,
    plan: Annotated[
        Path | None, typer.Option(metavar="FILE", help="New links to draw: the output of `mincut reinforce`.")
    ] = None,
) -> None:
    """Write an offline HTML page with a map to click on.

    It opens with what is most at risk. A click on a link or a node shows who suffers when it fails. It also
    lists the weak links and the worst critical pairs.
    """
    _check_output(output, [*given.paths, *([plan] if plan else [])])
    from mincut_connector.files.side_tables.plans import read_plan
    from mincut_connector.report import write_report

    name = Path(given.file.name.removesuffix(".gz")).stem if given.file else given.index
    with showing_progress():
        analysis = given.analysis(weight=weight)
        no_map = write_report(
            analysis,
            output,
            title=title or f"Resilience of {name}",
            weights=weight,
            credit=credit,
            unit=unit or given.capacity,
            demand_unit=unit or given.demand,
            plan=None if plan is None else read_plan(plan, resolve=Naming(analysis.network).key),
        )
    note(f"Wrote {output}, without a map: {no_map}." if no_map else f"Wrote {output}.")


def _check_output(output: Path, inputs: list[Path]) -> None:
    """Refuse before the build, which may be long."""
    if output.is_dir():
        raise InputError(f"{output} is a folder; name a file, such as {output / 'report.html'}")
    if not output.parent.is_dir():
        raise InputError(f"there is no folder {output.parent} to write {output.name} in")
    for path in inputs:
        if path.exists() and output.exists() and output.samefile(path):
            raise InputError(f"the report would overwrite its own input, {path}")
