"""Answers that are computed from the network as the last sync stored it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from mincut_connector.database.query.answers import Answer, StoredOutage, StoredShortage
from mincut_connector.database.store.layouts.network import read_network
from mincut_connector.database.store.pages import StoredPages
from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet

if TYPE_CHECKING:
    from mincut_oracle import Analysis

GivenLink: TypeAlias = int | str | Sequence[Any]
"""A link's number, its own id, its two ends, or its ends and then its number or id."""


class SyncedNetwork:
    """The stored network of one generation. Its analysis is built at the first question that needs it."""

    def __init__(self, pages: StoredPages) -> None:
        self.pointer, self._name = pages.pointer, pages.names.name
        self.stored = read_network(pages)
        self.network = self.stored.network

    @cached_property
    def analysis(self) -> Analysis:
        return self.stored.analysis()

    def failure_set(self, links: Iterable[GivenLink], nodes: Iterable[Hashable]) -> FailureSet:
        """Return the links and nodes that a caller names, by their numbers."""
        from mincut_oracle.planning.checks.failures import read_failures

        if isinstance(links, str) or isinstance(nodes, str):
            raise InputError("links and nodes each take a list, such as links=[('a', 'b')] or nodes=['c']")
        return read_failures(self.analysis, list(map(self._numbered_if_chosen, links)), nodes, None, ())

    def outage(self, failed: FailureSet) -> StoredOutage:
        outage = self.analysis.outage(failed.links.tolist(), self.network.keys.take(failed.nodes))
        return StoredOutage((key, outage.before(key), after) for key, after in outage.items())

    def insertion(self, x: Hashable, y: Hashable) -> Answer:
        return Answer({key: self.analysis.connectivity(key) for key in self.analysis.insertion(x, y)})

    def shortage(self, failed: FailureSet) -> StoredShortage:
        shortage = self.with_demand().demand_engine.shortage(failed)
        rows = ((key, shortage.demand(key), shortage.before(key), after) for key, after in shortage.items())
        return StoredShortage(rows, shortage.unserved)

    def already_short(self) -> StoredShortage:
        """Return who gets less than their demand with nothing out."""
        engine = self.with_demand().demand_engine
        short = (engine.shares < 1).nonzero()[0]
        demands = list(map(engine.demands.amount, engine.demands.demand[short]))
        columns = self.network.keys.take(short), demands, map(float, demands), engine.served[short].tolist()
        return StoredShortage(zip(*columns, strict=True), engine.unserved)

    def with_demand(self) -> Analysis:
        """Return the analysis, or raise ``InputError`` if the index has no demand."""
        if not self.stored.has_demand:
            raise InputError(f"the index {self._name!r} has no demand; sync it with --demand")
        return self.analysis

    def _numbered_if_chosen(self, link: GivenLink) -> GivenLink:
        """Return the link's number if it is given as its ends and a choice among parallel links."""
        if isinstance(link, tuple | list) and len(link) == 3:
            return self.network.link_between(*link)
        return link
