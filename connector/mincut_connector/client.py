"""The way into Neo4j from Python."""

from __future__ import annotations

import os
import threading
from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Self

import neo4j

from mincut_connector.database.load.steps import load
from mincut_connector.database.query.index import Index
from mincut_connector.database.quoting import checked
from mincut_connector.database.selection.options.choice import Choice
from mincut_connector.database.selection.options.declarations import Filter, names
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.store import catalog, cleanup
from mincut_connector.database.store.catalog import IndexStatus
from mincut_connector.database.store.lease import LEASE_SECONDS, Lease
from mincut_connector.database.store.names import IndexNames
from mincut_connector.database.sync import comparing, freshness
from mincut_connector.database.sync.results import SyncResult
from mincut_connector.database.sync.steps import Sync
from mincut_connector.database.transport.batches import Progress, no_progress
from mincut_connector.database.transport.connection import RETRY_SECONDS, Database
from mincut_connector.database.transport.credentials import open_driver
from mincut_connector.database.transport.open_sessions import close_driver
from mincut_oracle.network import Network

if TYPE_CHECKING:
    from mincut_oracle import Analysis

Names = str | Iterable[str] | None

# Somebody is waiting for an answer, and would rather hear of an outage than sit it out.
_QUERY_RETRY_SECONDS = 10


