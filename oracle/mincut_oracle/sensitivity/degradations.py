"""The degradations of all links at once: as spans, or only their sizes or weights."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from mincut_oracle.answers.span_table import QUERIES_AT_ONCE, SpanTable, sum_rows
from mincut_oracle.network import Network
from mincut_oracle.oracle import Oracle
from mincut_oracle.runtime.arrays import Longs, Numbers, frozen
from mincut_oracle.runtime.workers import run_all, useful_thread_count


def link_degradations(
    network: Network, oracle: Oracle, links: slice | Longs = slice(None)
) -> Iterator[SpanTable]:
    """Return the degradations of some or all links, in parts."""
    # A link that carries nothing has nothing to lose, just as a self-loop.
    a, b = network.a[links], network.b[links]
    return oracle.losers(a, np.where(network.units[links] > 0, b, a))


def link_impacts(
    network: Network, oracle: Oracle, weight_below: Numbers | None, threads: int | None
) -> Numbers:
    """Return the size or the weight of each link's degradation."""

    def add_up(links: slice) -> Numbers:
        if weight_below is None:
            return _sizes(network, oracle, links)
        return sum_rows(link_degradations(network, oracle, links), weight_below)

    shares = useful_thread_count(threads, network.link_count)
    if shares == 1:
        return add_up(slice(None))
    ends = [network.link_count * share // shares for share in range(shares + 1)]
    return np.concatenate(run_all([partial(add_up, slice(*links)) for links in pairwise(ends)]))


def _sizes(network: Network, oracle: Oracle, links: slice) -> Longs:
    """Return the sizes alone, without sorting or keeping any span. Ctrl-C gets through between the parts."""
    from mincut_oracle.kernels.query.queries import count_losers
    from mincut_oracle.kernels.query.spans import new_query_buffers

    a, b, units = (frozen(column[links]) for column in (network.a, network.b, network.units))
    answers, sizes = (
        new_query_buffers(oracle.tables, 0, len(oracle.tables.dag) + 2),
        np.empty(len(a), np.int64),
    )
    for first in range(0, len(a), QUERIES_AT_ONCE):
        part = slice(first, first + QUERIES_AT_ONCE)
        count_losers(oracle.tables, a[part], b[part], units[part], answers, sizes[part])
    return sizes
