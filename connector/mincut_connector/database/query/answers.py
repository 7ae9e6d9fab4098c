"""What a stored index answers with."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import Any, NamedTuple

from mincut_connector.database.sync.results import Amount
from mincut_oracle.frames.notebook import ShownAsTable


class Answer(Set[Hashable]):
    """A set of nodes' keys. ``connectivities`` has each one's value before the change."""

    def __init__(self, connectivities: Mapping[Hashable, Amount]) -> None:
        self.connectivities = connectivities

    @classmethod
    def _from_iterable(cls, keys: Iterable[Any]) -> set[Any]:
        return set(keys)

    def __contains__(self, key: object) -> bool:
        return key in self.connectivities

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.connectivities)

    def __len__(self) -> int:
        return len(self.connectivities)

    def __repr__(self) -> str:
        return f"Answer({{{', '.join(sorted(map(repr, self)))}}})"


class StoredOutage(ShownAsTable, Mapping[Hashable, Amount]):
    """A mapping from each node that loses to its connectivity afterwards.

    It is made from ``rows`` of a key, the value before and the value after.
    """

    def __init__(self, rows: Iterable[tuple[Hashable, Amount, Amount]]) -> None:
        self._values = {key: (before, after) for key, before, after in rows}

    def before(self, key: Hashable) -> Amount:
        """Return the connectivity that the node ``key`` has now. Raises KeyError if it does not lose."""
        return self._values[key][0]

    def losers(self) -> Answer:
        """Return the nodes that lose, with just their connectivities before."""
        return Answer({key: before for key, (before, _) in self._values.items()})

    def __getitem__(self, key: Hashable) -> Amount:
        return self._values[key][1]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"StoredOutage({dict(self)!r})"


class StoredShortage(ShownAsTable, Mapping[Hashable, float]):
    """A mapping from each node that is served less to what it still gets.

    It is made from ``rows`` of a key, the demand, and the amounts served before and after. ``unserved`` is
    how much less is served in all, and is exact.
    """

    def __init__(self, rows: Iterable[tuple[Hashable, Amount, float, float]], unserved: Amount) -> None:
        self._values = {key: (demand, before, after) for key, demand, before, after in rows}
        self.unserved = unserved

    def demand(self, key: Hashable) -> Amount:
        """Return the demand of the node ``key``. Raises KeyError if it is not served less."""
        return self._values[key][0]

    def before(self, key: Hashable) -> float:
        """Return what the node ``key`` gets with nothing out. Raises KeyError if it is not served less."""
        return self._values[key][1]

    def __getitem__(self, key: Hashable) -> float:
        return self._values[key][2]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"StoredShortage({dict(self)!r}, unserved={self.unserved})"


class StoredRisk(NamedTuple):
    """Something whose outage leaves a node with the connectivity ``after``.

    ``kind`` is "node", and ``element`` its key; or "link", and ``element`` the keys of its ends; or "shared"
    for an element of several links, and ``element`` the ends of one of them.
    """

    kind: str
    element: Hashable
    after: Amount
