"""The O(n) oracle (the paper's Theorem 1.1, and the insertion oracle that it builds on)."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from mincut_oracle.answers import storage
from mincut_oracle.answers.span_table import SpanTable, answer_in_parts
from mincut_oracle.errors import InputError
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.keys import Keys
from mincut_oracle.node_set import Bounds, NodeSet, Ranking
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers
from mincut_oracle.tables import SOURCE, UNREACHED, Tables


class Oracle:
    """Answers for every link from O(n) words. It holds no link, so it trusts that x-y is one.

    Get one from ``Analysis.oracle`` or ``Oracle.load``. Queries never change it, so threads may share it.
    It is made from its ``tables``, the nodes' ``keys`` and the ``decimals`` of a unit. A method that takes a
    key raises ``UnknownNodeError`` for one that names no node.

    >>> from mincut_oracle import Analysis, Network
    >>> oracle = Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), ["s"]).oracle
    >>> oracle.connectivity("a"), set(oracle.degradation("s", "a")), set(oracle.insertion("a", "b"))
    (2, {'a'}, {'b'})
    """

    def __init__(self, tables: Tables, keys: Keys, decimals: int) -> None:
        self._tables = tables
        self._ranking = Ranking(keys, tables.nodes["rank"])
        self.keys = keys
        self.decimals = decimals

    @property
    def tables(self) -> Tables:
        """Its arrays, as ``tables.py`` lays them out. They must not be changed."""
        return self._tables

    @property
    def ranking(self) -> Ranking:
        """The order in which answers are spans: each node's ``rank``, and in ``order`` each rank's node."""
        return self._ranking

    def connectivity(self, node: Hashable) -> int | Decimal | float:
        """Return the mincut between a ``node`` and the sources, or ``math.inf`` for a source."""
        owner = self.owner(node)
        if owner == SOURCE:
            return math.inf
        return from_units(0 if owner == UNREACHED else int(self._tables.dag["level"][owner]), self.decimals)

    def degradation(self, x: Hashable, y: Hashable) -> NodeSet:
        """Return who loses connectivity when the link ``x``-``y`` loses a little.

        It must have some capacity.
        """
        return NodeSet(self._ranking, only_answer(self.losers(*self._one_query(x, y))))

    def insertion(self, x: Hashable, y: Hashable) -> NodeSet:
        """Return who gains connectivity from a new link between ``x`` and ``y``."""
        return NodeSet(self._ranking, only_answer(self.gainers(*self._one_query(x, y))))

    @property
    def nbytes(self) -> int:
        """The memory of all its arrays and keys."""
        ranking = self._ranking.order.nbytes + 8 * len(self.keys)
        return int(sum(table.nbytes for table in self._tables)) + ranking + self.keys.nbytes

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one file at ``path``. Raises ``InputError`` unless keys are text, numbers or tuples."""
        storage.save(path, self.to_arrays(), self.keys)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Oracle:
        """Read what ``save`` wrote at ``path``. Raises ``OSError``, or ``InputError`` for any other file."""
        return cls.from_arrays(*storage.load(path, storage.ORACLE))

    def to_arrays(self) -> dict[str, Numbers]:
        """Return everything but the keys, as flat integer arrays that include a format version."""
        return storage.to_arrays(self._tables, self.decimals)

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Numbers], keys: Keys | Iterable[Hashable]) -> Oracle:
        """Build an oracle from the ``arrays`` of ``to_arrays`` and the same ``keys``.

        Raises ``InputError`` if they are damaged.
        """
        tables, decimals = storage.from_arrays(arrays)
        if len(known := Keys.of(keys)) != len(tables.nodes):
            raise InputError(f"the stored oracle has {len(tables.nodes):,} nodes but {len(known):,} keys")
        return cls(tables, known, decimals)

    def __repr__(self) -> str:
        return f"<Oracle of {len(self.keys):,} nodes in {self.nbytes:,} bytes>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Make the tables writable. Kernels are compiled for those, and a pickle's may be read-only."""
        tables = Tables(*(np.require(table, requirements="W") for table in state["_tables"]))
        vars(self).update(state, _tables=tables)

    def owner(self, node: Hashable) -> int:
        """Return the DAG node that holds a ``node``, or SOURCE, or UNREACHED."""
        return int(self._tables.skeleton["owner"][self._tables.nodes["home"][self.keys.index(node)]])

    def owners(self) -> Ints:
        """Return each node's DAG node, or SOURCE, or UNREACHED."""
        return np.asarray(self._tables.skeleton["owner"][self._tables.nodes["home"]])

    def levels(self) -> Longs:
        """Return all connectivities in units, in the order of the keys, and -1 for a source."""
        # UNREACHED and SOURCE index the two values at the end.
        return np.append(self._tables.dag["level"], [0, -1])[self.owners()]

    def losers(self, xs: Ints, ys: Ints) -> Iterator[SpanTable]:
        """Yield the degradations of the links ``xs[i]``-``ys[i]`` in parts.

        The node numbers are not checked.
        """
        from mincut_oracle.kernels.query.queries import list_losers

        return answer_in_parts(partial(list_losers, self._tables), self._tables, xs, ys)

    def gainers(self, xs: Ints, ys: Ints) -> Iterator[SpanTable]:
        """Yield the insertions of the links ``xs[i]``-``ys[i]`` in parts.

        The node numbers are not checked.
        """
        from mincut_oracle.kernels.query.queries import list_gainers

        return answer_in_parts(partial(list_gainers, self._tables), self._tables, xs, ys)

    def _one_query(self, x: Hashable, y: Hashable) -> tuple[Ints, Ints]:
        return self.keys.indices([x]), self.keys.indices([y])


def only_answer(parts: Iterable[SpanTable]) -> Bounds:
    """Return the bounds of the spans of a table that has one row."""
    return list(next(iter(parts)).spans.ravel().tolist())
