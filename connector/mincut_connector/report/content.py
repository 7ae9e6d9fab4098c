"""What the page is told, as JSON. Amounts travel as whole units."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_connector.report.encoding import exact
from mincut_connector.report.figures import headline, histogram
from mincut_connector.report.map_content import map_content, too_large, too_many_pieces
from mincut_oracle import Network, OutageLimitError, progress
from mincut_oracle.flow.flow_network import NO_LIMIT
from mincut_oracle.planning.amounts import Weights, WeightsLike
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis, Outages, PieceTable

MOST_ROWS_WITHOUT_MAP = 10_000
_MOST_SOURCES_NAMED = 5
_TOO_DEEP = "the cuts of this network nest too deeply for its answers to fit in a page"

Columns = dict[str, Numbers]


class _Answers(NamedTuple):
    """What can be had of a network, and why not the rest. Outages too large to show still rank links."""

    outages: Outages | None
    no_outages: str | None
    map: dict[str, Any] | None
    no_map: str | None


def report_content(analysis: Analysis, weights: WeightsLike) -> dict[str, Any]:
    network = analysis.network
    weighted = Weights.of(network, weights)
    answers = _answers(analysis)
    progress.report("writing the report", 0, 0)
    of_links = _link_columns(analysis, answers.outages, weighted.units)
    of_nodes = _node_columns(analysis, answers.outages, weighted.units)

    named_sources = network.keys.indices(analysis.sources[:_MOST_SOURCES_NAMED])
    if answers.map:
        links, nodes = np.arange(network.link_count), analysis.ranking.order
    else:
        links = _worst(of_links)
        nodes = np.unique(np.r_[network.a[links], network.b[links], named_sources])
    on_page = np.zeros(network.node_count, np.int64)
    on_page[nodes] = np.arange(len(nodes))
    of_links |= {"number": np.arange(network.link_count), "a": on_page[network.a], "b": on_page[network.b]}
    counted = ("level", "firm") if "lost" in of_links else ("level",)
    return {
        "figures": headline(analysis, answers.outages),
        "histograms": {field: histogram(of_nodes[field]) for field in counted},
        "namedSources": on_page[named_sources].tolist(),
        "meaning": _meaning(analysis),
        "hasOracle": analysis.has_oracle,
        "hasCapacities": network.has_capacities,
        "hasSeveralUnits": _has_several_units(network),
        "decimals": network.decimals,
        "weightName": None if weights is None else weights if isinstance(weights, str) else "weight",
        "weightDecimals": weighted.decimals,
        "nodes": {**_keys_and_names(network, nodes), **_rows(of_nodes, nodes)},
        "links": _rows(of_links, links),
        "map": answers.map,
        "noMap": answers.no_map,
        "noOutages": answers.no_outages,
    }


def _answers(analysis: Analysis) -> _Answers:
    no_map = too_large(analysis.network)
    # Where each link is one unit, the oracle alone ranks them truly, and only a map needs the outages.
    if no_map and analysis.has_oracle and not _has_several_units(analysis.network):
        return _Answers(None, None, None, no_map)
    try:
        outages = analysis.outages()
        no_outages = None if no_map else too_many_pieces(outages)
    except OutageLimitError:
        outages, no_outages = None, "computing them all would pass the limit on work and size"
    if not no_map and (on_map := map_content(analysis, None if no_outages else outages)):
        return _Answers(outages, no_outages, on_map, None)
    return _Answers(outages, no_outages, None, no_map or _TOO_DEEP)


def _has_several_units(network: Network) -> bool:
    return bool((network.units > 1).any())


def _node_limits(analysis: Analysis) -> Longs:
    limits = np.full(analysis.network.node_count, NO_LIMIT)
    limits[analysis.circuit.limited] = analysis.circuit.limits
    return limits


def _meaning(analysis: Analysis) -> str:
    """What a connectivity measures."""
    network = analysis.network
    if not len(analysis.circuit.limited):
        return "flow" if network.has_capacities else "link-disjoint"
    one_each = np.array_equal(_node_limits(analysis), np.where(analysis.levels < 0, NO_LIMIT, 1))
    counts_paths = one_each and not network.decimals and not _has_several_units(network)
    return "node-disjoint" if counts_paths else "limited flow"


def _link_columns(analysis: Analysis, outages: Outages | None, weights: Longs) -> Columns:
    network = analysis.network
    columns: Columns = {"units": network.units}
    if network.is_directed:
        columns |= {"forward": network.forward, "backward": network.backward}
    if outages:
        columns |= _harm(analysis, outages.links, weights)
    elif analysis.has_oracle:
        columns |= {"impact": analysis.impacts(weights), "cutOff": analysis.cut_off(weights)}
    return columns


def _node_columns(analysis: Analysis, outages: Outages | None, weights: Longs) -> Columns:
    columns: Columns = {"level": analysis.levels, "weight": weights}
    if _meaning(analysis) == "limited flow":
        columns["limit"] = _node_limits(analysis)
    if outages:
        columns |= {"firm": outages.worst().after, **_harm(analysis, outages.nodes, weights)}
    return columns


def _harm(analysis: Analysis, table: PieceTable, weights: Longs) -> Columns:
    """What each outage costs. Without capacities, how many lose says enough."""
    losses = analysis.losses(table, weights)
    lost = {"lost": losses.lost} if _has_several_units(analysis.network) else {}
    return {"impact": losses.losing, "cutOff": losses.cut_off, **lost}


def _worst(of_links: Columns) -> Numbers:
    """The worst links by each measure, with ties settled by the others."""
    measures = [-of_links[name] for name in ("cutOff", "impact", "lost") if name in of_links]
    if not measures:
        return np.arange(0)
    return np.unique([np.lexsort([*measures, first])[:MOST_ROWS_WITHOUT_MAP] for first in measures])


def _rows(columns: Columns, rows: Numbers) -> dict[str, list[int | str]]:
    return {name: exact(column[rows]) for name, column in columns.items()}


def _keys_and_names(network: Network, nodes: Numbers) -> dict[str, list[str] | list[str | None]]:
    """A node that has no name besides its key has None."""
    keys = [str(key) for key in network.keys.take(nodes)]
    column = network.node_data.get("name")
    names = (None if column is None else column[node] for node in nodes.tolist())
    pairs = zip(names, keys, strict=True)
    return {
        "key": keys,
        "name": [None if name is None or str(name) == key else str(name) for name, key in pairs],
    }
