"""``mincut what-if``."""

from contextlib import suppress
from enum import StrEnum
from typing import Annotated, Any

import typer

from mincut_connector.cli.arguments import (
    FailGroupOption,
    FailLinkOption,
    FailNodeOption,
    Texts,
    TypedFailures,
    group_column,
)
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption, WeightOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import connectivity_summary, shortage_summary, warn_if_short
from mincut_oracle import Analysis, InputError, UnknownNodeError, planning


class Measure(StrEnum):
    CONNECTIVITY = "connectivity"
    DEMAND = "demand"


@with_options
def what_if(
    given: NetworkOptions,
    fail_link: FailLinkOption = None,
    fail_node: FailNodeOption = None,
    fail_group: FailGroupOption = None,
    add_link: Annotated[Texts, typer.Option(metavar="X,Y[,CAPACITY]", help="A new link. Repeatable.")] = None,
    each_group: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Fail each group of this column in turn, and rank them."),
    ] = None,
    weight: WeightOption = None,
    measure: Annotated[
        Measure | None, typer.Option(help="What to answer in. [default: demand, if there is one]")
    ] = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Try any mix of failures and new links.

    It lists the nodes whose connectivity changes, or with --demand those that are served less or more. No
    data is changed.
    """
    failures = TypedFailures(fail_link, fail_node, fail_group)
    if bool(failures or add_link) == (each_group is not None):
        raise InputError(
            "pass any of --fail-link, --fail-node, --fail-group and --add-link, or --each-group alone"
        )
    if weight is not None and each_group is None:
        raise InputError("--weight goes with --each-group")
    with showing_progress():
        columns = failures.group_columns if each_group is None else [each_group]
        analysis = given.analysis(weight=weight, group_columns=columns)
    if measure is Measure.DEMAND:
        given.require_demand("--measure demand")
    measure = measure or (Measure.DEMAND if analysis.has_demand else Measure.CONNECTIVITY)
    printer = Printer(analysis.network, format, list_all)
    if each_group is None:
        _show_changes(given, analysis, failures, add_link or [], measure, printer)
    else:
        _rank_groups(given, analysis, each_group, weight, measure, printer)
    if measure is Measure.DEMAND:
        warn_if_short(analysis.unserved, given.demand)


def _show_changes(
    given: NetworkOptions,
    analysis: Analysis,
    failures: TypedFailures,
    new_links: list[str],
    measure: Measure,
    printer: Printer,
) -> None:
    naming = Naming(analysis.network)
    failed = failures.in_network(analysis.network, given)
    added = [_added_link(text, naming) for text in new_links]
    with showing_progress():
        changes = planning.what_if(analysis, **failed, added_links=added, measure=measure.value)
    if measure is Measure.DEMAND:
        worst_first = sorted(changes, key=lambda row: (float(row.after) - float(row.before), str(row.node)))
        rows = ((row.node, row.before, row.after, row.demand) for row in worst_first)
        printer.rows(("node", "before", "after", "demand"), rows, empty="No node is served less or more.")
        if changes:
            amounts = ((float(row.before), float(row.after)) for row in changes)
            note(shortage_summary(changes.unserved, given.demand, amounts))
        return
    lowest_first = sorted(changes, key=lambda row: (row.after, str(row.node)))
    changed = ((row.node, row.before, row.after) for row in lowest_first)
    printer.rows(("node", "before", "after"), changed, empty="No node's connectivity changes.")
    if changes and printer.format is OutputFormat.TABLE:
        note(connectivity_summary((row.before, row.after) for row in changes))


def _rank_groups(
    given: NetworkOptions,
    analysis: Analysis,
    name: str,
    weight: str | None,
    measure: Measure,
    printer: Printer,
) -> None:
    with showing_progress():
        column = group_column(analysis.network, name)
        ranked = planning.each_group(
            analysis, column, weights=weight, measure=measure.value, node_groups=given.node_groups
        )
    columns: dict[str, list[Any]] = {
        "group": [row.group for row in ranked],
        "losing": [row.losing for row in ranked],
        "cut_off": [row.cut_off for row in ranked],
        "links": [printer.shortened(map(printer.link, row.links)) for row in ranked],
    }
    if any(row.nodes for row in ranked):
        columns["nodes"] = [printer.shortened(map(printer.node, row.nodes)) for row in ranked]
    if measure is Measure.DEMAND:
        columns["unserved"] = [row.unserved for row in ranked]
        if printer.format is OutputFormat.TABLE:
            # People would not find the figure behind the long lists.
            columns = {"group": [], "unserved": []} | columns
    if printer.has_id_column:
        columns["ids"] = [[link.id for link in row.links] for row in ranked]
    printer.columns(columns)


def _added_link(text: str, naming: Naming) -> tuple[Any, ...]:
    """Return the ends in X,Y, or the ends and the capacity in X,Y,CAPACITY."""
    ends, _, capacity = text.rpartition(",")
    if "," not in ends:
        return naming.ends(text)
    with suppress(UnknownNodeError):
        return naming.ends(text)
    return (*naming.ends(ends), capacity)
