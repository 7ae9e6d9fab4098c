"""From a snapshot to all that a generation holds. Nothing here touches the database."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_connector.database.selection.scan import Columns
from mincut_connector.database.selection.snapshot import Snapshot
from mincut_connector.database.store.elements import shared_links
from mincut_connector.database.store.filing import Page
from mincut_connector.database.store.labels import Answers
from mincut_connector.database.store.oracle_pages import oracle_pages
from mincut_connector.database.store.outages import no_outage_pages, outage_pages
from mincut_connector.database.store.pages import Ranks
from mincut_connector.database.transport.batches import Progress
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Longs

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True)
class Built:
    """A generation, but for where its labels go. ``plain`` has the plain values, with None for none."""

    answers: Answers
    ranks: Ranks
    plain: Columns
    about: dict[str, Any]
    pages: list[Page]
    no_outages: str | None


def build(snapshot: Snapshot, progress: Progress) -> Built:
    from mincut_oracle.progress import listening

    with listening(progress):
        progress("building", 0, 0)
        analysis = snapshot.analysis()
        # Outages come first, as labels without an oracle can reuse them.
        of_outages, no_outages = _outages(analysis, snapshot)
        network, labels, levels = analysis.network, analysis.labels(), analysis.levels

    answers = Answers(snapshot, network, labels, levels)
    ranks = Ranks(network.keys.take(labels.order), levels[labels.order].tolist(), network.decimals)
    about, pages = oracle_pages(answers, ranks, analysis.oracle.to_arrays() if analysis.has_oracle else {})
    if not analysis.has_oracle:
        about["noOracle"] = "it has one-way links" if network.is_directed else "it has limits on nodes"
    firm = np.full_like(levels, -1) if no_outages else analysis.outages().worst().after
    impacts = [*labels.impacts.tolist(), *[None] * answers.shared_count]
    plain = {
        "connectivity": _shown(network, levels),
        "firm": _shown(network, firm),
        "impact": [impacts[row] for row in answers.rows.tolist()],
    }
    return Built(answers, ranks, plain, about, pages + of_outages, no_outages)


def _outages(analysis: Analysis, snapshot: Snapshot) -> tuple[list[Page], str | None]:
    """Their pages, and why there are no outages if so: all other answers are still worth publishing."""
    reason = "it was synced with --no-outages"
    if snapshot.settings.outages:
        rank, by_row = analysis.ranking.rank, not snapshot.settings.is_released
        try:
            return outage_pages(analysis, rank, snapshot.groups, shared_links(snapshot), by_row=by_row), None
        except OutageLimitError as error:
            reason = f"they passed the limit: {error}"
    return no_outage_pages(reason), reason


def _shown(network: Network, units: Longs) -> list[Any]:
    """Amounts as Cypher has them. A source has none."""
    values = units.tolist()
    shown = {x: None if x < 0 else float(network.amount(x)) if network.decimals else x for x in set(values)}
    return [shown[x] for x in values]
