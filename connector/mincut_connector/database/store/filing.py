"""Distributing entries over pages, so that a reader works out which page to open and scans nothing."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mincut_oracle.runtime.arrays import Longs, Numbers

Page = tuple[str, dict[str, Any]]
"""An id without the generation's prefix, and properties: scalars, lists or arrays."""

RANKS_IN_A_PAGE = 256
_BUCKET_GROWTH = 16
_ENTRIES_IN_A_HASHED_PAGE = 128
_PAGE_COUNTS_TRIED = 8


def ends_code(a: Numbers, b: Numbers, node_count: int) -> Longs:
    """Return one integer for each pair of ranks, whichever way round it is given."""
    codes: Longs = np.minimum(a, b).astype(np.int64) * node_count + np.maximum(a, b)
    return codes


def hashed(codes: Longs) -> list[Longs]:
    """Return the entries of each page, where a code's page is its remainder by the number of pages.

    Several numbers of pages are tried, as the codes of a ring or a star rise in equal steps, and some numbers
    would fill only a few pages.

    >>> [len(page) for page in hashed(np.arange(0, 600, 2))]
    [100, 100, 100]
    """
    fewest = len(codes) // _ENTRIES_IN_A_HASHED_PAGE + 1
    counts = range(fewest, fewest + _PAGE_COUNTS_TRIED)
    count = min(counts, key=lambda count: count * np.bincount(codes % count, minlength=1).max())
    return _sorted_into(codes % count, np.arange(len(codes)), count)


def bucket_sizes(node_count: int) -> list[int]:
    """Return the sizes of bucket that spans over this many ranks are filed under."""
    sizes = [RANKS_IN_A_PAGE]
    while sizes[-1] < node_count:
        sizes.append(sizes[-1] * _BUCKET_GROWTH)
    return sizes


def bucketed(spans: Numbers, node_count: int) -> Iterator[tuple[int, list[Longs]]]:
    """Yield each size, with the spans in each of its buckets. Bucket b begins at the rank b times the size.

    A span goes by the least size that is not below its length, into the one or two buckets it overlaps.

    >>> [(size, list(map(len, buckets))) for size, buckets in bucketed(np.array([[500, 700]]), 800)]
    [(256, [0, 1, 1, 0]), (4096, [0])]
    """
    sizes = bucket_sizes(node_count)
    size_of = np.searchsorted(sizes, spans[:, 1] - spans[:, 0])
    for place, size in enumerate(sizes):
        filed = np.flatnonzero(size_of == place)
        first, last = spans[filed, 0] // size, (spans[filed, 1] - 1) // size
        twice = last > first
        count = -(-node_count // size)
        yield size, _sorted_into(np.r_[first, last[twice]], np.r_[filed, filed[twice]], count)


def slices(count: int, size: int) -> list[slice]:
    """Return the slices that split ``count`` entries into pages.

    There is at least one, so that a page which is missing differs from one that is empty.
    """
    return [slice(start, start + size) for start in range(0, max(count, 1), size)]


def _sorted_into(page_of: Numbers, entries: Longs, count: int) -> list[Longs]:
    """Return the entries of each of ``count`` pages."""
    order = np.argsort(page_of, kind="stable")
    return np.split(entries[order], np.searchsorted(page_of[order], np.arange(1, count)))
