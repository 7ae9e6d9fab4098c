"""Every critical pair: two failures that leave more unserved together than they do alone, added up."""

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from mincut_oracle.demand.engine import DemandEngine
from mincut_oracle.demand.totals import take_steps
from mincut_oracle.flow.demands import Demands
from mincut_oracle.flow.failures import FailureSets
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.kernels.demand.pairs import PAIR, USE, Search, Users, write_critical_pairs, write_detours
from mincut_oracle.kernels.demand.repair import Capacities, Failures
from mincut_oracle.kernels.demand.residual import Flow, new_residual
from mincut_oracle.kernels.demand.totals import Elements, Workspace
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Longs, Numbers, starts_of
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.chunks import ChunkRunner, sample_first
from mincut_oracle.runtime.pools import Pool
from mincut_oracle.tables import Records, scratch

PAIRS, PAIRS_AN_ELEMENT = 1_000_000, 10
"""A list without ``top`` may hold the first number of pairs, plus the second for each node and link."""

LONGEST_DETOUR = 1000
"""Longer detours are not filed, which bounds the memory. Every two failures that have one are tried."""

FIRST_SAMPLE = 1024
"""To stop early, the pairs among this many failures are tried first, and then among 8 times as many."""

# Pairs may take this many times the steps that all outages may.
_STEPS_AGAINST_OUTAGES = 2

# On a large network, the detours of this many failures come first, to tell how many are long.
_PILOT = 256

_MORE_THAN_ANY = 2**62

# The least that trying a pair counts for.
_STEPS_OF_A_PAIR = 50

# The room for the results of many rows, beyond that for the largest possible one.
_SPARE_RECORDS = 1 << 16


class PairTable(NamedTuple):
    """Pair i is the rows ``first[i] < second[i]`` of the failures, worst first. ``alone`` is by row."""

    first: Longs
    second: Longs
    unserved: Longs
    alone: Longs


def critical_pairs(
    engine: DemandEngine,
    failures: FailureSets,
    *,
    top: int | None = None,
    executor: Executor | None = None,
    effort: float = 1,
    stop_early: bool = False,
) -> PairTable:
    """Return the critical pairs among ``failures`` that are each one link or one node, or the ``top`` worst.

    With ``stop_early`` a large network returns the first that it finds, which need not be the worst.
    Raises ``OutageLimitError`` if the list or the work passes the limit, which ``effort`` multiplies.
    """
    alone = engine.totals(failures, executor)
    # Cutting off a feeder costs at most its demand. If it costs that alone, it is in no critical pair.
    rows = np.flatnonzero(engine.graph.feeder_demands(failures) != alone)
    finder = _PairFinder(engine, failures, executor, effort)
    size = FIRST_SAMPLE if stop_early else len(rows)
    shuffled = np.random.default_rng(0).permutation(rows)
    while True:
        pairs = finder.among(np.sort(shuffled[:size]), alone, top)
        if len(pairs) or size >= len(rows):
            return PairTable(pairs["first"].copy(), pairs["second"].copy(), pairs["unserved"].copy(), alone)
        size *= 8


def reachability_demands(network: FlowNetwork, keys: Keys, weight_units: Longs, decimals: int = 0) -> Demands:
    """Return the problem in which what is unserved is the weight of the nodes that no source reaches."""
    total, (_, _, forward, backward) = int(weight_units.sum()), network.links
    supply = np.zeros(network.node_count, np.int64)
    supply[network.sources] = total
    is_closed = network.limits == 0
    supply[network.limited[is_closed]] = 0
    is_closed &= ~np.isin(network.limited, network.sources)
    network = network._replace(
        links=network.links._replace(forward=total * np.sign(forward), backward=total * np.sign(backward)),
        limited=network.limited[is_closed],
        limits=network.limits[is_closed],
    )
    return Demands(network, np.asarray(weight_units, np.int64), supply, decimals, keys)