class Client:
    """Syncs and queries indexes. Threads may share it. Any call may raise ``DatabaseError``.

    Parameters
    ----------
    driver : an open Neo4j driver, which stays the caller's to close. ``connect`` opens one itself.
    database : the database's name; None for the server's default.
    retry_seconds : how long one transaction is retried while the server is away.
    """

    def __init__(
        self, driver: neo4j.Driver, database: str | None = None, *, retry_seconds: float = RETRY_SECONDS
    ) -> None:
        self.driver, self.database = driver, database
        self._retry_seconds = retry_seconds
        self._owns_driver = False

    @classmethod
    def connect(
        cls,
        uri: str | None = None,
        *,
        username: str | None = None,
        password: str | None = None,
        database: str | None = None,
        retry_seconds: float = RETRY_SECONDS,
    ) -> Self:
        """Return a client with a driver of its own. ``retry_seconds`` is as for the class.

        ``uri``, ``username``, ``password`` and ``database`` default to NEO4J_URI, NEO4J_USERNAME,
        NEO4J_PASSWORD (or NEO4J_PASSWORD_FILE) and NEO4J_DATABASE. With no URI at all, it finds a running
        ``mincut server``, or raises ``DatabaseError``.
        """
        database = database or os.environ.get("NEO4J_DATABASE") or None
        client = cls(open_driver(uri, username, password), database, retry_seconds=retry_seconds)
        client._owns_driver = True
        return client

    def sync(
        self,
        name: str,
        *,
        label: Names = None,
        relationship: Names = None,
        key: Names = None,
        sources: Hashable | Iterable[Hashable] = None,
        source_label: Names = None,
        capacity: str | None = None,
        where: Filter | None = None,
        node_where: Filter | None = None,
        reciprocal: str | None = None,
        links: str | None = None,
        parallel: str | None = None,
        default_capacity: float | Decimal | str | None = None,
        decimals: int | None = None,
        orientation: str | None = None,
        one_way: str | None = None,
        node_disjoint: bool | None = None,
        node_capacity: str | None = None,
        storage: str | None = None,
        outages: bool | None = None,
        groups: Names = None,
        demand: str | None = None,
        supply: str | None = None,
        source_where: Filter | None = None,
        link_id: str | None = None,
        node_groups: Names = None,
        effort: float | str | None = None,
        require_steady: bool = False,
        max_shrink: float | None = None,
        dry_run: bool = False,
        lease_seconds: float = LEASE_SECONDS,
        progress: Progress = no_progress,
        stop: threading.Event | None = None,
    ) -> SyncResult:
        """Make an index match the graph, and say what changed.

        Label, relationship (or links), key and sources together define an index afresh. With less, the stored
        settings supply whatever is None. The options from ``require_steady`` on are not stored.

        Parameters
        ----------
        name : the index.
        label, relationship : the label of the nodes and the type of the links, or a list of several.
        key : the property with each node's unique text or integer. Of several, the first that a node has.
        sources, source_label : the sources by key or unique name, and a label that makes nodes sources.
        capacity : the property with the links' capacities. Without it each counts 1.
        where, node_where : keep the links, or nodes, whose properties have these values, or one of a list.
        reciprocal : "merge" if A→B and B→A are one link, or "separate" if they are two.
        links : in place of ``relationship``, a read query that returns each link's ends ``a`` and ``b``, and
            as ``link`` the relationship, node or list of them that stands for it. Its other columns serve
            as the link's properties, and one named ``capacity`` counts.
        parallel : "merge" if all links between two nodes are one link, or "separate" (the default).
        default_capacity : what a link counts whose capacity is missing or infinite.
        decimals : the place to round capacities to.
        orientation : "undirected" (the default), "natural" (from a link's first end) or "reverse".
        one_way : the property that marks the links which are oriented. The others carry both ways.
        node_disjoint : count paths that share no node but their ends.
        node_capacity : the property with the most that passes through a node, or that a source supplies.
        storage : "elements" (the default), or "pages", with which a sync writes few of the graph's elements.
        outages : whether to store every link's and node's outage, as is the default.
        groups : properties by which links fail together, such as a duct; "type" is a relationship's type.
        demand : the property with what each node needs. The index then stores every shortage too.
        supply : the property with the most that each node can give. A node with supply is a source.
        source_where : make the nodes sources whose properties have these values, or one of a list.
        link_id : the property with the links' own ids, by which they can then be asked for.
        node_groups : properties by which nodes join the group of their value, such as a valve segment.
        effort : what to multiply the limit on outages and shortages by. ``math.inf`` lifts it.
        require_steady : fail rather than publish a graph that changed meanwhile.
        max_shrink : fail, and keep the old index, if more than this percentage of its links has gone.
        dry_run : count, and write nothing.
        lease_seconds : how long a silent sync keeps the index to itself.
        progress : called with a stage, the work done and its total.
        stop : once set, ends the sync at its next step with a DatabaseError. The live index stays whole.

        Returns
        -------
        SyncResult
            Whether the index was built and why, its counts, and whose connectivity changed.

        Raises
        ------
        InputError
            For bad options, or a graph that does not fit them. The index stays as it was.
        IndexBusyError
            If another sync holds the index.
        DatabaseError
            If the server is away or fails.

        Warns
        -----
        InputWarning
            Of what looks like a mistake, such as twins or a selection without links.
        """
        choice = Choice.of(locals())
        sync = Sync(Lease(self._for_work(stop), IndexNames(name), lease_seconds), choice, progress)
        return sync.dry_run() if dry_run else sync.run()

    def index(self, name: str) -> Index:
        """Return the index of this ``name``. Raises ``UnknownIndexError`` until it has been synced."""
        return Index(self._for_queries, name)

    def indexes(self) -> list[IndexStatus]:
        """Return the status of every index, in the order of their names."""
        return self._for_queries().read(catalog.find_all)

    def status(self, name: str) -> IndexStatus:
        """Return the status of the index of this ``name``, or raise ``UnknownIndexError``."""
        return self._for_queries().read(lambda tx: catalog.require(tx, IndexNames(name)))

    def staleness(self, name: str, *, progress: Progress = no_progress) -> str | None:
        """Return why the index of this ``name`` no longer matches the graph, or None if it does.

        This reads the whole selection, and tells ``progress``. Raises ``UnknownIndexError``.
        """
        return freshness.verify(self._for_work(), IndexNames(name), progress)

    def synced_and_current(self, name: str, *, progress: Progress = no_progress) -> tuple[Analysis, Analysis]:
        """Return analyses of the index of this ``name`` as of its last sync, and of its graph as it is now.

        ``planning.diff`` tells what differs between the two. This reads the whole selection, and tells
        ``progress``. Raises ``StaleIndexError`` if an older version synced the index last.
        """
        return comparing.synced_and_current(self._for_work(), IndexNames(name), progress)

    def drop(self, name: str, *, progress: Progress = no_progress) -> None:
        """Remove all that syncs of the index of this ``name`` have added, and tell ``progress``.

        Raises ``UnknownIndexError``, or ``IndexBusyError`` while a sync holds it.
        """
        cleanup.drop(Lease(self._for_work(), IndexNames(name), LEASE_SECONDS), progress)

    def load(
        self,
        network: Network,
        *,
        label: str,
        relationship: str,
        key: str,
        capacity: str = "capacity",
        replace: bool = False,
        progress: Progress = no_progress,
    ) -> None:
        """Create a network's nodes and links, with its columns as properties.

        Parameters
        ----------
        network : what to create. Nodes that are there already stay as they are, and get the links.
        label, relationship : the label of the nodes and the type of the links.
        key, capacity : the properties for the keys and for any capacities.
        replace : first delete the relationships of this type between the label's nodes.
        progress : as for ``sync``.

        Raises
        ------
        InputError
            Before anything is written: if such relationships exist and ``replace`` is False, or if the keys
            do not fit Neo4j or those that are there.
        """
        target = Settings(
            labels=names("label")([label]),
            relationships=names("relationship type")([relationship]),
            key=checked(key, "key property"),
            capacity=checked(capacity, "capacity property"),
        )
        load(self._for_work(), network, target, replace, progress)

    def close(self) -> None:
        """Close the driver, if ``connect`` opened it."""
        if self._owns_driver:
            close_driver(self.driver)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _for_work(self, stop: threading.Event | None = None) -> Database:
        return Database(
            self.driver, self.database, retry_seconds=self._retry_seconds, stop=stop, on_leader=True
        )

    def _for_queries(self) -> Database:
        return Database(
            self.driver, self.database, retry_seconds=min(self._retry_seconds, _QUERY_RETRY_SECONDS)
        )
