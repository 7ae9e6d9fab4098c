"""When a node is too low under a set of failures, by either measure."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError, OutageLimitError
from mincut_oracle.flow.failures import FailureSets
from mincut_oracle.inputs.rules import warn
from mincut_oracle.planning.amounts import Amount, Quantity, least_units
from mincut_oracle.runtime.arrays import Flags, Numbers

if TYPE_CHECKING:
    from mincut_oracle import Analysis

MOST_CONFLICTS = 10_000_000


class Criterion(ABC):
    """What every working node of an ``analysis`` must keep."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis

    @abstractmethod
    def check_baseline(self) -> None:
        """Refuse a network where nobody has anything to lose, and warn of nodes that are low already."""

    @abstractmethod
    def too_low(self, sets: FailureSets) -> list[dict[int, Any]]:
        """Return for each set the working nodes that it takes too low, each with what it keeps."""

    @abstractmethod
    def amounts(self, node: int, kept: Any) -> tuple[Amount | float, Amount | float, Amount | None]:
        """Return a node's figure before and after, given what ``too_low`` says it keeps, and its demand."""

    def _effort(self, sets: FailureSets) -> float:
        """Return what to multiply the limit on work by. A schedule that fails more may take longer."""
        failures = len(sets.links.items) + len(sets.nodes.items)
        return 1 + failures / (1 + self._analysis.network.link_count)

    def _refuse(self, cause: str) -> None:
        network = self._analysis.network
        if network.link_count and not network.units.any():
            cause = "every capacity is 0"
        raise InputError(f"{cause}, so no work could take anything from anyone; check the network as read")

    def _warn_of(self, is_low: Flags, state: str) -> None:
        if count := int(is_low.sum()):
            warn(
                f"nodes that are {state} with no work under way: {count:,}, such as "
                f"{self._analysis.network.keys[int(is_low.argmax())]!r}; each is listed only if it loses"
            )


class LeastConnectivity(Criterion):
    """A node is too low if it loses, and ends below a ``minimum``. What it keeps is in units."""

    def __init__(self, analysis: Analysis, minimum: Quantity) -> None:
        super().__init__(analysis)
        self._minimum, self._least = minimum, least_units(minimum, analysis.network.decimals, "the minimum")

    def check_baseline(self) -> None:
        levels = self._analysis.levels
        if not (levels > 0).any():
            self._refuse("no source reaches any other node")
        self._warn_of((levels >= 0) & (levels < self._least), f"below connectivity {self._minimum}")

    def too_low(self, sets: FailureSets) -> list[dict[int, Any]]:
        table = self._analysis.group_outages(sets, effort=self._effort(sets))
        is_low = table.values < self._least
        pieces = table.rows()[is_low], table.spans[is_low], table.values[is_low]
        return _listed(sets, self._analysis.ranking.order, *pieces)

    def amounts(self, node: int, kept: int) -> tuple[Amount, Amount, None]:
        network = self._analysis.network
        return network.amount(self._analysis.levels.item(node)), network.amount(kept), None


class FullService(Criterion):
    """A node is too low if it is served less than before. What it keeps is a share of its demand."""

    def check_baseline(self) -> None:
        engine = self._analysis.demand_engine
        if not engine.served.any():
            self._refuse("no demand is served with nothing out")
        self._warn_of(engine.shares < 1, "short of their demand")

    def too_low(self, sets: FailureSets) -> list[dict[int, Any]]:
        engine = self._analysis.demand_engine
        table = engine.table(sets, effort=self._analysis.effort * self._effort(sets))
        return _listed(sets, engine.order, table.rows(), table.spans, table.shares)

    def amounts(self, node: int, kept: float) -> tuple[float, float, Amount]:
        demands = self._analysis.demands
        demand = demands.amount(demands.demand.item(node))
        return self._analysis.demand_engine.served.item(node), float(demand) * kept, demand


def _listed(
    sets: FailureSets, order: Numbers, rows: Numbers, spans: Numbers, values: Numbers
) -> list[dict[int, Any]]:
    """Return each set's working nodes with their values, from a table's ``spans`` of an ``order``."""
    if (count := np.diff(spans).sum()) > MOST_CONFLICTS:
        raise OutageLimitError(
            f"the works take so many nodes too low that the answer has {count:,} rows, and the limit is "
            f"{MOST_CONFLICTS:,}: check a part of the schedule at a time"
        )
    answers: list[dict[int, Any]] = [{} for _ in range(len(sets))]
    for row, (start, end), value in zip(rows.tolist(), spans.tolist(), values.tolist(), strict=True):
        answers[row] |= dict.fromkeys(order[start:end].tolist(), value)
    for row, node in zip(sets.nodes.rows().tolist(), sets.nodes.items.tolist(), strict=True):
        answers[row].pop(node, None)
    return answers
