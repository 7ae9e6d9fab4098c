"""Finding for each node the outage that leaves it least."""

from mincut_oracle.kernels.jit import helper, kernel
from mincut_oracle.runtime.arrays import Ints, Longs


@kernel
def claim_ranks(spans: Ints, order: Longs, onward: Ints, claimed: Longs) -> None:
    """Record in ``claimed`` for each rank the first piece in ``order`` that holds it.

    ``onward`` starts as 0..n. It is a union-find structure that leads from a rank to the next unclaimed one.
    """
    for piece in order:
        rank = _next_free(onward, spans[piece, 0])
        while rank < spans[piece, 1]:
            claimed[rank], onward[rank] = piece, rank + 1
            rank = _next_free(onward, rank)


@helper
def _next_free(onward: Ints, rank: int) -> int:
    while onward[rank] != rank:
        onward[rank] = onward[onward[rank]]
        rank = onward[rank]
    return rank
