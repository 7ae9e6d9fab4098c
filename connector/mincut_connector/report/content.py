"""What the page is told, as JSON. Amounts travel as whole units."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_connector.report.columns import (
    MEASURES,
    Columns,
    connectivity_meaning,
    has_several_units,
    link_columns,
    node_columns,
    worst_first,
)
from mincut_connector.report.encoding import exact
from mincut_connector.report.figures import headline, histogram
from mincut_connector.report.map_content import map_content, too_large, too_many_pieces
from mincut_connector.report.pairs import Pair, worst_pairs
from mincut_connector.report.plan import DrawnPlan
from mincut_connector.report.story import Story
from mincut_connector.report.wording import Units, node_names
from mincut_oracle import Network, OutageLimitError, progress
from mincut_oracle.link_names import id_text
from mincut_oracle.planning.amounts import Weights, WeightsLike
from mincut_oracle.runtime.arrays import Longs, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis, Outages

MOST_ROWS_WITHOUT_MAP = 10_000
_MOST_SOURCES_NAMED = 5
_TOO_DEEP = "the cuts of this network nest too deeply for its answers to fit in a page"
_NO_PAIRS_WITHOUT_MAP = "the network is large, and mincut rank --of link-pairs lists them"


class _Available(NamedTuple):
    """What can be had of a network, and why not the rest. Outages too large to show still rank links."""

    outages: Outages | None
    no_outages: str | None
    map: dict[str, Any] | None
    no_map: str | None


def report_content(
    analysis: Analysis, weights: WeightsLike, units: Units, plan: DrawnPlan | None
) -> tuple[dict[str, Any], str]:
    """Return the data for the page's scripts, and the opening sentences as HTML."""
    network = analysis.network
    weighted = Weights.of(network, weights)
    available = _available(analysis)
    has_map = available.map is not None
    of_links = link_columns(analysis, available.outages, weighted.units)
    of_nodes = node_columns(analysis, available.outages, weighted.units)
    lists_pairs = analysis.has_demand or not too_large(network)
    pairs, no_pairs = worst_pairs(analysis, weights) if lists_pairs else ([], _NO_PAIRS_WITHOUT_MAP)
    progress.report("writing the report", 0, 0)

    named_sources = network.keys.indices(analysis.sources[:_MOST_SOURCES_NAMED])
    if has_map:
        links, nodes = np.arange(network.link_count), analysis.ranking.order
    else:
        links = _worst_links(of_links, pairs)
        planned = np.array([*plan.a, *plan.b] if plan else [], np.int64)
        nodes = np.unique(np.r_[network.a[links], network.b[links], named_sources, planned])
    on_page = np.zeros(network.node_count, np.int64)
    on_page[nodes] = np.arange(len(nodes))
    of_links |= {"number": np.arange(network.link_count), "a": on_page[network.a], "b": on_page[network.b]}
    counted = ("level", "firm") if "lost" in of_links else ("level",)
    content = {
        "figures": headline(analysis, of_links, of_nodes),
        "histograms": {field: histogram(of_nodes[field]) for field in counted},
        "namedSources": on_page[named_sources].tolist(),
        "meaning": connectivity_meaning(analysis),
        "hasOracle": analysis.has_oracle,
        "hasCapacities": network.has_capacities,
        "hasSeveralUnits": has_several_units(network),
        "hasDemand": analysis.has_demand,
        "units": units._asdict(),
        "decimals": network.decimals,
        "weightDecimals": weighted.decimals,
        "demandDecimals": analysis.demands.decimals if analysis.has_demand else 0,
        "nodes": {**_keys_and_names(network, nodes), **_rows(of_nodes, nodes)},
        "links": {**_ids(network, links), **_rows(of_links, links)},
        "pairs": [_pair_content(pair, links, on_page, has_map) for pair in pairs],
        "plan": plan and _plan_content(plan, on_page),
        "map": available.map,
        "noMap": available.no_map,
        "noOutages": available.no_outages,
        "noPairs": no_pairs,
    }
    story = Story(analysis, of_links, of_nodes, pairs, plan, units, weighted.decimals, has_map)
    return content, story.html()


def _available(analysis: Analysis) -> _Available:
    no_map = too_large(analysis.network)
    # Where each link is one unit, the oracle alone ranks them truly, and only a map needs the outages.
    if no_map and analysis.has_oracle and not has_several_units(analysis.network):
        return _Available(None, None, None, no_map)
    try:
        outages = analysis.outages()
        no_outages = None if no_map else too_many_pieces(outages)
    except OutageLimitError:
        outages, no_outages = None, "computing them all would pass the limit on work and size"
    if not no_map and (on_map := map_content(analysis, None if no_outages else outages)):
        return _Available(outages, no_outages, on_map, None)
    return _Available(outages, no_outages, None, no_map or _TOO_DEEP)


def _worst_links(of_links: Columns, pairs: list[Pair]) -> Numbers:
    """Return the links for a page without a map, in order: the worst by each measure, and those in pairs."""
    worst = [worst_first(of_links, name)[:MOST_ROWS_WITHOUT_MAP] for name in MEASURES if name in of_links]
    in_pairs = np.array([link for pair in pairs for link in pair.links], np.int64)
    return np.unique(np.concatenate([in_pairs, *worst]))


def _rows(columns: Columns, rows: Numbers) -> dict[str, list[int | str]]:
    return {name: exact(column[rows]) for name, column in columns.items()}


def _keys_and_names(network: Network, nodes: Numbers) -> dict[str, Any]:
    return {
        "key": [str(key) for key in network.keys.take(nodes)],
        "name": node_names(network, nodes.tolist()),
    }


def _ids(network: Network, links: Numbers) -> dict[str, Any]:
    if (ids := network.link_ids) is None:
        return {}
    return {"id": [None if ids[link] is None else id_text(ids[link]) for link in links.tolist()]}


def _pair_content(pair: Pair, links: Numbers, on_page: Longs, has_map: bool) -> dict[str, Any]:
    unserved, *alone = exact(np.array([pair.unserved, *pair.alone]))
    answer = {"nodes": on_page[pair.nodes].tolist(), "after": exact(pair.after)} if has_map else {}
    return {
        "links": np.searchsorted(links, pair.links).tolist(),
        "unserved": unserved,
        "alone": alone,
        **answer,
    }


def _plan_content(plan: DrawnPlan, on_page: Longs) -> dict[str, Any]:
    rows = zip(on_page[plan.a].tolist(), on_page[plan.b].tolist(), plan.costs, strict=True)
    return {"links": [{"a": a, "b": b, "cost": cost} for a, b, cost in rows], "cost": plan.total}
