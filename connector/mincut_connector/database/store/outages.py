"""The pages of a generation's outages, as docs/storage.md lays them out.

All pieces lie end to end in pages of their own. The page of a node, a link or a group has its bounds there.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from mincut_connector.database.store.filing import (
    RANKS_IN_A_PAGE,
    Page,
    bucketed,
    ends_code,
    hashed,
    runs,
    slices,
)
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis, PieceTable

HEAD = "outages/about"
_VERSION = 1
# What a risk can be: a link, a node, or an element that is part of several links.
_CAUSES = ("link", "node", "shared")

_PIECES_IN_A_PAGE = 256
_RISKS_IN_A_PAGE = 4096
# A page's id must fit Neo4j's index, so groups whose names begin alike share a page.
_NAME_IN_AN_ID = 200


def outage_pages(
    analysis: Analysis,
    rank: Ints,
    groups: Mapping[str, Mapping[str, list[int]]],
    shared: Sequence[list[int]] = (),
    *,
    by_row: bool = False,
) -> list[Page]:
    """Compute every outage and lay it out, or raise ``OutageLimitError``.

    ``groups`` has each property's groups by name, and ``shared`` each element of several links, both as link
    numbers. Links are filed under their ends and units, which is all that a label of format 1 tells, or else
    ``by_row``: under their numbers, which the shared elements continue.
    """
    network, outages = analysis.network, analysis.outages()
    count, a, b = network.node_count, rank[network.a], rank[network.b]
    links = outages.links
    if shared:
        links = _joined(links, analysis.group_outages(shared))
    pieces = _Pieces(count)

    order = np.argsort(rank)
    firm, firm_with_nodes = (outages.worst(nodes=nodes).after[order] for nodes in (False, True))
    pages = list(_node_pages(pieces.add(outages.nodes, order), firm, firm_with_nodes))

    rows = np.arange(len(links.start) - 1)
    codes, units = (rows, np.zeros_like(rows)) if by_row else (ends_code(a, b, count), network.units)
    link_pages = _link_pages(pieces, links, codes, units)
    pages += link_pages

    for place, named in enumerate(groups.values()):
        names = sorted(named)
        table = analysis.group_outages([named[name] for name in names])
        pages += _group_pages(place, names, pieces.add(table, np.arange(len(names))))

    ends = a.astype(np.int64) * count + b
    of_shared = _CAUSES.index("shared") * count**2 + ends[[part_of[0] for part_of in shared]]
    of_nodes = _CAUSES.index("node") * count**2 + rank.astype(np.int64) * (count + 1)
    sizes, risk_pages = _risk_pages(_joined(links, outages.nodes), np.r_[ends, of_shared, of_nodes], count)

    head = {"version": _VERSION, "linkPages": len(link_pages), "groups": list(groups), "bucketSizes": sizes}
    return [(HEAD, head), *pages, *pieces.pages(), *risk_pages]


def no_outage_pages(reason: str) -> list[Page]:
    """Readers say "has no outages, as" and then the reason."""
    return [(HEAD, {"version": _VERSION, "missing": reason})]


def group_page(place: int, name: str) -> str:
    """The id of a group's page. ``place`` is that of its property in the head page's ``groups``."""
    return f"outages/groups/{place}/{name[:_NAME_IN_AN_ID]}"


class _Pieces:
    """The pieces of many rows, end to end."""

    def __init__(self, node_count: int) -> None:
        self._node_count, self._total = node_count, 0
        self._spans: list[Longs] = []
        self._values: list[Numbers] = []

    def add(self, table: PieceTable, rows: Numbers) -> Longs:
        """Append these rows, and return where each begins and where the last one ends."""
        sizes = np.diff(table.start)[rows]
        taken = runs(table.start[rows], sizes)
        self._spans.append(_span_codes(table.spans[taken], self._node_count))
        self._values.append(table.values[taken])
        bounds: Longs = self._total + np.r_[0, np.cumsum(sizes)]
        self._total = int(bounds[-1])
        return bounds

    def pages(self) -> Iterator[Page]:
        spans, values = np.concatenate(self._spans), np.concatenate(self._values)
        for number, part in enumerate(slices(self._total, _PIECES_IN_A_PAGE)):
            yield f"outages/pieces/{number}", {"spans": spans[part], "values": values[part]}


def _node_pages(bounds: Longs, firm: Numbers, firm_with_nodes: Numbers) -> Iterator[Page]:
    for number, part in enumerate(slices(len(firm), RANKS_IN_A_PAGE)):
        page = {"firm": firm[part], "firmWithNodes": firm_with_nodes[part]}
        yield f"outages/nodes/{number}", {"bounds": bounds[part.start : part.stop + 1], **page}


def _link_pages(pieces: _Pieces, table: PieceTable, codes: Longs, units: Numbers) -> list[Page]:
    # Links that agree in both are parallel, and have one answer.
    order = np.lexsort((units, codes))
    distinct = order[(np.diff(codes[order], prepend=-1) != 0) | (np.diff(units[order], prepend=-1) != 0)]
    filed = [distinct[entries] for entries in hashed(codes[distinct])]
    bounds = pieces.add(table, np.concatenate(filed))
    pages: list[Page] = []
    for number, rows in enumerate(filed):
        page = {"codes": codes[rows], "units": units[rows], "bounds": bounds[: len(rows) + 1]}
        pages.append((f"outages/links/{number}", page))
        bounds = bounds[len(rows) :]
    return pages


def _group_pages(place: int, sorted_names: list[str], bounds: Longs) -> Iterator[Page]:
    for id, alike in groupby(sorted_names, lambda name: group_page(place, name)):
        names = list(alike)
        yield id, {"names": names, "bounds": bounds[: len(names) + 1]}
        bounds = bounds[len(names) :]


def _risk_pages(table: PieceTable, causes: Longs, node_count: int) -> tuple[list[int], list[Page]]:
    """The pieces again, by where they lie, and the sizes of bucket that hold any."""
    columns = {
        "spans": _span_codes(table.spans, node_count),
        "values": table.values,
        "causes": np.repeat(causes, np.diff(table.start)),
    }
    used = {size: buckets for size, buckets in bucketed(table.spans, node_count) if any(map(len, buckets))}
    pages: list[Page] = []
    for size, buckets in used.items():
        for number, entries in enumerate(buckets):
            parts = slices(len(entries), _RISKS_IN_A_PAGE)
            for place, part in enumerate(parts):
                page = {name: column[entries[part]] for name, column in columns.items()}
                pages.append((f"outages/risks/{size}/{number}/{place}", {"parts": len(parts), **page}))
    return list(used), pages


def _span_codes(spans: Numbers, node_count: int) -> Longs:
    """The first and the last rank as one integer, as the cost of writing goes by the count of integers."""
    codes: Longs = spans[:, 0].astype(np.int64) * node_count + spans[:, 1] - 1
    return codes


def _joined(one: PieceTable, other: PieceTable) -> PieceTable:
    start = np.r_[one.start, one.start[-1] + other.start[1:]]
    return type(one)(start, np.r_[one.spans, other.spans], np.r_[one.values, other.values])
