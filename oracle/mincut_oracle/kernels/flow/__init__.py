"""The residual graph, and maximum flows on it that stay near the vertex they start from.

Invariant: between two flows every arc has its full capacity, and nothing clears or scans an array of size n.
"""
