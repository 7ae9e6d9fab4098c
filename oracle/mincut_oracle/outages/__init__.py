"""Whole outages of links, nodes and groups: the plain Python around ``kernels.outages``."""
