"""The network that a command is about: a stored index or a file, and the options that say which."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mincut_connector.cli import options
from mincut_connector.cli.file_options import FileOptions
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.output import OutputFormat
from mincut_connector.cli.printer import Printer
from mincut_oracle import InputError, Network, progress

if TYPE_CHECKING:
    from mincut_connector.database.query.index import Index
    from mincut_oracle import Analysis


# These also say how to read a file of candidates or a schedule.
_ALSO_FOR_AN_INDEX = ("index", "encoding", "decimal")


@dataclass
class NetworkOptions(FileOptions):
    index: Annotated[
        str | None, typer.Option(metavar="NAME", help="An index in Neo4j, in place of --file.")
    ] = None
    source: Annotated[
        list[str] | None, typer.Option(metavar="KEY", help="A source, by key or unique name. Repeatable.")
    ] = None
    orientation: options.OrientationOption = None
    one_way: options.OneWayOption = None
    node_disjoint: options.NodeDisjointOption = False
    node_capacity: options.NodeCapacityOption = None

    def __post_init__(self) -> None:
        if (self.index is None) == (not self.files):
            raise InputError("pass either --index NAME, or --file PATH with --source KEY")
        for field in fields(self) if self.index is not None else ():
            if field.name not in _ALSO_FOR_AN_INDEX and getattr(self, field.name) is not field.default:
                flag = "round" if field.name == "decimals" else field.name.replace("_", "-")
                raise InputError(f"--{flag} goes with --file; an index keeps the settings of its sync")

    @property
    def file(self) -> Path | None:
        """The first file, which names the network."""
        return self.files[0] if self.files else None

    @property
    def has_node_limits(self) -> bool:
        """For an index, this is known once it has been read."""
        return self.node_disjoint or self.node_capacity is not None

    @contextmanager
    def stored(self) -> Iterator["Index"]:
        from mincut_connector.client import Client

        with Client.connect() as client:
            yield client.index(self.index or "")

    def stored_printer(self, index: "Index", keys: Collection[Hashable], format: OutputFormat) -> Printer:
        """Return a printer for the nodes of a stored answer. Only GeoJSON needs to read the whole graph."""
        if format is not OutputFormat.GEOJSON:
            return Printer.of_nodes(keys, {"name": list(map(index.names(keys).get, keys))}, format)
        network = self._pull(None, ())[0]
        gone = [key for key in keys if key not in network.keys]
        columns = {name: [*values, *[None] * len(gone)] for name, values in network.node_data.items()}
        return Printer.of_nodes([*network.keys, *gone], columns, format)

    def analysis(self, *, weight: str | None = None, link_columns: Sequence[str] = ()) -> "Analysis":
        """Read and build. The weights are in ``node_data[weight]``. Call it within ``showing_progress()``."""
        return self.analysis_of(*self.read(weight=weight, link_columns=link_columns))

    def analysis_of(self, network: Network, sources: Sequence[Hashable]) -> "Analysis":
        from mincut_oracle import Analysis

        return Analysis(network, sources, node_disjoint=self.node_disjoint, node_capacity=self.node_capacity)

    def read(
        self, *, weight: str | None = None, link_columns: Sequence[str] = (), needs_sources: bool = True
    ) -> tuple[Network, list[Hashable]]:
        """The network, with its names and coordinates, and its sources."""
        progress.report("reading", 0, 0)
        if self.file is None:
            return self._pull(weight, link_columns)
        if needs_sources and not self.source:
            raise InputError("--file needs --source KEY: the node that the others must reach")
        network = self.read_files(
            weight=weight,
            orientation=self.orientation,
            one_way=self.one_way,
            node_capacity=self.node_capacity,
        ).network
        return network, list(dict.fromkeys(map(Naming(network).key, self.source or ())))

    def _pull(self, weight: str | None, link_columns: Sequence[str]) -> tuple[Network, list[Hashable]]:
        from mincut_connector.client import Client
        from mincut_connector.files.tables.node_columns import KNOWN_PROPERTIES, standardise_columns
        from mincut_connector.files.tables.numbers import parse_numbers

        with Client.connect() as client:
            index = client.index(self.index or "")
            if settings := client.status(index.name).settings:
                self.node_disjoint, self.node_capacity = settings.node_disjoint, settings.node_capacity
            wanted = dict.fromkeys([*KNOWN_PROPERTIES, *([weight] if weight else [])])
            network, sources = index.network(wanted, link_columns, progress=progress.report)

        def where(node: int) -> str:
            return f"node {network.keys[node]!r}"

        properties = network.node_data
        network.node_data = standardise_columns(properties, where, self.decimal)
        if weight and weight in properties:
            network.node_data[weight] = parse_numbers(properties[weight], where, "weight", self.decimal)
        return network, sources
