"""The stored form of an oracle or of outages: integer arrays with a version and a checksum, and no pickle."""

import json
import os
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Numbers
from mincut_oracle.runtime.atomic import replacing
from mincut_oracle.tables import RECORD_TYPES, Tables, records


class ArrayFormat(NamedTuple):
    """A kind of stored arrays. Kernels check no index, so damaged ones must not reach them."""

    what: str
    version_name: str
    version: int

    def with_checksum(self, arrays: Mapping[str, Numbers]) -> dict[str, Numbers]:
        """Return the arrays with a version and a checksum."""
        versioned = {self.version_name: np.array([self.version]), **arrays}
        return versioned | {"checksum": np.array([_checksum(versioned)])}

    def check(self, arrays: Mapping[str, Numbers], names: list[str]) -> None:
        """Raise ``InputError`` unless the arrays have this version, these names, and the right checksum."""
        if len(arrays.get(self.version_name, ())) != 1:
            raise InputError(f"this is not a stored {self.what}: it has no format version")
        if (version := int(arrays[self.version_name][0])) != self.version:
            raise InputError(
                f"the {self.what} has format version {version}; "
                f"this release reads {self.version}, so upgrade it"
            )
        if missing := [name for name in (*names, "checksum") if name not in arrays]:
            raise InputError(f"the stored {self.what} is damaged: it lacks {', '.join(missing)}")
        if list(arrays["checksum"]) != [
            _checksum({name: arrays[name] for name in (self.version_name, *names)})
        ]:
            raise InputError(f"the stored {self.what} is damaged: its checksum does not match")


ORACLE = ArrayFormat("oracle", "version", 1)


def to_arrays(tables: Tables, decimals: int) -> dict[str, Numbers]:
    """Return an oracle's tables as one flat array for each field."""
    arrays = {"decimals": np.array([decimals])}
    for name, table in tables._asdict().items():
        arrays |= {f"{name}_{field}": np.array(table[field]) for field in table.dtype.names}
    return ORACLE.with_checksum(arrays)


def from_arrays(arrays: Mapping[str, Numbers]) -> tuple[Tables, int]:
    """Return the tables and the decimals that ``to_arrays`` was given."""
    fields = [(name, field) for name, dtype in RECORD_TYPES._asdict().items() for field in dtype.names]
    ORACLE.check(arrays, ["decimals", *(f"{name}_{field}" for name, field in fields)])
    tables = {
        name: records(len(arrays[f"{name}_{dtype.names[0]}"]), dtype)
        for name, dtype in RECORD_TYPES._asdict().items()
    }
    for name, field in fields:
        tables[name][field] = arrays[f"{name}_{field}"]
    return Tables(**tables), int(arrays["decimals"][0])


def save(path: str | os.PathLike[str], arrays: Mapping[str, Numbers], keys: Keys) -> None:
    """Write the arrays and the keys.

    The file is replaced in one step, so a failure leaves the old one whole.
    """
    text = json.dumps([_plain(key) for key in keys], separators=(",", ":"))
    contents: dict[str, Any] = {"keys": np.frombuffer(text.encode(), np.uint8), **arrays}
    with replacing(path) as file:
        np.savez(file, **contents)


def load(path: str | os.PathLike[str], kind: ArrayFormat) -> tuple[dict[str, Numbers], Keys]:
    """Return the arrays and the keys that ``save`` wrote."""
    with Path(path).open("rb") as file:
        try:
            arrays = dict(np.lib.npyio.NpzFile(file, allow_pickle=False))
            return arrays, Keys.of(map(_hashable, json.loads(arrays.pop("keys").tobytes())))
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, OSError) as error:
            raise InputError(
                f"{os.fspath(path)} is not a saved {kind.what}, or is damaged: {error}"
            ) from error


def _checksum(arrays: Mapping[str, Numbers]) -> int:
    checksum = 0
    for name in sorted(arrays):
        checksum = zlib.crc32(f"{name}:{len(arrays[name])}".encode(), checksum)
        checksum = zlib.crc32(np.ascontiguousarray(arrays[name], "<i8").data, checksum)
    return checksum


def _plain(key: Any) -> Any:
    if isinstance(key, tuple):
        return [_plain(part) for part in key]
    if isinstance(key, np.generic):
        key = key.item()
    if key is None or isinstance(key, str | int | float):
        return key
    raise InputError(f"the key {key!r} cannot be saved: use text, numbers or tuples of them")


def _hashable(key: Any) -> Any:
    return tuple(map(_hashable, key)) if isinstance(key, list) else key
