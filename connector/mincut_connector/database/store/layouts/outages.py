"""The pages of a generation's outages: who loses connectivity when a link, a node or a group fails."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import shared_links
from mincut_connector.database.store.filing import Page, bucketed, slices
from mincut_connector.database.store.layouts.directory import Directory, LinkCodes, span_codes
from mincut_oracle.answers.pieces import PieceTable, concatenate_rows
from mincut_oracle.flow.failures import FailureSets
from mincut_oracle.runtime.arrays import Longs

if TYPE_CHECKING:
    from mincut_oracle import Analysis

FOLDER = "outages"
HEAD = f"{FOLDER}/about"
_VERSION = 1
# What a risk can be: a link, a node, or an element that is part of several links.
_CAUSES = ("link", "node", "shared")
_RISKS_IN_A_PAGE = 4096


def outage_pages(analysis: Analysis, snapshot: Snapshot, link_codes: LinkCodes) -> list[Page]:
    """Compute every outage and return its pages. Raises ``OutageLimitError`` if that is too much work."""
    outages, count, shared = analysis.outages(), analysis.network.node_count, shared_links(snapshot)
    links = concatenate_rows([outages.links, analysis.group_outages(shared)]) if shared else outages.links
    firm = {"firm": outages.worst().after, "firmWithNodes": outages.worst(nodes=True).after}

    directory = Directory(FOLDER, count)
    directory.add_nodes(outages.nodes, analysis.ranking.order, firm)
    directory.add_links(links, link_codes, {})
    for place, groups in enumerate(snapshot.groups.values()):
        directory.add_groups(analysis.group_outages(FailureSets.of(groups.values())), place, list(groups), {})
    sizes, risk_pages = _risk_pages(
        concatenate_rows([links, outages.nodes]), _causes(analysis, shared), count
    )

    head = {
        "version": _VERSION,
        "linkPages": directory.link_page_count,
        "groups": list(snapshot.groups),
        "bucketSizes": sizes,
    }
    return [(HEAD, head), *directory.pages(), *risk_pages]


def no_outage_pages(reason: str) -> list[Page]:
    """Return the head page of a generation without outages. Readers say "has no outages, as <reason>"."""
    return [(HEAD, {"version": _VERSION, "missing": reason})]


def _causes(analysis: Analysis, shared: list[list[int]]) -> Longs:
    """Return the integer that names each link, each element of several links and each node as a risk."""
    network, rank = analysis.network, analysis.ranking.rank.astype(np.int64)
    count = network.node_count
    of_links = rank[network.a] * count + rank[network.b]
    of_shared = _CAUSES.index("shared") * count**2 + of_links[[links[0] for links in shared]]
    of_nodes = _CAUSES.index("node") * count**2 + rank * (count + 1)
    return np.concatenate([of_links, of_shared, of_nodes])


def _risk_pages(table: PieceTable, causes: Longs, node_count: int) -> tuple[list[int], list[Page]]:
    """Return the sizes of bucket that are used, and pages that file the pieces by the ranks they cover."""
    columns = {
        "spans": span_codes(table.spans, node_count),
        "values": table.values,
        "causes": causes[table.rows()],
    }
    used = {size: buckets for size, buckets in bucketed(table.spans, node_count) if any(map(len, buckets))}
    pages: list[Page] = []
    for size, buckets in used.items():
        for number, entries in enumerate(buckets):
            parts = slices(len(entries), _RISKS_IN_A_PAGE)
            for place, part in enumerate(parts):
                page = {name: column[entries[part]] for name, column in columns.items()}
                pages.append((f"{FOLDER}/risks/{size}/{number}/{place}", {"parts": len(parts), **page}))
    return list(used), pages
