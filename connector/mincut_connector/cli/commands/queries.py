"""The questions of the paper's oracle: connectivity, failure, degradation, insertion and pairs."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, islice
from typing import Annotated, Any

import typer

from mincut_connector.cli.arguments import LinkOption, TypedLink
from mincut_connector.cli.file_options import with_options
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.options import FormatOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.progress import showing_progress
from mincut_connector.cli.summaries import NO_LOSS
from mincut_oracle import InputError, Network
from mincut_oracle.runtime.arrays import Numbers

X = Annotated[str, typer.Argument(metavar="X", help="One end of the link.")]
Y = Annotated[str, typer.Argument(metavar="Y", help="Its other end.")]
XOrId = Annotated[str | None, typer.Argument(metavar="X", help="One end of the link, or alone its id.")]
YUnlessId = Annotated[str | None, typer.Argument(metavar="[Y]", help="Its other end.")]

_COLUMNS = ("node", "connectivity")


@with_options
def connectivity(
    given: NetworkOptions,
    node: Annotated[str | None, typer.Argument(metavar="[NODE]", help="Without it, every node.")] = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """Show each node's mincut to the sources, lowest first."""
    empty = "Every node is a source."
    if given.index is not None:
        with given.stored() as index:
            if node is None:
                found = {key: value for key, value in index.connectivities().items() if value != float("inf")}
            else:
                key = index.resolve(node)
                found = {key: index.connectivity(key)}
            printer = given.stored_printer(index, found, format)
        printer.rows(_COLUMNS, _lowest_first(found), empty=empty)
        return
    from mincut_oracle import connectivities

    with showing_progress():
        network, sources = given.read()
        naming, printer = Naming(network), Printer(network, format)
        asked = None if node is None else network.keys.indices([naming.key(node)])
        if given.has_node_limits or given.supply is not None:
            analysis = given.analysis_of(network, sources)
            network, levels = analysis.network, analysis.levels
        else:
            levels = connectivities(network, sources)
    nodes = (levels >= 0).nonzero()[0] if asked is None else asked
    printer.rows(_COLUMNS, _rows(network, levels, nodes), empty=empty)


@with_options
def failure(
    given: NetworkOptions,
    x: XOrId = None,
    y: YUnlessId = None,
    link: LinkOption = None,
    format: FormatOption = OutputFormat.TABLE,
) -> None:
    """List who is cut off or keeps less when a link fails.

    The connectivity shown is that before the failure. `mincut outage X Y` also shows what is left.
    """
    if _answer(given, "failure", TypedLink(x, y, link), format, NO_LOSS) and format is OutputFormat.TABLE:
        note("That is their connectivity before. `mincut outage` tells who is cut off from who keeps less.")


@with_options
def degradation(
    given: NetworkOptions, x: XOrId = None, y: YUnlessId = None, format: FormatOption = OutputFormat.TABLE
) -> None:
    """List who keeps less when a link loses one unit."""
    _answer(given, "degradation", TypedLink(x, y, None), format, NO_LOSS)


@with_options
def insertion(given: NetworkOptions, x: X, y: Y, format: FormatOption = OutputFormat.TABLE) -> None:
    """List who gains connectivity from a new link."""
    _answer(given, "insertion", TypedLink(x, y, None), format, "No node gains connectivity.")


@with_options
def pairs(
    given: NetworkOptions, x: XOrId = None, y: YUnlessId = None, format: FormatOption = OutputFormat.TABLE
) -> None:
    """List the pairs of nodes that rely on a link.

    Their mincut falls when it loses one unit. No source is needed, and pairs are printed as they are found.
    """
    from mincut_oracle import AllPairs

    link = TypedLink(x, y, None)
    with showing_progress():
        network, _ = given.read(needs_sources=False)
        if given.has_node_limits:
            raise InputError("pairs needs the mincut oracle, which does not exist with limits on nodes")
        printer = Printer(network, format)
        found = iter(AllPairs(network).degradation(*link.in_network(network)[:2]))
        # The oracles are built on the way to the first pair.
        first = list(islice(found, 1))
    printer.rows(("a", "b"), chain(first, found), empty="No pair's mincut falls.")


def _answer(given: NetworkOptions, query: str, link: TypedLink, format: OutputFormat, empty: str) -> int:
    """Print the answer to a ``query``, a method of both ``Index`` and ``Analysis``, and return its size."""
    if given.index is not None:
        with given.stored() as index, showing_progress():
            x, y, which = link.in_index(index, given)
            found = getattr(index, query)(x, y, *([which] if query == "failure" else [])).connectivities
            printer = given.stored_printer(index, found, format)
        printer.rows(_COLUMNS, _lowest_first(found), empty=empty)
        return len(found)
    with showing_progress():
        analysis = given.analysis()
        printer = Printer(analysis.network, format)
        x, y, number = link.in_network(analysis.network)
        if number is None:
            answer = getattr(analysis, query)(x, y)
        else:
            answer = getattr(analysis, f"link_{query}")(analysis.link_between(x, y, number))
    printer.rows(_COLUMNS, _rows(analysis.network, analysis.levels, answer.numbers()), empty=empty)
    return len(answer)


def _rows(network: Network, levels: Numbers, nodes: Numbers) -> Iterable[tuple[Hashable, Any]]:
    values = (float("inf") if level < 0 else network.amount(level) for level in levels[nodes].tolist())
    return _lowest_first(dict(zip(network.keys.take(nodes), values, strict=True)))


def _lowest_first(connectivities: Mapping[Hashable, Any]) -> Iterable[tuple[Hashable, Any]]:
    keys = sorted(sorted(connectivities, key=str), key=connectivities.__getitem__)
    return ((key, connectivities[key]) for key in keys)
