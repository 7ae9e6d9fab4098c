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
    """Return a SHA-256 of all that the answers depend on, whatever the order in which it was read.

    An option adds to the digest only where it is used, so an index from an older release keeps its own.
    """
    settings, network, keys = snapshot.settings, snapshot.network, snapshot.nodes["key"]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    elements = len(snapshot.link_relationships) + len(snapshot.link_nodes)
    text = [settings.to_json(), snapshot.sources, network.decimals, elements, [keys[n] for n in order]]
    digest = hashlib.sha256(json.dumps(text).encode())
    links = _described_links(snapshot, order)
    digest.update(links[:, np.lexsort(links[::-1])].tobytes())
    if sets := list(_named_sets(snapshot)):
        described = links.T.tolist()
        in_order = sorted((name, sorted(described[link] for link in members)) for name, members in sets)
        digest.update(json.dumps(in_order).encode())
    for name in settings.node_columns:
        values = network.node_data[name]
        digest.update(json.dumps([str(values[node]) for node in order]).encode())
    return digest.hexdigest()


def _described_links(snapshot: Snapshot, order: list[int]) -> Longs:
    """Return a column for each link: its ends, by the order of their keys, and what it carries."""
    network = snapshot.network
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    a, b = place[network.a], place[network.b]
    ways = network.forward, network.backward
    is_oriented = snapshot.settings.orientation != "undirected"
    carried = list(np.where(a < b, ways, ways[::-1])) if is_oriented else [network.units]
    return np.array([np.minimum(a, b) * len(order) + np.maximum(a, b), *carried], "<i8")


def _named_sets(snapshot: Snapshot) -> Iterator[tuple[list[str], list[int]]]:
    """Yield each name that stands for links: a group, an element of a link query, or a link's own id."""
    for property, groups in snapshot.groups.items():
        for name, group in groups.items():
            yield ["group", property, name], group.links.tolist()
    for elements in (snapshot.link_relationships, snapshot.link_nodes) if snapshot.settings.links else ():
        for row, link in zip(elements.element.tolist(), elements.link.tolist(), strict=True):
            yield ["element", elements.columns["id"][row]], [link]
    if snapshot.settings.link_id:
        for link, id in enumerate(snapshot.network.link_data[snapshot.settings.link_id]):
            yield ["id", str(id)], [link]
