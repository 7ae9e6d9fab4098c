"""The oracle's answers written out for each link and node, so that a database can answer by looking up."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mincut_oracle.answers.span_table import SpanTable, concatenate_tables
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network
from mincut_oracle.node_set import Ranking
from mincut_oracle.oracle import Oracle
from mincut_oracle.runtime.arrays import Ints, Longs, frozen
from mincut_oracle.tables import SOURCE, UNREACHED

MOST_SPANS = 1_000_000
MOST_SPANS_AN_ELEMENT = 32
"""A table of labels may hold ``MOST_SPANS``, plus this many for each of its nodes or links."""


class Labels(NamedTuple):
    """The insertion of x-y is ``up[x] & outside[y]`` and ``up[y] & outside[x]``, which are disjoint.

    Attributes
    ----------
    rank, order : each node's rank, and the node at each rank.
    links, impacts : each link's degradation, and its size.
    up, outside : for each node, those whose nearest mincut holds it, and those whose farthest does not.
    """

    rank: Ints
    order: Ints
    links: SpanTable
    up: SpanTable
    outside: SpanTable
    impacts: Longs


def make_labels(
    network: Network, ranking: Ranking, degradations: Iterator[SpanTable], oracle: Oracle | None
) -> Labels:
    """Return the labels of all links, and with an ``oracle`` those that answer insertions."""
    links = _limited(degradations, network.link_count, "links")
    nobody = SpanTable(np.zeros(network.node_count + 1, np.int64), np.empty((0, 2), np.int32))
    up, outside = _for_insertions(oracle) if oracle else (nobody, nobody)
    return Labels(np.array(ranking.rank), frozen(ranking.order), links, up, outside, links.sums())


def _for_insertions(oracle: Oracle) -> tuple[SpanTable, SpanTable]:
    """Return the tables ``up`` and ``outside``."""
    owners = oracle.owners()
    nodes = np.arange(len(owners), dtype=np.int32)
    source = np.full_like(nodes, np.argmax(owners == SOURCE))
    # No mincut holds a source. So against one, an insertion is all of ``up`` and a degradation all ancestors.
    up = _limited(oracle.gainers(nodes, source), len(nodes), "nodes")
    ancestors = _limited(oracle.losers(nodes, source), len(nodes), "nodes")
    return up, ancestors.complement(np.where(owners == UNREACHED, 0, np.count_nonzero(owners != SOURCE)))


def _limited(parts: Iterator[SpanTable], count: int, elements: str) -> SpanTable:
    """Return the parts as one table. Raises ``InputError`` if that is too large to store."""
    most = MOST_SPANS + MOST_SPANS_AN_ELEMENT * count
    if (table := concatenate_tables(parts, most)) is None:
        raise InputError(
            f"the cuts of this network nest too deeply to store as labels: its {elements} would need "
            f"more than {most:,} spans; query it with Analysis or --file instead"
        )
    return table
