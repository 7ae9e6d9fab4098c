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
from mincut_connector.cli.progress import counted, showing_progress
from mincut_connector.cli.summaries import warn_if_short
from mincut_oracle import Analysis, InputError, Network, planning

# The names under which formats and tables usually hold the nodes' demands.
_DEMAND_COLUMNS = ("demand", "pd")


class Elements(StrEnum):
    LINKS = "links"
    NODES = "nodes"
    LINK_PAIRS = "link-pairs"
    NODE_PAIRS = "node-pairs"


class Order(StrEnum):
    IMPACT = "impact"
    CUT_OFF = "cut-off"
    LOSING = "losing"
    LOST = "lost"
    UNSERVED = "unserved"


@with_options
def rank(
    given: NetworkOptions,
    of: Annotated[Elements, typer.Option(help="What to rank.")] = Elements.LINKS,
    by: Annotated[
        Order | None, typer.Option(help="What to sort by. [default: impact; with --demand, unserved]")
    ] = None,
    weight: WeightOption = None,
    top: Annotated[int | None, typer.Option(metavar="N", help="Only the N worst.")] = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Rank links, nodes or pairs by the harm of their failure.

    With --demand, unserved is the demand that is then not served. Of connectivity, cut-off counts who loses
    all, losing who loses any, and lost adds up how much goes. A link's impact counts who loses when it loses
    one unit. Pairs are listed if they are critical: worse together than the two alone, added up.
    """
    with showing_progress():
        analysis = given.analysis(weight=weight)
    printer = Printer(analysis.network, format)
    if of in (Elements.LINK_PAIRS, Elements.NODE_PAIRS):
        if by not in (None, Order.UNSERVED if analysis.has_demand else Order.CUT_OFF, Order.UNSERVED):
            raise InputError(f"pairs are ranked by unserved demand, or else by who is cut off; not by {by}")
        _rank_pairs(analysis, of, weight, top, printer)
        by = Order.UNSERVED
    else:
        by = by or (Order.UNSERVED if analysis.has_demand else Order.IMPACT)
        if by is Order.UNSERVED:
            given.require_demand("--by unserved")
        _rank_singles(analysis, of, by, weight, top, printer)
    if by is Order.UNSERVED and analysis.has_demand:
        warn_if_short(analysis.unserved, given.demand)


def _rank_singles(
    analysis: Analysis, of: Elements, by: Order, weight: str | None, top: int | None, printer: Printer
) -> None:
    options: dict[str, Any] = {"of": of.value, "by": by.value, "weights": weight, "top": top}
    with showing_progress():
        ranked = planning.rank(analysis, **options)
    attributes = _attributes(analysis.network, of, by)
    printer.rows(list(attributes), map(attrgetter(*attributes.values()), ranked), empty="There is no link.")
    has_capacities = (analysis.network.units > 1).any()
    if has_capacities and "impact" in attributes and "losing" not in attributes:
        note(
            "With capacities, impact counts who loses when a link loses one unit. "
            "To rank whole failures, pass --by losing or --by lost."
        )
    column = next((name for name in analysis.network.node_data if name.casefold() in _DEMAND_COLUMNS), None)
    if not analysis.has_demand and (has_capacities or column):
        note(
            f"This ranks by lost redundancy. To rank by who goes without, pass --demand {column or 'COLUMN'}."
        )


def _attributes(network: Network, of: Elements, by: Order) -> dict[str, str]:
    """Return each column of a ranking, with the attribute of a row that holds it."""
    if by is Order.UNSERVED:
        figures = ["cut_off", "short", "unserved"]
    elif of is Elements.NODES:
        figures = ["losing", "lost", "cut_off"]
    else:
        figures = ["impact", "cut_off", *(["losing", "lost"] if by in (Order.LOSING, Order.LOST) else [])]
    if of is Elements.NODES:
        return {name: name for name in ("node", *figures)}
    return {
        "link": "link.number",
        "a": "link.a",
        "b": "link.b",
        **({"capacity": "link.capacity"} if network.has_capacities else {}),
        **{name: name for name in figures},
        **({} if network.link_ids is None else {"id": "link.id"}),
    }


def _rank_pairs(
    analysis: Analysis, of: Elements, weight: str | None, top: int | None, printer: Printer
) -> None:
    of_links = of is Elements.LINK_PAIRS
    with showing_progress():
        pairs = planning.critical_pairs(
            analysis, of="links" if of_links else "nodes", top=top, weights=weight
        )
    columns = ["first", "second", "unserved", "alone"]
    # JSON has these within each link.
    details = {}
    if of_links and printer.format is OutputFormat.CSV:
        details = {"first_link": "first.number", "second_link": "second.number"}
        if analysis.network.link_ids is not None:
            details |= {"first_id": "first.id", "second_id": "second.id"}
    shown: Any = printer.link if of_links else printer.node
    getters = [attrgetter(attribute) for attribute in details.values()]
    rows = (
        (
            shown(pair.first),
            shown(pair.second),
            pair.unserved,
            list(pair.alone),
            *(get(pair) for get in getters),
        )
        for pair in pairs
    )
    with counted(rows, len(pairs)) as each:
        printer.rows([*columns, *details], each, empty="No two failures are worse together than alone.")
    if pairs and not analysis.has_demand:
        note(f"Without --demand, unserved counts the {weight or 'nodes'} that a pair cuts off.")
