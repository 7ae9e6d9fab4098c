"""``mincut diff``."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import FormatOption
from mincut_connector.cli.output import CHECK_FAILED, OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.wording import how_many
from mincut_oracle import Analysis, InputError, planning

_NODE_COLUMNS = ("node", "change", "measure", "before", "after")
_LINK_COLUMNS = ("a", "b", "change", "before", "after")
# Programs get one list, with the rows of both kinds.
_ALL_COLUMNS = ("kind", "change", "node", "a", "b", "measure", "before", "after")


@dataclass
class _DiffOptions(NetworkOptions):
    def require_a_network(self) -> None:
        """Leave the check to the command, whose files are arguments."""


@with_options
def diff(
    given: _DiffOptions,
    old: Annotated[
        Path | None, typer.Argument(metavar="[OLD]", help="The network before the change.")
    ] = None,
    new: Annotated[Path | None, typer.Argument(metavar="[NEW]", help="The network after it.")] = None,
    new_nodes: Annotated[
        Path | None, typer.Option(metavar="PATH", help="The nodes of NEW, if they are not those of --nodes.")
    ] = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Check that a change leaves nobody worse off.

    It compares the files OLD and NEW, or an index's last sync with its graph as it is now. It lists the nodes
    whose connectivity, firm connectivity or demand served changed, worst first, and the links that came, went
    or changed. It exits with 1 if any node is worse off. The options, and any --file, hold for both files.
    """
    with showing_progress():
        if given.index is not None and old is None and new_nodes is None:
            before, after = given.synced_and_current()
        elif given.index is None and old is not None and new is not None:
            before, after = (
                _analysis(given, old, given.nodes),
                _analysis(given, new, new_nodes or given.nodes),
            )
        else:
            raise InputError("pass either two files, OLD and NEW, or --index NAME")
        printer = Printer.of_networks([after.network, before.network], format)
        difference = planning.diff(before, after)
    nodes = list(map(_node_cells, difference.nodes))
    links = [_link_cells(row, before if row.change == "removed" else after) for row in difference.links]
    ids = ["id"] if any(row["id"] is not None for row in links) else []
    if format is OutputFormat.TABLE:
        _print(printer, _NODE_COLUMNS, nodes)
        if nodes and links:
            print()
        _print(printer, (*_LINK_COLUMNS, *ids), links)
    else:
        _print(printer, (*_ALL_COLUMNS, *ids), nodes + links)
    note(_verdict(difference))
    if difference.is_worse:
        raise typer.Exit(CHECK_FAILED)


def _analysis(given: NetworkOptions, path: Path, nodes: Path | None) -> Analysis:
    try:
        return replace(given, files=[path, *(given.files or ())], nodes=nodes).analysis()
    except InputError as error:
        raise InputError(str(error) if str(path) in str(error) else f"{path}: {error}") from error


def _node_cells(row: planning.NodeChange) -> dict[str, Any]:
    if row.before is None or row.after is None:
        change = "added" if row.before is None else "removed"
    else:
        # A node that needs less is served less, and is none the worse for it.
        change = "worse" if row.is_worse else "better" if row.after > row.before else "changed"
    return {"kind": "node", "change": change} | {
        name: getattr(row, name) for name in ("node", "measure", "before", "after")
    }


def _link_cells(row: planning.LinkChange, version: Analysis) -> dict[str, Any]:
    """Return the cells of a link's row, and its own line in the ``version`` of the network that has it."""
    lines = version.network.link_geometry
    return {"kind": "link", "measure": "capacity", "line": lines and lines[row.link]} | {
        name: getattr(row, name) for name in (*_LINK_COLUMNS, "id")
    }


def _print(printer: Printer, columns: tuple[str, ...], rows: list[dict[str, Any]]) -> None:
    if rows or printer.format is not OutputFormat.TABLE:
        printer.rows(
            columns,
            ([row.get(name) for name in columns] for row in rows),
            lines=(row.get("line") for row in rows),
        )


def _verdict(difference: planning.Difference) -> str:
    if not difference.nodes and not difference.links:
        return "Nothing has changed."
    worse = len({row.node for row in difference.nodes if row.is_worse})
    links = how_many(len(difference.links), "link has", "links have")
    return f"{how_many(worse, 'node is', 'nodes are') if worse else 'No node is'} worse off; {links} changed."
