"""The pages that every generation has, as docs/storage.md lays them out."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from mincut_connector.database.store.filing import RANKS_IN_A_PAGE, Page, bucket_sizes, bucketed, slices
from mincut_connector.database.store.labels import Answers
from mincut_connector.database.store.pages import RANK_ARRAY, Ranks
from mincut_oracle.runtime.arrays import Numbers

_NUMBERS_IN_A_PAGE = 16_384


def oracle_pages(
    answers: Answers, ranks: Ranks, arrays: Mapping[str, Numbers]
) -> tuple[dict[str, Any], list[Page]]:
    """The properties of the page ``about``, and the pages of the ranks, the spans and the oracle's arrays."""
    settings, arrays = answers.snapshot.settings, {**arrays, RANK_ARRAY: answers.labels.rank}
    about = {
        "key": settings.key,
        "labels": settings.labels,
        "types": settings.relationships,
        "decimals": ranks.decimals,
        "nodes": len(ranks.keys),
        "bucketSizes": bucket_sizes(len(ranks.keys)),
        "arrays": list(arrays),
    }
    pages: list[Page] = [
        (f"ranks/{number}", {"keys": ranks.keys[rows], "units": ranks.units[rows]})
        for number, rows in enumerate(slices(len(ranks.keys), RANKS_IN_A_PAGE))
    ]
    pages += _span_pages(answers)
    for name, array in arrays.items():
        pages += _in_parts(f"oracle/{name}", "values", array, dtype=array.dtype.name)
    return about, pages


def _span_pages(answers: Answers) -> Iterator[Page]:
    """The links' spans, filed by where they lie, so that those over one rank are found without a scan."""
    network, table, rank = answers.network, answers.labels.links, answers.labels.rank
    link = np.repeat(np.arange(network.link_count), np.diff(table.start))
    entries = np.c_[table.spans, rank[network.a[link]], rank[network.b[link]]]
    for size, buckets in bucketed(table.spans, network.node_count):
        for number, rows in enumerate(buckets):
            yield from _in_parts(f"spans/{size}/{number}", "entries", entries[rows].ravel())


def _in_parts(start: str, name: str, values: Numbers, **others: str) -> Iterator[Page]:
    parts = slices(len(values), _NUMBERS_IN_A_PAGE)
    for number, part in enumerate(parts):
        yield f"{start}/{number}", {"parts": len(parts), name: values[part], **others}
