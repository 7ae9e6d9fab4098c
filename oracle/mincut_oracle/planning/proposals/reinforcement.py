"""The plan of least cost after which a network survives any one outage."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError, MincutError
from mincut_oracle.frames.notebook import ShownAsTable
from mincut_oracle.frames.rows import Row, flat_rows
from mincut_oracle.inputs.rules import warn
from mincut_oracle.planning.amounts import Amount, Quantity, exact, least_units
from mincut_oracle.planning.checks import survival
from mincut_oracle.planning.links import numbered, with_new_links
from mincut_oracle.planning.measures import Measure, has_capacities, is_about_demand, require_a_node_to_check
from mincut_oracle.planning.proposals.candidates import (
    Candidates,
    default_capacity,
    links_to_neighbours,
    requested_candidates,
)
from mincut_oracle.planning.proposals.geography import Coordinates
from mincut_oracle.planning.proposals.least_cost.requirements import (
    KeepsConnectivity,
    Requirement,
    ServesDemand,
)
from mincut_oracle.planning.proposals.least_cost.search import PlanSearch
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@result
class PlannedLink:
    """A new link of a ``Plan``.

    Attributes
    ----------
    a, b : the keys of its ends.
    cost : the candidate's own, or else its length as a float, or else 1.
    capacity : what the plan needs it to carry.
    km : its length, or None if that is unknown.
    """

    a: Any
    b: Any
    cost: Amount | float
    capacity: Amount
    km: float | None


@result
class Plan(ShownAsTable):
    """The new links that ``reinforce`` chose.

    Attributes
    ----------
    links, cost : a ``PlannedLink`` for each, and their total cost.
    lower_bound : no plan costs less. It equals ``cost`` unless the time ran out.
    unhelped : the keys of the nodes that would fall short even if every candidate were built.
    """

    links: tuple[PlannedLink, ...]
    cost: Amount | float
    lower_bound: Amount | float
    unhelped: tuple[Any, ...] = ()

    @property
    def is_optimal(self) -> bool:
        """Whether no plan from the same candidates is cheaper."""
        return self.lower_bound >= self.cost

    def flat_rows(self) -> Iterator[Row]:
        """Return a row for each link, as ``to_frame`` shows it."""
        return flat_rows(self.links)


def reinforce(
    analysis: Analysis,
    survive: str = "link",
    minimum: Quantity | None = None,
    *,
    candidates: Iterable[Any] | None = None,
    max_km: float | None = None,
    capacity: Quantity | None = None,
    parallel: bool = True,
    time_limit: float | None = None,
    measure: Measure = None,
) -> Plan:
    """Return the cheapest new links after which ``planning.survive`` lists nobody who could be helped.

    Parameters
    ----------
    analysis : the network and its sources.
    survive, minimum, measure : the outages and what must be left after each, as for ``planning.survive``.
    candidates : ``(a, b)``, ``(a, b, cost)`` or ``(a, b, cost, capacity)``, or a DataFrame of those
        columns. Each is built at most once. Without a cost, its length is the cost, or else 1.
    max_km : the longest link. Without ``candidates``, every pair that is this close is one.
        With neither, each node has a candidate to each of its 12 nearest, and beside each of its links.
    capacity : of the candidates that have none of their own. The default is the links' median.
    parallel : whether a new link may join two nodes that are linked already.
    time_limit : the seconds after which the best plan so far is completed and returned.

    Returns
    -------
    A ``Plan``, which has passed ``planning.survive`` on the network with its links.

    Raises
    ------
    UnknownNodeError : a candidate ends at no node.
    OutageLimitError : the outages would take too much.
    InputError : an argument is bad, or ``max_km`` finds no coordinates or too many pairs.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("a", "b")]), ["s"])
    >>> plan = reinforce(analysis, candidates=[("s", "a", 3), ("a", "b", 3), ("s", "b", 5)])
    >>> [(link.a, link.b) for link in plan.links], plan.cost, plan.is_optimal
    ([('s', 'b')], 5, True)
    """
    deadline = time.monotonic() + (math.inf if time_limit in (None, math.inf) else _seconds(time_limit))
    network, coordinates = analysis.network, Coordinates.of(analysis.network)
    nodes_fail = survival.includes_nodes(survive)
    on_demand = is_about_demand(analysis, measure, minimum)
    require_a_node_to_check(analysis, on_demand)
    usual_capacity = default_capacity(network, capacity)
    if capacity is not None and usual_capacity != 1 and not has_capacities(analysis, on_demand):
        raise InputError("the network has no capacities, so the new links can have none")

    def capacities(offers: Candidates) -> list[Amount]:
        return [offers.capacity(candidate, usual_capacity) for candidate in range(len(offers))]

    def requirement_of(offers: Candidates) -> tuple[Candidates, Requirement]:
        offers = offers if parallel else offers.beside_no_link(network)
        extended = with_new_links(numbered(network), offers.xs, offers.ys, capacities(offers))
        complete = analysis.with_network(extended)
        if on_demand:
            return offers, ServesDemand(complete, network.link_count, nodes_fail)
        least = 1 if minimum is None else least_units(minimum, complete.network.decimals, "the minimum")
        return offers, KeepsConnectivity(complete, network.link_count, nodes_fail, least)

    if (requested := requested_candidates(network, candidates, coordinates, max_km)) is not None:
        offers, requirement = requirement_of(requested)
    else:
        offers, requirement = requirement_of(links_to_neighbours(analysis, coordinates, remote=np.arange(0)))
        if len(remote := np.flatnonzero(requirement.is_unhelped)):
            offers, requirement = requirement_of(links_to_neighbours(analysis, coordinates, remote))

    lengths = coordinates.km(offers.xs, offers.ys) if coordinates else np.full(len(offers), np.nan)
    costs = _costs(offers, lengths)
    chosen, bound = PlanSearch(requirement, np.array(costs, np.float64)).run(deadline)

    built, rows = offers.where(chosen), np.flatnonzero(chosen).tolist()
    unhelped = tuple(network.keys.take(np.flatnonzero(requirement.is_unhelped)))
    reinforced = analysis.with_network(with_new_links(network, built.xs, built.ys, capacities(built)))
    _check_afresh(reinforced, survive, minimum, measure, unhelped)
    links = tuple(
        PlannedLink(network.keys[x], network.keys[y], costs[row], carries, None if math.isnan(km) else km)
        for row, x, y, carries, km in zip(
            rows, built.xs.tolist(), built.ys.tolist(), capacities(built), lengths[rows].tolist(), strict=True
        )
    )
    total = _total([link.cost for link in links])
    return Plan(links, total, total if bound is None else min(total, _rounded_up(bound, costs)), unhelped)


def _seconds(time_limit: Any) -> float:
    return float(exact(time_limit, "the time limit"))


def _costs(offers: Candidates, lengths: Numbers) -> list[Amount | float]:
    """Return each candidate's own cost, or else its length, or else 1. Warn if these kinds are mixed."""
    own = offers.costs or [None] * len(offers)
    gaps, unmeasured = own.count(None), int(np.isnan(lengths).sum())
    if 0 < gaps < len(offers):
        warn(f"{gaps:,} of {len(offers):,} candidates have no cost, so each costs its length, or else 1")
    elif gaps and 0 < unmeasured < len(offers):
        warn(f"{unmeasured:,} of {len(offers):,} candidates have an end without coordinates, so each costs 1")
    return [
        cost if cost is not None else 1 if math.isnan(km) else km
        for cost, km in zip(own, lengths.tolist(), strict=True)
    ]


def _total(costs: list[Any]) -> Amount | float:
    return math.fsum(costs) if any(isinstance(cost, float) for cost in costs) else sum(costs)


def _rounded_up(bound: float, costs: list[Amount | float]) -> Amount | float:
    """Return a lower bound with no more decimals than the costs have, and so than any total."""
    if any(isinstance(cost, float) for cost in costs):
        return bound
    decimals = max((-int(cost.as_tuple().exponent) for cost in costs if isinstance(cost, Decimal)), default=0)
    # The margin covers the solver's rounding.
    units = math.ceil(Decimal(bound * (1 - 1e-9)).scaleb(decimals))
    return Decimal(units).scaleb(-decimals) if decimals else units


def _check_afresh(
    reinforced: Analysis, outage: str, minimum: Quantity | None, measure: Measure, unhelped: tuple[Any, ...]
) -> None:
    short = {row.node for row in survival.survive(reinforced, outage, minimum, measure=measure)}
    if missed := short.difference(unhelped):
        raise MincutError(f"the plan leaves {missed.pop()!r} short, which is a fault of this program")
