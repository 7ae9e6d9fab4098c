"""The stored network: the graph as a sync read it, from which any set of failures can be answered.

Nodes go by their ranks, and links by their numbers in the generation. The pages hold the network alone and
nothing of the methods that solve it, since they must be read for ever.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_connector.database.selection.groups import Groups
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import (
    link_element_count,
    local_id,
    look_alike_twins,
    shared_links,
)
from mincut_connector.database.store.filing import Page, ends_code
from mincut_connector.database.store.layouts.packing import array_pages, read_array, read_texts, text_pages
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.errors import StaleIndexError
from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet, FailureSets, Ragged
from mincut_oracle.inputs.demands import NodeAmounts
from mincut_oracle.link_names import id_text
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

_FOLDER = "network"
HEAD = f"{_FOLDER}/about"
_VERSION = 1
_UNLIMITED = -1


def network_pages(analysis: Analysis, snapshot: Snapshot) -> list[Page]:
    """Return the pages of the network that was analysed."""
    settings, network, rank = snapshot.settings, analysis.network, analysis.ranking.rank
    head: dict[str, Any] = {
        "version": _VERSION,
        "links": network.link_count,
        "directed": network.is_directed,
        "orientation": network.orientation,
        "hasCapacities": network.has_capacities,
        "nodeDisjoint": settings.node_disjoint,
        "merged": link_element_count(snapshot) > network.link_count,
    }
    arrays: dict[str, Numbers] = {"a": rank[network.a], "b": rank[network.b], "forward": network.forward}
    texts: dict[str, list[str]] = {}
    if network.is_directed:
        arrays["backward"] = network.backward
    arrays |= _arrays_of_nodes(analysis)
    if amounts := analysis.node_amounts:
        head |= {"demandDecimals": amounts.decimals, "hasCapacities": amounts.links_limit}
    if shared := shared_links(snapshot):
        arrays["sharedBounds"], arrays["sharedLinks"] = FailureSets.of(map(FailureSet.of, shared)).links
    if twins := look_alike_twins(snapshot):
        texts["twinIds"], arrays["twinLinks"] = list(twins), np.array(list(twins.values()))
    if settings.link_id:
        head["linkId"] = settings.link_id
        texts["ids"] = ["" if id is None else id_text(id) for id in network.link_data[settings.link_id]]
    if snapshot.groups:
        head["groups"] = list(snapshot.groups)
        texts["groupNames"] = [name for groups in snapshot.groups.values() for name in groups]
        arrays |= _arrays_of_groups(snapshot.groups, rank)

    pages: list[Page] = [(HEAD, head | {"arrays": list(arrays), "texts": list(texts)})]
    pages += [page for name, array in arrays.items() for page in array_pages(f"{_FOLDER}/{name}", array)]
    return pages + [page for name, items in texts.items() for page in text_pages(f"{_FOLDER}/{name}", items)]


def _arrays_of_nodes(analysis: Analysis) -> dict[str, Numbers]:
    """Return the sources, and the nodes' connectivities, limits, demands and supplies by rank."""
    order, circuit, amounts = analysis.ranking.order, analysis.circuit, analysis.node_amounts
    # The pages of the ranks have the connectivities too, but Neo4j decodes lists much more slowly than bytes.
    levels = analysis.levels[order]
    arrays = {"sources": np.flatnonzero(levels < 0), "connectivity": levels}
    if len(circuit.limited):
        limits = np.full(len(order), _UNLIMITED)
        limits[circuit.limited] = circuit.limits
        arrays["limits"] = limits[order]
    if amounts:
        arrays |= {"demand": amounts.demand[order], "supply": amounts.supply[order]}
    return arrays


def _arrays_of_groups(groups: Mapping[str, Groups], rank: Numbers) -> dict[str, Numbers]:
    """Return how many groups each property has, and the links and the nodes of all groups end to end."""
    sets = FailureSets.of(group for named in groups.values() for group in named.values())
    return {
        "groupCounts": np.array(list(map(len, groups.values()))),
        "groupLinkBounds": sets.links.start,
        "groupLinks": sets.links.items,
        "groupNodeBounds": sets.nodes.start,
        "groupNodes": rank[sets.nodes.items],
    }


def read_network(pages: StoredPages) -> StoredNetwork:
    """Read a generation's stored network. Raises ``StaleIndexError`` if it is missing or damaged."""
    head = pages.page(HEAD) or {}
    pages.require(bool(head), "has no stored network, as an older version synced it last")
    if isinstance(head.get("version"), int) and head["version"] > _VERSION:
        raise InputError(
            f"the index {pages.names.name!r} has a network of a newer format; upgrade mincut-oracle"
        )
    try:
        arrays = {name: read_array(pages, f"{_FOLDER}/{name}") for name in head["arrays"]}
        texts = {name: read_texts(pages, f"{_FOLDER}/{name}") for name in head["texts"]}
        return StoredNetwork(pages, head, arrays, texts)
    except StaleIndexError:
        raise
    except (LookupError, TypeError, ValueError) as error:
        raise StaleIndexError(pages.names.name, "has a damaged page") from error


