"""The ``MincutIndex`` nodes: what each index covers, and which generation is live.

Such a node is input like any other: an export and import may have turned its numbers into text or floats.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

import neo4j

from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.store.names import FORMATS, IN_PAGES, IndexNames, Pointer
from mincut_connector.database.transport.connection import T, single
from mincut_connector.errors import DatabaseError, StaleIndexError, UnknownIndexError
from mincut_connector.processes import has_ended
from mincut_oracle.errors import did_you_mean

DESCRIPTION = "i {.*, leaseRuns: i.leaseExpires > datetime.realtime()}"
PENDING_PROPERTIES = ("pending", "pendingFormat2", "pendingAdditions", "pendingExtras")
PENDING = ", ".join(f"i.{name}" for name in PENDING_PROPERTIES)


class NewerFormatError(DatabaseError):
    """A later version has written the index."""


class Checksums(NamedTuple):
    """Checksums of what a sync wrote: its pages, all that users' elements carry, and their tags alone."""

    pages: str
    elements: str
    tags: str


Seals = Checksums
"""The name under which an older release has pickled them."""


@dataclass(frozen=True)
class IndexStatus:
    """An index as stored. Until its first sync has finished, ``live`` is None and the counts are 0.

    Attributes
    ----------
    name
        The index's.
    live, settings, fingerprint
        The generation that answers, the selection that it covers, and a digest of that graph.
    pending
        The settings of a sync that began to write and has not finished.
    nodes, links, relationships, left_out, pages
        Its counts. ``relationships`` counts the elements that stand for links: merged twins are two.
    synced_at, checked_at
        When it was last built, and when a sync last saw it match the graph.
    holder
        Names the sync that is running.
    no_outages
        Why the live generation has no outages; None if it has them.
    unsteady, moved_on
        As in the ``SyncResult`` of the last sync that succeeded.
    failure, failed_at
        Why and when the last sync failed; None if it did not. One that was killed has no time.
    damage
        What is wrong with the index's own node, which the next sync mends.
    seals
        Checksums of what the live generation's sync wrote; None if the first release wrote it.
    has_network
        Whether the live generation has a stored network. It has none if an older release wrote it.
    no_shortages
        Why an index with a demand lacks its shortages, or has only their totals; else None.
    """

    name: str
    live: Pointer | None
    settings: Settings | None
    pending: Settings | None
    nodes: int
    links: int
    relationships: int
    left_out: int
    pages: int
    fingerprint: str | None
    synced_at: datetime | None
    checked_at: datetime | None
    holder: str | None
    no_outages: str | None = None
    unsteady: bool = False
    moved_on: bool = False
    failure: str | None = None
    failed_at: datetime | None = None
    damage: str | None = None
    seals: Checksums | None = field(default=None, repr=False)
    has_network: bool = False
    no_shortages: str | None = None

    @property
    def state(self) -> str:
        """One of "syncing", "damaged", "unfinished" and "ready"."""
        if self.holder:
            return "syncing"
        if self.damage:
            return "damaged"
        return "ready" if self.live else "unfinished"

    @staticmethod
    def of(stored: dict[str, Any]) -> IndexStatus:
        """Return the status in an index node's ``stored`` properties.

        Raises ``DatabaseError`` for a newer format.
        """
        node = _IndexNode(stored)
        live, checked_at, failed_at = node.pointer(), node.time("checkedAt"), node.time("failedAt")
        pending = node.settings(
            "pending" if "pending" in stored else "pendingFormat2", "pendingAdditions", "pendingExtras"
        )
        settings = node.settings("settings", "additions", "extras")
        holder = node.get("holder", str) if stored.get("leaseRuns") else None
        holder = None if holder and has_ended(holder) else holder
        # The first release knows neither failures nor notes, and leaves those of an earlier sync behind.
        if failed_at and checked_at and failed_at < checked_at:
            failed_at = None
        has_notes = live is not None and node.get("notesOf", int) == live.generation
        checksums = node.get("seals", list) if has_notes else None
        none_stored = "its last sync stored none" if live else None
        has_network = live is not None and node.get("networkOf", int) == live.generation
        no_shortages = node.get("noShortages", str) if has_network else none_stored
        cut_short = "it was cut short" if pending and not holder else None
        return IndexStatus(
            name=str(stored.get("name")),
            live=live,
            settings=settings,
            pending=pending,
            nodes=node.get("nodes", int) or 0,
            links=node.get("links", int) or 0,
            relationships=node.get("relationships", int) or 0,
            left_out=node.get("leftOut", int) or 0,
            pages=node.get("pages", int) or 0,
            fingerprint=node.get("fingerprint", str),
            synced_at=node.time("syncedAt"),
            checked_at=checked_at,
            holder=holder,
            no_outages=node.get("noOutages", str) if has_notes else none_stored,
            unsteady=has_notes and stored.get("unsteady") is True,
            moved_on=has_notes and stored.get("movedOn") is True,
            failure=node.get("failure", str) if failed_at else cut_short,
            failed_at=failed_at,
            seals=Checksums(*checksums) if checksums and len(checksums) == len(Checksums._fields) else None,
            has_network=has_network,
            no_shortages=no_shortages if settings and settings.demand else None,
            damage=node.damage,
        )


