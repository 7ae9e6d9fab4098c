"""The questions that a planner asks: weak spots, reasons, advice, scenarios, gates and schedules."""

import sys

from mincut_oracle.planning.checks.dependencies import Dependencies, first_dependencies
from mincut_oracle.planning.checks.explanations import Explanation, Shortfall, check, explain
from mincut_oracle.planning.checks.ranking import RankedLink, RankedLinkOutage, RankedNode, rank
from mincut_oracle.planning.checks.risk_groups import RankedGroup, each_group
from mincut_oracle.planning.checks.scenarios import Change, what_if
from mincut_oracle.planning.checks.survival import Exposure, survive
from mincut_oracle.planning.checks.windows import Conflict, windows
from mincut_oracle.planning.checks.works import Work
from mincut_oracle.planning.links import Link, Node
from mincut_oracle.planning.proposals.suggestions import Suggestion, suggest

__all__ = [
    "Change",
    "Conflict",
    "Dependencies",
    "Explanation",
    "Exposure",
    "Link",
    "Node",
    "RankedGroup",
    "RankedLink",
    "RankedLinkOutage",
    "RankedNode",
    "Shortfall",
    "Suggestion",
    "Work",
    "check",
    "each_group",
    "explain",
    "first_dependencies",
    "rank",
    "suggest",
    "survive",
    "what_if",
    "windows",
]

# A pickle names the module of each class. Released pickles name these, whose classes are all found here.
for _released in (
    "advice",
    "dependencies",
    "overlaps",
    "ranking",
    "reasons",
    "risk_groups",
    "scenarios",
    "survival",
    "works",
):
    sys.modules[f"{__name__}.{_released}"] = sys.modules[__name__]
