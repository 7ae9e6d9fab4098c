"""Computing all that a generation holds from a snapshot. Nothing here touches the database."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import shared_links
from mincut_connector.database.store.filing import Page
from mincut_connector.database.store.label_stores import store_type
from mincut_connector.database.store.labels import Labelling
from mincut_connector.database.store.layouts.directory import LinkCodes
from mincut_connector.database.store.layouts.network import network_pages
from mincut_connector.database.store.layouts.oracle import oracle_pages
from mincut_connector.database.store.layouts.outages import no_outage_pages, outage_pages
from mincut_connector.database.store.layouts.shortages import StoredShortages, shortage_pages
from mincut_connector.database.store.pages import Ranks
from mincut_connector.database.store.plain_values import PlainColumns
from mincut_connector.database.sync.results import Amount
from mincut_connector.database.transport.batches import Progress
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.runtime.arrays import Longs

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True)
class Built:
    """All of a generation, but for where its labels go. The last three fields are as in ``SyncResult``."""

    labelling: Labelling
    ranks: Ranks
    plain: PlainColumns
    about: dict[str, Any]
    pages: list[Page]
    no_outages: str | None
    no_shortages: str | None
    unserved: Amount | None


def build(snapshot: Snapshot, progress: Progress) -> Built:
    """Compute a generation. What passes the limit on work is left out, as the rest is worth publishing."""
    from mincut_oracle.progress import listening

    with listening(progress):
        progress("building", 0, 0)
        analysis = snapshot.analysis()
        network, order, store = analysis.network, analysis.ranking.order, store_type(snapshot.settings)
        link_codes = store.link_codes(network, analysis.ranking.rank, len(shared_links(snapshot)))
        shortages = shortage_pages(analysis, snapshot, link_codes) if analysis.has_demand else None
        # Outages come before the labels, which can reuse them where there is no oracle.
        of_outages, no_outages = _outages(analysis, snapshot, link_codes)
        labelling = _labelling(analysis, snapshot)

    ranks = Ranks(network.keys.take(order), analysis.levels[order].tolist(), network.decimals)
    about, pages = oracle_pages(labelling, ranks, analysis.oracle.to_arrays() if analysis.has_oracle else {})
    if not analysis.has_oracle:
        about["noOracle"] = f"it has {analysis.why_no_oracle}"
    pages += of_outages + network_pages(analysis, snapshot) + (shortages.pages if shortages else [])
    plain = _plain_values(analysis, labelling, not no_outages, shortages)
    no_shortages, unserved = (shortages.totals_only, analysis.unserved) if shortages else (None, None)
    return Built(labelling, ranks, plain, about, pages, no_outages, no_shortages, unserved)


def _outages(analysis: Analysis, snapshot: Snapshot, link_codes: LinkCodes) -> tuple[list[Page], str | None]:
    """Return the pages of the outages, and why there are no outages if so."""
    reason = "it was synced with --no-outages"
    if snapshot.settings.outages:
        try:
            return outage_pages(analysis, snapshot, link_codes), None
        except OutageLimitError as error:
            reason = f"they passed the limit: {error}"
    return no_outage_pages(reason), reason


def _labelling(analysis: Analysis, snapshot: Snapshot) -> Labelling:
    """Return the labels. Without the oracle, degradations cost as much as outages and may pass the limit."""
    from mincut_oracle.answers.labels import make_labels
    from mincut_oracle.answers.pieces import empty_rows

    network = analysis.network
    try:
        return Labelling(snapshot, network, analysis.labels(), analysis.levels, None)
    except OutageLimitError as error:
        labels = make_labels(network, analysis.ranking, iter([empty_rows(network.link_count).losers()]), None)
        return Labelling(snapshot, network, labels, analysis.levels, f"they passed the limit: {error}")


def _plain_values(
    analysis: Analysis, labelling: Labelling, has_outages: bool, shortages: StoredShortages | None
) -> PlainColumns:
    """Return each of the ``PLAIN_VALUES`` for each element, with None where it has none."""
    decimals, levels, rows = analysis.network.decimals, analysis.levels, labelling.rows
    firm = analysis.outages().worst().after if has_outages else np.full_like(levels, -1)
    impacts = np.full(analysis.network.link_count + labelling.shared_count, -1)
    if not labelling.no_degradations:
        impacts[: analysis.network.link_count] = labelling.labels.impacts
    plain = PlainColumns(
        {"connectivity": _amounts(levels, decimals), "firm": _amounts(firm, decimals)},
        {"impact": _amounts(impacts[rows], 0)},
    )
    if shortages:
        plain.nodes["unserved"] = _amounts(shortages.of_nodes, analysis.demands.decimals)
        plain.links["unserved"] = _amounts(shortages.of_rows[rows], analysis.demands.decimals)
    return plain


def _amounts(units: Longs, decimals: int) -> list[Any]:
    """Return the units as Cypher's numbers, which are floats if there are decimals. Below 0 gives None."""
    values = units.tolist()
    amounts = {x: None if x < 0 else float(from_units(x, decimals)) if decimals else x for x in set(values)}
    return [amounts[x] for x in values]
