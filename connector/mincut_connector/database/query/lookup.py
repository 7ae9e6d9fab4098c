"""One transaction's view of a live index: from users' keys to labels, and from those to answers."""

from collections.abc import Iterable
from typing import Any, NamedTuple, TypedDict

import neo4j
from neo4j.exceptions import Neo4jError

from mincut_connector.database.keys import storable_key
from mincut_connector.database.query.statements import DAMAGE_CODE, statement
from mincut_connector.database.store import catalog
from mincut_connector.database.store.layouts import outages
from mincut_connector.database.store.layouts.directory import group_page
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.sync.results import Amount, amount
from mincut_connector.errors import StaleIndexError
from mincut_oracle.errors import InputError, UnknownNodeError, did_you_mean

NODE, LINK, SHARED = range(3)
"""The kinds of element: a node of the network, an element of one link, and an element of several."""

_MOST_KEYS_SUGGESTED = 200_000


class Known(TypedDict, total=False):
    """What the index holds for an element, as the fragment ``checked_label`` gives it."""

    kind: int
    label: list[int]
    row: int
    id: str | None


class KnownNode(NamedTuple):
    id: str
    known: Known


class Lookup:
    """All its answers come from the generation that was live when it was made."""

    def __init__(self, tx: neo4j.Transaction, names: IndexNames) -> None:
        self._tx, self.name = tx, names.name
        self.status, pointer, self.settings = catalog.require_live(tx, names)
        self.about, fault = tx.run(statement("generation"), index=self.name).single(strict=True)
        if fault or self.about["generation"] != pointer.generation:
            raise self.damaged()

    def rows(self, query: str, **parameters: Any) -> list[neo4j.Record]:
        """The rows of one of the statements. Elements go in as their ``Known``, and amounts come as units."""
        try:
            return list(self._tx.run(statement(query), parameters, generation=self.about))
        except Neo4jError as error:
            if error.code == DAMAGE_CODE:
                raise self.damaged() from None
            raise

    def selected(self, query: str, **parameters: Any) -> list[neo4j.Record]:
        """The rows of a query on the user's graph, which may use the settings' conditions."""
        return list(self._tx.run(query, self.settings.parameters | parameters))

    def page(self, id: str) -> dict[str, Any] | None:
        properties: dict[str, Any] | None = self.rows("page", id=id)[0][0]
        return properties

    def amount(self, units: int) -> Amount:
        return amount(units, self.about["decimals"])

    def known(self, ids: Iterable[str]) -> dict[str, Known]:
        """Those of these elements that the index knows."""
        # In a map, as the server would plan anew for each size of a list.
        return {id: known for id, known in self.rows("labels", batch={"ids": list(ids)}) if known}

    def node(self, key: Any) -> Known:
        return self.nodes(key)[0].known

    def nodes(self, *keys: Any) -> list[KnownNode]:
        settings = self.settings
        query = f"""
            UNWIND range(0, size($keys) - 1) AS place
            WITH place, $keys[place] AS key
            MATCH {settings.node_pattern("n")} WHERE {settings.has_key("n", "key")}
            RETURN place, elementId(n) AS id, {settings.passes_node("n")} AS passes"""
        found = self.selected(query, keys=list(map(storable_key, keys)))
        known = self.known(row["id"] for row in found)
        nodes = []
        for place, key in enumerate(keys):
            candidates = [row for row in found if row["place"] == place]
            ids = [row["id"] for row in candidates if known.get(row["id"], {}).get("kind") == NODE]
            if len(ids) != 1:
                is_selected = ids or any(row["passes"] for row in candidates)
                raise self.stale(f"does not know the node {key!r}") if is_selected else self._no_node(key)
            nodes.append(KnownNode(ids[0], known[ids[0]]))
        return nodes

    def require_outages(self) -> None:
        if reason := self.status.no_outages:
            # The first release wrote neither checksums nor outages, and any later sync adds them.
            raise (self.refusal if self.status.seals else self.stale)(f"has no outages, as {reason}")

    def require_group(self, property: str, name: str) -> None:
        self.require_outages()
        properties = (self.page(outages.HEAD) or {}).get("groups")
        if not isinstance(properties, list):
            raise self.damaged()
        if property not in properties:
            advice = did_you_mean(property, properties) or "; sync it with --group"
            raise self.refusal(f"has no groups by {property!r}{advice}")
        names = (self.page(group_page(outages.FOLDER, properties.index(property), name)) or {}).get("names")
        if not isinstance(names, list) or name not in names:
            raise self.stale(f"does not know the group {name!r}")

    def require_oracle(self) -> None:
        if reason := self.about.get("noOracle"):
            raise self.refusal(f"stores no oracle: {reason}")

    def stale(self, fault: str) -> StaleIndexError:
        return StaleIndexError(self.name, fault)

    def damaged(self) -> StaleIndexError:
        return self.stale("is damaged or lacks a page")

    def refusal(self, reason: str) -> InputError:
        return InputError(f"the index {self.name!r} {reason}")

    def _no_node(self, key: Any) -> UnknownNodeError:
        settings = self.settings
        query = f"""
            MATCH {settings.node_pattern("n")} WHERE {settings.passes_node("n")}
            RETURN {settings.key_of("n")} LIMIT {_MOST_KEYS_SUGGESTED}"""
        keys = [row[0] for row in self.selected(query) if isinstance(row[0], str | int)]
        return UnknownNodeError(f"unknown node {key!r}{did_you_mean(key, keys)}")
