"""A digest of a snapshot, by which a sync tells whether the graph has changed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from mincut_oracle.runtime.arrays import Longs

if TYPE_CHECKING:
    from mincut_connector.database.selection.snapshot import Snapshot


def fingerprint_of(snapshot: Snapshot) -> str:
    """What an option adds is there only with that option, so that an index of version 0.1 keeps its own."""
    settings, keys = snapshot.settings, snapshot.nodes["key"]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    elements = len(snapshot.link_relationships) + len(snapshot.link_nodes)
    text = [
        settings.to_json(),
        snapshot.sources,
        snapshot.network.decimals,
        elements,
        [keys[n] for n in order],
    ]
    digest = hashlib.sha256(json.dumps(text).encode())
    links = _described_links(snapshot, order)
    digest.update(links[:, np.lexsort(links[::-1])].tobytes())
    if sets := list(_named_sets(snapshot)):
        described = links.T.tolist()
        in_order = sorted((name, sorted(described[link] for link in members)) for name, members in sets)
        digest.update(json.dumps(in_order).encode())
    if settings.node_capacity:
        limits = snapshot.network.node_data[settings.node_capacity]
        digest.update(json.dumps([str(limits[node]) for node in order]).encode())
    return digest.hexdigest()


def _described_links(snapshot: Snapshot, order: list[int]) -> Longs:
    """A column for each link: its ends by their keys' order, and what it carries."""
    network = snapshot.network
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    a, b = place[network.a], place[network.b]
    ways = network.forward, network.backward
    carried = list(np.where(a < b, ways, ways[::-1])) if network.is_directed else [network.units]
    return np.array([np.minimum(a, b) * len(order) + np.maximum(a, b), *carried], "<i8")


def _named_sets(snapshot: Snapshot) -> Iterator[tuple[list[str], list[int]]]:
    """Links that fail together: those of a group, and with a query those of each element."""
    for name, groups in snapshot.groups.items():
        for group, links in groups.items():
            yield ["group", name, group], links
    for elements in (snapshot.link_relationships, snapshot.link_nodes) if snapshot.settings.links else ():
        for row, link in zip(elements.element.tolist(), elements.link.tolist(), strict=True):
            yield ["element", elements.columns["id"][row]], [link]
