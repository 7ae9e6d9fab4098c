"""A single-source mincut sensitivity oracle: who loses or gains connectivity when one link changes.

It follows Bhanja, Parter and Petruschka, "Space-Optimal Sensitivity Oracles for Single-Source Mincuts",
which the modules call *the paper*.
"""

from mincut_oracle.analysis import Analysis
from mincut_oracle.answers.all_pairs import AllPairs
from mincut_oracle.answers.build_oracles import build_oracles
from mincut_oracle.answers.labels import Labels
from mincut_oracle.answers.paths import FlowPath
from mincut_oracle.answers.pieces import PieceTable
from mincut_oracle.answers.span_table import SpanTable
from mincut_oracle.demand.results import Shortage, Shortages
from mincut_oracle.errors import (
    InputError,
    InputWarning,
    MincutError,
    OutageLimitError,
    UnknownLinkError,
    UnknownNodeError,
)
from mincut_oracle.flow.connectivity import connectivities
from mincut_oracle.network import Network
from mincut_oracle.node_set import NodeSet
from mincut_oracle.oracle import Oracle
from mincut_oracle.outages.catalogue import Outages
from mincut_oracle.outages.results import Losses, Outage, Risk, Worst

__all__ = [
    "AllPairs",
    "Analysis",
    "FlowPath",
    "InputError",
    "InputWarning",
    "Labels",
    "Losses",
    "MincutError",
    "Network",
    "NodeSet",
    "Oracle",
    "Outage",
    "OutageLimitError",
    "Outages",
    "PieceTable",
    "Risk",
    "Shortage",
    "Shortages",
    "SpanTable",
    "UnknownLinkError",
    "UnknownNodeError",
    "Worst",
    "build_oracles",
    "connectivities",
]
