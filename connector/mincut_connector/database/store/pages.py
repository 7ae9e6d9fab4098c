"""Writing a generation's ``MincutPage`` nodes, and reading them back with their types checked."""

from __future__ import annotations

import marshal
import zlib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from mincut_connector.database.store.filing import Page
from mincut_connector.database.store.lease import Lease
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.transport.batches import Progress, in_batches
from mincut_connector.database.transport.connection import Bulk, Database
from mincut_connector.errors import StaleIndexError
from mincut_oracle.runtime.arrays import Numbers

RANK_ARRAY = "rank of node"
"""The oracle's own arrays number the nodes in the order read; this one turns those numbers into ranks."""

# Pages differ much in size, so they travel in bundles of about this many numbers. A page itself weighs a few.
_NUMBERS_IN_A_BUNDLE, _WEIGHT_OF_A_PAGE = 8192, 128
_BUNDLES_IN_A_BATCH, _PAGES_IN_A_READ = 16, 64
_STARTING = "MATCH (p:MincutPage) WHERE p.id STARTS WITH $prefix"


@dataclass(frozen=True)
class Ranks:
    """Each rank's key, and its connectivity in units (-1 for a source)."""

    keys: list[Hashable]
    units: list[int]
    decimals: int


def write_pages(lease: Lease, pointer: Pointer, pages: list[Page], progress: Progress) -> str:
    """Write a generation's pages, and return their checksum."""
    prefix, bundles = lease.names.page_prefix(pointer.generation), _bundles(pages)
    query = "UNWIND $pages AS page MERGE (p:MincutPage {id: page.id}) SET p += page"

    def batch(rows: slice, divisible: bool) -> int:
        plain = [
            {"id": prefix + id}
            | {name: x.tolist() if isinstance(x, np.ndarray | np.generic) else x for name, x in page.items()}
            for bundle in bundles[rows]
            for id, page in bundle
        ]
        lease.write(lambda tx: tx.run(query, pages=Bulk(plain)).consume(), divisible=divisible)
        return sum(map(_checksum, plain))

    return f"{sum(in_batches('writing pages', len(bundles), batch, progress, size=_BUNDLES_IN_A_BATCH)):x}"


@dataclass(frozen=True)
class StoredPages:
    """One generation's pages. Whatever is missing or of the wrong type raises ``StaleIndexError``."""

    database: Database
    names: IndexNames
    pointer: Pointer

    @cached_property
    def ids(self) -> list[str]:
        return list(self.database.rows(f"{_STARTING} RETURN collect(p.id)", prefix=self._prefix)[0][0])

    def checksum(self, progress: Progress) -> str:
        """Read all pages, and return what ``write_pages`` returned unless one has changed."""
        query = "UNWIND $ids AS id MATCH (p:MincutPage {id: id}) RETURN properties(p)"

        def batch(rows: slice, divisible: bool) -> int:
            ids = Bulk(self.ids[rows])
            return self.database.read(lambda tx: sum(_checksum(row[0]) for row in tx.run(query, ids=ids)))

        return f"{sum(in_batches('checking pages', len(self.ids), batch, progress, size=_PAGES_IN_A_READ)):x}"

    @cached_property
    def ranks(self) -> Ranks:
        pages = self.series("ranks", {"keys": (str, int), "units": (int,)})
        keys, units = ([value for page in pages for value in page[name]] for name in ("keys", "units"))
        self.require(len(keys) == len(units) == self._about("nodes", int), "lacks a page")
        return Ranks(keys, units, self._about("decimals", int))

    def arrays(self) -> tuple[dict[str, Numbers], Numbers]:
        """Return the oracle's arrays, and the rank of each of its node numbers."""
        arrays = {}
        for name in self._about("arrays", list):
            pages = self.parts(f"oracle/{name}", {"values": (int, bool)}, "dtype")
            arrays[name] = np.concatenate([np.array(page["values"], page["dtype"]) for page in pages])
        return arrays, arrays.pop(RANK_ARRAY)

    def series(self, start: str, lists: Mapping[str, tuple[type, ...]], *others: str) -> list[dict[str, Any]]:
        """Return the pages ``start/0``, ``start/1`` and so on, with these lists and other properties."""
        prefix = f"{self._prefix}{start}/"
        query = f"{_STARTING} RETURN p.id, p {{{', '.join(f'.{name}' for name in (*lists, *others))}}}"
        found = {row[0]: row[1] for row in self.database.rows(query, prefix=prefix)}
        ids = [f"{prefix}{number}" for number in range(len(found))]
        self.require(found.keys() == set(ids), "lacks a page")
        for page in found.values():
            for name, kinds in lists.items():
                # A stored list holds one type alone.
                self.require(type(page[name]) is list and all(type(x) in kinds for x in page[name][:1]))
        return [found[id] for id in ids]

    def parts(self, start: str, lists: Mapping[str, tuple[type, ...]], *others: str) -> list[dict[str, Any]]:
        """Return a ``series`` whose pages say in ``parts`` how many they are, and check that count."""
        pages = self.series(start, lists, "parts", *others)
        self.require(bool(pages) and pages[0]["parts"] == len(pages), "lacks a page")
        return pages

    def page(self, id: str) -> dict[str, Any] | None:
        """Return the properties of one page, or None if there is no such page."""
        rows = self.database.rows("MATCH (p:MincutPage {id: $id}) RETURN properties(p)", id=self._prefix + id)
        return dict(rows[0][0]) if rows else None

    def require(self, holds: bool, fault: str = "has a damaged page") -> None:
        """Raise ``StaleIndexError`` with this fault unless the condition holds."""
        if not holds:
            raise StaleIndexError(self.names.name, fault)

    @property
    def _prefix(self) -> str:
        return self.names.page_prefix(self.pointer.generation)

    def _about(self, name: str, kind: type) -> Any:
        about = self.page("about")
        self.require(about is not None, "lacks a page")
        value = (about or {}).get(name)
        self.require(type(value) is kind)
        return value


def _bundles(pages: list[Page]) -> list[list[Page]]:
    """Return the pages in runs of about equal size."""
    bundles: list[list[Page]] = []
    room = 0
    for page in pages:
        if room <= 0:
            bundles.append([])
            room = _NUMBERS_IN_A_BUNDLE
        bundles[-1].append(page)
        room -= _WEIGHT_OF_A_PAGE + sum(map(_weight, page[1].values()))
    return bundles


def _weight(value: Any) -> int:
    """Return a property's size, counted in numbers."""
    if isinstance(value, bytes):
        return len(value) // 8
    if not isinstance(value, list | np.ndarray):
        return 1
    return len(value) * (1 + len(value[0]) // 8 if len(value) and isinstance(value[0], str) else 1)


def _checksum(page: dict[str, Any]) -> int:
    # Version 2 writes equal values of equal types alike, and is many times quicker than JSON.
    try:
        return zlib.crc32(marshal.dumps(sorted(page.items()), 2))
    except ValueError:
        return 0  # a date or a point, which no sync has written
