"""The selected graph as it was read: checked, numbered and fingerprinted."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mincut_connector.database.selection.fingerprint import fingerprint_of
from mincut_connector.database.selection.groups import group_marks, links_by_group, pooled_column
from mincut_connector.database.selection.nodes import Nodes, read_nodes
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Columns, Scanner, with_gaps
from mincut_connector.database.selection.sources.link_query import read_link_query
from mincut_connector.database.selection.sources.links import LinkElements, LinkRows, LinkSource
from mincut_connector.database.selection.sources.relationships import read_relationships
from mincut_oracle.analysis import Analysis
from mincut_oracle.errors import InputError
from mincut_oracle.flow.node_limits import with_limits
from mincut_oracle.inputs.rules import Rules
from mincut_oracle.network import Network, assemble
from mincut_oracle.runtime.arrays import Longs

_MOST_LOOKS_AT_A_FAULT = 3


@dataclass(frozen=True)
class Snapshot:
    """``nodes`` has the columns that were read, ``id`` and ``key`` among them, by node number.

    ``link_relationships`` and ``link_nodes`` are the elements that stand for the network's links. ``groups``
    has the numbers of each group's links, for each of the settings' groups. ``warnings`` tells what was
    assumed; a read keeps quiet, as a sync makes several.
    """

    settings: Settings
    network: Network
    sources: list[Hashable]
    nodes: Columns
    link_relationships: LinkElements
    link_nodes: LinkElements
    groups: dict[str, dict[str, list[int]]]
    left_out: int
    warnings: list[str]

    def analysis(self) -> Analysis:
        """Build, with the settings' limits on nodes."""
        disjoint, capacity = self.settings.node_disjoint, self.settings.node_capacity
        return Analysis(self.network, self.sources, node_disjoint=disjoint, node_capacity=capacity)

    def links_of(self, element_id: str) -> list[int]:
        """The links that an element is part of; none if it is unknown."""
        for elements in (self.link_relationships, self.link_nodes):
            if element_id in elements.columns["id"]:
                return list(elements.links_of(elements.columns["id"].index(element_id)).tolist())
        return []

    def elements_of(self, link: int) -> list[str]:
        return self.link_relationships.of_link(link) + self.link_nodes.of_link(link)

    @cached_property
    def fingerprint(self) -> str:
        """Covers all that the answers depend on, in an order that does not depend on the scan's."""
        return fingerprint_of(self)


def take_snapshot(
    scanner: Scanner,
    settings: Settings,
    stage: str,
    node_columns: Mapping[str, str],
    link_columns: Mapping[str, str],
    link_data: Iterable[str] = (),
) -> Snapshot:
    """Read the selection, with further columns on each node ``n`` and on each link's element ``r``.

    ``link_data`` names the links' values that the network is to carry. An InputError is raised only if it
    comes again: an element that is deleted in mid-read has lost its key or its capacity.
    """
    read_links: LinkSource = read_link_query if settings.links else read_relationships
    data = dict.fromkeys([*link_data, *settings.groups])
    faults: list[str] = []
    while True:
        try:
            nodes = read_nodes(scanner, f"{stage} nodes", node_columns)
            return _snapshot(
                settings, nodes, read_links(scanner, f"{stage} links", nodes, link_columns, data)
            )
        except InputError as error:
            if str(error) in faults or len(faults) + 1 == _MOST_LOOKS_AT_A_FAULT:
                raise
            faults.append(str(error))


def _snapshot(settings: Settings, nodes: Nodes, rows: LinkRows) -> Snapshot:
    warnings = list(rows.warnings)
    network, link_of = _network(nodes, rows, settings, rules_of(settings, warnings.append))
    groups = {name: links_by_group(network, name) for name in settings.groups}
    elements = rows.relationships.renumbered(link_of), rows.nodes.renumbered(link_of)
    return Snapshot(
        settings, network, nodes.sources, nodes.columns, *elements, groups, rows.left_out, warnings
    )


def _network(nodes: Nodes, rows: LinkRows, settings: Settings, rules: Rules) -> tuple[Network, Longs]:
    """The network, and each row's link in it."""
    # Of several cables between two nodes, each is to merge with its own way back.
    likenesses = [rows.shapes] if rows.shapes else []
    if settings.groups and settings.reciprocal == "merge":
        likenesses.append(group_marks([rows.data[name] for name in settings.groups]))
    network, link_of, _ = assemble(
        nodes.columns["key"],
        rows.a,
        rows.b,
        rows.capacity,
        rules=rules,
        one_way=rows.one_way,
        link_data=rows.data,
        types=rows.types,
        likenesses=likenesses,
    )
    for name in settings.groups:
        network.link_data[name] = pooled_column(rows.data[name], link_of, network.link_count)
    if settings.node_capacity:
        network.node_data[settings.node_capacity] = with_gaps(nodes.columns["limit"])
        # Only to refuse bad limits now, before a sync writes anything.
        with_limits(network, np.empty(0, np.int32), False, settings.node_capacity)
    return network, link_of


def rules_of(settings: Settings, tell: Callable[[str], None]) -> Rules:
    return Rules(
        reciprocal=settings.reciprocal,
        parallel=settings.parallel,
        orientation=settings.orientation,
        default_capacity=settings.default_capacity,
        decimals=settings.decimals,
        tell=tell,
    )
