"""One transaction's view of a live index: from users' keys to labels, and from those to stored answers."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypedDict

import neo4j
from neo4j.exceptions import Neo4jError

from mincut_connector.database.keys import storable_key
from mincut_connector.database.query.statements import DAMAGE_CODE, statement
from mincut_connector.database.query.synced_network import SyncedNetwork
from mincut_connector.database.store import catalog
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.sync.results import Amount, amount
from mincut_connector.errors import StaleIndexError
from mincut_oracle.errors import InputError, UnknownNodeError, did_you_mean

NODE, LINK, SHARED = range(3)
"""The kinds of element: a node of the network, an element of one link, and an element of several."""

_MOST_KEYS_SUGGESTED = 200_000


class ElementLabel(TypedDict, total=False):
    """What the index holds for an element, as the fragment ``checked_label`` gives it."""

    kind: int
    label: list[int]
    row: int
    id: str | None


class FoundNode(NamedTuple):
    """A node of the network, with its elementId."""

    id: str
    label: ElementLabel

    @property
    def rank(self) -> int:
        return self.label["label"][1]


class Lookup:
    """Reads the generation that was live when it was made. ``about`` has that generation's first page."""

    def __init__(
        self, tx: neo4j.Transaction, names: IndexNames, network_of: Callable[[Pointer], SyncedNetwork]
    ) -> None:
        self._tx, self.name, self._network_of = tx, names.name, network_of
        self.status, self._pointer, self.settings = catalog.require_live(tx, names)
        self.about, fault = tx.run(statement("generation"), index=self.name).single(strict=True)
        if fault or self.about["generation"] != self._pointer.generation:
            raise self.damaged()

    def rows(self, query: str, **parameters: Any) -> list[neo4j.Record]:
        """Return the rows of a ``statement``. Elements go in as their labels, and amounts come as units."""
        try:
            return list(self._tx.run(statement(query), parameters, generation=self.about))
        except Neo4jError as error:
            if error.code == DAMAGE_CODE:
                raise self.damaged() from None
            raise

    def graph_rows(self, query: str, **parameters: Any) -> list[neo4j.Record]:
        """Return the rows of a query on the user's graph, which may use the settings' conditions."""
        return list(self._tx.run(query, self.settings.parameters | parameters))

    def page(self, id: str) -> dict[str, Any] | None:
        """Return a page's properties, or None if there is no such page."""
        properties: dict[str, Any] | None = self.rows("page", id=id)[0][0]
        return properties

    def synced_network(self) -> SyncedNetwork:
        """Return this generation's stored network."""
        return self._network_of(self._pointer)

    def amount(self, units: int) -> Amount:
        """Return a capacity or a connectivity in the user's own scale."""
        return amount(units, self.about["decimals"])

    def labels(self, ids: Iterable[str]) -> dict[str, ElementLabel]:
        """Return the labels of those of these elements that the index knows, by elementId."""
        # In a map, as the server would plan anew for each size of a list.
        return {id: label for id, label in self.rows("labels", batch={"ids": list(ids)}) if label}

    def node(self, key: Any) -> ElementLabel:
        """Return the label of the node with this key."""
        return self.nodes(key)[0].label

    def nodes(self, *keys: Any) -> list[FoundNode]:
        """Return the node with each of these keys, or raise an error that says why the index lacks one."""
        settings = self.settings
        query = f"""
            UNWIND range(0, size($keys) - 1) AS place
            WITH place, $keys[place] AS key
            MATCH {settings.node_pattern("n")} WHERE {settings.has_key("n", "key")}
            RETURN place, elementId(n) AS id, {settings.passes_node("n")} AS passes"""
        found = self.graph_rows(query, keys=list(map(storable_key, keys)))
        labels = self.labels(row["id"] for row in found)
        nodes = []
        for place, key in enumerate(keys):
            candidates = [row for row in found if row["place"] == place]
            ids = [row["id"] for row in candidates if labels.get(row["id"], {}).get("kind") == NODE]
            if len(ids) == 1:
                nodes.append(FoundNode(ids[0], labels[ids[0]]))
            elif ids or any(row["passes"] for row in candidates):
                raise self.stale(f"does not know the node {key!r}")
            elif candidates:
                options = " ".join(f"--node-where {name}" for name in settings.node_where)
                raise UnknownNodeError(f"the node {key!r} is left out of the index by {options}")
            else:
                raise self._no_such_node(key)
        return nodes

    def require_outages(self) -> None:
        """Raise an error that says why, if the generation has no outages."""
        if reason := self.status.no_outages:
            # The first release wrote neither checksums nor outages, and any later sync adds them.
            raise (self.refusal if self.status.seals else self.stale)(f"has no outages, as {reason}")

    def require_degradations(self) -> None:
        if reason := self.about.get("noDegradations"):
            raise self.refusal(f"has no degradations, as {reason}")

    def require_oracle(self) -> None:
        if reason := self.about.get("noOracle"):
            raise self.refusal(f"stores no oracle: {reason}")

    def stale(self, fault: str, proviso: str = "") -> StaleIndexError:
        """Return the error for a fault that a sync mends."""
        return StaleIndexError(self.name, fault, proviso)

    def damaged(self) -> StaleIndexError:
        return self.stale("is damaged or lacks a page")

    def refusal(self, reason: str) -> InputError:
        """Return the error for a question that the same sync again would not help to answer."""
        return InputError(f"the index {self.name!r} {reason}")

    def _no_such_node(self, key: Any) -> UnknownNodeError:
        settings = self.settings
        query = f"""
            MATCH {settings.node_pattern("n")} WHERE {settings.passes_node("n")}
            RETURN {settings.key_of("n")} LIMIT {_MOST_KEYS_SUGGESTED}"""
        keys = [row[0] for row in self.graph_rows(query) if isinstance(row[0], str | int)]
        return UnknownNodeError(f"unknown node {key!r}{did_you_mean(key, keys)}")
