"""The figures that the page has for each link and each node, in whole units."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from mincut_oracle import Network, connectivities
from mincut_oracle.flow.flow_network import NO_LIMIT
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis, Outages, PieceTable

Columns = dict[str, Numbers]

MEASURES = ("unserved", "cutOff", "lost", "impact")
"""The columns that say what a failure costs, the gravest first. Any of them may be missing."""


def has_several_units(network: Network) -> bool:
    """Return whether some link's failure can take more than the one unit that the oracle answers for."""
    return bool((network.units > 1).any())


def connectivity_meaning(analysis: Analysis) -> str:
    """Return what a connectivity measures, by the name that the page knows it by."""
    network = analysis.network
    if analysis.node_disjoint:
        return "node-disjoint"
    if len(analysis.circuit.limited):
        return "limited flow"
    return "flow" if network.has_capacities else "link-disjoint"


def link_columns(analysis: Analysis, outages: Outages | None, weights: Longs) -> Columns:
    """Return each link's capacity and what its failure costs, as far as that is known."""
    network = analysis.network
    columns: Columns = {"units": network.units}
    if network.is_directed:
        columns |= {"forward": network.forward, "backward": network.backward}
    if outages:
        columns |= _losses(analysis, outages.links, weights)
        columns["bridge"] = np.sign(analysis.losses(outages.links).cut_off)
    elif analysis.has_oracle:
        columns |= {"impact": analysis.impacts(weights), "cutOff": analysis.cut_off(weights)}
        columns["bridge"] = np.sign(analysis.cut_off())
    if analysis.has_demand:
        columns["unserved"] = analysis.shortages().link_unserved
    return columns


def node_columns(analysis: Analysis, outages: Outages | None, weights: Longs) -> Columns:
    """Return each node's connectivity and demand, and what its failure costs, as far as that is known."""
    columns: Columns = {"level": analysis.levels, "weight": weights}
    if connectivity_meaning(analysis) == "limited flow":
        columns["limit"] = np.full(analysis.network.node_count, NO_LIMIT)
        columns["limit"][analysis.circuit.limited] = analysis.circuit.limits
    if outages:
        columns |= {"firm": outages.worst().after, **_losses(analysis, outages.nodes, weights)}
    if outages or analysis.has_oracle:
        columns["onePath"] = _hangs_on_one_link(analysis, columns.get("firm")).astype(np.int64)
    if analysis.has_demand:
        columns |= {"demand": analysis.demands.demand, "unserved": analysis.shortages().node_unserved}
        columns["share"] = analysis.demand_engine.shares
    return columns


def worst_first(columns: Columns, first: str) -> Numbers:
    """Return the rows by falling values of the measure ``first``. The other measures settle ties."""
    return np.lexsort([-columns[name] for name in (*reversed(MEASURES), first) if name in columns])


def _losses(analysis: Analysis, table: PieceTable, weights: Longs) -> Columns:
    """Return what each outage costs. Without capacities, how many lose says enough."""
    losses = analysis.losses(table, weights)
    lost = {"lost": losses.lost} if has_several_units(analysis.network) else {}
    return {"impact": losses.losing, "cutOff": losses.cut_off, **lost}


def _hangs_on_one_link(analysis: Analysis, firm: Numbers | None) -> Flags:
    """Return for each node whether one link's failure cuts it off. Without ``firm``, count its paths."""
    network, paths = analysis.network, analysis.levels
    if firm is not None:
        return np.asarray((paths > 0) & (firm == 0))
    if has_several_units(network):
        paths = connectivities(network.with_units(np.sign(network.units)), analysis.sources)
    return np.asarray(paths == 1)
