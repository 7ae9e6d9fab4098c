"""What the page needs for its map: where the nodes lie, and the answer to every click.

Nodes are numbered by their rank, so that a span of ranks is a span of nodes.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_connector.report.coasts import base_map
from mincut_connector.report.encoding import piece_rows, span_rows
from mincut_connector.report.positions import place
from mincut_oracle import InputError, Network, OutageLimitError

if TYPE_CHECKING:
    from mincut_oracle import Analysis, Outages
    from mincut_oracle.answers.labels import Labels

MOST_MAP_NODES = 30_000
MOST_MAP_LINKS = 100_000
# A piece takes about 16 bytes of the page.
MOST_PIECES = 1_000_000


def too_large(network: Network) -> str | None:
    """Return why the network is too large for a map, or None."""
    if network.node_count <= MOST_MAP_NODES and network.link_count <= MOST_MAP_LINKS:
        return None
    return (
        f"the network has {network.node_count:,} nodes and {network.link_count:,} links, and a map holds "
        f"at most {MOST_MAP_NODES:,} nodes and {MOST_MAP_LINKS:,} links"
    )


def too_many_pieces(outages: Outages) -> str | None:
    """Return why the outages do not fit in a page, or None."""
    pieces = len(outages.links.values) + len(outages.nodes.values)
    if pieces <= MOST_PIECES:
        return None
    return f"their answers have {pieces:,} parts, and a page holds at most {MOST_PIECES:,}"


def map_content(analysis: Analysis, outages: Outages | None) -> dict[str, Any] | None:
    """Return the nodes' places and the answer to every click.

    Without outages the map shows degradations. If there are none of those either, return None.
    """
    labels = _labels(analysis) if analysis.has_oracle else None
    if not (labels or outages):
        return None
    links, nodes = np.arange(analysis.network.link_count), analysis.ranking.order
    points, given, projection = place(analysis.network)
    points = points[nodes].round(7)
    content: dict[str, Any] = {
        "x": points.real.tolist(),
        "y": (-points.imag).tolist(),
        "given": given[nodes].astype(int).tolist(),
        "base": projection and base_map(projection, points),
    }
    if labels:
        content["insertions"] = {
            "up": span_rows(labels.up, nodes),
            "outside": span_rows(labels.outside, nodes),
        }
    if outages:
        content["outages"] = {
            "link": piece_rows(outages.links, links),
            "node": piece_rows(outages.nodes, nodes),
        }
    elif labels:
        content["degradations"] = span_rows(labels.links, links)
    if analysis.has_demand:
        content["shortages"] = _shortages(analysis)
    return content


def _shortages(analysis: Analysis) -> dict[str, Any] | None:
    """Return who goes short in each outage, as spans of ``order``, or None if that is too much."""
    try:
        of_links, of_nodes = (table.pieces() for table in analysis.shortages().tables())
    except OutageLimitError:
        return None
    if len(of_links.values) + len(of_nodes.values) > MOST_PIECES:
        return None
    return {
        "order": analysis.ranking.rank[analysis.demand_engine.order].tolist(),
        "link": piece_rows(of_links, np.arange(analysis.network.link_count)),
        "node": piece_rows(of_nodes, analysis.ranking.order),
    }


def _labels(analysis: Analysis) -> Labels | None:
    try:
        return analysis.labels()
    except InputError:  # the cuts nest too deeply
        return None