class _IndexNode:
    """Reads properties with their types checked, and keeps the first wrong one as ``damage``."""

    def __init__(self, stored: dict[str, Any]) -> None:
        self._stored = stored
        self.damage: str | None = None
        format = str(stored.get("format")).removesuffix(".0")
        if format.isdecimal() and int(format) > FORMATS[-1]:
            raise NewerFormatError(
                f"the index {stored.get('name')!r} has the format {format}, and this version "
                f"knows {' and '.join(map(str, FORMATS))}: upgrade mincut-oracle"
            )
        if self.get("format", int) not in FORMATS:
            self._note("format")

    def get(self, name: str, kind: type[T]) -> T | None:
        value = self._stored.get(name)
        if value is None or type(value) is kind:
            return value
        self._note(name)
        return None

    def time(self, name: str) -> datetime | None:
        value = self.get(name, neo4j.time.DateTime)
        if value is not None and value.tzinfo is None:
            self._note(name)
            return None
        return None if value is None else value.to_native()

    def pointer(self) -> Pointer | None:
        live = self.get("live", list)
        if live is None:
            return None
        if list(map(type, live)) == [int, int] and live[1] in (0, 1, IN_PAGES):
            return Pointer(*live)
        self._note("live")
        return None

    def settings(self, name: str, additions: str, extras: str) -> Settings | None:
        text = self.get(name, str)
        if text is None:
            return None
        try:
            return Settings.from_json(text, self.get(additions, str), self.get(extras, str))
        except DatabaseError as error:
            self.damage = self.damage or str(error)
            return None

    def _note(self, name: str) -> None:
        self.damage = self.damage or f"its property {name!r} is {self._stored.get(name)!r:.60}"


def find(tx: neo4j.Transaction, names: IndexNames) -> IndexStatus | None:
    """Return the status of an index, or None if there is none."""
    row = tx.run(f"MATCH (i:MincutIndex {{name: $name}}) RETURN {DESCRIPTION}", name=names.name).single()
    return IndexStatus.of(row[0]) if row else None


def find_all(tx: neo4j.Transaction) -> list[IndexStatus]:
    rows = tx.run(f"MATCH (i:MincutIndex) WITH i ORDER BY i.name RETURN {DESCRIPTION}")
    return [IndexStatus.of(row[0]) for row in rows]


def require(tx: neo4j.Transaction, names: IndexNames) -> IndexStatus:
    """Return the status of an index, or raise ``UnknownIndexError``."""
    status = find(tx, names)
    if status is None:
        known = single(tx, "MATCH (i:MincutIndex) RETURN collect(i.name)")[0]
        raise UnknownIndexError(
            f"there is no index {names.name!r} (`mincut sync` makes one from --label, --relationship, "
            f"--key and --source){did_you_mean(names.name, known)}"
        )
    return status


def require_live(tx: neo4j.Transaction, names: IndexNames) -> tuple[IndexStatus, Pointer, Settings]:
    """Return the status, the pointer and the settings of an index that can answer, or raise why it cannot."""
    status = require(tx, names)
    if status.live and status.settings:
        return status, status.live, status.settings
    if status.damage:
        raise StaleIndexError(names.name, f"is damaged: {status.damage}")
    raise UnknownIndexError(f"no sync of the index {names.name!r} has finished; run `mincut sync`")
