"""Sharing a shortfall as evenly as the network allows.

This is the lexicographically optimal flow of Megiddo and of Fujishige. Every vertex of a part is given the
part's average share to consume, and a maximum flow within the part evens it out. If a deficit is left, a
minimum cut parts those who get less than the average from those who get more, and each side becomes a part.
"""

from mincut_oracle.kernels.demand.push_relabel import is_starved, maximise_within
from mincut_oracle.kernels.demand.residual import Residual, save_vertex
from mincut_oracle.kernels.jit import helper, kernel, wide
from mincut_oracle.runtime.arrays import Ints, Longs

_JUST_BELOW_ONE = 1 - 2.0**-53

# Twice the largest total demand. Spare supplies could overflow a sum that went on beyond it.
_PLENTY = 2**62 - 1


@kernel
def share_evenly(graph: Residual, demand: Longs, count: int, part_ends: Ints) -> None:
    """Give each of ``members[:count]`` its even share, and route the flow so. No residual arc may enter them.

    ``part_ends`` is room for a stack.
    """
    begin, depth = 0, 1
    part_ends[0] = count
    while depth > 0:
        middle = end = wide(part_ends[depth - 1])
        if _aim_at_average(graph, demand, begin, end):
            sign = maximise_within(graph, begin, end, count)
            middle = _move_starved_first(graph, begin, end, sign)
        if middle < end:
            part_ends[depth] = middle
            depth += 1
        else:
            begin = end
            depth -= 1


@helper
def _aim_at_average(graph: Residual, demand: Longs, begin: int, end: int) -> bool:
    """Let each member of a part consume the same share of its demand. Return False if it has no demand.

    The share is a ratio of two exact sums. Amounts are whole, so each passes its fraction on to the next, and
    what is left over in the end goes to the largest demand.
    """
    needed = received = 0
    largest = graph.members[begin] if begin < end else 0
    for position in range(begin, end):
        vertex = graph.members[position]
        needed += demand[vertex]
        has = graph.vertices[vertex].consumed + graph.vertices[vertex].balance
        received = min(received + min(has, _PLENTY), _PLENTY)
        if demand[vertex] > demand[largest]:
            largest = vertex
    if needed == 0:
        return False
    share = 1.0 if received >= needed else min(received / needed, _JUST_BELOW_ONE)
    left_over, fraction = min(received, needed), 0.0
    for position in range(begin, end):
        vertex = graph.members[position]
        amount = demand[vertex]
        if share < 1 and amount > 0:
            exact = share * amount + fraction
            amount = min(amount, int(exact))
            fraction = exact % 1
        _consume(graph, vertex, amount, share)
        left_over -= amount
    _consume(graph, largest, graph.vertices[largest].consumed + left_over, share)
    return True


@helper
def _consume(graph: Residual, vertex: int, amount: int, share: float) -> None:
    save_vertex(graph, vertex)
    near = graph.vertices[vertex]
    near.balance += near.consumed - amount
    near.consumed, near.share = amount, share


@helper
def _move_starved_first(graph: Residual, begin: int, end: int, sign: int) -> int:
    """Move the members on the deficits' side of a minimum cut to the front, and return their end.

    Without a deficit the part is even, and its own end is returned.
    """
    members, middle, has_deficit = graph.members, begin, False
    for position in range(begin, end):
        vertex = members[position]
        has_deficit |= graph.vertices[vertex].balance < 0
        if is_starved(graph, vertex, sign):
            members[position], members[middle] = members[middle], vertex
            middle += 1
    return middle if has_deficit else end
