"""What any mix of failures and new links would change."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.frames.notebook import Results
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, exact
from mincut_oracle.planning.checks.failures import LinkOrEnds, read_failures
from mincut_oracle.planning.links import given_links, numbered, with_new_links
from mincut_oracle.planning.measures import Measure, has_capacities, is_about_demand
from mincut_oracle.planning.results import result
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# The share of its demand that a node is served is exact to this much.
_SHARE_TOLERANCE = 1e-6


@result
class Change:
    """A node whose connectivity a scenario changes, or the amount that it is served.

    Attributes
    ----------
    node : its key.
    before, after : that figure. A failed node ends at 0, and a source's connectivity starts at ``math.inf``.
    demand : what it needs, if the figure is the amount served.
    """

    node: Any
    before: Amount | float
    after: Amount | float
    demand: Amount | None = None

    @property
    def is_cut_off(self) -> bool:
        """Whether the node is left with nothing."""
        return not self.after


class Changes(Results[Change]):
    """The list of a scenario's ``changes``, with their total.

    Attributes
    ----------
    unserved : how much less demand is served in all, which is negative for a gain. None for connectivity.
    """

    def __init__(self, changes: Iterable[Change] = (), unserved: Amount | None = None) -> None:
        super().__init__(changes, Change)
        self.unserved = unserved


class _NewLink(NamedTuple):
    x: int
    y: int
    capacity: Amount


def what_if(
    analysis: Analysis,
    *,
    failed_links: Iterable[LinkOrEnds] = (),
    failed_nodes: Iterable[Hashable] = (),
    failed_groups: Mapping[str, Any] | None = None,
    added_links: Iterable[Sequence[Any]] = (),
    node_groups: Iterable[str] = (),
    measure: Measure = None,
) -> Changes:
    """Return the nodes that would lose or gain in a scenario. The analysis stays as it is.

    Parameters
    ----------
    analysis : the network and its sources.
    failed_links : link numbers, ids or ``(a, b)``. A pair fails one link, so repeat it for parallel ones.
    failed_nodes : keys. A source may fail too.
    failed_groups : for a column of ``link_data``, the value or values whose links fail.
    added_links : ``(a, b)``, or ``(a, b, capacity)``, which a network with capacities needs.
    node_groups : the columns of ``node_data`` by which nodes belong to groups too.
    measure : "connectivity" or "demand". By default it is demand if the analysis has any.

    Returns
    -------
    ``Changes``: a list with a ``Change`` for each such node, in the order of ``network.keys``.

    Raises
    ------
    UnknownNodeError, UnknownLinkError : there is no such node or link.
    InputError : a group is empty, a pair does not say which link it means, or a capacity is bad.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("a", "b")]), ["s"])
    >>> what_if(analysis, failed_nodes=["a"], added_links=[("s", "b")])
    [Change(node='a', before=1, after=0)]
    """
    on_demand = is_about_demand(analysis, measure)
    failed = read_failures(analysis, failed_links, failed_nodes, failed_groups, node_groups)
    given = [_new_link(analysis, link, on_demand) for link in given_links(added_links, "added_links")]
    added = [link for link in given if link.x not in failed.nodes and link.y not in failed.nodes]
    return (_changes_in_demand if on_demand else _changes_in_connectivity)(analysis, failed, added)


def _changes_in_connectivity(analysis: Analysis, failed: FailureSet, added: list[_NewLink]) -> Changes:
    network = edited = analysis.network
    before = analysis.levels
    if added:
        edited = _edited(network, failed, added)
        after = analysis.with_network(edited).levels.copy()
    else:
        outage = analysis.outage(failed.links.tolist(), network.keys.take(failed.nodes))
        after = before.copy()
        after[outage.numbers()] = outage.units()
    after[failed.nodes] = 0
    # In the finer units of a new link, the old connectivities may not fit 64 bits.
    scale = 10 ** (edited.decimals - network.decimals)
    rescaled = before if scale == 1 else np.where(before < 0, before, before.astype(object) * scale)
    changed = np.flatnonzero(after != rescaled)
    rows = zip(network.keys.take(changed), before[changed].tolist(), after[changed].tolist(), strict=True)
    return Changes(
        Change(key, math.inf if old < 0 else network.amount(old), edited.amount(new))
        for key, old, new in rows
    )


def _changes_in_demand(analysis: Analysis, failed: FailureSet, added: list[_NewLink]) -> Changes:
    engine, demands = analysis.demand_engine, analysis.demands
    if added or engine.unserved_units:
        # Someone may gain, which a shortage does not tell. So the demand is served afresh.
        edited = analysis.with_network(_edited(analysis.network, failed, added)).demands
        is_working = ~failed.node_flags(analysis.network.node_count)
        working = edited._replace(demand=edited.demand * is_working, supply=edited.supply * is_working)
        afresh = type(engine)(working, analysis.threads)
        moved = np.abs(afresh.shares * is_working - engine.shares)
        moves = (moved > _SHARE_TOLERANCE) | ((afresh.served > 0) != (engine.served > 0))
        changed: Numbers = np.flatnonzero(moves & (demands.demand > 0))
        after = afresh.served[changed]
        unserved = afresh.unserved + demands.amount(int(demands.demand[failed.nodes].sum())) - engine.unserved
    else:
        shortage = engine.shortage(failed)
        changed, after, unserved = shortage.numbers(), shortage.amounts(), shortage.unserved
    keys, needs = demands.keys.take(changed), map(demands.amount, demands.demand[changed].tolist())
    return Changes(map(Change, keys, engine.served[changed].tolist(), after.tolist(), needs), unserved)


def _edited(network: Network, failed: FailureSet, added: list[_NewLink]) -> Network:
    """Return the network without the links that are out, and with the ``added`` ones."""
    left = numbered(network).select_links(~failed.link_flags(network.a, network.b))
    return with_new_links(left, *zip(*added, strict=True)) if added else left


def _new_link(analysis: Analysis, link: Sequence[Any], on_demand: bool) -> _NewLink:
    if isinstance(link, str) or not isinstance(link, Sequence) or len(link) not in (2, 3):
        raise InputError(f"an added link is (a, b) or (a, b, capacity), not {link!r}")
    network, (x, y, *capacity) = analysis.network, link
    ends, name = (network.keys.index(x), network.keys.index(y)), f"the added link {x!r} - {y!r}"
    if has_capacities(analysis, on_demand) and not capacity:
        raise InputError(f"{name} needs a capacity, as the other links have one")
    if on_demand and capacity and not has_capacities(analysis, on_demand):
        raise InputError(f"{name} can have no capacity: the other links have none, and do not limit demand")
    return _NewLink(*ends, exact(capacity[0], f"the capacity of {name}") if capacity else 1)
