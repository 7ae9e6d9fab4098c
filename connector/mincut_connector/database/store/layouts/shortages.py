"""The pages of a generation's shortages: who goes without when a link, a node or a group fails.

The spans of these answers are not of ranks. They are of **positions** in a list of the nodes that have a
demand, which the pages ``consumers`` hold. A piece's value is the share of its demand that each node keeps.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import shared_links
from mincut_connector.database.store.filing import RANKS_IN_A_PAGE, Page, slices
from mincut_connector.database.store.layouts.directory import Directory, LinkCodes
from mincut_oracle.answers.pieces import PieceTable, concatenate_rows, empty_rows
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.runtime.arrays import Longs

if TYPE_CHECKING:
    from mincut_oracle import Analysis

FOLDER = "shortages"
HEAD = f"{FOLDER}/about"
_VERSION = 1


class _Answers(NamedTuple):
    """Who goes without in each of some failures, and how many units each leaves unserved."""

    pieces: PieceTable
    unserved: Longs


class StoredShortages(NamedTuple):
    """The pages, and the units unserved for each node and for each row of links.

    ``totals_only`` says why the pages do not list who goes without, if so.
    """

    pages: list[Page]
    of_nodes: Longs
    of_rows: Longs
    totals_only: str | None


def shortage_pages(analysis: Analysis, snapshot: Snapshot, link_codes: LinkCodes) -> StoredShortages:
    """Compute every shortage and lay it out. If the lists pass the limit, just the totals are kept."""
    sets = [FailureSets.of(map(FailureSet.of, shared_links(snapshot)))]
    sets += [FailureSets.of(groups.values()) for groups in snapshot.groups.values()]
    totals_only = None
    try:
        links, nodes, shared, *groups = _with_lists(analysis, sets)
    except OutageLimitError as error:
        totals_only = f"they passed the limit: {error}"
        links, nodes, shared, *groups = _totals_alone(analysis, sets)

    of_rows = np.concatenate([links.unserved, shared.unserved])
    directory = Directory(FOLDER, analysis.network.node_count)
    directory.add_nodes(nodes.pieces, analysis.ranking.order, {"unserved": nodes.unserved})
    directory.add_links(concatenate_rows([links.pieces, shared.pieces]), link_codes, {"unserved": of_rows})
    for place, (answers, names) in enumerate(zip(groups, snapshot.groups.values(), strict=True)):
        directory.add_groups(answers.pieces, place, list(names), {"unserved": answers.unserved})

    engine = analysis.demand_engine
    head: dict[str, Any] = {
        "version": _VERSION,
        "decimals": engine.demands.decimals,
        "linkPages": directory.link_page_count,
        "groups": list(snapshot.groups),
        "consumers": len(engine.order),
        "unserved": engine.unserved_units,
    }
    if totals_only:
        head["totalsOnly"] = totals_only
    pages = [(HEAD, head), *directory.pages(), *_consumer_pages(analysis)]
    return StoredShortages(pages, nodes.unserved, of_rows, totals_only)


def _with_lists(analysis: Analysis, batches: list[FailureSets]) -> list[_Answers]:
    """Return the answers of all links, of all nodes and of each batch, or raise ``OutageLimitError``."""
    engine, effort = analysis.demand_engine, analysis.effort
    tables = [*analysis.shortages().tables(), *(engine.table(sets, effort=effort) for sets in batches)]
    return [_Answers(PieceTable(table.start, table.spans, table.shares), table.unserved) for table in tables]


def _totals_alone(analysis: Analysis, batches: list[FailureSets]) -> list[_Answers]:
    """Return the same answers without their pieces."""
    shortages = analysis.shortages()
    totals = [shortages.link_unserved, shortages.node_unserved, *map(analysis.demand_engine.totals, batches)]
    return [_Answers(empty_rows(len(unserved)), unserved) for unserved in totals]


def _consumer_pages(analysis: Analysis) -> Iterator[Page]:
    """Yield the key, the demand and the amount served with nothing out, for each position."""
    engine = analysis.demand_engine
    for number, part in enumerate(slices(len(engine.order), RANKS_IN_A_PAGE)):
        nodes = engine.order[part]
        columns = {"demand": engine.demands.demand[nodes], "before": engine.served[nodes]}
        yield f"{FOLDER}/consumers/{number}", {"keys": analysis.network.keys.take(nodes), **columns}
