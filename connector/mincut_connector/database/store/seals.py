"""Checksums of what users' elements carry, so that a sync need not build to tell that all is in place.

Each is a sum over the elements, and so does not depend on the order in which they were read.
"""

import struct
import zlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from mincut_connector.database.selection.scan import Columns
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import OF_NODES, column, link_column, memberships
from mincut_oracle.runtime.arrays import Longs, Numbers

_ABSENT, _FOREIGN = -(2**63), 1 - 2**63
_ODD = np.uint64(0x9E3779B97F4A7C15)


def carried_values(snapshot: Snapshot) -> Columns:
    """The plain values as they were read."""
    return {name: snapshot.nodes[name] for name in OF_NODES} | {"impact": link_column(snapshot, "impact")}


def value_codes(plain: Columns) -> Longs:
    """One integer for each element's plain values. A value of another type counts as another value."""
    codes = {
        name: np.array([value if type(value) is int else _code(value) for value in values], np.int64)
        for name, values in plain.items()
    }
    return np.concatenate([_mixed(*(codes[name] for name in OF_NODES)), codes["impact"]])


def seal_of_elements(snapshot: Snapshot, marks: Longs, values: Longs) -> str:
    """Binds each element's mark and value code to what it stands for: a node's key, or a link."""
    network, nodes = snapshot.network, slice(snapshot.network.node_count)
    keys = _hashes(snapshot.nodes["key"])
    elements, links = memberships(snapshot)
    # A sum of both directions, as merged twins may be read either way round.
    shapes = _mixed(keys[network.a], keys[network.b], network.forward)
    shapes += _mixed(keys[network.b], keys[network.a], network.backward)
    of_links = [shapes[links], marks[elements], values[elements]]
    if snapshot.settings.links is not None:
        ids = _hashes(column(snapshot, "id"))[elements]
        fellows = np.zeros(network.link_count, np.int64)
        np.add.at(fellows, links, ids)
        of_links += [ids, fellows[links]]
    return _total(np.r_[_mixed(keys, marks[nodes], values[nodes]), _mixed(*of_links)])


def seal_of_marks(marks: Longs) -> str:
    """Stays the same until an element with a mark comes or goes."""
    return _total(_mixed(marks[marks >= 0] + 1))


def _code(value: Any) -> int:
    if isinstance(value, float):
        return int(~struct.unpack("q", struct.pack("d", value))[0])
    return _ABSENT if value in (None, []) else _FOREIGN


def _hashes(values: Iterable[Any]) -> Longs:
    return np.array([zlib.crc32(str(value).encode()) for value in values], np.int64)


def _mixed(*columns: Numbers) -> Longs:
    mixed = np.zeros(len(columns[0]), np.uint64)
    for values in columns:
        mixed = (mixed + values.astype(np.uint64)) * _ODD
        mixed = (mixed ^ mixed >> np.uint64(29)) * _ODD
        mixed ^= mixed >> np.uint64(32)
    return mixed.view(np.int64)


def _total(hashes: Longs) -> str:
    return f"{hashes.view(np.uint64).sum():016x}"
