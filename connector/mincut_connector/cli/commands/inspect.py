"""``mincut inspect``."""

from decimal import Decimal
from typing import Any

from mincut_connector.cli import options
from mincut_connector.cli.file_options import FileOptions, FilesArgument, with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.options import PlainFormatOption
from mincut_connector.cli.output import (
    OutputFormat,
    as_json,
    as_text,
    note,
    print_rows,
    printable,
)
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.summaries import amount

_MOST_ITEMS_SHOWN = 12


@with_options
def inspect(
    given: FileOptions,
    named: FilesArgument = None,
    source: options.SourceOption = None,
    source_where: options.SourceWhereOption = None,
    orientation: options.OrientationOption = None,
    one_way: options.OneWayOption = None,
    format: PlainFormatOption = OutputFormat.TABLE,
) -> None:
    """Show how a file is read.

    That is its format, its columns, its counts, its total demand and supply, and its likely sources.
    """
    from mincut_connector.files.assembly.summary import summary_of

    # Other commands stop at a file that is mostly twins, but this one is for finding that out.
    is_undecided = given.reciprocal is None and given.parallel != "merge"
    twins = {"reciprocal": "separate"} if is_undecided else {}
    reading = given.read_files(named, orientation=orientation, one_way=one_way, **twins)
    naming, printer = Naming(reading.network), Printer(reading.network, format)
    facts = summary_of(reading)
    facts["likely_sources"] = [printer.node(key) for key in facts["likely_sources"]]
    if source or source_where:
        facts["sources"] = list(map(printer.node, naming.sources(source, source_where)))
    if format is OutputFormat.JSON:
        print(as_json(facts))
    elif format is OutputFormat.CSV:
        print_rows(("fact", "value"), facts.items(), format)
    else:
        width = max(map(len, facts))
        for name, value in facts.items():
            print(f"{name.replace('_', ' '):<{width}}  {printable(_shown(value))}")
    if is_undecided and facts["twins"] and not reading.network.is_directed:
        note(
            "Each pair of twins counts as two links here. --reciprocal merge or separate says what is meant."
        )


def _shown(value: Any) -> str:
    if isinstance(value, int | Decimal):
        return amount(value)
    if isinstance(value, dict):
        value = [f"{things}: {count:,}" for things, count in value.items()]
    if isinstance(value, list):
        more = len(value) - _MOST_ITEMS_SHOWN
        value = ", ".join(map(as_text, value[:_MOST_ITEMS_SHOWN])) + (
            f" and {more:,} more" if more > 0 else ""
        )
    return str(value or "none")
