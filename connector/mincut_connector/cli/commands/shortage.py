"""``mincut shortage``."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from mincut_connector.cli.arguments import FirstArgument, GroupOption, LinkOption, SecondArgument, TypedOutage
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import FormatOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import shortage_summary, warn_if_short
from mincut_oracle import planning


class _Row(NamedTuple):
    node: Hashable
    demand: Any
    before: float
    after: float


class _Answer(NamedTuple):
    rows: list[_Row]
    unserved: Any
    unserved_with_nothing_out: Any
    printer: Printer


@with_options
def shortage(
    given: NetworkOptions,
    x: FirstArgument = None,
    y: SecondArgument = None,
    link: LinkOption = None,
    group: GroupOption = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Show whose demand goes unserved in one outage.

    What fails is a node, a link or a group; with none, it shows who is short already. The rows have each
    node's demand, and what it is served before and after. For several failures, see `mincut what-if`.
    """
    failed = TypedOutage(x, y, link, group)
    with showing_progress():
        answer = (_from_file if given.index is None else _from_index)(given, failed, format)
    rows = sorted(answer.rows, key=lambda row: (row.after - float(row.demand), str(row.node)))
    empty = "All demand is served." if failed.is_empty else "No node is served less."
    answer.printer.rows(_Row._fields, rows, empty=empty)
    if rows:
        losses = ((float(row.demand), row.after) for row in rows)
        note(shortage_summary(answer.unserved, given.demand, losses))
    if not failed.is_empty:
        warn_if_short(answer.unserved_with_nothing_out, given.demand)


def _from_file(given: NetworkOptions, failed: TypedOutage, format: OutputFormat) -> _Answer:
    given.require_demand("shortage")
    analysis = given.analysis()
    printer = Printer(analysis.network, format)
    if failed.is_empty:
        short = planning.check(analysis, measure="demand")
        rows = [_Row(row.node, row.demand, row.served, row.served) for row in short]
        return _Answer(rows, analysis.unserved, analysis.unserved, printer)
    found = analysis.shortage(**failed.in_analysis(analysis, given))
    return _Answer(_rows(found), found.unserved, analysis.unserved, printer)


def _from_index(given: NetworkOptions, failed: TypedOutage, format: OutputFormat) -> _Answer:
    with given.stored() as index:
        given.require_demand("shortage")
        if failed.is_empty:
            found = index.already_short()
            rows = [row._replace(before=row.after) for row in _rows(found)]
        else:
            found = failed.ask_index(index, given, "shortage")
            rows = _rows(found)
        return _Answer(rows, found.unserved, index.unserved, given.stored_printer(index, found, format))


def _rows(shortage: Any) -> list[_Row]:
    """Return the rows of a ``Shortage`` or a ``StoredShortage``."""
    return [_Row(key, shortage.demand(key), shortage.before(key), after) for key, after in shortage.items()]
