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
from mincut_connector.database.store.elements import column, look_alike_twins, memberships
from mincut_connector.database.store.plain_values import PlainColumns
from mincut_oracle.runtime.arrays import Longs, Numbers

_ABSENT, _FOREIGN = -(2**63), 1 - 2**63
_ODD = np.uint64(0x9E3779B97F4A7C15)


def value_codes(plain: PlainColumns) -> Longs:
    """Return one integer for each element's plain values. A value of another type gives another integer."""
    return np.concatenate([_codes(plain.nodes), _codes(plain.links)])


def checksum_of_elements(snapshot: Snapshot, tags: Longs, values: Longs) -> str:
    """Return a checksum that binds each element's tag and value code to its node's key, or to its link."""
    network, nodes = snapshot.network, slice(snapshot.network.node_count)
    keys = _hashes(snapshot.nodes["key"])
    elements, links = memberships(snapshot)
    # A sum of both directions, as merged twins may be read either way round.
    shapes = _mixed(keys[network.a], keys[network.b], network.forward)
    shapes += _mixed(keys[network.b], keys[network.a], network.backward)
    of_links = [shapes[links], tags[elements], values[elements]]
    if snapshot.settings.links is not None:
        ids = _hashes(column(snapshot, "id"))[elements]
        link_totals = np.zeros(network.link_count, np.int64)
        np.add.at(link_totals, links, ids)
        of_links += [ids, link_totals[links]]
    # The stored network knows these by their ids, which an export and import changes.
    twins = _hashes(look_alike_twins(snapshot))
    return _total(np.r_[_mixed(keys, tags[nodes], values[nodes]), _mixed(*of_links), twins])


def checksum_of_tags(tags: Longs) -> str:
    """Return a checksum that stays the same until an element with a tag comes or goes."""
    return _total(_mixed(tags[tags >= 0] + 1))


def _codes(columns: Columns) -> Longs:
    codes = [
        np.array([value if type(value) is int else _code(value) for value in values], np.int64)
        for values in columns.values()
    ]
    return codes[0] if len(codes) == 1 else _mixed(*codes)


def _code(value: Any) -> int:
    """Return an integer for a plain value that is none itself."""
    if isinstance(value, float):
        return int(~struct.unpack("q", struct.pack("d", value))[0])
    return _ABSENT if value in (None, []) else _FOREIGN


def _hashes(values: Iterable[Any]) -> Longs:
    return np.array([zlib.crc32(str(value).encode()) for value in values], np.int64)


def _mixed(*columns: Numbers) -> Longs:
    """Return a hash of each row of the columns."""
    mixed = np.zeros(len(columns[0]), np.uint64)
    for values in columns:
        mixed = (mixed + values.astype(np.uint64)) * _ODD
        mixed = (mixed ^ mixed >> np.uint64(29)) * _ODD
        mixed ^= mixed >> np.uint64(32)
    return mixed.view(np.int64)


def _total(hashes: Longs) -> str:
    return f"{hashes.view(np.uint64).sum():016x}"
