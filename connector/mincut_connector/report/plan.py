"""The plan of new links that a report draws."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from mincut_connector.report.wording import number
from mincut_oracle import InputError, Network, planning
from mincut_oracle.planning.amounts import exact

PlanLike: TypeAlias = planning.Plan | Iterable[Sequence[Any]]
"""What ``planning.reinforce`` returns, or rows of ``(a, b, cost)``."""


class DrawnPlan(NamedTuple):
    """The new links' ends ``a`` and ``b`` by node number, and their ``costs`` and its ``total`` as text."""

    a: list[int]
    b: list[int]
    costs: list[str]
    total: str


def drawn_plan(network: Network, plan: PlanLike) -> DrawnPlan:
    """Check a plan against the network, and return it as the page needs it."""
    given = [(link.a, link.b, link.cost) for link in plan.links] if isinstance(plan, planning.Plan) else plan
    rows = [tuple(row) for row in given]
    if any(len(row) < 3 for row in rows):
        raise InputError("each link of a plan needs its two ends and its cost, as `reinforce` gives them")
    costs = [Decimal(exact(row[2], f"the cost of the link from {row[0]!r} to {row[1]!r}")) for row in rows]
    a, b = ([network.keys.index(row[end]) for row in rows] for end in (0, 1))
    return DrawnPlan(a, b, list(map(number, costs)), number(sum(costs)))
