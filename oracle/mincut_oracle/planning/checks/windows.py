"""Who falls too low while planned works overlap. Each stretch of time with the same works is one outage."""

from __future__ import annotations

import warnings
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_oracle import progress
from mincut_oracle.errors import InputWarning, OutageLimitError
from mincut_oracle.planning.amounts import Amount, Quantity, least_units
from mincut_oracle.planning.checks.works import Closure, Work, closures_of

if TYPE_CHECKING:
    from mincut_oracle import Analysis

MOST_CONFLICTS = 10_000_000

# Some of the closures, by their places in the schedule.
Chosen = tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Conflict:
    """A node that is too low for a stretch of time.

    Attributes
    ----------
    start, end : the stretch, without its end.
    works : the names of all works under way, in the order in which they began.
    node, before, after : its key, and its connectivity without the works and with them.
    blame : each of the works that takes it too low alone; or if none does, some that do so together and
        of which each is needed.
    """

    start: Any
    end: Any
    works: tuple[str, ...]
    node: Any
    before: Amount
    after: Amount
    blame: tuple[str, ...]


class _Stretch(NamedTuple):
    start: Any
    end: Any
    under_way: Chosen


def windows(
    analysis: Analysis, works: Iterable[Work | Mapping[str, Any]], minimum: Quantity = 1
) -> list[Conflict]:
    """For each stretch of time with the same works under way, the nodes that lose and end below the minimum.

    A node that is out itself is not listed.

    Parameters
    ----------
    analysis : the network and its sources.
    works : each a ``Work``, or a mapping with its fields; or a DataFrame with those columns.
    minimum : the connectivity that must be left.

    Returns
    -------
    A ``Conflict`` for each stretch and node, by time and then lowest first.

    Raises
    ------
    UnknownNodeError, UnknownLinkError : a work names no node or link.
    OutageLimitError : the answer would take too much work, or have more than 10 million rows.
    InputError : a work is incomplete or ends before it starts, or only some times have an offset.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "b"), ("a", "b")]), ["s"])
    >>> windows(analysis, [Work(1, 4, "paint", a="s", b="a"), Work(3, 6, "dig", node="b")])
    [Conflict(start=3, end=4, works=('paint', 'dig'), node='a', before=2, after=0, blame=('paint', 'dig'))]
    """
    network = analysis.network
    closures = closures_of(analysis, works)
    judge = _Judge(analysis, closures, least_units(minimum, network.decimals, "the minimum"))
    stretches = list(_stretches(closures))
    answers = judge.too_low([stretch.under_way for stretch in stretches])
    troubled = [(stretch, low) for stretch, low in zip(stretches, answers, strict=True) if low]
    suspects = sorted(set().union(*(stretch.under_way for stretch, _ in troubled)))
    alone = dict(zip(suspects, judge.too_low([(place,) for place in suspects]), strict=True))

    @cache
    def names(chosen: Chosen) -> tuple[str, ...]:
        return tuple(dict.fromkeys(closures[place].name for place in chosen))

    conflicts: list[Conflict] = []
    blame: dict[int, Chosen] = {}
    for done, ((start, end, under_way), low) in enumerate(troubled):
        progress.report("stretches", done, len(troubled))
        blame = judge.blame(under_way, low, alone, earlier=blame)
        stretch = start, end, names(under_way)
        for after, node in sorted(zip(low.values(), low, strict=True)):
            amounts = network.amount(analysis.levels.item(node)), network.amount(after)
            conflicts.append(Conflict(*stretch, network.keys[node], *amounts, names(blame[node])))
    return conflicts


def _stretches(closures: Sequence[Closure]) -> Iterator[_Stretch]:
    given: dict[Any, Any] = {}
    toggled: dict[Any, list[int]] = defaultdict(list)
    for place, closure in enumerate(closures):
        for moment in (closure.start, closure.end):
            given.setdefault(moment.order, moment.given)
            toggled[moment.order].append(place)
    under_way: dict[int, bool] = {}
    for start, end in pairwise(sorted(toggled)):
        for place in toggled[start]:
            if not under_way.pop(place, False):
                under_way[place] = True
        if under_way:
            yield _Stretch(given[start], given[end], tuple(under_way))


