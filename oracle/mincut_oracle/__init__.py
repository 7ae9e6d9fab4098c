"""A single-source mincut sensitivity oracle: who loses or gains connectivity when one link changes."""

from mincut_oracle.errors import InputError, MincutError, UnknownLinkError, UnknownNodeError
from mincut_oracle.network import Network

__all__ = ["InputError", "MincutError", "Network", "UnknownLinkError", "UnknownNodeError"]
