"""``mincut explain``."""

from typing import Annotated, Any

import typer

from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import FormatOption
from mincut_connector.cli.output import OutputFormat, as_text, note, printable
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_oracle import FlowPath, planning

_TITLES = {
    "paths": "Paths to a source",
    "nearest_cut": "Mincut nearest to it",
    "farthest_cut": "Mincut farthest from it",
    "dependencies": "Links that it depends on",
}


@with_options
def explain(
    given: NetworkOptions,
    node: Annotated[str, typer.Argument(metavar="NODE")],
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Show a node's paths, mincuts and critical links."""
    with showing_progress():
        analysis = given.analysis()
        printer = Printer(analysis.network, format)
        found = planning.explain(analysis, Naming(analysis.network).key(node))

    def shown_path(path: FlowPath) -> Any:
        nodes = tuple(printer.node(key) for key in path.nodes)
        if format.is_json:
            return {"nodes": nodes, "links": list(map(int, path.links)), "amount": path.amount}
        return f"{as_text(nodes)}: {as_text(path.amount)}" if analysis.network.has_capacities else nodes

    parts = {
        "paths": [shown_path(path) for path in found.paths],
        "nearest_cut": list(map(printer.element, found.nearest_cut)),
        "farthest_cut": list(map(printer.element, found.farthest_cut)),
        "dependencies": list(map(printer.link, found.dependencies)),
    }
    if format is OutputFormat.TABLE:
        print(printable(f"{printer.node(found.node)} has connectivity {as_text(found.connectivity)}."))
        for name, items in parts.items():
            if items:
                print(f"\n{_TITLES[name]}:", *(printable(as_text(item)) for item in items), sep="\n  ")
    else:
        row = (found.node, found.connectivity, *parts.values())
        printer.rows(("node", "connectivity", *parts), [row], empty="")
    if (analysis.network.units > 1).any():
        note(
            "With capacities, the node depends on a link if it loses when that link loses one unit. "
            "`mincut outage` takes out a whole link."
        )