class _Judge:
    """Says who is too low under some of the closures, and which of them are to blame."""

    def __init__(self, analysis: Analysis, closures: Sequence[Closure], least: int) -> None:
        self._analysis, self._closures, self._least = analysis, closures, least
        self._told_of_parallels = False

    def too_low(self, choices: Sequence[Chosen]) -> list[dict[int, int]]:
        """For each choice, the units left to each node that is too low. No other loser is listed."""
        groups = [self._links_out(chosen) for chosen in choices]
        # A long schedule may take as much more work as it fails more links than the network has.
        effort = 1 + sum(map(len, groups)) / (1 + self._analysis.network.link_count)
        table = self._analysis.group_outages(groups, effort=effort)
        pieces = np.flatnonzero(table.values < self._least)
        if (count := np.diff(table.spans[pieces]).sum()) > MOST_CONFLICTS:
            raise OutageLimitError(
                f"the works take so many nodes too low that the answer has {count:,} rows, and the limit is "
                f"{MOST_CONFLICTS:,}: check a part of the schedule at a time"
            )
        rows = table.rows()[pieces]
        order = self._analysis.ranking.order
        answers: list[dict[int, int]] = [{} for _ in choices]
        for row, (start, end), units in zip(
            rows.tolist(), table.spans[pieces].tolist(), table.values[pieces].tolist(), strict=True
        ):
            answers[row] |= dict.fromkeys(order[start:end].tolist(), units)
        for chosen, answer in zip(choices, answers, strict=True):
            for node in (node for place in chosen for node in self._closures[place].nodes):
                answer.pop(node, None)
        return answers

    def blame(
        self,
        under_way: Chosen,
        nodes: Iterable[int],
        alone: Mapping[int, Iterable[int]],
        earlier: Mapping[int, Chosen],
    ) -> dict[int, Chosen]:
        """``alone`` has whom each closure takes too low. ``earlier`` blame stands while its closures last."""
        blame: dict[int, Chosen] = {}
        for place in under_way:
            for node in alone[place]:
                blame[node] = (*blame.get(node, ()), place)
        current = set(under_way)
        too_low = cache(lambda chosen: self.too_low([chosen])[0])
        for node in nodes:
            if node not in blame:
                stands = node in earlier and current.issuperset(earlier[node])
                blame[node] = earlier[node] if stands else _needed(under_way, node, too_low)
        return blame

    def _links_out(self, chosen: Chosen) -> list[int]:
        out = {link for place in chosen for link in self._closures[place].links}
        for parallel in (links for place in chosen for links in self._closures[place].one_of):
            working = [link for link in parallel if link not in out]
            if 0 < len(working) < len(parallel) and not self._told_of_parallels:
                self._told_of_parallels = True
                x, y = self._analysis.network.ends(parallel[0])
                message = (
                    f"works on parallel links overlap, as between {x!r} and {y!r}, and each is taken to mean "
                    "another of them; give link numbers to say which"
                )
                warnings.warn(message, InputWarning, stacklevel=4)
            out.update(working[:1])
        return sorted(out)


def _needed(suspects: Chosen, node: int, too_low: Callable[[Chosen], Container[int]]) -> Chosen:
    """Some suspects that take the node too low together, and none of which can be left out.

    The shortest start of the list that does so ends in one that is needed. Bisection finds each in turn.
    """
    needed: Chosen = ()
    while not needed or node not in too_low(needed):
        last = bisect_left(
            range(len(suspects) - 1),
            True,
            key=lambda end: node in too_low(suspects[: end + 1] + needed),
        )
        suspects, needed = suspects[:last], (suspects[last], *needed)
    return needed
