"""The options that choose a command's network, which is in files or behind an index in Neo4j."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mincut_connector.cli import options
from mincut_connector.cli.file_options import FileOptions
from mincut_connector.cli.naming import Naming
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.printer import Printer
from mincut_connector.cli.summaries import from_current_graph, from_last_sync, sync_against_graph
from mincut_connector.wording import how_many
from mincut_oracle import InputError, Network, progress

if TYPE_CHECKING:
    from mincut_connector import Index, IndexStatus
    from mincut_connector.files.assembly.reading import FileNetwork
    from mincut_oracle import Analysis

# The encoding and the decimal mark also say how to read a file of candidates or a schedule.
_ALSO_FOR_AN_INDEX = ("index", "encoding", "decimal", "effort", "crs")
_DECIDED_BY_THE_SYNC = ("capacity", "node_disjoint", "node_capacity", "demand", "supply", "link_id")


@dataclass
class NetworkOptions(FileOptions):
    """Which network a command is about. For an index, opening it fills in the settings of its sync."""

    index: Annotated[
        str | None, typer.Option(metavar="NAME", help="An index in Neo4j, in place of --file.")
    ] = None
    source: options.SourceOption = None
    source_where: options.SourceWhereOption = None
    orientation: options.OrientationOption = None
    one_way: options.OneWayOption = None
    node_disjoint: options.NodeDisjointOption = False
    node_capacity: options.NodeCapacityOption = None
    node_group: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN", help="Nodes fail with the group that this column names. Repeatable."),
    ] = None
    effort: Annotated[
        float | None,
        typer.Option(metavar="N", help="Allow N times the usual limit on work and memory; inf for no limit."),
    ] = None
    crs: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="For GeoJSON, the system that x and y are in, such as EPSG:2246."),
    ] = None

    def __post_init__(self) -> None:
        self.require_a_network()
        for field in fields(self) if self.index is not None else ():
            if field.name not in _ALSO_FOR_AN_INDEX and getattr(self, field.name) is not field.default:
                flag = "round" if field.name == "decimals" else field.name.replace("_", "-")
                raise InputError(f"--{flag} goes with --file; an index keeps the settings of its sync")

    def require_a_network(self) -> None:
        if (self.index is None) == (not self.files):
            raise InputError("pass either --index NAME, or --file PATH with --source KEY")

    def require_demand(self, question: str) -> None:
        """Refuse a ``question`` about demand if there is none. Open an index first."""
        if self.demand is None and self.index is None:
            raise InputError(f"{question} needs --demand COLUMN: what each node needs")
        if self.demand is None:
            raise InputError(f"{question} needs demands: run `mincut sync {self.index} --demand PROPERTY`")

    @property
    def file(self) -> Path | None:
        """The first file, which names the network."""
        return self.files[0] if self.files else None

    @property
    def has_node_limits(self) -> bool:
        return self.node_disjoint or self.node_capacity is not None

    @property
    def node_groups(self) -> list[str]:
        """The columns by which nodes belong to groups. Reading gives them the network's own spelling."""
        return self.node_group or []

    @contextmanager
    def stored(self) -> Iterator["Index"]:
        """Open the index, for answers from its last sync."""
        with self._opened() as (index, status):
            yield index
        self.closing_note = from_last_sync(status)

    def stored_printer(self, index: "Index", keys: Collection[Hashable], format: OutputFormat) -> Printer:
        """Return a printer for the nodes of a stored answer. Only GeoJSON needs to read the whole graph."""
        if format is not OutputFormat.GEOJSON:
            return Printer.of_nodes(keys, {"name": list(map(index.names(keys).get, keys))}, format)
        return Printer.of_networks([self.read()[0], Network(keys, [], [])], format)

    def synced_and_current(self) -> tuple["Analysis", "Analysis"]:
        """Return the analyses of an index's network at its last sync, and of its graph as it is now."""
        current = self.analysis()
        with self._opened() as (index, status):
            self.closing_note = sync_against_graph(status)
            return index.analysis(), current

    def analysis(self, *, weight: str | None = None, group_columns: Sequence[str] = ()) -> "Analysis":
        """Read the network as ``read`` does, and analyse it. Call it within ``showing_progress()``."""
        return self.analysis_of(*self.read(weight=weight, group_columns=group_columns))

    def analysis_of(self, network: Network, sources: Sequence[Hashable]) -> "Analysis":
        from mincut_oracle import Analysis

        return Analysis(
            network,
            sources,
            node_disjoint=self.node_disjoint,
            node_capacity=self.node_capacity,
            demand=self.demand,
            supply=self.supply,
            effort=1 if self.effort is None else self.effort,
        )

    def read(
        self, *, weight: str | None = None, group_columns: Sequence[str] = (), needs_sources: bool = True
    ) -> tuple[Network, list[Hashable]]:
        """Return the network, with its names and coordinates, and the sources other than those with supply.

        The weights are in ``node_data[weight]``. From an index, only the ``group_columns`` of links are read.
        """
        progress.report("reading", 0, 0)
        if self.file is None:
            network, sources = self._read_current_graph(weight, group_columns)
        else:
            read = self.read_files(
                weight=weight,
                orientation=self.orientation,
                one_way=self.one_way,
                node_capacity=self.node_capacity,
            )
            network = self._with_node_groups(read.network)
            sources = self._sources_in(read) if needs_sources else []
        if self.crs is not None:
            if network.crs is not None:
                raise InputError(
                    "--crs is for a network that does not state its coordinate system; this one does"
                )
            network = network.with_geometry(network.link_geometry, self.crs)
        return network, sources

    def _sources_in(self, read: "FileNetwork") -> list[Hashable]:
        """Return the sources that the options name, or else those that the file's format does."""
        sources = Naming(read.network).sources(self.source, self.source_where)
        if sources or self.supply is not None:
            return sources
        if not read.sources:
            supply = f", or --supply COLUMN, to serve the demand {self.demand!r}" if self.demand else ""
            raise InputError(f"--file needs --source KEY{supply or ': the node that the others must reach'}")
        count = how_many(len(read.sources), "node", "nodes")
        unlimited = ", with no limit on their supply" if self.demand else ""
        note(f"The sources are the file's {read.sources_are} ({count}){unlimited}. --source names others.")
        return list(read.sources)

    def _with_node_groups(self, network: Network) -> Network:
        """Return the network with each column of ``--node-group`` spelled as the links spell theirs."""
        from mincut_connector.files.records import column_like, find_column

        columns = {}
        for name in self.node_groups:
            found = find_column(network.node_data, name, "the nodes' data")
            columns[column_like(network.link_data, name) or found] = network.node_data[found]
        self.node_group = list(columns)
        return network.with_data(node_data={**network.node_data, **columns}) if columns else network

    @contextmanager
    def _opened(self) -> Iterator[tuple["Index", "IndexStatus"]]:
        from mincut_connector.client import Client

        with Client.connect() as client:
            index = client.index(self.index or "")
            status = client.status(index.name)
            if settings := status.settings:
                for name in _DECIDED_BY_THE_SYNC:
                    setattr(self, name, getattr(settings, name))
                self.node_group = settings.node_groups
                if self.effort is None and settings.effort is not None:
                    self.effort = float(settings.effort)
            yield index, status

    def _read_current_graph(
        self, weight: str | None, group_columns: Sequence[str]
    ) -> tuple[Network, list[Hashable]]:
        from mincut_connector.files.tables.node_columns import KNOWN_PROPERTIES, standardise_columns
        from mincut_connector.files.tables.numbers import parse_numbers

        with self._opened() as (index, status):
            wanted = dict.fromkeys([*KNOWN_PROPERTIES, *([weight] if weight else [])])
            current = index.current(wanted, group_columns, progress=progress.report)
        self.closing_note = from_current_graph(status, current.is_behind)
        network = current.network

        def where(node: int) -> str:
            return f"node {network.keys[node]!r}"

        columns = standardise_columns(network.node_data, where, self.decimal)
        if weight and weight in network.node_data:
            columns[weight] = parse_numbers(network.node_data[weight], where, "weight", self.decimal)
        return network.with_data(node_data=columns), current.sources
