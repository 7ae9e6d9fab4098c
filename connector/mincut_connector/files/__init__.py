"""Networks, node lists and candidate links, read from files as people have them."""

from mincut_connector.files.candidates import read_candidates
from mincut_connector.files.network import read_network

__all__ = ["read_candidates", "read_network"]
