"""``mincut suggest``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption, WeightOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_oracle import InputError, Network, planning


@with_options
def suggest(
    given: NetworkOptions,
    budget: Annotated[int, typer.Option(metavar="K", help="How many links to pick.")] = 1,
    candidates: Annotated[
        Path | None, typer.Option(metavar="PATH", help="A table of the links that could be built.")
    ] = None,
    cost: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The candidates' costs, if not in a column 'cost'.")
    ] = None,
    max_km: Annotated[float | None, typer.Option(metavar="KM", help="The longest new link.")] = None,
    target: Annotated[
        str | None, typer.Option(metavar="N", help="Count only the nodes below this connectivity.")
    ] = None,
    weight: WeightOption = None,
    new_capacity: Annotated[
        str | None, typer.Option(metavar="N", help="Each new link's capacity. [default: the median]")
    ] = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Pick the best new links, greedily.

    Each is the best one, given those before it. With neither --candidates nor --max-km, it picks among the
    links to a source.
    """
    from mincut_connector.files import read_candidates

    if cost is not None and candidates is None:
        raise InputError("--cost names a column of the --candidates file")
    with showing_progress():
        analysis = given.analysis(weight=weight)
        naming, printer = Naming(analysis.network), Printer(analysis.network, format, list_all)
        listed = None
        if candidates is not None:
            dialect: dict[str, Any] = {"encoding": given.encoding, "decimal": given.decimal}
            listed = read_candidates(candidates, cost, resolve=naming.key, **dialect)
        picks = planning.suggest(
            analysis,
            budget,
            candidates=listed,
            max_km=max_km,
            target=target,
            weights=weight,
            capacity=new_capacity,
        )
    if max_km is not None:
        _note_coordinates(analysis.network)
    columns: dict[str, list[Any]] = {
        "a": [pick.a for pick in picks],
        "b": [pick.b for pick in picks],
        "gain": [pick.gain for pick in picks],
    }
    if analysis.network.has_capacities or new_capacity:
        columns["capacity"] = [pick.capacity for pick in picks]
    if listed and len(listed[0]) == 3:
        columns["cost"] = [pick.cost for pick in picks]
    if any(pick.km is not None for pick in picks):
        columns["km"] = [None if pick.km is None else round(pick.km, 3) for pick in picks]
    gainers = ([printer.node(key) for key in pick.nodes] for pick in picks)
    columns["nodes"] = list(map(printer.shortened, gainers))
    printer.rows(list(columns), zip(*columns.values(), strict=True), empty="No candidate helps.")
    if 0 < len(picks) < budget:
        note(f"Stopped after {len(picks)} of {budget} links: no other candidate helps.")


def _note_coordinates(network: Network) -> None:
    axes = ("lon", "lat") if "lon" in network.node_data and "lat" in network.node_data else ("x", "y")
    if axes == ("x", "y"):
        note(
            "Distances are in the unit of x and y, taken to be km; call them lon and lat if they are degrees."
        )
    unplaced = sum(None in point for point in zip(*(network.node_data[axis] for axis in axes), strict=True))
    if unplaced:
        note(f"Nodes without coordinates, which no new link can end at: {unplaced:,}")