@dataclass
class _PairFinder:
    """Files the detours of some of the ``sets``, and then tries the pairs whose detours clash."""

    engine: DemandEngine
    sets: FailureSets
    executor: Executor | None
    effort: float

    def among(self, rows: Longs, alone: Longs, top: int | None) -> Records:
        """Return the critical pairs among these rows of the sets, worst first."""
        graph, reduced = self.engine.graph, self.engine.reduced
        flow, capacities = graph.base_flow
        searches = Pool(partial(_new_search, flow, len(rows)))
        if len(rows) > 16 * _PILOT:
            costs, _ = self._detours(searches, rows[:: len(rows) // _PILOT], 0)
            self._check_long_detours(int((costs < 0).mean() * len(rows) / 2))
        rows, sampled = sample_first(rows)
        costs, uses = self._detours(searches, rows, sampled)
        long_count = int((costs < 0).sum())
        self._check_long_detours(long_count)

        # Of two failures, the one with the dearer repair comes later, and is repaired only once.
        order = np.lexsort((costs, costs < 0))
        users = _users_of(flow, uses, np.argsort(order), len(rows) - long_count)
        del uses
        rows = rows[order]
        problem = capacities, reduced.elements, graph.failures(self.sets.take(rows))
        sample, sampled = sample_first(np.arange(len(rows)))
        job = _Pairs(searches, reduced.workspaces, problem, users, alone[rows], rows, sample[:sampled], top)
        parts = self._runner().run_stage("pairs", job, sampled + len(rows), sampled)
        reduced.workspaces.keep_one()
        return _worst(parts, top)

    def _detours(self, searches: Pool[Search], rows: Longs, sampled: int) -> tuple[Longs, Records]:
        """Return the cost of each row's repair, or -1 if its detour is long, and what the others use."""
        graph = self.engine.graph
        job = _Detours(searches, graph.base_flow[1], graph.failures(self.sets.take(rows)), LONGEST_DETOUR)
        parts = [(np.empty(0, np.int64), np.empty(0, USE))]
        parts += self._runner().run_stage("detours", job, len(rows), sampled)
        return np.concatenate([costs for costs, _ in parts]), np.concatenate([uses for _, uses in parts])

    def _check_long_detours(self, count: int) -> None:
        """Refuse at once if all pairs of this many failures would pass the limit."""
        self._runner().budget.spend(_STEPS_OF_A_PAIR * count * (count - 1) // 2, 0)

    def _runner(self) -> ChunkRunner:
        """Return a runner with a fresh budget, since each stage has the whole limit."""
        budget = _PairBudget(self.engine.graph.elements, self.effort)
        return ChunkRunner(budget, self.engine.threads, self.executor)


class _PairBudget(Budget):
    """Counts pairs as its pieces."""

    def __init__(self, elements: int, effort: float) -> None:
        super().__init__(elements, effort)
        self.most_steps *= _STEPS_AGAINST_OUTAGES
        self.most_pieces = effort * (PAIRS + PAIRS_AN_ELEMENT * elements)

    def too_large(self) -> str:
        return (
            f"there are more than {self.most_pieces:,.0f} critical pairs, which is the limit on their list; "
            "ask for the worst of them with --top (top=), or raise the limit with --effort (effort=)"
        )

    def too_long(self) -> str:
        return (
            "too many pairs of failures affect each other, as on a long ring: trying them would pass the "
            f"limit of {self.most_steps:,.0f} steps of work; raise it with --effort (effort=)"
        )


@dataclass
class _Detours:
    """Finds the cost and the detour of each row of a chunk."""

    searches: Pool[Search]
    capacities: Capacities
    failures: Failures
    longest: int

    def __call__(self, chunk: range, budget: Budget) -> tuple[Longs, Records]:
        costs, parts, done = np.empty(len(chunk), np.int64), [], 0
        with self.searches.borrow() as search:
            while done < len(chunk):
                given = self.capacities, self.failures, chunk.start + done, self.longest
                rows, uses = write_detours(search, *given, costs[done:])
                parts.append(np.array(search.uses[:uses]))
                budget.spend(take_steps(search.graph), 0)
                done += rows
        return costs, np.concatenate(parts)


@dataclass
class _Pairs:
    """Finds the critical pairs of a chunk's rows with all earlier ones. ``names`` has the caller's rows.

    The rows of the ``sample`` are run once more beforehand, just to count their steps.
    """

    searches: Pool[Search]
    workspaces: Pool[Workspace]
    problem: tuple[Capacities, Elements, Failures]
    users: Users
    alone: Longs
    names: Longs
    sample: Longs
    top: int | None

    def __call__(self, chunk: range, budget: Budget) -> Records:
        is_sample = chunk.start < len(self.sample)
        rows = self.sample[chunk] if is_sample else np.array(chunk) - len(self.sample)
        parts, least = [], _MORE_THAN_ANY if is_sample else 0
        with self.searches.borrow() as search, self.workspaces.borrow() as space:
            while len(rows):
                given = self.problem, self.users, self.alone
                done, count = write_critical_pairs(search, space, *given, rows, least)
                rows = rows[done:]
                budget.spend(take_steps(search.graph) + take_steps(space.core), count * (self.top is None))
                pairs = np.array(search.pairs[:count])
                one, other = self.names[pairs["first"]], self.names[pairs["second"]]
                pairs["first"], pairs["second"] = np.minimum(one, other), np.maximum(one, other)
                parts.append(pairs)
                if self.top is not None:
                    parts = [_worst(parts, self.top)]
                    least = int(parts[0]["unserved"][-1]) if 0 < self.top == len(parts[0]) else least
        return np.concatenate(parts)


def _users_of(flow: Flow, uses: Records, new_rows: Numbers, first_long: int) -> Users:
    """Return the detours filed by resource, with their rows renumbered."""
    room = np.append(flow.arcs["outward"], np.abs(flow.vertices["balance"]))
    order = np.lexsort((-uses["amount"], uses["resource"]))
    start = starts_of(np.bincount(uses["resource"], minlength=len(room)))
    return Users(room, start, new_rows[uses["row"][order]], uses["amount"][order], first_long)


def _worst(parts: list[Records], top: int | None) -> Records:
    """Return the pairs of all parts, or the ``top`` of them, worst first and then by their rows."""
    pairs = np.concatenate([np.empty(0, PAIR), *parts])
    if top is not None and 0 < top < len(pairs):
        pairs = pairs[pairs["unserved"] >= np.partition(pairs["unserved"], -top)[-top]]
    return pairs[np.lexsort((pairs["second"], pairs["first"], -pairs["unserved"]))[:top]]


def _new_search(flow: Flow, rows: int) -> Search:
    uses = scratch(len(flow.arcs) + len(flow.vertices) + _SPARE_RECORDS, USE)
    pairs = scratch(rows + _SPARE_RECORDS, PAIR)
    return Search(new_residual(flow), uses, np.empty(rows, np.int64), np.zeros(rows, np.bool_), pairs)
