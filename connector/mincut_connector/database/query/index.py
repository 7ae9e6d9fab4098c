"""Questions to a stored index."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Set
from datetime import datetime
from typing import TYPE_CHECKING, Any

from mincut_connector.database.keys import storable_key
from mincut_connector.database.query import current_graph, stored_answers
from mincut_connector.database.query.answers import Answer, StoredOutage, StoredRisk, StoredShortage
from mincut_connector.database.query.current_graph import CurrentGraph
from mincut_connector.database.query.generations import GenerationReader
from mincut_connector.database.query.links import LinksBetween
from mincut_connector.database.query.lookup import Lookup
from mincut_connector.database.query.synced_network import GivenLink
from mincut_connector.database.selection.node_names import keys_meant, names_by_key
from mincut_connector.database.selection.pull import pull_network
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.sync import results
from mincut_connector.database.sync.results import Amount
from mincut_connector.database.transport.batches import Progress, no_progress
from mincut_connector.database.transport.connection import Database
from mincut_oracle.errors import InputError, UnknownLinkError
from mincut_oracle.link_names import id_text, typed_id
from mincut_oracle.network import Network

if TYPE_CHECKING:
    from mincut_oracle import Analysis, Oracle


class Index:
    """The index ``name``, reached through ``connect``. Get one from ``Client.index``.

    Each answer describes the graph at the last sync, and an Index follows later syncs. Nodes are given by
    their keys. An amount is an int, a Decimal with decimal capacities, or ``math.inf`` for a source.

    Raises
    ------
    UnknownNodeError, UnknownLinkError
        From any question, if the graph has no such node or link, or the index's options leave it out.
    StaleIndexError
        If the index does not know it or is damaged, which a sync mends.
    InputError
        From a question about outages or demand, if none are stored. The message says why.
    DatabaseError
        If the server cannot be reached.
    """

    def __init__(self, connect: Callable[[], Database], name: str) -> None:
        self.name = name
        self._reader = GenerationReader(connect, IndexNames(name))
        self._reader.live()

    @property
    def synced_at(self) -> datetime | None:
        """When the index was last built."""
        return self._reader.live()[0].synced_at

    # Connectivity, and what failures do to it

    def connectivity(self, node: Hashable) -> Amount:
        """Return the mincut between ``node`` and the sources."""
        return self._reader.ask(lambda at: at.amount(at.rows("connectivity", node=at.node(node))[0][0]))

    def connectivities(self) -> dict[Hashable, Amount]:
        """Return every node's connectivity, by key."""
        return results.connectivities(self._reader.read_pages(lambda pages: pages.ranks))

    def outage(self, links: Iterable[GivenLink] = (), nodes: Iterable[Hashable] = ()) -> StoredOutage:
        """Return who else loses, and what is left, when these ``links`` and ``nodes`` fail together.

        A link is its ends ``(x, y)``, its own id, or its number in ``analysis().network``. Repeat a pair to
        fail several parallel links. The first call after each sync loads the stored network.
        """
        synced = self._reader.synced_network()
        return synced.outage(synced.failure_set(links, nodes))

    def link_outage(self, x: Hashable, y: Hashable, link: str | int | None = None) -> StoredOutage:
        """Return who loses, and what is left, when a link between ``x`` and ``y`` fails.

        Where parallel links differ, ``link`` says which: the elementId of one of its elements, its own id, or
        its number in ``network()``. An element of several links fails them all. Of opposite one-way links,
        the one that is stored from ``x`` to ``y`` is meant.
        """
        which = self._which(link)
        return self._reader.ask(
            lambda at: stored_answers.outage(at, LinksBetween(at, x, y).failing(which).label)
        )

    def node_outage(self, node: Hashable) -> StoredOutage:
        """Return who else loses, and what is left, when ``node`` fails."""
        return self._reader.ask(lambda at: stored_answers.outage(at, at.node(node)))

    def group_outage(self, property: str, value: Any) -> StoredOutage:
        """Return who loses, and what is left, when all fails that has this ``value`` of a ``property``.

        The property must be among the sync's ``groups`` or ``node_groups``. Values are compared as text, and
        7.0 is 7.
        """
        return self._reader.ask(lambda at: stored_answers.group_outage(at, property, value))

    def firm(self, node: Hashable, nodes: bool = False) -> Amount:
        """Return the least that ``node`` keeps after any one link fails; with ``nodes``, or other node."""

        def ask(lookup: Lookup) -> Amount:
            label = lookup.node(node)
            lookup.require_outages()
            return lookup.amount(lookup.rows("firm", node=label)[0]["firmWithNodes" if nodes else "firm"])

        return self._reader.ask(ask)

    def risks(self, node: Hashable) -> list[StoredRisk]:
        """Return the links and nodes whose outage lowers the connectivity of ``node``, worst first."""

        def ask(lookup: Lookup) -> list[StoredRisk]:
            label = lookup.node(node)
            lookup.require_outages()
            return [
                StoredRisk(kind, a if kind == "node" else (a, b), lookup.amount(after))
                for kind, a, b, after in lookup.rows("risks", node=label)
            ]

        return self._reader.ask(ask)

    def failure(self, x: Hashable, y: Hashable, link: str | int | None = None) -> Answer:
        """Return who loses when a link between ``x`` and ``y`` fails. ``link`` is as for ``link_outage``.

        If the link has several units and no outages are stored, the answer is computed.
        """
        which = self._which(link)

        def ask(lookup: Lookup) -> Callable[[], Answer]:
            chosen = LinksBetween(lookup, x, y).failing(which)
            if chosen.fails_as_it_degrades and "noDegradations" not in lookup.about:
                answer = stored_answers.degradation(lookup, chosen.label)
                return lambda: answer
            if not lookup.status.no_outages:
                return stored_answers.outage(lookup, chosen.label).losers
            if not lookup.status.has_network:
                return lambda: current_graph.failure(self._reader, chosen)
            synced = lookup.synced_network()
            failed = stored_answers.failure_set(lookup, chosen.label, chosen.id)
            return lambda: synced.outage(failed).losers()

        # Whatever must be computed is computed after the transaction has ended.
        return self._reader.ask(ask)()

    def degradation(self, x: Hashable, y: Hashable) -> Answer:
        """Return who loses connectivity when a link between ``x`` and ``y`` loses one unit."""
        return self._reader.ask(
            lambda at: stored_answers.degradation(at, LinksBetween(at, x, y).meant("degradation").label)
        )

    def insertion(self, x: Hashable, y: Hashable) -> Answer:
        """Return who gains from a new link between ``x`` and ``y``.

        With one-way links or limits on nodes no insertions are stored, so the answer is computed.
        """

        def ask(lookup: Lookup) -> Answer | None:
            a, b = lookup.nodes(x, y)
            return None if "noOracle" in lookup.about else stored_answers.insertion(lookup, a.label, b.label)

        if (answer := self._reader.ask(ask)) is not None:
            return answer
        if self._reader.live()[0].has_network:
            return self._reader.synced_network().insertion(x, y)
        return current_graph.insertion(self._reader, x, y)

    def dependencies(self, node: Hashable) -> list[tuple[Hashable, Hashable]]:
        """Return the ends of each link whose degradation lowers the connectivity of ``node``."""

        def ask(lookup: Lookup) -> list[tuple[Hashable, Hashable]]:
            lookup.require_degradations()
            return sorted((a, b) for a, b in lookup.rows("dependencies", node=lookup.node(node)))

        return self._reader.ask(ask)

    # Demand, and who goes without

    @property
    def unserved(self) -> Amount:
        """The demand that is unserved in all with nothing out."""
        return self._reader.ask(stored_answers.unserved_with_nothing_out)

    def served(self, node: Hashable) -> float:
        """Return how much of its demand ``node`` gets with nothing out."""
        return self._reader.synced_network().with_demand().served(node)

    def demand(self, node: Hashable) -> Amount:
        """Return the demand of ``node``."""
        demands = self._reader.synced_network().with_demand().demands
        return demands.amount(demands.demand[demands.keys.index(node)])

    def already_short(self) -> StoredShortage:
        """Return who is short with nothing out, and what each gets. ``before`` is then the whole demand."""
        return self._reader.synced_network().already_short()

    def shortage(self, links: Iterable[GivenLink] = (), nodes: Iterable[Hashable] = ()) -> StoredShortage:
        """Return who is served less when these ``links`` and ``nodes`` fail, given as for ``outage``."""
        synced = self._reader.synced_network()
        return synced.shortage(synced.failure_set(links, nodes))

    def link_shortage(self, x: Hashable, y: Hashable, link: str | int | None = None) -> StoredShortage:
        """Return who is served less when a ``link`` between ``x`` and ``y`` fails, as in ``link_outage``."""
        which = self._which(link)

        def ask(lookup: Lookup) -> StoredShortage:
            chosen = LinksBetween(lookup, x, y).failing(which)
            return stored_answers.shortage(lookup, chosen.label, chosen.id)

        return self._reader.ask(ask)

    def node_shortage(self, node: Hashable) -> StoredShortage:
        """Return who is served less when ``node`` fails. It is among them if it was served anything."""

        def ask(lookup: Lookup) -> StoredShortage:
            [found] = lookup.nodes(node)
            return stored_answers.shortage(lookup, found.label, found.id)

        return self._reader.ask(ask)

    def group_shortage(self, property: str, value: Any) -> StoredShortage:
        """Return who is served less when all fails that has this ``value`` of a group ``property``."""
        return self._reader.ask(lambda at: stored_answers.group_shortage(at, property, value))

    # Finding nodes and links

    def knows(self, x: Hashable, y: Hashable | None = None) -> bool:
        """Return whether the index knows the node ``x``, or with ``y`` the links between the two."""
        try:
            self._reader.ask(lambda at: at.node(x) if y is None else LinksBetween(at, x, y))
        except InputError:
            return False
        return True

    def link_ends(self, id: str | int) -> tuple[Hashable, Hashable, str]:
        """Return the ends of the link with this own ``id``, and the id: the arguments of ``link_outage``."""
        text = typed_id(id_text(id)) or id_text(id)
        if not self._reader.live()[2].link_id:
            raise UnknownLinkError(f"the index {self.name!r} has no ids of links; sync it with --link-id")
        network = self._reader.synced_network().network
        return *network.ends(network.link_number(text)), text

    def resolve(self, text: str) -> Hashable:
        """Return the key that someone means who types this ``text``.

        That is the text, or the integer that it spells, or else the key of the one node with this name.
        """
        settings = self._reader.live()[2]
        return self._reader.connect().read(lambda tx: keys_meant(tx, settings, [text]))[0]

    def names(self, keys: Iterable[Hashable]) -> dict[Hashable, str]:
        """Return the ``name`` or ``label`` of those nodes among ``keys`` that have one besides their key."""
        settings, wanted = self._reader.live()[2], list(map(storable_key, keys))
        return self._reader.connect().read(lambda tx: names_by_key(tx, settings, wanted))

    # The whole network

    def oracle(self) -> Oracle:
        """Return the stored DAG and skeletons, loaded for local queries.

        Raises InputError for an index with one-way links or limits on nodes, which has none.
        """
        from mincut_oracle import Oracle

        def load(pages: StoredPages) -> Oracle:
            self._reader.ask(Lookup.require_oracle)
            keys = pages.ranks.keys
            arrays, rank = pages.arrays()
            return Oracle.from_arrays(arrays, [keys[place] for place in rank.tolist()])

        return self._reader.read_pages(load)

    def analysis(self) -> Analysis:
        """Return an analysis of the network as the last sync stored it, without names or coordinates."""
        return self._reader.synced_network().analysis

    def network(
        self,
        node_properties: Iterable[str] = (),
        link_properties: Iterable[str] = (),
        *,
        progress: Progress = no_progress,
    ) -> tuple[Network, list[Hashable]]:
        """Return the graph as it is now, under the index's settings, and its sources.

        Those of ``node_properties`` and ``link_properties`` that any element has become ``node_data`` and
        ``link_data``. ``progress`` is called with a stage, the count done and the total.
        """
        database, settings = self._reader.connect(), self._reader.live()[2]
        snapshot = pull_network(database, settings, node_properties, link_properties, progress)
        return snapshot.network, snapshot.sources

    def current(
        self,
        node_properties: Iterable[str] = (),
        link_properties: Iterable[str] = (),
        *,
        progress: Progress = no_progress,
    ) -> CurrentGraph:
        """Return the graph as it is now, and whether the index is behind it.

        ``node_properties``, ``link_properties`` and ``progress`` are as for ``network``.
        """
        return current_graph.read(self._reader, node_properties, link_properties, progress)

    def __repr__(self) -> str:
        return f"<Index {self.name!r}>"

    def _which(self, link: str | int | None) -> str | Set[str] | None:
        """Return the argument ``link`` with a number replaced by that link's elementIds."""
        return link if isinstance(link, str | None) else current_graph.elements_of(self._reader, link)
