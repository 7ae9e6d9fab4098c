"""``mincut outage``."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mincut_connector.cli.arguments import LinkOption, column_and_value, link_column, which_link
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import FormatOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import connectivity_summary
from mincut_oracle import InputError
from mincut_oracle.planning.groups import groups_of, links_in_groups

if TYPE_CHECKING:
    from mincut_oracle import Outage

Group = tuple[str, str] | None


@with_options
def outage(
    given: NetworkOptions,
    x: Annotated[
        str | None, typer.Argument(metavar="[NODE | X]", help="A node, or one end of a link.")
    ] = None,
    y: Annotated[str | None, typer.Argument(metavar="[Y]", help="The link's other end.")] = None,
    link: LinkOption = None,
    group: Annotated[
        str | None,
        typer.Option(metavar="COLUMN=VALUE", help="The links that share a value, such as duct=north."),
    ] = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Show who is cut off, and who keeps less, in one outage.

    What fails is a node, a link or a group.
    """
    ends = [text for text in (x, y) if text is not None]
    if bool(ends) == (group is not None):
        raise InputError("say what fails: a NODE, the ends X Y of a link, or --group COLUMN=VALUE")
    if link is not None and y is None:
        raise InputError("--link goes with the link's two ends, X Y")
    ask = _from_file if given.index is None else _from_index
    shared = None if group is None else column_and_value(group, "--group")
    with showing_progress():
        answer, printer = ask(given, ends, which_link(link, given), shared, format)
    lowest_first: list[tuple[Hashable, Any]] = sorted(answer.items(), key=lambda row: (row[1], str(row[0])))
    rows = ((key, answer.before(key), after) for key, after in lowest_first)
    printer.rows(("node", "before", "after"), rows, empty="No node is cut off, and none keeps less.")
    if answer and format is OutputFormat.TABLE:
        note(connectivity_summary((answer.before(key), after) for key, after in lowest_first))


def _from_file(
    given: NetworkOptions, ends: list[str], link: Any, group: Group, format: OutputFormat
) -> tuple["Outage", Printer]:
    analysis = given.analysis()
    network, naming = analysis.network, Naming(analysis.network)
    printer = Printer(network, format)
    keys = list(map(naming.key, ends))
    if group:
        name = link_column(network, group[0])
        return analysis.outage(links=links_in_groups(groups_of(network, name), name, group[1])), printer
    if len(keys) == 1:
        return analysis.outage(nodes=keys), printer
    return analysis.outage(links=[analysis.link_between(keys[0], keys[1], link)]), printer


def _from_index(
    given: NetworkOptions, ends: list[str], link: Any, group: Group, format: OutputFormat
) -> tuple[Any, Printer]:
    with given.stored() as index:
        keys = list(map(index.resolve, ends))
        if group:
            answer = index.group_outage(*group)
        elif len(keys) == 1:
            answer = index.node_outage(keys[0])
        else:
            answer = index.link_outage(keys[0], keys[1], link)
        return answer, given.stored_printer(index, answer, format)
