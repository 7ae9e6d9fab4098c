"""The constraints and key indexes that are added to a database, and taken away again."""

import hashlib
import logging
import time
from itertools import product
from typing import NamedTuple

from neo4j.exceptions import Neo4jError

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.store.catalog import IndexStatus, NewerFormatError
from mincut_connector.database.transport.connection import Database
from mincut_connector.errors import DatabaseError

_CONSTRAINTS = {
    "mincut_index_name": "(i:MincutIndex) REQUIRE i.name IS UNIQUE",
    "mincut_page_id": "(p:MincutPage) REQUIRE p.id IS UNIQUE",
}
_POLL_SECONDS = 0.05

log = logging.getLogger(__name__)


class _KeyIndex(NamedTuple):
    """One of Neo4j's range indexes. Its ``target`` is a node label and a property."""

    name: str
    target: tuple[str, str]
    state: str

    @property
    def is_ours(self) -> bool:
        return self.name == _index_name(*self.target)


def create_constraints(database: Database) -> None:
    for name in sorted(_CONSTRAINTS.keys() - _constraint_names(database)):
        _change(database, f"CREATE CONSTRAINT {name} IF NOT EXISTS FOR {_CONSTRAINTS[name]}")


def create_key_indexes(database: Database, settings: Settings) -> None:
    """Index the key properties, by which the plugin finds nodes, unless the user has done so."""
    existing = {index.target: index for index in _key_indexes(database)}
    for target in _targets(settings):
        index = existing.get(target)
        if index and index.is_ours and index.state == "FAILED":
            _change(database, f"DROP INDEX {index.name} IF EXISTS")
        elif index:
            continue
        _change(database, f"CREATE RANGE INDEX {_index_name(*target)} IF NOT EXISTS FOR {_pattern(*target)}")


def await_key_indexes(database: Database, settings: Settings) -> None:
    """Wait until the key indexes are built.

    One that cannot be built only slows the readers, so it gets a warning and the next sync tries again.
    """
    targets = _targets(settings)
    while True:
        indexes = [index for index in _key_indexes(database) if index.target in targets]
        if not any(index.state == "POPULATING" for index in indexes):
            break
        time.sleep(_POLL_SECONDS)
    for index in indexes:
        if index.state == "FAILED":
            if index.is_ours:
                _change(database, f"DROP INDEX {index.name} IF EXISTS")
            log.warning(
                "Neo4j could not build the index %s on %s, so questions scan those nodes. The usual cause is "
                "a key of more than 8 kB.",
                index.name,
                _pattern(*index.target),
            )


def drop_unused(database: Database, given_up: Settings | None) -> None:
    """Drop what no index needs any more, and tell of the key indexes that the ``given_up`` settings used."""
    try:
        indexes = [IndexStatus.of(row[0]) for row in database.rows("MATCH (i:MincutIndex) RETURN i {.*}")]
    except NewerFormatError:
        return
    if any(index.damage and not index.settings for index in indexes):
        return
    used = [settings for index in indexes for settings in (index.settings, index.pending) if settings]
    needed = {target for settings in used for target in _targets(settings)}
    unused = [index for index in _key_indexes(database) if index.is_ours and index.target not in needed]
    for index in unused:
        _change(database, f"DROP INDEX {index.name} IF EXISTS")
    if missed := [index.target for index in unused if given_up and index.target in _targets(given_up)]:
        log.warning(
            "The key's index is gone too. While it stood, a CREATE INDEX IF NOT EXISTS of yours on that key "
            "did nothing. If your queries need one, run: %s",
            "; ".join(f"CREATE INDEX FOR {_pattern(*target)}" for target in missed),
        )
    if not indexes:
        for name in _CONSTRAINTS.keys() & _constraint_names(database):
            _change(database, f"DROP CONSTRAINT {name} IF EXISTS")
        # The first sync of another index may have begun meanwhile.
        if database.rows("MATCH (i:MincutIndex) RETURN 1 LIMIT 1"):
            create_constraints(database)


def _targets(settings: Settings) -> list[tuple[str, str]]:
    return list(product(settings.labels, settings.keys))


def _pattern(label: str, key: str) -> str:
    return f"(n:{quoted(label)}) ON n.{quoted(key)}"


def _index_name(label: str, key: str) -> str:
    return "mincut_key_" + hashlib.sha256(f"{label}\0{key}".encode()).hexdigest()[:16]


def _constraint_names(database: Database) -> set[str]:
    return {row["name"] for row in database.rows("SHOW CONSTRAINTS YIELD name")}


def _key_indexes(database: Database) -> list[_KeyIndex]:
    rows = database.rows("""
        SHOW RANGE INDEXES YIELD name, entityType, labelsOrTypes, properties, state
        WHERE entityType = 'NODE' AND size(properties) = 1""")
    return [_KeyIndex(name, (labels[0], keys[0]), state) for name, _, labels, keys, state in rows]


def _change(database: Database, statement: str) -> None:
    try:
        database.write(lambda tx: tx.run(statement).consume())
    except DatabaseError as error:
        # IF NOT EXISTS does not cover two syncs that ask at the same moment.
        cause = error.__cause__
        if not (isinstance(cause, Neo4jError) and "AlreadyExists" in (cause.code or "")):
            raise
