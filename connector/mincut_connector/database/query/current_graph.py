"""What an index does not store, and the graph as it is now must tell."""

from collections.abc import Hashable

from mincut_connector.database.query.answers import Answer
from mincut_connector.database.query.generations import Reader
from mincut_connector.database.query.links import StoredLink
from mincut_connector.database.query.lookup import LINK
from mincut_connector.database.selection.pull import pull_network
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.transport.batches import no_progress
from mincut_connector.errors import StaleIndexError
from mincut_oracle.errors import UnknownLinkError

_CHANGED = "no longer matches the graph"


def elements_of(reader: Reader, link: int) -> set[str]:
    """The elementIds of the link with this number in ``Index.network()``."""
    snapshot = pull_network(reader.connect(), reader.live()[2], (), (), no_progress)
    if not 0 <= link < snapshot.network.link_count:
        raise UnknownLinkError(f"there is no link {link}")
    return set(snapshot.elements_of(link))


def failure(reader: Reader, stored: StoredLink) -> Answer:
    snapshot = _as_synced(reader)
    failed = sorted(set.intersection(*(set(snapshot.links_of(id)) for id in stored.ids)))
    if not failed:
        raise StaleIndexError(reader.names.name, _CHANGED)
    if stored.known["kind"] == LINK:
        # Another link may have all the elements of this one, and more.
        failed = [min(failed, key=lambda link: len(snapshot.elements_of(link)))]
    outage = snapshot.analysis().outage(links=failed)
    return Answer({key: outage.before(key) for key in outage})


def insertion(reader: Reader, x: Hashable, y: Hashable) -> Answer:
    analysis = _as_synced(reader).analysis()
    return Answer({key: analysis.connectivity(key) for key in analysis.insertion(x, y)})


def _as_synced(reader: Reader) -> Snapshot:
    """An answer that is computed must be of the same graph as those that are stored."""
    status, _, settings = reader.live()
    snapshot = pull_network(reader.connect(), settings, (), (), no_progress)
    if snapshot.fingerprint != status.fingerprint:
        raise StaleIndexError(status.name, _CHANGED)
    return snapshot
