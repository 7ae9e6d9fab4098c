"""Outages: the connectivities that remain when some links fail, at a cost that follows the answer.

An outage takes four steps, which ``outage`` strings together.

1. ``lowering`` works out which edges of the reduced graph lose capacity. ``kernels.reduction`` defines it.
2. ``repair`` finds the new connectivities in the reduced graph, by repairing flows that proved the old ones.
3. ``expanding`` derives the connectivities of the bypassed nodes from those.
4. ``pieces`` writes the answer as spans of ranks.

A vertex's *level* is its connectivity with nothing failed, and its *value* that during an outage. Work is
counted in *steps*, each about the time to read an arc. An outage restores just what it has touched.
"""
