"""Reading one generation of an index while syncs replace it."""

from collections.abc import Callable

from mincut_connector.database.query.lookup import Lookup
from mincut_connector.database.query.synced_network import SyncedNetwork
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.store import catalog
from mincut_connector.database.store.catalog import IndexStatus
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.transport.connection import Database, T
from mincut_connector.errors import DatabaseError, StaleIndexError

_MOST_GENERATIONS_TRIED = 20


class GenerationReader:
    """Runs questions so that each answer comes from one generation of an index."""

    def __init__(self, connect: Callable[[], Database], names: IndexNames) -> None:
        self.connect, self.names = connect, names
        self._last_network: SyncedNetwork | None = None

    def live(self) -> tuple[IndexStatus, Pointer, Settings]:
        """Return the index's status, with the pointer and the settings of its live generation."""
        return self.connect().read(lambda tx: catalog.require_live(tx, self.names))

    def ask(self, question: Callable[[Lookup], T]) -> T:
        """Return the answer to a question that takes one transaction."""

        def attempt() -> T:
            return self.connect().read(lambda tx: question(Lookup(tx, self.names, self._network_of)))

        try:
            return attempt()
        except StaleIndexError:
            # A sync that switched generations in mid-question looks the same, so watch the pointer this time.
            return self.read_pages(lambda _: attempt())

    def read_pages(self, read: Callable[[StoredPages], T]) -> T:
        """Return the result of ``read``, which starts over if a sync switches generations meanwhile."""
        pointer = self.live()[1]
        for _ in range(_MOST_GENERATIONS_TRIED):
            try:
                result = read(StoredPages(self.connect(), self.names, pointer))
            except StaleIndexError:
                if pointer == (pointer := self.live()[1]):
                    raise
            else:
                if pointer == (pointer := self.live()[1]):
                    return result
        raise DatabaseError(f"the index {self.names.name!r} is replaced more quickly than it can be read")

    def synced_network(self) -> SyncedNetwork:
        """Return the stored network of the live generation. It is read once for each generation."""
        return self.read_pages(lambda pages: self._network_of(pages.pointer))

    def _network_of(self, pointer: Pointer) -> SyncedNetwork:
        network = self._last_network
        if network is None or network.pointer != pointer:
            network = self._last_network = SyncedNetwork(StoredPages(self.connect(), self.names, pointer))
        return network
