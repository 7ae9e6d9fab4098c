"""What ``suggest`` and ``reinforce`` share: the options that say which links could be built."""

from pathlib import Path
from typing import Annotated, Any

import typer

from mincut_connector.cli.naming import Naming
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.output import note
from mincut_oracle import InputError, Network

CandidatesOption = Annotated[
    Path | None, typer.Option(metavar="PATH", help="A table of the links that could be built.")
]
CostOption = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The candidates' costs, if not in a column 'cost'.")
]
MaxKmOption = Annotated[float | None, typer.Option(metavar="KM", help="The longest new link.")]
NewCapacityOption = Annotated[
    str | None, typer.Option(metavar="N", help="Each new link's capacity. [default: the median]")
]


def read_offers(
    given: NetworkOptions,
    network: Network,
    path: Path | None,
    cost: str | None,
    with_capacities: bool = False,
) -> list[tuple[Any, ...]] | None:
    """Return the rows of the file of ``--candidates``, or None if there is no such file."""
    from mincut_connector.files import read_candidates

    if path is None:
        if cost is not None:
            raise InputError("--cost names a column of the --candidates file")
        return None
    dialect: dict[str, Any] = {"encoding": given.encoding, "decimal": given.decimal}
    return read_candidates(path, cost, resolve=Naming(network).key, capacity=with_capacities, **dialect)


def has_degrees(network: Network) -> bool:
    """Return whether nodes have longitudes and latitudes, so that distances are truly in km."""
    return "lon" in network.node_data and "lat" in network.node_data


def note_coordinates(network: Network) -> None:
    """Say what limits the use of distances: an unknown unit, or nodes without coordinates."""
    axes = ("lon", "lat") if has_degrees(network) else ("x", "y")
    if axes == ("x", "y"):
        note("Lengths, and --max-km, are in the unit of x and y; call them lon and lat if they are degrees.")
    unplaced = sum(None in point for point in zip(*(network.node_data[axis] for axis in axes), strict=True))
    if unplaced:
        note(f"Nodes without coordinates, from which no length can be measured: {unplaced:,}")
