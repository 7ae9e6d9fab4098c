"""From files to a network, step by step: list, filter, number, assemble."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from mincut_connector.files.assembly import link_values
from mincut_connector.files.assembly.counts import expand_counts
from mincut_connector.files.assembly.directions import directions, with_limits_each_way
from mincut_connector.files.assembly.filters import (
    check_conditions,
    conditions_of,
    filter_links,
    of_default_type,
)
from mincut_connector.files.assembly.geometry import joined_geometry
from mincut_connector.files.assembly.nodes import add_unlinked, node_columns, number_nodes, total_demand
from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.formats import TABLE_HINTS, FileFormat, format_of, read_nodes
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import column_like, find_column, fold_name
from mincut_connector.files.tables.node_columns import Columns
from mincut_connector.files.text.input_file import Hints, InputFile, PathName
from mincut_oracle import InputError, Network
from mincut_oracle.inputs.rules import warn
from mincut_oracle.network import assemble
from mincut_oracle.runtime.arrays import Ints


@dataclass(frozen=True)
class FileNetwork:
    """A network read from files, with each file's format and the links of it that count.

    ``twins`` is the number of pairs of rows A→B and B→A.
    """

    network: Network
    formats: list[FileFormat]
    listings: list[Listing]
    twins: int
    options: ReadOptions

    @property
    def sources(self) -> list[str]:
        """The keys of the nodes that the files name as sources."""
        named = dict.fromkeys(key for listing in self.listings for key in listing.sources)
        return [key for key in named if key in self.network.keys]

    @property
    def sources_are(self) -> str:
        """What the files call their sources, such as "generators"."""
        return " and ".join(
            dict.fromkeys(listing.sources_are for listing in self.listings if listing.sources)
        )


def read_files(paths: PathName | Iterable[PathName], options: ReadOptions) -> FileNetwork:
    """Read one network from files. This is ``read_network`` with all that is known about the files."""
    listed = [paths] if isinstance(paths, str | PathLike) else list(paths)
    # Only once the error is dropped is all that was read so far set free.
    with suppress(MemoryError):
        return _read(listed, options)
    raise InputError(f"there is not enough memory to read {' and '.join(map(str, listed))}")


def _read(paths: Sequence[PathName], options: ReadOptions) -> FileNetwork:
    rules, conditions = options.rules, conditions_of(options.where)
    formats, given = _list(paths, options)
    check_conditions(conditions, given)
    for listing in given:
        link_values.add_own_ids(listing)
    given = [of_default_type(listing, conditions) for listing in given]
    listings = [filter_links(listing, conditions, rules) for listing in given]
    listings = expand_counts(listings, options.count, options.decimal)

    numbers, ends = number_nodes(listings)
    node_lists = [listing.nodes for listing in listings if listing.nodes]
    if options.nodes is not None:
        known = numbers.keys() if len(ends) else set().union(*(listing.end_keys() for listing in given))
        node_lists.append(read_nodes(InputFile.at(options.nodes, Hints(options.encoding)), known))
    for nodes in node_lists:
        if not nodes.is_complete:
            add_unlinked(nodes, numbers)
    if not len(ends):
        files = " and ".join(listing.links.file for listing in given)
        fault = f"{files} holds no link{' that counts' if any(x.links.count for x in given) else ''}"
        if not numbers:
            raise InputError(fault)
        warn(f"{fault}, so nothing is connected")
    _warn_of_lost_nodes(given, listings, numbers)
    network, twins = _assemble(listings, numbers, ends, node_columns(node_lists, numbers, options), options)
    return FileNetwork(network, formats, listings, twins, options)


def _assemble(
    listings: list[Listing], numbers: dict[str, int], ends: Ints, node_data: Columns, options: ReadOptions
) -> tuple[Network, int]:
    """Return the network of the numbered links, and how many pairs of twins they hold."""
    rules = options.rules
    if rules.reciprocal is None and rules.parallel != "merge" and all(x.has_no_twins for x in listings):
        rules = replace(rules, reciprocal="separate")
    link_data = link_values.joined_columns(listings)
    types = column_like(link_data, "type")
    demand = total_demand(node_data, options.demand)
    geometry, crs = joined_geometry(listings, in_degrees="lon" in node_data)
    network, link_of, twins = assemble(
        numbers,
        ends[0::2],
        ends[1::2],
        link_values.capacities(listings, options, demand),
        rules=rules,
        one_way=directions(listings, options),
        node_data=node_data,
        link_data=link_data,
        types=link_data[types] if types else None,
        name_link=link_values.link_namer(listings),
        geometry=geometry,
        crs=crs,
    )
    if options.link_id is not None:
        files = " or ".join(dict.fromkeys(listing.links.file for listing in listings))
        network = network.with_link_ids(find_column(link_data, options.link_id, files))
    return with_limits_each_way(network, link_of, listings, options), twins


def _list(paths: Sequence[PathName], options: ReadOptions) -> tuple[list[FileFormat], list[Listing]]:
    """Return the format and the links of each file, or of each chosen sheet."""
    if not paths:
        raise InputError("there is no file to read")
    formats, listings, seen = [], [], set()
    for path in paths:
        file = InputFile.at(path, options.hints)
        if (real := Path(path).resolve()) in seen:
            raise InputError(f"{path} is given twice, which would double its links")
        seen.add(real)
        format = format_of(file)
        for sheet in options.sheets if "sheet" in format.hints and options.sheets else [None]:
            file.hints = replace(options.hints, sheet=sheet)
            formats.append(format)
            listings.append(format.read(file))
    _refuse_unused_hints(options, formats, listings)
    for listing in listings:
        for things, count in (+listing.left_out).items():
            warn(f"{listing.links.file}: {things} are left out: {count:,}")
    return formats, listings


def _refuse_unused_hints(options: ReadOptions, formats: list[FileFormat], listings: list[Listing]) -> None:
    """Refuse an option such as ``--sheet`` if none of the files' formats uses it."""
    heeded = {hint for format in formats for hint in format.hints}
    if [*map(fold_name, options.hints.ends or ())] in ([*map(fold_name, x.end_names)] for x in listings):
        heeded.add("ends")
    for hint in (*TABLE_HINTS, "sheet"):
        if getattr(options, hint) is not None and hint not in heeded:
            flag, file = hint.replace("_", "-"), listings[0].links.file
            raise InputError(f"--{flag} does not go with {file}, whose format is {formats[0].name}")


def _warn_of_lost_nodes(given: list[Listing], kept: list[Listing], numbers: dict[str, int]) -> None:
    """Warn of nodes whose links are all left out. A table knows them by nothing else, so they vanish."""
    shrunk = [x for x, rest in zip(given, kept, strict=True) if rest is not x]
    if lost := {key for listing in shrunk for key in listing.end_keys() if key not in numbers}:
        warn(
            f"{min(lost)!r} is left out, as all its links are; such nodes: {len(lost):,}. "
            "List them in --nodes to see them as cut off"
        )