class StoredNetwork:
    """The network of one generation. A node's number is its rank.

    Attributes
    ----------
    network, sources : the nodes and links, with any ids of the links, and the keys of the sources.
    has_demand : whether the index was synced with a demand.
    groups : for each group property, the links and the nodes of each group by its name.
    """

    def __init__(
        self, pages: StoredPages, head: dict[str, Any], arrays: dict[str, Longs], texts: dict[str, list[str]]
    ) -> None:
        self._pages, self._head, self._arrays = pages, head, arrays
        self.network = Network(pages.ranks.keys, arrays["a"], arrays["b"]).with_units(
            arrays["forward"],
            arrays["backward"] if head["directed"] else None,
            decimals=pages.ranks.decimals,
            has_capacities=head["hasCapacities"] or pages.ranks.decimals > 0,
            orientation=head["orientation"],
        )
        if name := head.get("linkId"):
            ids = [id or None for id in texts["ids"]]
            self.network = self.network.with_data(link_data={name: ids}).with_link_ids(name)
        self.sources: list[Hashable] = self.network.keys.take(arrays["sources"])
        self.has_demand = "demand" in arrays
        self.groups = dict(_groups(head.get("groups", []), texts.get("groupNames", []), arrays))
        self._twins = dict(zip(texts.get("twinIds", []), arrays.get("twinLinks", []), strict=True))

    def analysis(self, effort: float = 1) -> Analysis:
        """Return a new analysis of the network, with its sources, limits, demands and supplies."""
        from mincut_oracle import Analysis

        network, head, arrays = self.network, self._head, self._arrays
        limits = amounts = None
        if "limits" in arrays and not head["nodeDisjoint"]:
            limits = [
                None if units == _UNLIMITED else network.amount(units) for units in arrays["limits"].tolist()
            ]
        if self.has_demand:
            amounts = NodeAmounts(
                arrays["demand"], arrays["supply"], head["demandDecimals"], head["hasCapacities"]
            )
        return Analysis(
            network,
            self.sources,
            node_disjoint=head["nodeDisjoint"],
            node_capacity=limits,
            demand=amounts,
            effort=effort,
        )

    def links_of(self, elements: Iterable[tuple[str, list[int], int | None]]) -> list[int]:
        """Return the links that fail with these elements, each given by its id, its label and its row.

        A label of format 1 has no row, and names a link by its ends and its units.
        """
        links: set[int] = set()
        seen: Counter[tuple[int, ...]] = Counter()
        for id, (label, row) in {id: (label, row) for id, label, row in elements}.items():
            if row is not None:
                links.update(self._links_of_row(row))
                continue
            alike = self._links_like(*label[1:4])
            if len(alike) > 1 and self._head["merged"]:
                self._pages.require(local_id(id) in self._twins, "does not know this relationship")
                links.add(int(self._twins[local_id(id)]))
                continue
            # Parallel links of equal units are interchangeable, so each element takes the next.
            place = 0 if self._head["merged"] else seen[tuple(alike)]
            self._pages.require(place < len(alike), "does not know this relationship")
            links.add(alike[place])
            seen[tuple(alike)] += 1
        return sorted(links)

    def _links_of_row(self, row: int) -> list[int]:
        if row < self.network.link_count:
            return [row]
        shared = Ragged(self._arrays["sharedBounds"], self._arrays["sharedLinks"])
        return list(shared.row(row - self.network.link_count).tolist())

    def _links_like(self, units: int, a: int, b: int) -> list[int]:
        """Return the links that join these two ranks and carry these units."""
        code = min(a, b) * self.network.node_count + max(a, b)
        between = np.flatnonzero(self._ends_codes == code)
        return list(between[self.network.units[between] == units].tolist())

    @cached_property
    def _ends_codes(self) -> Longs:
        return ends_code(self.network.a, self.network.b, self.network.node_count)


def _groups(
    properties: list[str], names: list[str], arrays: dict[str, Longs]
) -> Iterator[tuple[str, Groups]]:
    """Yield each property with its groups, from what ``_arrays_of_groups`` made."""
    if not properties:
        return
    links = Ragged(arrays["groupLinkBounds"], arrays["groupLinks"])
    nodes = Ragged(arrays["groupNodeBounds"], arrays["groupNodes"])
    named = ((name, FailureSet(links.row(row), np.sort(nodes.row(row)))) for row, name in enumerate(names))
    for property, count in zip(properties, arrays["groupCounts"].tolist(), strict=True):
        yield property, dict(islice(named, count))
