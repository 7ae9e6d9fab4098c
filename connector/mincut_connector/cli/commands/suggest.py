"""``mincut suggest``."""

from typing import Annotated, Any

import typer

from mincut_connector.cli.commands.new_links import (
    CandidatesOption,
    CostOption,
    MaxKmOption,
    NewCapacityOption,
    has_degrees,
    note_coordinates,
    read_offers,
)
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption, WeightOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_oracle import planning


@with_options
def suggest(
    given: NetworkOptions,
    budget: Annotated[int, typer.Option(metavar="K", help="How many links to pick.")] = 1,
    candidates: CandidatesOption = None,
    cost: CostOption = None,
    max_km: MaxKmOption = None,
    target: Annotated[
        str | None, typer.Option(metavar="N", help="Count only the nodes below this connectivity.")
    ] = None,
    weight: WeightOption = None,
    new_capacity: NewCapacityOption = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Pick a few good new links quickly.

    Each is the best one, given those before it. With neither --candidates nor --max-km, it picks among the
    links to a source. `mincut reinforce` finds the cheapest set that survives any failure.
    """
    with showing_progress():
        analysis = given.analysis(weight=weight)
        printer = Printer(analysis.network, format, list_all)
        listed = read_offers(given, analysis.network, candidates, cost)
        picks = planning.suggest(
            analysis,
            budget,
            candidates=listed,
            max_km=max_km,
            target=target,
            weights=weight,
            capacity=new_capacity,
        )
    if max_km is not None or (
        any(pick.km is not None for pick in picks) and not has_degrees(analysis.network)
    ):
        note_coordinates(analysis.network)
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
        # Plain x and y have always been taken as km. A stated system may well be in metres or feet.
        length = "km" if has_degrees(analysis.network) or analysis.network.crs is None else "length"
        columns[length] = [None if pick.km is None else round(pick.km, 3) for pick in picks]
    gainers = ([printer.node(key) for key in pick.nodes] for pick in picks)
    columns["nodes"] = list(map(printer.shortened, gainers))
    printer.columns(columns, empty="No candidate helps.")
    if 0 < len(picks) < budget:
        note(f"Stopped after {len(picks)} of {budget} links: no other candidate helps.")
    if picks:
        note("These picks are greedy. `mincut reinforce` finds the cheapest plan that survives any failure.")
