"""``mincut reinforce``."""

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
from mincut_connector.cli.options import AllOption, FormatOption, Survive
from mincut_connector.cli.output import OutputFormat, as_text, note
from mincut_connector.cli.printer import MOST_LISTED, Printer, and_more
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import amount
from mincut_connector.wording import how_many
from mincut_oracle import planning


@with_options
def reinforce(
    given: NetworkOptions,
    survive: Annotated[
        Survive, typer.Option(help="What to survive: any one link; with node, any one link or node.")
    ] = Survive.LINK,
    minimum: Annotated[
        str | None,
        typer.Option("--min", metavar="N", help="The connectivity that must be left. [default: any at all]"),
    ] = None,
    candidates: CandidatesOption = None,
    cost: CostOption = None,
    max_km: MaxKmOption = None,
    new_capacity: NewCapacityOption = None,
    no_parallel: Annotated[
        bool, typer.Option("--no-parallel", help="Build no link beside one that is there.")
    ] = False,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Then give the best plan so far that passes.")
    ] = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Find the cheapest new links that survive any one failure.

    After them, `mincut check --survive` passes with the same options. With neither --candidates nor
    --max-km, the candidates join each node to its nearest neighbours. Without a cost, a link costs its
    length, or else 1.
    """
    with showing_progress():
        analysis = given.analysis()
        printer = Printer(analysis.network, format)
        plan = planning.reinforce(
            analysis,
            survive.value,
            minimum,
            candidates=read_offers(given, analysis.network, candidates, cost, with_capacities=True),
            max_km=max_km,
            capacity=new_capacity,
            parallel=not no_parallel,
            time_limit=time_limit,
        )
    columns: dict[str, list[Any]] = {
        name: [getattr(link, name) for link in plan.links] for name in ("a", "b", "cost")
    }
    if analysis.network.has_capacities or any(link.capacity != 1 for link in plan.links):
        columns["capacity"] = [link.capacity for link in plan.links]
    if any(link.km is not None for link in plan.links):
        length = "km" if has_degrees(analysis.network) else "length"
        columns[length] = [None if link.km is None else round(link.km, 3) for link in plan.links]
    printer.columns(columns, empty="No candidate helps." if plan.unhelped else "No new link is needed.")
    if plan.links:
        note(_total(plan))
    if max_km is not None or (candidates is None and "length" in columns):
        note_coordinates(analysis.network)
    if plan.unhelped:
        shown = plan.unhelped if list_all else plan.unhelped[:MOST_LISTED]
        nodes = as_text(and_more(list(map(printer.node, shown)), len(plan.unhelped) - len(shown)))
        count = how_many(len(plan.unhelped), "node", "nodes")
        note(f"warning: the candidates cannot help {count}, for which the check still fails: {nodes}")


def _total(plan: planning.Plan) -> str:
    total = f"Total cost: {amount(plan.cost)}, for {how_many(len(plan.links), 'new link', 'new links')}"
    if plan.is_optimal:
        return f"{total}. No plan from these candidates costs less."
    return (
        f"{total}. Time ran out, so a cheaper plan may exist; the lower bound is {amount(plan.lower_bound)}."
    )
