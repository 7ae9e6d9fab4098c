"""``mincut outage``."""

from typing import Any

from mincut_connector.cli.arguments import FirstArgument, GroupOption, LinkOption, SecondArgument, TypedOutage
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import FormatOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import NO_LOSS, connectivity_summary
from mincut_oracle import InputError


@with_options
def outage(
    given: NetworkOptions,
    x: FirstArgument = None,
    y: SecondArgument = None,
    link: LinkOption = None,
    group: GroupOption = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Show who is cut off, and who keeps less, in one outage.

    What fails is a node, a link or a group. The rows have each node's connectivity before and after.
    `mincut shortage` asks the same about demand.
    """
    failed = TypedOutage(x, y, link, group)
    if failed.is_empty:
        raise InputError("say what fails: a NODE, a link's ends X Y or its id, or --group COLUMN=VALUE")
    answer: Any
    with showing_progress():
        if given.index is None:
            analysis = given.analysis()
            printer = Printer(analysis.network, format)
            answer = analysis.outage(**failed.in_analysis(analysis, given))
        else:
            with given.stored() as index:
                answer = failed.ask_index(index, given, "outage")
                printer = given.stored_printer(index, answer, format)
    lowest_first = sorted(answer.items(), key=lambda row: (row[1], str(row[0])))
    rows = [(key, answer.before(key), after) for key, after in lowest_first]
    printer.rows(("node", "before", "after"), rows, empty=NO_LOSS)
    if rows and format is OutputFormat.TABLE:
        note(connectivity_summary((before, after) for _, before, after in rows))
