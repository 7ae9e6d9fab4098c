"""The selected graph as it was read: checked, numbered and fingerprinted."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from mincut_connector.database.selection.fingerprint import fingerprint_of
from mincut_connector.database.selection.groups import Groups, GroupValues, combine_rows, membership_keys
from mincut_connector.database.selection.nodes import Nodes, read_nodes
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Columns, Scanner, with_gaps
from mincut_connector.database.selection.sources.link_query import read_link_query
from mincut_connector.database.selection.sources.links import LinkElements, LinkRows, LinkSource
from mincut_connector.database.selection.sources.relationships import read_relationships
from mincut_oracle.analysis import Analysis
from mincut_oracle.errors import InputError
from mincut_oracle.flow.node_limits import with_limits
from mincut_oracle.inputs.demands import read_amounts
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.network import Network, assemble
from mincut_oracle.runtime.arrays import Longs

_MOST_READS_WITH_ERRORS = 3


@dataclass(frozen=True)
class Snapshot:
    """One read of the selected graph.

    ``nodes`` has the columns that were read, ``id`` and ``key`` among them, by node number.
    ``link_relationships`` and ``link_nodes`` are the elements that stand for the network's links. ``groups``
    has the groups of each of the settings' group properties. ``warnings`` tells what was assumed; a read
    issues none itself, as a sync makes several reads.
    """

    settings: Settings
    network: Network
    sources: list[Hashable]
    nodes: Columns
    link_relationships: LinkElements
    link_nodes: LinkElements
    groups: dict[str, Groups]
    left_out: int
    warnings: list[str]

    def analysis(self) -> Analysis:
        """Return an analysis of the network under the settings."""
        settings = self.settings
        return Analysis(
            self.network,
            self.sources,
            node_disjoint=settings.node_disjoint,
            node_capacity=settings.node_capacity,
            demand=settings.demand,
            supply=settings.supply if settings.demand else None,
            effort=float(settings.effort),
        )

    def links_of(self, element_id: str) -> list[int]:
        """Return the links that an element is part of; none if it is unknown."""
        for elements in (self.link_relationships, self.link_nodes):
            if element_id in elements.columns["id"]:
                return list(elements.links_of(elements.columns["id"].index(element_id)).tolist())
        return []

    def elements_of(self, link: int) -> list[str]:
        """Return the elementIds of the elements that stand for a link."""
        return self.link_relationships.of_link(link) + self.link_nodes.of_link(link)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that the answers depend on."""
        return fingerprint_of(self)


def take_snapshot(
    scanner: Scanner,
    stage: str,
    node_columns: Mapping[str, str],
    link_columns: Mapping[str, str],
    link_data: Iterable[str] = (),
) -> Snapshot:
    """Read the selection, with further columns on each node ``n`` and on each link's element ``r``.

    ``link_data`` names the links' values that the network is to carry. An InputError is raised only if it
    comes again: an element that is deleted in mid-read has lost its key or its capacity.
    """
    settings = scanner.settings
    read_links: LinkSource = read_link_query if settings.links else read_relationships
    data = dict.fromkeys([*link_data, *settings.link_columns])
    faults: list[str] = []
    while True:
        try:
            nodes = read_nodes(scanner, f"{stage} nodes", node_columns)
            rows = read_links(scanner, f"{stage} links", nodes, link_columns, data)
            return _snapshot(scanner, nodes, rows)
        except InputError as error:
            if str(error) in faults or len(faults) + 1 == _MOST_READS_WITH_ERRORS:
                raise
            faults.append(str(error))


def _snapshot(scanner: Scanner, nodes: Nodes, rows: LinkRows) -> Snapshot:
    settings, warnings = scanner.settings, list(rows.warnings)
    values = {name: GroupValues(scanner.database, name) for name in settings.group_properties}
    node_data = {name: with_gaps(nodes.columns[f".{name}"]) for name in settings.node_columns}
    of_nodes = {name: values[name].readable(node_data[name]) for name in settings.node_groups}
    of_rows = {name: values[name].readable(rows.data[name]) for name in settings.groups}

    network, link_of = _assemble(nodes, rows, of_rows, rules_of(settings, warnings.append))
    of_links = {name: combine_rows(column, link_of, network.link_count) for name, column in of_rows.items()}
    network = network.with_data(node_data | of_nodes, network.link_data | of_links)
    if settings.link_id:
        network = network.with_link_ids(settings.link_id)
    if settings.node_capacity:
        # Only to refuse bad limits now, before a sync writes anything.
        with_limits(network, np.empty(0, np.int32), False, settings.node_capacity)

    groups = {name: values[name].groups(of_links.get(name, ()), of_nodes.get(name, ())) for name in values}
    elements = rows.relationships.renumbered(link_of), rows.nodes.renumbered(link_of)
    sources = _with_suppliers(nodes.sources, network, settings)
    return Snapshot(settings, network, sources, nodes.columns, *elements, groups, rows.left_out, warnings)


def _with_suppliers(sources: list[Hashable], network: Network, settings: Settings) -> list[Hashable]:
    """Return the sources together with the nodes that have supply. Bad demands and supplies are refused."""
    if not (settings.demand or settings.supply):
        return sources
    # A read keeps quiet. The analysis warns of what it assumes, and a sync makes that only once.
    amounts = read_amounts(network.keys, network.node_data, settings.demand, settings.supply, lambda _: None)
    if not sources and not len(amounts.suppliers):
        raise InputError(
            f"there is no source, as no selected node has a supply above 0 in {settings.supply!r}"
        )
    keys: set[Any] = {*sources, *network.keys.take(amounts.suppliers)}
    return sorted(keys)


def _assemble(nodes: Nodes, rows: LinkRows, groups: Columns, rules: Rules) -> tuple[Network, Longs]:
    """Return the network, and the link that each row has become in it."""
    # Of several cables between two nodes, each is to merge with its own way back.
    likenesses = [rows.shapes] if rows.shapes else []
    if groups and rules.reciprocal == "merge":
        likenesses.append(membership_keys(groups))
    network, link_of, _ = assemble(
        nodes.columns["key"],
        rows.a,
        rows.b,
        rows.capacity,
        rules=rules,
        one_way=rows.one_way,
        link_data=rows.data | groups,
        types=rows.types,
        likenesses=likenesses,
    )
    return network, link_of


def rules_of(settings: Settings, tell: Callable[[str], None]) -> Rules:
    """Return the rules by which rows become links. ``tell`` gets each warning."""
    return Rules(
        reciprocal=settings.reciprocal,
        parallel=settings.parallel,
        orientation=settings.orientation,
        default_capacity=settings.default_capacity,
        decimals=settings.decimals,
        tell=tell,
    )
