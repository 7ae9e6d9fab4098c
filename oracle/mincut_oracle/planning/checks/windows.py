"""Who falls too low while planned works overlap. Each stretch of time with the same works is one outage."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from mincut_oracle import progress
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.frames.notebook import Results
from mincut_oracle.inputs.rules import warn
from mincut_oracle.planning.amounts import Amount, Quantity
from mincut_oracle.planning.checks.criteria import Criterion, FullService, LeastConnectivity
from mincut_oracle.planning.checks.works import ScheduledWork, Work, read_works
from mincut_oracle.planning.measures import DefaultMinimum, Measure, is_about_demand
from mincut_oracle.planning.results import result

if TYPE_CHECKING:
    from mincut_oracle import Analysis

_ONE = DefaultMinimum(1)

# Some of the works, by their positions in the schedule.
Chosen = tuple[int, ...]


@result
class Conflict:
    """A node that has too little for a stretch of time.

    Attributes
    ----------
    start, end : the stretch, without its end. That is None if the stretch lasts on.
    works : the names of all works under way, in the order in which they began.
    node : its key.
    before, after : its connectivity, or the amount that it is served, without the works and with them.
    blame : each of the works that takes it too low alone; or if none does, some that do so together and
        of which each is needed.
    demand, unserved : what it needs, and how much less is served in all during the stretch.
        Both are None if the measure is connectivity.
    """

    start: Any
    end: Any
    works: tuple[str, ...]
    node: Any
    before: Amount | float
    after: Amount | float
    blame: tuple[str, ...]
    demand: Amount | None = None
    unserved: Amount | None = None

    @property
    def is_cut_off(self) -> bool:
        """Whether the node is left with nothing."""
        return not self.after


class _Stretch(NamedTuple):
    start: Any
    end: Any
    under_way: Chosen


def windows(
    analysis: Analysis,
    works: Iterable[Work | Mapping[str, Any]],
    minimum: Quantity = _ONE,
    *,
    node_groups: Iterable[str] = (),
    measure: Measure = None,
) -> list[Conflict]:
    """Return the nodes that planned works take too low, for each stretch of time with the same works.

    A node is too low if it loses and ends below the minimum, or under demand if it is served less. A node
    that is out itself is not listed.

    Parameters
    ----------
    analysis : the network and its sources.
    works : each a ``Work``, or a mapping with its fields; or a DataFrame with those columns.
    minimum : the connectivity that must be left.
    node_groups : the columns of ``node_data`` by which nodes belong to groups too.
    measure : "connectivity" or "demand". The default is demand if there is any, and no ``minimum``.

    Returns
    -------
    A ``Conflict`` for each stretch and node, by time and then lowest first.

    Raises
    ------
    UnknownNodeError, UnknownLinkError : a work names no node or link.
    OutageLimitError : the answer would take too much work, or have more than 10 million rows.
    InputError : a work is incomplete or ends before it starts, only some times have an offset, or no node
        has anything to lose.

    Warns
    -----
    InputWarning : some nodes have too little with no work under way.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "b"), ("a", "b")]), ["s"])
    >>> windows(analysis, [Work(1, 4, "paint", a="s", b="a"), Work(3, 6, "dig", node="b")])
    [Conflict(start=3, end=4, works=('paint', 'dig'), node='a', before=2, after=0, blame=('paint', 'dig'))]
    """
    schedule = read_works(analysis, works, node_groups)
    on_demand = is_about_demand(analysis, measure, minimum)
    criterion = FullService(analysis) if on_demand else LeastConnectivity(analysis, minimum)
    criterion.check_baseline()
    outages = _WorkOutages(analysis, schedule, criterion)
    stretches = list(_stretches(schedule))
    answers = outages.too_low([stretch.under_way for stretch in stretches])
    troubled = [(stretch, low) for stretch, low in zip(stretches, answers, strict=True) if low]
    involved = sorted(set().union(*(stretch.under_way for stretch, _ in troubled)))
    alone = dict(zip(involved, outages.too_low([(work,) for work in involved]), strict=True))
    totals: list[Amount | None] = [None] * len(troubled)
    if on_demand:
        sets = outages.failure_sets([stretch.under_way for stretch, _ in troubled])
        totals = list(map(analysis.demands.amount, analysis.demand_engine.totals(sets).tolist()))

    @cache
    def names(chosen: Chosen) -> tuple[str, ...]:
        return tuple(dict.fromkeys(schedule[work].name for work in chosen))

    conflicts: list[Conflict] = Results(kind=Conflict)
    blame: dict[int, Chosen] = {}
    for done, ((start, end, under_way), low) in enumerate(troubled):
        progress.report("stretches", done, len(troubled))
        blame = outages.blame(under_way, low, alone, earlier=blame)
        stretch = start, end, names(under_way)
        for kept, node in sorted(zip(low.values(), low, strict=True)):
            before, after, demand = criterion.amounts(node, kept)
            key = analysis.network.keys[node]
            conflicts.append(Conflict(*stretch, key, before, after, names(blame[node]), demand, totals[done]))
    return conflicts


def _stretches(schedule: Sequence[ScheduledWork]) -> Iterator[_Stretch]:
    """Yield each stretch of time in which the same works, at least one, are under way."""
    given: dict[Any, Any] = {}
    starting_or_ending: dict[Any, list[int]] = defaultdict(list)
    for position, work in enumerate(schedule):
        for moment in filter(None, (work.start, work.end)):
            given.setdefault(moment.order, moment.given)
            starting_or_ending[moment.order].append(position)
    under_way: dict[int, bool] = {}
    for start, end in pairwise([*sorted(given), None]):
        for position in starting_or_ending[start]:
            if not under_way.pop(position, False):
                under_way[position] = True
        if under_way:
            yield _Stretch(given[start], given.get(end), tuple(under_way))


class _WorkOutages:
    """Says who is too low while some of the works are under way, and which of them are to blame."""

    def __init__(self, analysis: Analysis, schedule: Sequence[ScheduledWork], criterion: Criterion) -> None:
        self._network, self._schedule, self._criterion = analysis.network, schedule, criterion
        self._has_warned_of_parallels = False

    def failure_sets(self, choices: Sequence[Chosen]) -> FailureSets:
        return FailureSets.of(map(self._failure_set, choices))

    def too_low(self, choices: Sequence[Chosen]) -> list[dict[int, Any]]:
        """Return for each choice of works the nodes that are too low, and what each keeps."""
        return self._criterion.too_low(self.failure_sets(choices))

    def blame(
        self,
        under_way: Chosen,
        nodes: Iterable[int],
        alone: Mapping[int, Iterable[int]],
        earlier: Mapping[int, Chosen],
    ) -> dict[int, Chosen]:
        """Return the works to blame for each of the ``nodes``.

        ``alone`` has the nodes that each work takes too low by itself. The blame of the stretch before,
        ``earlier``, stands for as long as its works last.
        """
        blame: dict[int, Chosen] = {}
        for work in under_way:
            for node in alone[work]:
                blame[node] = (*blame.get(node, ()), work)
        current = set(under_way)
        too_low = cache(lambda chosen: self.too_low([chosen])[0])
        for node in nodes:
            if node not in blame:
                stands = node in earlier and current.issuperset(earlier[node])
                blame[node] = earlier[node] if stands else _needed(under_way, node, too_low)
        return blame

    def _failure_set(self, chosen: Chosen) -> FailureSet:
        works = [self._schedule[work] for work in chosen]
        links = {link for work in works for link in work.failed.links.tolist()}
        for parallel in (parallel for work in works for parallel in work.one_of):
            working = [link for link in parallel if link not in links]
            if 0 < len(working) < len(parallel) and not self._has_warned_of_parallels:
                self._has_warned_of_parallels = True
                x, y = self._network.ends(parallel[0])
                warn(
                    f"works on parallel links overlap, as between {x!r} and {y!r}, and each is taken to mean "
                    "another of them; give link numbers to say which"
                )
            links.update(working[:1])
        return FailureSet.of(links, (node for work in works for node in work.failed.nodes.tolist()))


def _needed(works: Chosen, node: int, too_low: Callable[[Chosen], Container[int]]) -> Chosen:
    """Return some of the ``works`` that take the node too low together, and none of which can be left out.

    The shortest prefix of the list that does so ends in a work that is needed. Bisection finds each in turn.
    """
    needed: Chosen = ()
    while not needed or node not in too_low(needed):
        last = bisect_left(
            range(len(works) - 1), True, key=lambda end: node in too_low(works[: end + 1] + needed)
        )
        works, needed = works[:last], (works[last], *needed)
    # Under demand one failure can relieve another, and then bisection may keep a work too many.
    for position in range(len(needed) if len(needed) > 2 else 0):
        if node in too_low(fewer := needed[:position] + needed[position + 1 :]):
            return _needed(fewer, node, too_low)
    return needed
