"""``mincut explain``."""

from collections.abc import Hashable
from typing import Annotated, Any, NamedTuple

import typer

from mincut_connector.cli.arguments import FailGroupOption, FailLinkOption, FailNodeOption, TypedFailures
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption
from mincut_connector.cli.output import OutputFormat, as_text, note, printable
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import amount
from mincut_oracle import Analysis, FlowPath, planning

_TITLES = {
    "paths": "Paths to a source",
    "nearest_cut": "Mincut nearest to it",
    "farthest_cut": "Mincut farthest from it",
    "dependencies": "Links that it depends on",
    "full": "Full links and nodes that lead there",
    "spent": "Supplies there, all spent",
    "sharing": "Nodes there, and what each is served",
}


class _Part(NamedTuple):
    """The explanation in one measure: a sentence for people, its figures for programs, and lists for both."""

    sentence: str
    figures: dict[str, Any]
    lists: dict[str, list[Any]]


@with_options
def explain(
    given: NetworkOptions,
    node: Annotated[str, typer.Argument(metavar="NODE")],
    fail_link: FailLinkOption = None,
    fail_node: FailNodeOption = None,
    fail_group: FailGroupOption = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Show why a node has what it has.

    It lists the node's paths, its mincuts and the links that it depends on. With --demand it also says why
    the node is short: now, or after the failures that you name.
    """
    failures = TypedFailures(fail_link, fail_node, fail_group)
    with showing_progress():
        analysis = given.analysis(group_columns=failures.group_columns)
        printer, key = Printer(analysis.network, format, list_all), Naming(analysis.network).key(node)
        if failures:
            given.require_demand("explaining a failure")
        parts = [] if failures else [_connectivity(analysis, key, printer)]
        if analysis.has_demand:
            parts.append(_demand(analysis, key, failures.in_network(analysis.network, given), printer))
    if format is OutputFormat.TABLE:
        print("\n\n".join(map(_as_paragraphs, reversed(parts))))
    else:
        cells = {name: cell for part in parts for name, cell in (part.figures | part.lists).items()}
        printer.rows(["node", *cells], [[key, *cells.values()]])
    if not analysis.has_demand and (analysis.network.units > 1).any():
        note(
            "With capacities, the node depends on a link if it loses when that link loses one unit. "
            "`mincut outage` takes out a whole link."
        )


def _as_paragraphs(part: _Part) -> str:
    lists = (
        "\n  ".join([f"{_TITLES[name]}:", *(printable(as_text(item)) for item in items)])
        for name, items in part.lists.items()
        if items
    )
    return "\n\n".join([printable(part.sentence), *lists])


def _connectivity(analysis: Analysis, key: Hashable, printer: Printer) -> _Part:
    found = planning.explain(analysis, key)

    def shown_path(path: FlowPath) -> Any:
        nodes = tuple(map(printer.node, path.nodes))
        if printer.format.is_json:
            return {"nodes": nodes, "links": list(map(int, path.links)), "amount": path.amount}
        return f"{as_text(nodes)}: {as_text(path.amount)}" if analysis.network.has_capacities else nodes

    has = "is a source" if key in analysis.sources else f"has connectivity {as_text(found.connectivity)}"
    lists = {
        "paths": list(map(shown_path, found.paths)),
        "nearest_cut": list(map(printer.element, found.nearest_cut)),
        "farthest_cut": list(map(printer.element, found.farthest_cut)),
        "dependencies": list(map(printer.link, found.dependencies)),
    }
    return _Part(f"{printer.node(key)} {has}.", {"connectivity": found.connectivity}, lists)


def _demand(analysis: Analysis, key: Hashable, failed: dict[str, Any], printer: Printer) -> _Part:
    name = printer.node(key)
    found = planning.explain_shortage(analysis, key, **failed)
    if found is None:
        demand = analysis.demands.amount(int(analysis.demands.demand[analysis.network.keys.index(key)]))
        figures = {"demand": demand, "served": demand, "needed": None, "available": None}
        sentence = (
            f"{name} is served all its demand of {amount(demand)}." if demand else f"{name} has no demand."
        )
        return _Part(sentence, figures, {"full": [], "spent": [], "sharing": []})

    def with_capacity(element: planning.Link | planning.Node, shown: Any) -> Any:
        if printer.format.is_json:
            return {**printer.element(element), "capacity": element.capacity}
        return f"{as_text(shown)}: {amount(element.capacity)}"

    def sharer(row: planning.ShortNode) -> Any:
        if printer.format.is_json:
            return {"node": row.node, "demand": row.demand, "served": row.served}
        return f"{printer.node(row.node)}: {amount(row.served)} of {amount(row.demand)}"

    limit = f"can get only {amount(found.available)}" if found.available else "no supply reaches it"
    sentence = (
        f"{name} is served {amount(found.served)} of its demand of {amount(found.demand)}. "
        f"Its part of the network needs {amount(found.needed)}, and {limit}."
    )
    lists = {
        "full": printer.shortened(with_capacity(each, printer.element(each)) for each in found.full),
        "spent": printer.shortened(with_capacity(each, printer.node(each.key)) for each in found.spent),
        "sharing": printer.shortened(map(sharer, found.sharing)),
    }
    figures = {field: getattr(found, field) for field in ("demand", "served", "needed", "available")}
    return _Part(sentence, figures, lists)
