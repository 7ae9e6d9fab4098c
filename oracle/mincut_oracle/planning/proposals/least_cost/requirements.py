"""What a plan must achieve, and the cuts that show where a choice of candidates does not."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.flow.flow_network import Edges, FlowNetwork
from mincut_oracle.network import Network
from mincut_oracle.planning.checks.survival import failing_nodes
from mincut_oracle.planning.proposals.least_cost.local_cuts import CutFinder
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers, ranges, starts_of

if TYPE_CHECKING:
    from mincut_oracle import Analysis
    from mincut_oracle.demand.cuts import StarvedCut

# A round ends once its cuts hold this many nodes. Those of all links of a long path would hold n² / 2.
_MOST_NODES_A_ROUND = 1_000_000


class ViolatedCut(NamedTuple):
    """A set of nodes that ``shortfall`` too few units can enter, once something has failed.

    A link x → y enters it if y is among ``entries`` and x is not among ``exits``. The two differ only where
    nodes have limits. ``failed_candidate`` and ``failed_node`` are -1 unless that is what failed.
    ``needs_a_spare`` says that the shortfall must also be made up without any one of the new links.
    """

    entries: Numbers
    exits: Numbers
    shortfall: int
    failed_candidate: int
    failed_node: int
    needs_a_spare: bool


class Requirement(ABC):
    """That every node which can be helped survives any one outage.

    ``complete`` is the network with all candidates built. Its first ``old_link_count`` links exist already.

    Attributes
    ----------
    candidate_links : the candidates, in the units of the cuts' shortfalls.
    is_unhelped : by node, whether it falls short even in the complete network. Nothing is required for it.
    """

    candidate_links: Edges
    is_unhelped: Flags

    def __init__(self, complete: Analysis, old_link_count: int, nodes_fail: bool) -> None:
        self._complete, self._old_link_count = complete, old_link_count
        self._may_fail = failing_nodes(complete, nodes_fail)
        self.node_count = complete.network.node_count

    def violated_cuts(self, chosen: Flags) -> list[ViolatedCut]:
        """Return cuts that are too small with the ``chosen`` candidates. There are none if these suffice."""
        links = np.append(np.arange(self._old_link_count), self._old_link_count + np.flatnonzero(chosen))
        planned = self._complete.with_network(self._complete.network.select_links(links))
        cuts, size = [], 0
        for cut in self._cuts(planned, links):
            cuts.append(cut)
            if (size := size + len(cut.entries)) > _MOST_NODES_A_ROUND:
                break
        return cuts

    @abstractmethod
    def _cuts(self, planned: Analysis, links: Longs) -> Iterator[ViolatedCut]:
        """Yield the violated cuts of a ``planned`` network, which has these ``links`` of the complete one."""

    def _candidates_of(self, flow_network: FlowNetwork) -> Edges:
        return Edges._make(column[self._old_link_count :] for column in flow_network.links)

    def _cut(self, entries: Numbers, exits: Numbers, shortfall: int, failed: FailureSet) -> ViolatedCut:
        """Return a cut under at most one failure, which goes by its number in the complete network."""
        candidate = max(-1, int(failed.links.max(initial=-1)) - self._old_link_count)
        node = int(failed.nodes.max(initial=-1))
        return ViolatedCut(entries, exits, shortfall, candidate, node, candidate >= 0 or not failed.size)


class KeepsConnectivity(Requirement):
    """That each node keeps a connectivity of ``least`` units."""

    def __init__(self, complete: Analysis, old_link_count: int, nodes_fail: bool, least: int) -> None:
        super().__init__(complete.with_network(_clipped(complete.network, least)), old_link_count, nodes_fail)
        self._least = least
        self.candidate_links = self._candidates_of(self._complete.circuit)
        firm = self._complete.outages().worst(nodes_fail).after
        self.is_unhelped = (firm >= 0) & (firm < least)

    def _cuts(self, planned: Analysis, links: Longs) -> Iterator[ViolatedCut]:
        is_low = (planned.levels >= 0) & (planned.levels < self._least)
        finder = CutFinder(planned.circuit, self._least, is_low)
        nothing_out = FailureSet.of(), np.flatnonzero(is_low)
        for failed, losers in chain([nothing_out], self._harmful_outages(planned)):
            in_complete = failed._replace(links=links[failed.links])
            for cut in finder.cuts_around(losers[~self.is_unhelped[losers]], failed, losers):
                yield self._cut(*cut, in_complete)

    def _harmful_outages(self, planned: Analysis) -> Iterator[tuple[FailureSet, Numbers]]:
        """Yield the outages that take a node too low, each with all that it does so, the smallest first."""
        outages, order = planned.outages(), planned.ranking.order
        required_below = starts_of(~self.is_unhelped[order])
        may_fail = np.append(np.ones(planned.network.link_count, np.bool_), self._may_fail)
        starts, ends = np.concatenate([outages.links.spans, outages.nodes.spans]).T
        rows = np.append(outages.links.rows(), planned.network.link_count + outages.nodes.rows())
        is_low = (np.append(outages.links.values, outages.nodes.values) < self._least) & may_fail[rows]
        starts, ends, rows = starts[is_low], ends[is_low], rows[is_low]
        harmed = np.bincount(rows, required_below[ends] - required_below[starts])
        smallest_first = np.argsort(harmed, kind="stable")
        for row in smallest_first[harmed[smallest_first] > 0].tolist():
            pieces = slice(*np.searchsorted(rows, [row, row + 1]))
            node = row - planned.network.link_count
            failed = FailureSet.of([row]) if node < 0 else FailureSet.of(nodes=[node])
            yield failed, order[ranges(starts[pieces], ends[pieces] - starts[pieces])]


class ServesDemand(Requirement):
    """That each node is served in full, unless it has failed itself."""

    def __init__(self, complete: Analysis, old_link_count: int, nodes_fail: bool) -> None:
        super().__init__(complete, old_link_count, nodes_fail)
        self.candidate_links = self._candidates_of(complete.demands.flow_network)
        has_demand = complete.demands.demand > 0
        self.is_unhelped = np.zeros(self.node_count, np.bool_)
        for failed in self._harmful_outages(complete):
            for cut in complete.demand_engine.starved_cuts(failed):
                self.is_unhelped[cut.entries] = has_demand[cut.entries]
        self._is_required = has_demand & ~self.is_unhelped

    def _cuts(self, planned: Analysis, links: Longs) -> Iterator[ViolatedCut]:
        all_can_be_helped = not self.is_unhelped.any()
        for failed in self._harmful_outages(planned) if self._is_required.any() else ():
            in_complete = failed._replace(links=links[failed.links])
            cuts = planned.demand_engine.starved_cuts(failed)
            if not all_can_be_helped and any(self._is_required[cut.entries].any() for cut in cuts):
                cuts = _avoidable(cuts, self._complete.demand_engine.starved_cuts(in_complete))
            for cut in cuts:
                if self._is_required[cut.entries].any():
                    found = self._cut(*cut, in_complete)
                    yield found._replace(needs_a_spare=found.needs_a_spare and all_can_be_helped)

    def _harmful_outages(self, analysis: Analysis) -> Iterator[FailureSet]:
        """Yield the empty set, and then each outage that can leave a working node short that was not."""
        yield FailureSet.of()
        shortages = analysis.shortages()
        for link in np.flatnonzero(shortages.link_unserved).tolist():
            yield FailureSet.of([link])
        harms_others = shortages.node_unserved > analysis.demands.demand
        # A node that is short to begin with loses less than its demand, so its total tells nothing.
        for cut in analysis.demand_engine.starved_cuts(FailureSet.of()):
            harms_others[cut.entries] = True
        for node in np.flatnonzero(harms_others & self._may_fail).tolist():
            yield FailureSet.of(nodes=[node])


def _avoidable(cuts: list[StarvedCut], unavoidable: list[StarvedCut]) -> list[StarvedCut]:
    """Return the ``cuts`` of one outage, less the shortfall that it causes with all candidates built.

    The cuts that meet an ``unavoidable`` one become one cut. Once that lacks no more than they do, only their
    nodes are short.
    """
    nodes = np.concatenate([np.empty(0, np.int32), *(np.append(x.entries, x.exits) for x in unavoidable)])
    meets = [np.isin(np.append(cut.entries, cut.exits), nodes).any() for cut in cuts]
    apart, meeting = ([cut for cut, met in zip(cuts, meets, strict=True) if met == kind] for kind in (0, 1))
    shortfall = sum(cut.shortfall for cut in meeting) - sum(cut.shortfall for cut in unavoidable)
    if shortfall <= 0:
        return apart
    entries, exits, _ = zip(*meeting, strict=True)
    return [*apart, type(meeting[0])(np.concatenate(entries), np.concatenate(exits), shortfall)]


def _clipped(network: Network, most: int) -> Network:
    """Return the network with no link above ``most`` units. The same cuts are below that, at less cost."""
    backward = network.backward.clip(max=most) if network.is_directed else None
    return network.with_units(network.forward.clip(max=most), backward, decimals=network.decimals)
