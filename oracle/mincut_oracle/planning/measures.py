"""Choosing between the two measures: a node's connectivity, and how much of its demand is served."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.rules import warn

if TYPE_CHECKING:
    from mincut_oracle import Analysis

Measure: TypeAlias = Literal["connectivity", "demand"] | None


class DefaultMinimum(int):
    """The default of a ``minimum``, which can be told from the same number passed by a caller."""


def is_about_demand(analysis: Analysis, measure: Measure, minimum: Any = None) -> bool:
    """Return whether a question is about demand. By default it is if there is any, and no ``minimum``."""
    has_minimum = minimum is not None and not isinstance(minimum, DefaultMinimum)
    if measure is None:
        return analysis.has_demand and not has_minimum
    if measure not in ("connectivity", "demand"):
        raise InputError(f"the measure is 'connectivity' or 'demand', not {measure!r}")
    if measure == "demand" and not analysis.has_demand:
        raise InputError("this needs the nodes' demands: pass demand= to the Analysis")
    if measure == "demand" and has_minimum:
        raise InputError("a minimum is one of connectivity, so it does not go with the measure 'demand'")
    return measure == "demand"


def has_capacities(analysis: Analysis, on_demand: bool) -> bool:
    """Return whether links have capacities. If not, each counts 1 in a cut, and limits no demand."""
    amounts = analysis.node_amounts
    return amounts.links_limit if on_demand and amounts else analysis.network.has_capacities


def require_a_node_to_check(analysis: Analysis, on_demand: bool) -> None:
    """Keep a check from passing in silence where no node could fail it."""
    if on_demand:
        if not analysis.demands.demand.any():
            raise InputError("every demand is 0, so there is nothing to check")
    elif len(analysis.sources) == analysis.network.node_count:
        if not analysis.network.link_count:
            raise InputError(
                "the network has no links, and every node is a source, so there is nothing to check"
            )
        warn("every node is a source, so none can fail this check")
