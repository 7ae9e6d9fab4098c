"""The network of ``mincut demo``: SURFnet, the Dutch research network. NOTICE has its credit."""

from pathlib import Path

LINKS, SITES = (Path(__file__).with_name(name) for name in ("links.csv", "sites.csv"))
SOURCE = "Amsterdam"
# A column of LINKS and one of SITES. Their values are made up.
CAPACITY, DEMAND = "gbps", "demand"
