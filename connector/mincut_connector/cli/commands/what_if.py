"""``mincut what-if``."""

from collections.abc import Hashable
from contextlib import suppress
from typing import Annotated, Any

import typer

from mincut_connector.cli.arguments import column_and_value, link_column
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import AllOption, FormatOption, WeightOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import connectivity_summary
from mincut_oracle import InputError, UnknownNodeError, planning

Texts = list[str] | None


@with_options
def what_if(
    given: NetworkOptions,
    fail_link: Annotated[Texts, typer.Option(metavar="X,Y", help="A link that fails, or its number.")] = None,
    fail_node: Annotated[Texts, typer.Option(metavar="NODE", help="A node that fails.")] = None,
    fail_group: Annotated[
        Texts, typer.Option(metavar="COLUMN=VALUE", help="The links that share a value, such as duct=north.")
    ] = None,
    add_link: Annotated[Texts, typer.Option(metavar="X,Y[,CAPACITY]", help="A new link.")] = None,
    each_group: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Fail each group of this column in turn, and rank them."),
    ] = None,
    weight: WeightOption = None,
    list_all: AllOption = False,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Try any mix of failures and new links.

    No data is changed. The options --fail-link, --fail-node, --fail-group and --add-link may be repeated.
    """
    if any((fail_link, fail_node, fail_group, add_link)) == (each_group is not None):
        raise InputError(
            "pass any of --fail-link, --fail-node, --fail-group and --add-link, or --each-group alone"
        )
    if each_group is not None:
        _rank_groups(given, each_group, weight, list_all, format)
        return
    if weight is not None:
        raise InputError("--weight goes with --each-group")
    groups = [column_and_value(text, "--fail-group") for text in fail_group or ()]
    with showing_progress():
        analysis = given.analysis(link_columns=[name for name, _ in groups])
        naming, printer = Naming(analysis.network), Printer(analysis.network, format)
        failed_groups: dict[str, list[str]] = {}
        for name, value in groups:
            failed_groups.setdefault(link_column(analysis.network, name), []).append(value)
        changes = planning.what_if(
            analysis,
            failed_links=[int(text) if text.isdecimal() else _ends(text, naming) for text in fail_link or ()],
            failed_nodes=map(naming.key, fail_node or ()),
            failed_groups=failed_groups,
            added_links=[_added_link(text, naming) for text in add_link or ()],
        )
    rows = (
        (row.node, row.before, row.after) for row in sorted(changes, key=lambda x: (x.after, str(x.node)))
    )
    printer.rows(("node", "before", "after"), rows, empty="No node's connectivity changes.")
    failed = set(map(naming.key, fail_node or ()))
    if changes and format is OutputFormat.TABLE:
        note(connectivity_summary((row.before, row.after) for row in changes if row.node not in failed))


def _rank_groups(
    given: NetworkOptions, name: str, weight: str | None, list_all: bool, format: OutputFormat
) -> None:
    with showing_progress():
        analysis = given.analysis(weight=weight, link_columns=[name])
        ranked = planning.each_group(analysis, link_column(analysis.network, name), weights=weight)
    printer = Printer(analysis.network, format, list_all)
    rows = (
        (
            row.group,
            row.losing,
            row.cut_off,
            printer.shortened(map(printer.link, row.links)),
        )
        for row in ranked
    )
    printer.rows(("group", "losing", "cut_off", "links"), rows)


def _ends(text: str, naming: Naming) -> tuple[Hashable, Hashable]:
    """Return the keys in X,Y. Names may hold commas too, so every comma is tried."""
    found, unknown = [], []
    for comma in (place for place, character in enumerate(text) if character == ","):
        try:
            found.append((naming.key(text[:comma]), naming.key(text[comma + 1 :])))
        except UnknownNodeError as error:
            unknown.append(error)
    if len(found) > 1:
        raise InputError(f"{text!r} could be the link {found[0]} or {found[1]}")
    if not found:
        raise unknown[0] if unknown else InputError(f"a link is written X,Y; not {text!r}")
    return found[0]


def _added_link(text: str, naming: Naming) -> tuple[Any, ...]:
    ends, _, capacity = text.rpartition(",")
    if "," not in ends:
        return _ends(text, naming)
    with suppress(UnknownNodeError):
        return _ends(text, naming)
    return (*_ends(ends, naming), capacity)
