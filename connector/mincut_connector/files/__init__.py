"""Networks, node lists, candidate links and schedules, read from files as people have them."""

from mincut_connector.files.assembly.network import read_network
from mincut_connector.files.side_tables.candidates import read_candidates
from mincut_connector.files.side_tables.schedule import read_schedule

__all__ = ["read_candidates", "read_network", "read_schedule"]
