"""The questions that a planner asks: what is weak and why, what would happen, and what to build."""

import sys

from mincut_oracle.frames.data_frames import to_frame
from mincut_oracle.planning.checks.dependencies import Dependencies, first_dependencies
from mincut_oracle.planning.checks.differences import Difference, LinkChange, NodeChange, diff
from mincut_oracle.planning.checks.explanations import Bottleneck, Explanation, explain, explain_shortage
from mincut_oracle.planning.checks.pairs import Breach, CriticalPair, critical_pairs, survive_pairs
from mincut_oracle.planning.checks.ranking import (
    RankedLink,
    RankedLinkOutage,
    RankedLinkShortage,
    RankedNode,
    RankedNodeShortage,
    rank,
)
from mincut_oracle.planning.checks.risk_groups import RankedGroup, each_group
from mincut_oracle.planning.checks.scenarios import Change, Changes, what_if
from mincut_oracle.planning.checks.shortfalls import Shortfall, ShortNode, check
from mincut_oracle.planning.checks.survival import DemandExposure, Exposure, survive
from mincut_oracle.planning.checks.windows import Conflict, windows
from mincut_oracle.planning.checks.works import Work
from mincut_oracle.planning.links import Link, Node
from mincut_oracle.planning.proposals.reinforcement import Plan, PlannedLink, reinforce
from mincut_oracle.planning.proposals.suggestions import Suggestion, suggest

__all__ = [
    "Bottleneck",
    "Breach",
    "Change",
    "Changes",
    "Conflict",
    "CriticalPair",
    "DemandExposure",
    "Dependencies",
    "Difference",
    "Explanation",
    "Exposure",
    "Link",
    "LinkChange",
    "Node",
    "NodeChange",
    "Plan",
    "PlannedLink",
    "RankedGroup",
    "RankedLink",
    "RankedLinkOutage",
    "RankedLinkShortage",
    "RankedNode",
    "RankedNodeShortage",
    "ShortNode",
    "Shortfall",
    "Suggestion",
    "Work",
    "check",
    "critical_pairs",
    "diff",
    "each_group",
    "explain",
    "explain_shortage",
    "first_dependencies",
    "rank",
    "reinforce",
    "suggest",
    "survive",
    "survive_pairs",
    "to_frame",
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
