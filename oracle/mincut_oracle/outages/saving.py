"""The saved form of all outages: the same kind of file as a saved oracle, with a version of its own."""

import os

import numpy as np

from mincut_oracle.answers import storage
from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.errors import InputError
from mincut_oracle.node_set import Ranking
from mincut_oracle.outages.results import Baseline
from mincut_oracle.runtime.arrays import Numbers

_FORMAT = storage.ArrayFormat("table of outages", "outages_version", 1)
_TABLES = "links", "nodes"


def save(path: str | os.PathLike[str], baseline: Baseline, links: PieceTable, nodes: PieceTable) -> None:
    """Write the baseline and both tables to one file."""
    ranking, levels, decimals = baseline
    arrays: dict[str, Numbers] = {
        "rank": np.array(ranking.rank),
        "levels": levels,
        "decimals": np.array([decimals]),
    }
    for name, table in zip(_TABLES, (links, nodes), strict=True):
        arrays |= {f"{name}_{field}": array.ravel() for field, array in table._asdict().items()}
    storage.save(path, _FORMAT.with_checksum(arrays), ranking.keys)


def load(path: str | os.PathLike[str]) -> tuple[Baseline, PieceTable, PieceTable]:
    """Return the baseline and the tables of links and of nodes, as ``save`` wrote them."""
    arrays, keys = storage.load(path, _FORMAT)
    fields = [f"{name}_{field}" for name in _TABLES for field in PieceTable._fields]
    _FORMAT.check(arrays, ["rank", "levels", "decimals", *fields])
    if len(keys) != len(arrays["rank"]):
        raise InputError(f"the saved outages have {len(arrays['rank']):,} nodes but {len(keys):,} keys")
    links, nodes = (
        PieceTable(arrays[f"{name}_start"], arrays[f"{name}_spans"].reshape(-1, 2), arrays[f"{name}_values"])
        for name in _TABLES
    )
    return Baseline(Ranking(keys, arrays["rank"]), arrays["levels"], int(arrays["decimals"][0])), links, nodes
