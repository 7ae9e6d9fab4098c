"""A network and its sources: the place to ask questions. It checks each one, and hands it on."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.answers.labels import Labels
from mincut_oracle.answers.paths import FlowPath, flow_paths
from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import SpanTable
from mincut_oracle.errors import InputError
from mincut_oracle.flow.connectivity import sources_and_amounts
from mincut_oracle.flow.demands import Demands, demands_of
from mincut_oracle.flow.failures import FailureSet, FailureSets, Ragged
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.flow.node_limits import rescaled_limits, with_limits
from mincut_oracle.flow.residual import Mincuts
from mincut_oracle.frames import data_frames
from mincut_oracle.inputs.demands import NodeAmounts
from mincut_oracle.inputs.nodes import NodeValues, checked_weights
from mincut_oracle.link_names import LinkName
from mincut_oracle.network import Network
from mincut_oracle.node_set import NodeSet, Ranking, amount_of
from mincut_oracle.oracle import Oracle
from mincut_oracle.outages.catalogue import Outages
from mincut_oracle.outages.results import Losses, Outage
from mincut_oracle.runtime.arrays import Flags, Ints, Longs, Numbers
from mincut_oracle.runtime.budget import checked_effort
from mincut_oracle.sensitivity.by_flows import FlowSensitivity
from mincut_oracle.sensitivity.by_oracle import OracleSensitivity
from mincut_oracle.sensitivity.cut_off import CutOff
from mincut_oracle.sensitivity.interface import Sensitivity

if TYPE_CHECKING:
    import pandas as pd

    from mincut_oracle.demand.engine import DemandEngine
    from mincut_oracle.demand.results import Shortage, Shortages

ManyKeys = Sequence[Hashable] | Numbers

_PICKLE_VERSION = 2


class Analysis:
    """Builds once, and answers many questions. These never change an answer, so threads may share it.

    With a ``demand``, nothing is built until it is asked for, so neither measure pays for the other.

    Parameters
    ----------
    network : the nodes and links.
    sources : the keys, or the names, of the nodes that flow comes from. A node with ``supply`` is one too.
    threads : how many to use; by default one for each core.
    node_disjoint : count paths that share no node but their ends. Each link then counts 1.
    node_capacity : the most that can pass through each node, or that a source can supply: the name of a
        column of ``network.node_data``, or a mapping or a Series by key. A node without a value has no limit.
    demand, supply : what each node needs, and the most that it can give, in the same forms. A gap counts 0,
        but one of the ``sources`` that has no supply is unlimited. A negative demand is supply.
    effort : what to multiply the limit on the work and size of all outages by. ``math.inf`` lifts it.

    Raises
    ------
    UnknownNodeError, UnknownLinkError
        Here and in every method, for a key or a link that the network lacks.
    InputError
        For any other bad argument, and from a method that needs the oracle or a demand if there is none.

    Examples
    --------
    >>> from mincut_oracle import Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b")]), sources=["s"])
    >>> analysis.connectivity("a"), analysis.failure("a", "b"), "a" in analysis.insertion("s", "b")
    (2, NodeSet({'b'}), True)
    """

    def __init__(
        self,
        network: Network,
        sources: Iterable[Hashable] | None = None,
        *,
        threads: int | None = None,
        node_disjoint: bool = False,
        node_capacity: NodeValues = None,
        demand: NodeValues | NodeAmounts = None,
        supply: NodeValues = None,
        effort: float = 1,
    ) -> None:
        numbers, amounts = sources_and_amounts(network, sources, demand, supply)
        if amounts is not None and node_disjoint and amounts.links_limit:
            raise InputError("node-disjoint paths are counted without capacities, which demand would need")
        network, limits = with_limits(network, numbers, node_disjoint, node_capacity)
        self._set_up(network, numbers, limits, node_disjoint, amounts, threads, checked_effort(effort))
        if amounts is None:
            self._sensitivity.build()
        else:
            _ = self.demands  # raises now if they are too large

    def with_network(self, network: Network) -> Analysis:
        """Return the same question about another ``network`` with the same nodes. Nothing is built yet.

        That network is made from ``self.network`` by its own methods, such as ``select_links``.
        """
        limits = rescaled_limits(self.node_limits, self.network, network)
        other = Analysis.__new__(Analysis)
        settings = self.node_disjoint, self.node_amounts, self.threads, self.effort
        other._set_up(network, self._source_numbers, limits, *settings)
        return other

    # What is known of the whole network

    @property
    def has_oracle(self) -> bool:
        """False with one-way links or with limits on nodes that can bind, which the oracle does not cover."""
        return self.why_no_oracle is None

    @property
    def oracle(self) -> Oracle:
        """The paper's oracle. Raises ``InputError`` unless ``has_oracle``."""
        return self._by_oracle.oracle

    @cached_property
    def levels(self) -> Longs:
        """All connectivities in units, in the order of ``network.keys``, and -1 for a source."""
        return self._sensitivity.levels

    @property
    def ranking(self) -> Ranking:
        """The order in which answers are spans: each node's ``rank``, and in ``order`` each rank's node."""
        return self._sensitivity.ranking

    @property
    def circuit(self) -> FlowNetwork:
        """The flow network: the links, the sources and the limits of nodes, by number and in units."""
        return self._sensitivity.flow_network

    def links_between(self, x: Hashable, y: Hashable) -> list[int]:
        """Return the numbers of all links between ``x`` and ``y``, whichever way they run."""
        return self.network.links_between(x, y)

    def links_named(self, x: Hashable, y: Hashable) -> list[int]:
        """Return the links that ``x`` and ``y`` can mean. Of opposite one-way links, those from x to y."""
        return self.network.links_named(x, y)

    def link_between(self, x: Hashable, y: Hashable, link: LinkName | None = None) -> int:
        """Return the number of the link that ``x`` and ``y`` name: of opposite one-way links, x to y.

        Where parallel links differ, ``link`` must say which, by its number or its id.
        """
        return self.network.link_between(x, y, link)

    # Connectivity, and how one link changes it

    def connectivity(self, node: Hashable) -> int | Decimal | float:
        """Return the mincut between a ``node`` and the sources, or ``math.inf`` for a source."""
        return amount_of(self.levels.item(self.network.keys.index(node)), self.network.decimals)

    def degradation(self, x: Hashable, y: Hashable, link: LinkName | None = None) -> NodeSet:
        """Return who loses connectivity when the link between ``x`` and ``y`` loses a little capacity.

        Where parallel links run different ways, ``link`` says which.
        """
        network = self.network
        if link is not None or network.is_directed:
            return self._sensitivity.degradation(network.link_between(x, y, link, "degradation"))
        keys = network.keys
        return self._sensitivity.degradation(network.by_ends.strongest(keys.index(x), keys.index(y)))

    def failure(self, x: Hashable, y: Hashable, link: LinkName | None = None) -> NodeSet:
        """Return who loses connectivity when one link between ``x`` and ``y`` goes altogether.

        Where parallel links differ, ``link`` says which. ``outage`` also says what each node keeps.
        """
        if link is None and not self.network.has_capacities:
            return self.degradation(x, y)
        return self.link_failure(self.link_between(x, y, link))

    def insertion(self, x: Hashable, y: Hashable) -> NodeSet:
        """Return who gains connectivity from a new link between ``x`` and ``y``, whatever its capacity.

        The link follows the network's orientation. Without the oracle this computes all connectivities again.
        """
        index = self.network.keys.index
        return self._sensitivity.insertion(index(x), index(y))

    def link_degradation(self, link: LinkName) -> NodeSet:
        """Return ``degradation`` of a ``link``, given by its number or its id."""
        return self._sensitivity.degradation(self.network.link_number(link))

    def link_failure(self, link: LinkName) -> NodeSet:
        """Return ``failure`` of a ``link``, given by its number or its id."""
        number = self.network.link_number(link)
        if self.network.units[number] <= 1:
            return self._sensitivity.degradation(number)
        return self.ranking.node_set(self.outage([number]).numbers())

    def degradations(self) -> Iterator[SpanTable]:
        """Return every link's degradation as spans of ranks, in the links' order and a part at a time."""
        return self._sensitivity.degradations()

    def impacts(self, weights: Any = None) -> Numbers:
        """Return for each link the size of its degradation.

        ``weights`` makes that a sum: a number for each node in order, a mapping or a Series by key, or the
        name of a column of ``network.node_data``.
        """
        return self._sensitivity.impacts(self._weights(weights))

    def cut_off(self, weights: Any = None) -> Numbers:
        """Return for each link the number, or the ``weights``, of the nodes that lose every path with it."""
        return self._cut_off.totals(self._weights(weights))

    def labels(self) -> Labels:
        """Return the answers for all links and nodes as spans of ranks, as a sync stores them.

        Without the oracle they hold no insertions. Raises ``InputError`` where cuts nest too deeply.
        """
        return self._sensitivity.labels()

    # One node's mincuts

    def dependencies(self, node: Hashable) -> Longs:
        """Return the numbers of the links whose degradation holds a ``node``: those in any of its mincuts."""
        return self._sensitivity.dependencies(self.network.keys.index(node))

    def mincuts(self, node: Hashable) -> Mincuts:
        """Return a ``node``'s dependencies, with the links and nodes of its nearest and farthest mincut."""
        return self._sensitivity.mincuts(self._destination(node))

    def nearest_mincut(self, node: Hashable) -> NodeSet:
        """Return the side of its smallest mincut that holds this ``node``. Needs the oracle."""
        side = self._by_oracle.index.nearest_mincut(self._destination(node))
        return self.ranking.node_set(np.flatnonzero(side))

    def farthest_mincut(self, node: Hashable) -> NodeSet:
        """Return the side of its largest mincut that holds this ``node``. Needs the oracle.

        Nodes that no source reaches are only in each other's.
        """
        side = self._by_oracle.index.farthest_mincut(self._destination(node))
        return self.ranking.node_set(np.flatnonzero(side))

    def cut_links(self, nodes: Iterable[Hashable]) -> Longs:
        """Return the numbers of the links with just one end among these ``nodes``."""
        inside = self.network.keys.indices(nodes)
        return np.flatnonzero(np.isin(self.network.a, inside) != np.isin(self.network.b, inside))

    def disjoint_paths(self, node: Hashable) -> list[FlowPath]:
        """Return paths that prove the connectivity of a ``node``. Without capacities they share no link."""
        return flow_paths(self.network, self.circuit.without_slack_limits(), self._destination(node))

    # Batches

    def gains(self, xs: ManyKeys, ys: ManyKeys, weights: Any = None) -> Numbers:
        """Return the size, or the ``weights``, of each ``insertion(xs[i], ys[i])``. Needs the oracle."""
        a, b = self._numbers(xs, ys)
        return self._by_oracle.gains(a, b, self._weights(weights))

    def gains_from(self, node: int, xs: Ints, ys: Ints) -> Flags:
        """Return for each i whether a ``node`` gains from a new link between ``xs[i]`` and ``ys[i]``.

        All three go by the nodes' numbers. Without the oracle this takes one flow.
        """
        return self._sensitivity.gains_from(node, xs, ys) & (node not in self._source_numbers)

    def in_degradation(self, xs: ManyKeys, ys: ManyKeys, nodes: ManyKeys) -> Flags:
        """Return ``nodes[i] in degradation(xs[i], ys[i])`` for each i, in O(log n) each. Needs the oracle."""
        a, b, destinations = self._numbers(xs, ys, nodes)
        return self._by_oracle.each_loses(self.network.by_ends.each_strongest(a, b), destinations)

    def in_insertion(self, xs: ManyKeys, ys: ManyKeys, nodes: ManyKeys) -> Flags:
        """Return ``nodes[i] in insertion(xs[i], ys[i])`` for each i, in O(1) each. Needs the oracle."""
        return self._by_oracle.index.each_gains(*self._numbers(xs, ys, nodes))

    # Outages: what connectivity is left when links and nodes fail altogether

    def outage(self, links: Iterable[LinkName] = (), nodes: Iterable[Hashable] = ()) -> Outage:
        """Return who loses, and what each keeps, when these ``links`` and ``nodes`` fail together.

        A link is a number or an id. A failed node is not in the answer. This does not compute all outages.

        >>> from mincut_oracle import Analysis, Network
        >>> network = Network.from_links([("s", "a", 100), ("s", "b", 40), ("a", "b", 10)])
        >>> Analysis(network, ["s"]).outage(links=[1, 2])
        Outage({'a': 100, 'b': 0})
        """
        return self._sensitivity.outage(self._failed(links, nodes))

    def outages(self, executor: Executor | None = None, *, effort: float = 1) -> Outages:
        """Return the outage of every link and of every node, computed at the first call.

        Parameters
        ----------
        executor : where to do the work, such as a Dask client's. The default is this machine's cores.
        effort : what to multiply the limit on work and size by, on top of the analysis' own ``effort``.

        Raises
        ------
        OutageLimitError
            Where the answers are too large, as on a long ring with capacities.
        """
        return self._sensitivity.outages(executor, effort)

    def group_outages(
        self, groups: Iterable[Iterable[LinkName]] | FailureSets, *, effort: float = 1
    ) -> PieceTable:
        """Return a table with a row for each of the ``groups``, which are lists of links that fail together.

        It runs on all cores. ``effort`` and the errors are as for ``outages``.
        """
        if not isinstance(groups, FailureSets):
            groups = self._link_groups(groups)
        return self._sensitivity.outage_table(groups, effort)

    def outage_of(self, table: PieceTable, row: int) -> Outage:
        """Return one ``row`` of a ``table`` from ``group_outages`` or ``outages``."""
        if not 0 <= row < len(table.start) - 1:
            raise InputError(f"there is no row {row}: the table has {len(table.start) - 1:,}")
        return self._sensitivity.baseline.outage(table, row)

    def losses(self, table: PieceTable, weights: Any = None) -> Losses:
        """Return for each row of a ``table`` how many lose and how much, by ``weights`` as in ``impacts``."""
        return self._sensitivity.baseline.losses(table, self._weights(weights))

    # Demand: who goes without when all nodes draw at once

    @property
    def has_demand(self) -> bool:
        """Whether a ``demand`` was given."""
        return self.node_amounts is not None

    @cached_property
    def demands(self) -> Demands:
        """The demands, supplies and capacities in one unit. Raises ``InputError`` without a demand."""
        if self.node_amounts is None:
            raise InputError("this needs the nodes' demands: pass demand= to Analysis")
        limits = None if self.node_disjoint else self.node_limits
        return demands_of(self.network, self._source_numbers, limits, self.node_amounts)

    @cached_property
    def demand_engine(self) -> DemandEngine:
        """What answers all questions about demand, by the numbers of nodes and links."""
        from mincut_oracle.demand.engine import DemandEngine

        return DemandEngine(self.demands, self.threads)

    @property
    def unserved(self) -> int | Decimal:
        """The total demand that is not served with nothing out."""
        return self.demand_engine.unserved

    def served(self, node: Hashable) -> float:
        """Return how much of its demand a ``node`` gets with nothing out. A shortfall is shared evenly."""
        return float(self.demand_engine.served[self.network.keys.index(node)])

    def shortage(self, links: Iterable[LinkName] = (), nodes: Iterable[Hashable] = ()) -> Shortage:
        """Return who is served less, and what each still gets, when ``links`` and ``nodes`` fail together.

        A link is a number or an id. A failed node's own demand counts. This does not compute all shortages.
        """
        return self.demand_engine.shortage(self._failed(links, nodes))

    def shortages(self, executor: Executor | None = None, *, effort: float = 1) -> Shortages:
        """Return the shortage of every link and of every node, computed at the first call.

        ``executor`` and ``effort`` are as for ``outages``.
        """
        effort = self.effort * checked_effort(effort)
        return self.demand_engine.shortages(executor, effort, self.network.link_ids)

    # DataFrames

    def nodes_frame(self, figures: Iterable[str] | None = None) -> pd.DataFrame:
        """Return a DataFrame with a row for each node: its key, its figures, and its ``node_data``.

        The figures are ``connectivity``, ``firm`` and ``firm_nodes``, and for the node's own outage
        ``losing``, ``lost`` and ``cut_off``. A demand adds ``demand``, ``supply``, ``served``, and that
        outage's ``unserved``. ``figures`` names those to compute; by default all.
        """
        return data_frames.nodes_frame(self, figures)

    def links_frame(self, figures: Iterable[str] | None = None) -> pd.DataFrame:
        """Return a DataFrame with a row for each link: its ends, its figures, and its ``link_data``.

        The figures are ``impact``, ``cut_off``, ``losing`` and ``lost``, and with a demand ``unserved``.
        ``figures`` names those to compute; by default all.
        """
        return data_frames.links_frame(self, figures)

    def __repr__(self) -> str:
        return f"<Analysis of {self.network!r} from {len(self.sources):,} source(s)>"

    def __getstate__(self) -> dict[str, Any]:
        """Keep the question, the oracle, all outages and all shortages. The rest is quick to build again."""
        kept = ("network", "_source_numbers", "node_disjoint", "node_amounts", "effort")
        state = {name: getattr(self, name) for name in kept}
        state |= {"_node_limits": self.node_limits, "_threads": self.threads}
        state["demand_engine"] = vars(self).get("demand_engine")
        return {"version": _PICKLE_VERSION, **state, **self._sensitivity.built()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Open a pickle of this release or an earlier one, which has no version and lacks the later names."""
        network, sources, limits = state["network"], state["_source_numbers"], state.get("_node_limits")
        settings = state.get("node_disjoint", False), state.get("node_amounts"), state["_threads"]
        self._set_up(network, sources, limits, *settings, state.get("effort", 1))
        if state.get("demand_engine") is not None:
            self.demand_engine = state["demand_engine"]
        # Version 1 let a source's limit bind what passed through it, and had no oracle beside any limit.
        has_limited_source = limits is not None and len(sources) > 1 and (limits[sources] >= 0).any()
        is_outdated = has_limited_source or (limits is not None and self.has_oracle)
        if "version" in state or not is_outdated:
            self._sensitivity.restore(state)

    def _set_up(
        self,
        network: Network,
        sources: Ints,
        node_limits: Longs | None,
        node_disjoint: bool,
        amounts: NodeAmounts | None,
        threads: int | None,
        effort: float,
    ) -> None:
        """Record the question, and choose who answers it. Nothing is computed yet."""
        self.network, self.node_amounts, self.effort = network, amounts, effort
        self.sources = tuple(network.keys.take(sources))
        self._source_numbers, self.node_limits, self.node_disjoint = sources, node_limits, node_disjoint
        self.threads = threads
        flow_network = FlowNetwork.of(network, sources, node_limits)
        self.why_no_oracle = flow_network.why_no_oracle()
        kind = OracleSensitivity if self.has_oracle else FlowSensitivity
        self._sensitivity: Sensitivity = kind(network, flow_network, threads, effort)

    @property
    def _by_oracle(self) -> OracleSensitivity:
        if not isinstance(self._sensitivity, OracleSensitivity):
            raise InputError(
                "this needs the mincut oracle, which does not exist for a network with "
                f"{self.why_no_oracle}; connectivities, outages and single insertions work without it"
            )
        return self._sensitivity

    @cached_property
    def _cut_off(self) -> CutOff:
        return CutOff(self._sensitivity)

    def _failed(self, links: Iterable[LinkName], nodes: Iterable[Hashable]) -> FailureSet:
        if isinstance(nodes, str) or not isinstance(nodes, Iterable):
            raise InputError(f"nodes takes a list of keys, such as [{nodes!r}]")
        return FailureSet.of(self.network.link_numbers(links), self.network.keys.indices(nodes))

    def _link_groups(self, groups: Iterable[Iterable[LinkName]]) -> FailureSets:
        listed = [self.network.link_numbers(group) for group in groups]
        rows = np.repeat(np.arange(len(listed)), np.fromiter(map(len, listed), np.int64))
        links = Ragged.from_pairs(len(listed), rows, np.concatenate([rows[:0], *listed]))
        return FailureSets(links, Ragged.empty(len(listed)))

    def _weights(self, weights: Any) -> Numbers | None:
        return (
            None if weights is None else checked_weights(self.network.keys, self.network.node_data, weights)
        )

    def _destination(self, node: Hashable) -> int:
        number = self.network.keys.index(node)
        if number in self._source_numbers:
            raise InputError(f"{node!r} is a source, so no cut parts it from the sources")
        return number

    def _numbers(self, *columns: ManyKeys) -> list[Ints]:
        if any(isinstance(keys, str) or getattr(keys, "ndim", 1) != 1 for keys in columns):
            raise InputError("a batch of queries takes flat arrays or lists of keys")
        if len({len(keys) for keys in columns}) > 1:
            raise InputError(f"the arrays of a batch differ in length: {[len(keys) for keys in columns]}")
        return [self.network.keys.indices(keys) for keys in columns]
