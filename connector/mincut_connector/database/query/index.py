"""Questions to a stored index."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Set
from typing import TYPE_CHECKING, Any

from mincut_connector.database.keys import storable_key
from mincut_connector.database.query import current_graph
from mincut_connector.database.query.answers import Answer, StoredOutage, StoredRisk
from mincut_connector.database.query.generations import Reader
from mincut_connector.database.query.links import Links, StoredLink
from mincut_connector.database.query.lookup import Known, Lookup
from mincut_connector.database.selection.node_names import keys_meant, names_by_key
from mincut_connector.database.selection.pull import pull_network
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.sync import results
from mincut_connector.database.sync.results import Amount
from mincut_connector.database.transport.batches import Progress, no_progress
from mincut_connector.database.transport.connection import Database
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network

if TYPE_CHECKING:
    from mincut_oracle import Oracle


class Index:
    """The index ``name``, reached through ``connect``. Get one from ``Client.index``.

    Each answer comes from one generation, the live one: an Index follows later syncs. Nodes are given by
    their keys. An amount is an int, a Decimal with decimal capacities, or ``math.inf`` for a source.

    Raises
    ------
    UnknownNodeError, UnknownLinkError
        From any question, if the graph has no such node or link.
    StaleIndexError
        If the index does not know it or is damaged, which a sync mends.
    InputError
        From a question about outages, if none are stored. The message says why.
    DatabaseError
        If the server cannot be reached.
    """

    def __init__(self, connect: Callable[[], Database], name: str) -> None:
        self.name = name
        self._reader = Reader(connect, IndexNames(name))
        self._reader.live()

    def connectivity(self, node: Hashable) -> Amount:
        """The mincut between ``node`` and the sources."""
        return self._reader.ask(lambda at: at.amount(at.rows("connectivity", node=at.node(node))[0][0]))

    def connectivities(self) -> dict[Hashable, Amount]:
        """Every node's connectivity, by key."""
        return results.connectivities(self._reader.whole(lambda pages: pages.ranks))

    def link_outage(self, x: Hashable, y: Hashable, link: str | int | None = None) -> StoredOutage:
        """Who loses, and what is left, when a link between ``x`` and ``y`` fails.

        Where parallel links differ, ``link`` says which: the elementId of one of its elements, or its number
        in ``network()``. An element of several links fails them all. Of opposite one-way links, the one that
        is stored from ``x`` to ``y`` is meant.
        """
        wanted = self._elements(link)
        return self._reader.ask(lambda at: _outage(at, Links(at, x, y).failing(wanted).known))

    def node_outage(self, node: Hashable) -> StoredOutage:
        """Who else loses, and what is left, when ``node`` fails."""
        return self._reader.ask(lambda at: _outage(at, at.node(node)))

    def group_outage(self, property: str, value: Any) -> StoredOutage:
        """Who loses, and what is left, when all links fail that have this ``value`` of a ``property``.

        The property must be among the sync's ``groups``. Values are compared as text, and 7.0 is 7.
        """
        name = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()

        def ask(lookup: Lookup) -> StoredOutage:
            lookup.require_group(property, name)
            return _stored_outage(lookup, "groupOutage", property=property, value=name)

        return self._reader.ask(ask)

    def firm(self, node: Hashable, nodes: bool = False) -> Amount:
        """The least that ``node`` keeps after the outage of any one link; with ``nodes``, or other node."""

        def ask(lookup: Lookup) -> Amount:
            known = lookup.node(node)
            lookup.require_outages()
            return lookup.amount(lookup.rows("firm", node=known)[0]["firmWithNodes" if nodes else "firm"])

        return self._reader.ask(ask)

    def risks(self, node: Hashable) -> list[StoredRisk]:
        """The links and nodes whose outage lowers the connectivity of ``node``, worst first."""

        def ask(lookup: Lookup) -> list[StoredRisk]:
            known = lookup.node(node)
            lookup.require_outages()
            return [
                StoredRisk(kind, a if kind == "node" else (a, b), lookup.amount(after))
                for kind, a, b, after in lookup.rows("risks", node=known)
            ]

        return self._reader.ask(ask)

    def knows(self, x: Hashable, y: Hashable | None = None) -> bool:
        """Whether the index can answer for the node ``x``, or with ``y`` for the links between the two."""
        try:
            self._reader.ask(lambda at: at.node(x) if y is None else Links(at, x, y))
        except InputError:
            return False
        return True

    def failure(self, x: Hashable, y: Hashable, link: str | int | None = None) -> Answer:
        """Who loses when a link between ``x`` and ``y`` fails. ``link`` is as for ``link_outage``.

        If the link has several units and no outages are stored, the graph is read and the answer computed.
        """
        wanted = self._elements(link)

        def ask(lookup: Lookup) -> Answer | StoredLink:
            chosen = Links(lookup, x, y).failing(wanted)
            if chosen.fails_as_it_degrades:
                return _answer(lookup, "degradation", link=chosen.known)
            if lookup.status.no_outages:
                return chosen
            outage = _outage(lookup, chosen.known)
            return Answer({key: outage.before(key) for key in outage})

        answer = self._reader.ask(ask)
        return answer if isinstance(answer, Answer) else current_graph.failure(self._reader, answer)

    def degradation(self, x: Hashable, y: Hashable) -> Answer:
        """Who loses connectivity when a link between ``x`` and ``y`` loses one unit."""
        return self._reader.ask(lambda at: _answer(at, "degradation", link=Links(at, x, y).degrading().known))

    def insertion(self, x: Hashable, y: Hashable) -> Answer:
        """Who gains from a new link between ``x`` and ``y``.

        With one-way links or limits on nodes none is stored, so the graph is read and the answer computed.
        """

        def ask(lookup: Lookup) -> Answer | None:
            a, b = lookup.nodes(x, y)
            return None if "noOracle" in lookup.about else _answer(lookup, "insertion", a=a.known, b=b.known)

        answer = self._reader.ask(ask)
        return current_graph.insertion(self._reader, x, y) if answer is None else answer

    def dependencies(self, node: Hashable) -> list[tuple[Hashable, Hashable]]:
        """The ends of each link whose degradation lowers the connectivity of ``node``."""
        rows = self._reader.ask(lambda at: at.rows("dependencies", node=at.node(node)))
        return sorted((a, b) for a, b in rows)

    def resolve(self, text: str) -> Hashable:
        """The key that someone means who types this ``text``.

        That is the text, or the integer that it spells, or else the key of the one node with this name.
        """
        settings = self._reader.live()[2]
        return self._reader.connect().read(lambda tx: keys_meant(tx, settings, [text]))[0]

    def names(self, keys: Iterable[Hashable]) -> dict[Hashable, str]:
        """The ``name`` or ``label`` of those nodes among ``keys`` that have one besides their key."""
        settings, wanted = self._reader.live()[2], list(map(storable_key, keys))
        return self._reader.connect().read(lambda tx: names_by_key(tx, settings, wanted))

    def oracle(self) -> Oracle:
        """The stored DAG and skeletons, loaded for local queries.

        Raises InputError for an index with one-way links or limits on nodes, which has none.
        """
        from mincut_oracle import Oracle

        def load(pages: StoredPages) -> Oracle:
            self._reader.ask(Lookup.require_oracle)
            keys = pages.ranks.keys
            arrays, rank = pages.arrays()
            return Oracle.from_arrays(arrays, [keys[place] for place in rank.tolist()])

        return self._reader.whole(load)

    def network(
        self,
        node_properties: Iterable[str] = (),
        link_properties: Iterable[str] = (),
        *,
        progress: Progress = no_progress,
    ) -> tuple[Network, list[Hashable]]:
        """The graph as it is now, under the index's settings, and its sources.

        Those of ``node_properties`` and ``link_properties`` that any element has become ``node_data`` and
        ``link_data``. ``progress`` is called with a stage, the count done and the total.
        """
        database, settings = self._reader.connect(), self._reader.live()[2]
        snapshot = pull_network(database, settings, node_properties, link_properties, progress)
        return snapshot.network, snapshot.sources

    def __repr__(self) -> str:
        return f"<Index {self.name!r}>"

    def _elements(self, link: str | int | None) -> str | Set[str] | None:
        return link if isinstance(link, str | None) else current_graph.elements_of(self._reader, link)


def _answer(lookup: Lookup, query: str, **elements: Known) -> Answer:
    return Answer({key: lookup.amount(units) for key, units in lookup.rows(query, **elements)})


def _outage(lookup: Lookup, element: Known) -> StoredOutage:
    lookup.require_outages()
    return _stored_outage(lookup, "outage", element=element)


def _stored_outage(lookup: Lookup, query: str, **parameters: Any) -> StoredOutage:
    rows = lookup.rows(query, **parameters)
    return StoredOutage((key, lookup.amount(before), lookup.amount(after)) for key, before, after in rows)
