"""``mincut rank``."""

from enum import StrEnum
from operator import attrgetter
from typing import Annotated, Any

import typer

from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import FormatOption, WeightOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_oracle import planning


class Elements(StrEnum):
    LINKS = "links"
    NODES = "nodes"


class Order(StrEnum):
    IMPACT = "impact"
    CUT_OFF = "cut-off"
    LOSING = "losing"
    LOST = "lost"


@with_options
def rank(
    given: NetworkOptions,
    of: Annotated[Elements, typer.Option(help="What to rank.")] = Elements.LINKS,
    by: Annotated[Order, typer.Option(help="What to sort by.")] = Order.IMPACT,
    weight: WeightOption = None,
    top: Annotated[int | None, typer.Option(metavar="N", help="Only the N worst.")] = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Rank the links or the nodes by what depends on them.

    When all of one fails, losing counts who loses anything, cut-off who loses everything, and lost adds up
    the connectivity that goes. A link's impact counts who loses when it loses one unit.
    """
    with showing_progress():
        analysis = given.analysis(weight=weight)
        printer = Printer(analysis.network, format)
        options: dict[str, Any] = {"of": of.value, "by": by.name.lower(), "weights": weight, "top": top}
        ranked = planning.rank(analysis, **options)
    network = analysis.network
    if of is Elements.NODES:
        attributes = {name: name for name in ("node", "losing", "lost", "cut_off")}
    else:
        attributes = {"link": "link.number", "a": "link.a", "b": "link.b"}
        if network.has_capacities:
            attributes["capacity"] = "link.capacity"
        attributes |= {"impact": "impact", "cut_off": "cut_off"}
        if by in (Order.LOSING, Order.LOST):
            attributes |= {"losing": "losing", "lost": "lost"}
    rows = map(attrgetter(*attributes.values()), ranked)
    printer.rows(list(attributes), rows, empty="There is no link.")
    if "losing" not in attributes and (network.units > 1).any():
        note(
            "With capacities, impact counts who loses when a link loses one unit. "
            "To rank whole failures, pass --by losing or --by lost."
        )
