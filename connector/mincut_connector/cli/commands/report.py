"""The ``report`` command."""

from pathlib import Path
from typing import Annotated

import typer

from mincut_connector.cli.file_options import with_options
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
) -> None:
    """Write an offline HTML page with a map to click on.

    A click on a link or a node shows its outage. The page also has headline figures, the table of weak
    links, and a histogram of the nodes' connectivity.
    """
    _check_output(output, given)
    from mincut_connector.report import write_report

    name = Path(given.file.name.removesuffix(".gz")).stem if given.file else given.index
    with showing_progress():
        analysis = given.analysis(weight=weight)
        no_map = write_report(
            analysis, output, title=title or f"Resilience of {name}", weights=weight, credit=credit
        )
    note(f"Wrote {output}, without a map: {no_map}." if no_map else f"Wrote {output}.")


def _check_output(output: Path, given: NetworkOptions) -> None:
    """Refuse before the build, which may be long."""
    if output.is_dir():
        raise InputError(f"{output} is a folder; name a file, such as {output / 'report.html'}")
    if not output.parent.is_dir():
        raise InputError(f"there is no folder {output.parent} to write {output.name} in")
    for path in given.paths:
        if path.exists() and output.exists() and output.samefile(path):
            raise InputError(f"the report would overwrite its own input, {path}")
