"""A single-source mincut sensitivity oracle: who loses or gains connectivity when one link changes.

It follows Bhanja, Parter and Petruschka, "Space-Optimal Sensitivity Oracles for Single-Source Mincuts",
which the modules call *the paper*.
"""

from mincut_oracle.all_pairs import AllPairs
from mincut_oracle.analysis import Analysis
from mincut_oracle.connectivity import connectivities
from mincut_oracle.errors import InputError, MincutError, UnknownLinkError, UnknownNodeError
from mincut_oracle.labels import Labels
from mincut_oracle.many import build_oracles
from mincut_oracle.network import Network
from mincut_oracle.node_set import NodeSet
from mincut_oracle.oracle import Oracle
from mincut_oracle.paths import FlowPath
from mincut_oracle.span_table import SpanTable

__all__ = [
    "AllPairs",
    "Analysis",
    "FlowPath",
    "InputError",
    "Labels",
    "MincutError",
    "Network",
    "NodeSet",
    "Oracle",
    "SpanTable",
    "UnknownLinkError",
    "UnknownNodeError",
    "build_oracles",
    "connectivities",
]
