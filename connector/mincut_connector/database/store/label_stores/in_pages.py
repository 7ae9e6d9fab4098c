"""Format 2: each element carries a number, and its label lies in a page. A sync writes what has changed."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.store.elements import (
    FEW,
    LabelWrites,
    batch_size,
    column,
    local_id,
    memberships,
)
from mincut_connector.database.store.filing import Page, ends_code, hashed, slices
from mincut_connector.database.store.label_stores.interface import NO_TAG, LabelStore, Placement
from mincut_connector.database.store.label_stores.numbering import numbered
from mincut_connector.database.store.labels import OF_A_LINK, OF_A_LINK_WITHOUT_SPANS, OF_A_NODE, Labelling
from mincut_connector.database.store.layouts.directory import LinkCodes
from mincut_connector.database.store.names import IN_PAGES, Pointer
from mincut_connector.database.store.pages import StoredPages
from mincut_connector.database.transport.connection import Bulk
from mincut_connector.errors import StaleIndexError
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers, starts_of

_LABELS_IN_A_PAGE = 256
# In a large graph, a fiftieth of the elements counts as few, up to this many.
_MOST_WRITTEN_SINGLY = 5000


class InPages(LabelStore):
    # A reader that knows format 1 alone reads `pending` of a live index, and would fail on a newer option.
    pending_property = "pendingFormat2"

    @staticmethod
    def free_slot(live: Pointer | None) -> int:
        return IN_PAGES

    @staticmethod
    def link_codes(network: Network, rank: Numbers, shared_count: int) -> LinkCodes:
        rows = np.arange(network.link_count + shared_count)
        return LinkCodes(rows, np.zeros_like(rows))

    @property
    def properties(self) -> list[str]:
        return [self.names.number]

    def tag(self, element: str) -> str:
        return f"""[number IN [{element}.{quoted(self.names.number)}] |
            CASE WHEN number IS :: INTEGER NOT NULL THEN number ELSE {NO_TAG} END][0]"""

    def place(self, labelling: Labelling, has_new_values: Flags, live: StoredPages | None) -> Placement:
        snapshot, network = labelling.snapshot, labelling.network
        carried = np.array(column(snapshot, "tag"), np.int64)
        # A link whose elements are all shared needs a label too, under a number that nobody carries.
        unowned = (
            np.setdiff1d(np.arange(network.link_count), labelling.rows)
            if labelling.shared_count
            else carried[:0]
        )
        old = _LiveLabels(live if live and live.pointer.in_pages else None, labelling, carried)
        numbers = numbered(np.r_[carried, np.full_like(unowned, NO_TAG)], old.is_held(), old.is_owner)
        tags = numbers[: len(carried)]

        pages = list(_label_pages(labelling, numbers, unowned))
        about = {
            "format": self.pointer.format,
            "keys": snapshot.settings.keys,
            "numberProperty": self.names.number,
            "numbers": int(numbers.max()) + 1,
            "linkQuery": snapshot.settings.links is not None,
        }
        if about["linkQuery"]:
            between = _between_pages(labelling, numbers, unowned)
            pages, about["betweenPages"] = pages + between, len(between)

        rows = np.flatnonzero((tags != carried) | has_new_values)
        are_few = len(rows) <= min(max(FEW, len(tags) // 50), _MOST_WRITTEN_SINGLY)
        size = 1 if are_few and live else batch_size(len(tags))
        assignment = f"e.{quoted(self.names.number)} = $number[row]"
        writes = LabelWrites(rows, assignment, lambda rows: {"number": tags[rows].tolist()}, size)
        return Placement(tags, writes, pages, about)

    def holds(self, element: str, placement: Placement) -> tuple[str, dict[str, Any]]:
        is_held = np.bincount(placement.tags) > 0
        condition = f"""[tag IN [{self.tag(element)}] |
            CASE WHEN 0 <= tag < size($held) THEN $held[tag] ELSE false END][0]"""
        return condition, {"held": Bulk(is_held.tolist())}


def _label_pages(labelling: Labelling, numbers: Longs, unowned: Longs) -> Iterator[Page]:
    """Yield the pages with each label under its number. ``unowned`` links have only shared elements."""
    snapshot, node_count = labelling.snapshot, labelling.network.node_count
    order = np.argsort(numbers)
    labels = labelling.of_nodes_and_rows().take(np.r_[labelling.places(), node_count + unowned][order])
    count = int(numbers.max()) + 1
    sizes, rows = np.zeros(count, np.int64), np.full(count, -1)
    sizes[numbers[order]] = np.diff(labels.start)
    rows[numbers[node_count:]] = np.r_[labelling.rows, unowned]
    bounds = starts_of(sizes)
    columns: dict[str, Any] = {"links": rows}
    if snapshot.settings.links is not None:
        ids = column(snapshot, "id")
        columns["ids"] = np.full(count, "", object)
        columns["ids"][numbers[node_count : len(ids)]] = ids[node_count:]
    for number, part in enumerate(slices(count, _LABELS_IN_A_PAGE)):
        own = bounds[part.start : part.stop + 1]
        page = {"bounds": own - own[0], "values": labels.items[own[0] : own[-1]]}
        yield f"labels/{number}", page | {name: values[part] for name, values in columns.items()}


def _between_pages(labelling: Labelling, numbers: Longs, unowned: Longs) -> list[Page]:
    """Return the pages that lead from two nodes to the links between them.

    Under a link query, the graph itself does not show that.
    """
    network, rank = labelling.network, labelling.labels.rank
    elements, links = memberships(labelling.snapshot)
    links, carriers = np.r_[links, unowned], np.r_[numbers[elements], numbers[len(numbers) - len(unowned) :]]
    codes = ends_code(rank[network.a[links]], rank[network.b[links]], network.node_count)
    entries = np.column_stack([codes, links, carriers])
    return [
        (f"between/{page}", {"entries": entries[rows].ravel()}) for page, rows in enumerate(hashed(codes))
    ]


class _LiveLabels:
    """What numbering needs of the live generation. Damaged pages count as none: readers check every label."""

    def __init__(self, live: StoredPages | None, labelling: Labelling, carried: Longs) -> None:
        self._live, self._labelling, self._carried = live, labelling, carried

    def is_held(self) -> Flags:
        """Return for each number whether the live generation has a label under it."""
        sizes = [np.diff(page["bounds"]) for page in self._read("bounds")]
        is_held: Flags = np.concatenate([np.zeros(0), *sizes]) > 0
        return is_held

    def is_owner(self, element: int) -> bool:
        """Return whether the live label under an element's number describes that element."""
        snapshot, network = self._labelling.snapshot, self._labelling.network
        number, place = divmod(int(self._carried[element]), _LABELS_IN_A_PAGE)
        try:
            page = self._pages[number]
            label = page["values"][page["bounds"][place] : page["bounds"][place + 1]]
            keys = self._live.ranks.keys if self._live else []
            if element < network.node_count:
                return bool(label[0] == OF_A_NODE and keys[label[1]] == network.keys[element])
            if snapshot.settings.links is not None:
                return local_id(page["ids"][place]) == local_id(self._ids[element])
            link = int(self._labelling.rows[element - network.node_count])
            is_alike = label[0] in (OF_A_LINK, OF_A_LINK_WITHOUT_SPANS) and label[1] == network.units[link]
            return bool(is_alike and {keys[rank] for rank in label[2:4]} == set(network.ends(link)))
        except (LookupError, StaleIndexError):
            return False

    @cached_property
    def _ids(self) -> list[str]:
        return column(self._labelling.snapshot, "id")

    @cached_property
    def _pages(self) -> list[dict[str, Any]]:
        return self._read("bounds", "values", *(["ids"] if self._labelling.snapshot.settings.links else []))

    def _read(self, *properties: str) -> list[dict[str, Any]]:
        kinds = {name: (str,) if name == "ids" else (int,) for name in properties}
        try:
            return self._live.series("labels", kinds) if self._live else []
        except StaleIndexError:
            return []
