"""The graph as it is now, and the answers that an index of an older version needs it for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from mincut_connector.database.query.answers import Answer
from mincut_connector.database.query.generations import GenerationReader
from mincut_connector.database.query.links import StoredLink
from mincut_connector.database.query.lookup import LINK
from mincut_connector.database.selection.pull import pull_network
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.transport.batches import Progress, no_progress
from mincut_connector.errors import StaleIndexError
from mincut_oracle.errors import UnknownLinkError
from mincut_oracle.network import Network

if TYPE_CHECKING:
    from mincut_oracle import Analysis

_CHANGED = "no longer matches the graph"


@dataclass(frozen=True)
class CurrentGraph:
    """The graph as it is now, under the settings of an index.

    Attributes
    ----------
    network, sources : the nodes and links, and the keys of the sources.
    is_behind : whether the index no longer matches this graph.
    synced_at : when the index was last built.
    analysis : call it for a new ``Analysis`` of this graph, with the index's limits, demand and supply.
    """

    network: Network
    sources: list[Hashable]
    is_behind: bool
    synced_at: datetime | None
    analysis: Callable[[], Analysis] = field(repr=False)


def read(
    reader: GenerationReader,
    node_properties: Iterable[str],
    link_properties: Iterable[str],
    progress: Progress,
) -> CurrentGraph:
    """Read the graph once, with these further properties, and compare it with the index."""
    status, _, settings = reader.live()
    snapshot = pull_network(reader.connect(), settings, node_properties, link_properties, progress)
    is_behind = snapshot.fingerprint != status.fingerprint
    return CurrentGraph(snapshot.network, snapshot.sources, is_behind, status.synced_at, snapshot.analysis)


def elements_of(reader: GenerationReader, link: int) -> set[str]:
    """Return the elementIds of the link with this number in ``Index.network()``."""
    snapshot = pull_network(reader.connect(), reader.live()[2], (), (), no_progress)
    if not 0 <= link < snapshot.network.link_count:
        raise UnknownLinkError(f"there is no link {link}")
    return set(snapshot.elements_of(link))


def failure(reader: GenerationReader, link: StoredLink) -> Answer:
    """Compute a link's failure for an index that has neither outages nor a stored network."""
    snapshot = _read_unchanged(reader)
    failed = sorted(set.intersection(*(set(snapshot.links_of(id)) for id in link.ids)))
    if not failed:
        raise StaleIndexError(reader.names.name, _CHANGED)
    if link.label["kind"] == LINK:
        # Another link may have all the elements of this one, and more.
        failed = [min(failed, key=lambda number: len(snapshot.elements_of(number)))]
    outage = snapshot.analysis().outage(links=failed)
    return Answer({key: outage.before(key) for key in outage})


def insertion(reader: GenerationReader, x: Hashable, y: Hashable) -> Answer:
    """Compute an insertion for an index that has neither the oracle nor a stored network."""
    analysis = _read_unchanged(reader).analysis()
    return Answer({key: analysis.connectivity(key) for key in analysis.insertion(x, y)})


def _read_unchanged(reader: GenerationReader) -> Snapshot:
    """Read the graph, provided that it is still the one that the stored answers are about."""
    status, _, settings = reader.live()
    snapshot = pull_network(reader.connect(), settings, (), (), no_progress)
    if snapshot.fingerprint != status.fingerprint:
        raise StaleIndexError(status.name, _CHANGED)
    return snapshot
