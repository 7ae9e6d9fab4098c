"""The questions that a planner asks: weak links, reasons, advice, scenarios and a gate."""

from mincut_oracle.planning.advice import Suggestion, suggest
from mincut_oracle.planning.links import Link
from mincut_oracle.planning.ranking import RankedLink, rank
from mincut_oracle.planning.reasons import Explanation, Shortfall, check, explain
from mincut_oracle.planning.risk_groups import RankedGroup, each_group
from mincut_oracle.planning.scenarios import Change, what_if

__all__ = [
    "Change",
    "Explanation",
    "Link",
    "RankedGroup",
    "RankedLink",
    "Shortfall",
    "Suggestion",
    "check",
    "each_group",
    "explain",
    "rank",
    "suggest",
    "what_if",
]
