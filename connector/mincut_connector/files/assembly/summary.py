"""What was read from files, in a few facts."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from mincut_connector.files.assembly.link_values import capacity_columns
from mincut_connector.files.assembly.reading import FileNetwork
from mincut_connector.files.tables.numbers import UNLIMITED, simplest
from mincut_oracle import Network
from mincut_oracle.runtime.arrays import Flags

_MOST_HUBS = 3


def summary_of(read: FileNetwork) -> dict[str, Any]:
    """Return facts about what was read, by name.

    ``twins`` counts pairs of rows, and ``parallel_links`` the links that repeat the ends of another.
    """
    network, listings, capacity = read.network, read.listings, read.options.capacity
    size, is_loop = network.node_count, network.a == network.b
    a, b = network.a[~is_loop].astype(np.int64), network.b[~is_loop].astype(np.int64)
    count, component = connected_components(
        coo_array((np.ones(len(a)), (a, b)), (size, size)), directed=False
    )
    sizes = np.bincount(component)
    degrees = np.bincount(np.r_[a, b], minlength=size)
    one_way = {"one_way_links": int(((network.forward == 0) != (network.backward == 0)).sum())}
    return {
        "files": [listing.links.file for listing in listings],
        "format": ", ".join(_distinct(format.name for format in read.formats)),
        "ends": _distinct(name for listing in listings for name in listing.end_names),
        "capacity": ", ".join(_distinct(capacity_columns(listings, capacity))) if capacity else None,
        "link_columns": list(network.link_data),
        "node_columns": list(network.node_data),
        "nodes": size,
        "links": network.link_count,
        **(one_way if network.is_directed else {}),
        "twins": 0 if all(listing.has_no_twins for listing in listings) else read.twins,
        "parallel_links": len(a) - len(np.unique(np.minimum(a, b) * size + np.maximum(a, b))),
        "self_loops": int(is_loop.sum()),
        "components": int(count),
        "largest_component": int(sizes.max()),
        "unlinked_nodes": int((degrees == 0).sum()),
        "left_out": dict(sum((listing.left_out for listing in listings), Counter[str]())),
        "likely_sources": read.sources or _hubs(network, degrees, component == sizes.argmax()),
        **({"link_id": network.link_id or "id"} if network.link_ids else {}),
        **({"crs": network.crs} if network.crs else {}),
        **_totals(read, "demand"),
        **_totals(read, "supply"),
    }


def _totals(read: FileNetwork, role: str) -> dict[str, Any]:
    """Return the column of demands or supplies, as asked for or as the format names it, and its total."""
    own = (getattr(listing.nodes, role) for listing in read.listings if listing.nodes)
    name = getattr(read.options, role) or next(filter(None, own), None)
    values = [value for value in read.network.node_data.get(name or "", ()) if value is not None]
    if name is None or any(isinstance(value, str) for value in values):
        return {}
    total = simplest(sum(values, Decimal()))
    return {role: name, f"total_{role}": "unlimited" if total == UNLIMITED else total}


def _distinct(names: Iterable[str | None]) -> list[str]:
    return [name for name in dict.fromkeys(names) if name]


def _hubs(network: Network, degrees: Any, is_wanted: Flags) -> list[Any]:
    """Return the nodes with the most links. With one-way links, prefer those that no link leads to."""
    if network.is_directed:
        fed = np.r_[network.b[network.forward > 0], network.a[network.backward > 0]]
        origins = is_wanted & (np.bincount(fed, minlength=network.node_count) == 0)
        is_wanted = origins if origins.any() else is_wanted
    nodes = np.flatnonzero(is_wanted)
    return network.keys.take(nodes[np.argsort(-degrees[nodes], kind="stable")[:_MOST_HUBS]])
