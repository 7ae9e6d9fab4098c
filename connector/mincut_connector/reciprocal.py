"""Cables that are listed twice, as A→B and B→A, and would double every answer."""

import numpy as np

from mincut_oracle import InputError, Network
from mincut_oracle.arrays import Flags, Longs, Numbers

MODES = ("merge", "separate")


def resolve_twins(network: Network, mode: str | None) -> tuple[Network, Longs]:
    """The network to analyse, and each given link's number in it.

    "merge" makes one link of each link and its reverse twin, and "separate" keeps both. With None, a
    network in which most links have a twin is refused, as only its owner knows which is meant.

    >>> resolve_twins(Network.from_links([("a", "b"), ("b", "c"), ("b", "a")]), "merge")
    (<Network of 3 nodes and 2 links>, array([0, 1, 0]))
    """
    if mode is not None and mode not in MODES:
        raise InputError(f"reciprocal must be 'merge' or 'separate', not {mode!r}")
    numbers = np.arange(network.link_count)
    if mode == "separate":
        return network, numbers
    links = np.flatnonzero(network.a != network.b)
    a, b = network.a[links].astype(np.int64), network.b[links].astype(np.int64)
    pairs, forward = np.minimum(a, b) * network.node_count + np.maximum(a, b), a < b
    if mode is None:
        _ask_if_mostly_twins(network, links, pairs, forward)
        return network, numbers

    kept, dropped = _match(forward, network.units[links], pairs)
    single = np.ones(len(links), np.bool_)
    single[kept] = single[dropped] = False
    _refuse_unequal_twins(network, links[single], pairs[single], forward[single])
    stays = np.ones(network.link_count, np.bool_)
    stays[links[dropped]] = False
    numbers = np.cumsum(stays) - 1
    numbers[links[dropped]] = numbers[links[kept]]
    merged = network.select_links(stays)
    _fill_gaps(merged, network, numbers, links[dropped])
    return merged, numbers


def _match(forward: Flags, *columns: Numbers) -> tuple[Longs, Longs]:
    """The positions of twins, side by side: opposite links that agree in every column.

    Among parallel links, those that stay all run one way, so each cable's own data is kept once.
    """
    if forward.all() or not forward.any():
        return np.empty(0, np.int64), np.empty(0, np.int64)
    order = np.lexsort((forward, *columns))
    changes = np.any([np.diff(column[order]) != 0 for column in columns], axis=0)
    starts = np.flatnonzero(np.r_[True, changes])
    forwards = np.add.reduceat(forward[order].astype(np.int64), starts)
    backwards = np.diff(starts, append=len(order)) - forwards
    twins = np.minimum(forwards, backwards)
    group = np.repeat(np.arange(len(starts)), twins)
    offset = np.arange(len(group)) - (np.cumsum(twins) - twins)[group]
    back, forth = starts[group], (starts + backwards)[group]
    surplus = (forwards - backwards)[group]
    keep_forth = (surplus > 0) | ((surplus == 0) & (order[forth] < order[back]))
    return order[np.where(keep_forth, forth, back) + offset], order[
        np.where(keep_forth, back, forth) + offset
    ]


def _ask_if_mostly_twins(network: Network, links: Longs, pairs: Longs, forward: Flags) -> None:
    kept, _ = _match(forward, pairs)
    if 4 * len(kept) > len(links):
        x, y = network.ends(int(links[kept.min()]))
        raise InputError(
            f"{2 * len(kept):,} of {len(links):,} links have a reverse twin, such as {x!r} to {y!r}: "
            "pass --reciprocal merge if such a pair is one link, or --reciprocal separate if it is two"
        )


def _refuse_unequal_twins(network: Network, links: Longs, pairs: Longs, forward: Flags) -> None:
    ones, others = _match(forward, pairs)
    if len(ones):
        one, other = int(links[ones[0]]), int(links[others[0]])
        x, y = network.ends(one)
        raise InputError(
            f"cannot merge twins that differ in capacity: {x!r} to {y!r} has {network.capacity(one)}, "
            f"and the way back {network.capacity(other)}; make them equal, or pass --reciprocal separate"
        )


def _fill_gaps(merged: Network, given: Network, numbers: Longs, dropped: Longs) -> None:
    """A value that only the dropped twin has, such as its duct, belongs to the cable."""
    for name, column in given.link_data.items():
        values = list(merged.link_data[name])
        for link, number in zip(dropped.tolist(), numbers[dropped].tolist(), strict=True):
            if values[number] is None:
                values[number] = column[link]
        merged.link_data[name] = values
