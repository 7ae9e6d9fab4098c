"""The pages of the ranks, the links' spans and the oracle's arrays."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from mincut_connector.database.selection.options.declarations import Scalar
from mincut_connector.database.store.filing import RANKS_IN_A_PAGE, Page, bucket_sizes, bucketed, slices
from mincut_connector.database.store.labels import Labelling
from mincut_connector.database.store.pages import RANK_ARRAY, Ranks
from mincut_oracle.runtime.arrays import Numbers

_NUMBERS_IN_A_PAGE = 16_384
_TYPE_NAMES = {str: "Texts", bool: "Booleans", int: "Integers", float: "Floats"}


def oracle_pages(
    labelling: Labelling, ranks: Ranks, arrays: Mapping[str, Numbers]
) -> tuple[dict[str, Any], list[Page]]:
    """Return the properties of the page ``about``, and the pages of the ranks, spans and ``arrays``."""
    settings, arrays = labelling.snapshot.settings, {**arrays, RANK_ARRAY: labelling.labels.rank}
    about = {
        "key": settings.key,
        "labels": settings.labels,
        "types": settings.relationships,
        "decimals": ranks.decimals,
        "nodes": len(ranks.keys),
        "bucketSizes": bucket_sizes(len(ranks.keys)),
        "arrays": list(arrays),
        **_filters("nodeFilter", settings.node_where),
        **_filters("linkFilter", settings.where),
    }
    pages: list[Page] = [
        (f"ranks/{number}", {"keys": ranks.keys[rows], "units": ranks.units[rows]})
        for number, rows in enumerate(slices(len(ranks.keys), RANKS_IN_A_PAGE))
    ]
    if labelling.no_degradations:
        about["noDegradations"] = labelling.no_degradations
    else:
        pages += _span_pages(labelling)
    for name, array in arrays.items():
        pages += _in_parts(f"oracle/{name}", "values", array, dtype=array.dtype.name)
    return about, pages


def _filters(prefix: str, wanted: Mapping[str, list[Scalar]]) -> dict[str, Any]:
    """Return a filter as properties, from which a reader can tell that it leaves an element out.

    The values are split by type, as a stored list holds one type alone.

    >>> _filters("linkFilter", {"state": ["1", 1]})
    {'linkFilters': ['state'], 'linkFilter0Texts': ['1'], 'linkFilter0Integers': [1]}
    """
    properties: dict[str, Any] = {f"{prefix}s": list(wanted)} if wanted else {}
    for place, values in enumerate(wanted.values()):
        for value in values:
            kind = next(name for kind, name in _TYPE_NAMES.items() if isinstance(value, kind))
            properties.setdefault(f"{prefix}{place}{kind}", []).append(value)
    return properties


def _span_pages(labelling: Labelling) -> Iterator[Page]:
    """Yield the links' spans by the ranks they cover, so that those over a rank are found without a scan."""
    network, table, rank = labelling.network, labelling.labels.links, labelling.labels.rank
    link = np.repeat(np.arange(network.link_count), np.diff(table.start))
    entries = np.c_[table.spans, rank[network.a[link]], rank[network.b[link]]]
    for size, buckets in bucketed(table.spans, network.node_count):
        for number, rows in enumerate(buckets):
            yield from _in_parts(f"spans/{size}/{number}", "entries", entries[rows].ravel())


def _in_parts(start: str, name: str, values: Numbers, **others: str) -> Iterator[Page]:
    parts = slices(len(values), _NUMBERS_IN_A_PAGE)
    for number, part in enumerate(parts):
        yield f"{start}/{number}", {"parts": len(parts), name: values[part], **others}
