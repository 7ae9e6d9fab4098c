"""Reading one generation of an index while syncs replace it."""

from collections.abc import Callable

from mincut_connector.database.query.lookup import Lookup
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.store import catalog
from mincut_connector.database.store.catalog import IndexStatus
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.transport.connection import Database, T
from mincut_connector.errors import DatabaseError, StaleIndexError

_MOST_GENERATIONS_TRIED = 20


class Reader:
    def __init__(self, connect: Callable[[], Database], names: IndexNames) -> None:
        self.connect, self.names = connect, names

    def live(self) -> tuple[IndexStatus, Pointer, Settings]:
        return self.connect().read(lambda tx: catalog.require_live(tx, self.names))

    def ask(self, question: Callable[[Lookup], T]) -> T:
        """The answer, from one transaction."""

        def attempt() -> T:
            return self.connect().read(lambda tx: question(Lookup(tx, self.names)))

        try:
            return attempt()
        except StaleIndexError:
            # A switch in mid-question looks the same, and only a look before and after tells them apart.
            return self.whole(lambda _: attempt())

    def whole(self, read: Callable[[StoredPages], T]) -> T:
        """What was read while the pointer stood still."""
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
