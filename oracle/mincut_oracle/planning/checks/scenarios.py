"""Any mix of failures and new links. Failures alone are one outage; new links take a sweep."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.inputs.link_lookup import link_number
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, exact
from mincut_oracle.planning.edited_network import EditedNetwork
from mincut_oracle.planning.groups import groups_of, links_in_groups
from mincut_oracle.planning.links import given_links, links_named, require_alike
from mincut_oracle.runtime.arrays import Flags

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True, slots=True)
class Change:
    """A node whose connectivity a scenario changes.

    Attributes
    ----------
    node : its key.
    before, after : its connectivity. A failed node ends at 0, and a failed source starts at ``math.inf``.
    """

    node: Any
    before: Amount | float
    after: Amount


def what_if(
    analysis: Analysis,
    *,
    failed_links: Iterable[int | Sequence[Hashable]] = (),
    failed_nodes: Iterable[Hashable] = (),
    failed_groups: Mapping[str, Any] | None = None,
    added_links: Iterable[Sequence[Any]] = (),
) -> list[Change]:
    """The nodes whose connectivity would change. The analysis stays as it is.

    Parameters
    ----------
    analysis : the network and its sources.
    failed_links : link numbers or ``(a, b)``. A pair fails one link, so repeat it for parallel ones.
    failed_nodes : keys. A source may fail too.
    failed_groups : for a column of ``link_data``, the value or values whose links fail.
    added_links : ``(a, b)``, or ``(a, b, capacity)``, which a network with capacities needs.

    Returns
    -------
    A ``Change`` for each such node, in the order of ``network.keys``.

    Raises
    ------
    UnknownNodeError, UnknownLinkError : there is no such node or link.
    InputError : a group has no link, a pair does not say which link it means, or a capacity is bad.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("a", "b")]), ["s"])
    >>> what_if(analysis, failed_nodes=["a"], added_links=[("s", "b")])
    [Change(node='a', before=1, after=0)]
    """
    network, before = analysis.network, analysis.levels
    if isinstance(failed_nodes, str):
        raise InputError(f"failed_nodes takes a list of keys, such as [{failed_nodes!r}]")
    down = np.zeros(network.node_count, np.bool_)
    down[network.keys.indices(failed_nodes)] = True
    failed = down[network.a] | down[network.b]
    for name, values in (failed_groups or {}).items():
        failed[links_in_groups(groups_of(network, name), name, values)] = True
    _fail_links(analysis, given_links(failed_links, "failed_links"), failed)
    wanted = [_added_link(network, link) for link in given_links(added_links, "added_links")]

    if added := [(x, y, capacity) for x, y, capacity in wanted if not (down[x] or down[y])]:
        edited = EditedNetwork.of(analysis).without(failed).adding(added)
        after, decimals = edited.levels(), edited.decimals
    else:
        outage = analysis.outage(links=np.flatnonzero(failed).tolist())
        after, decimals = before.copy(), network.decimals
        after[outage.numbers()] = outage.units()
    after = np.where(down, 0, after)
    changed = np.flatnonzero(
        after != np.where(before < 0, before, before * 10 ** (decimals - network.decimals))
    )
    rows = zip(network.keys.take(changed), before[changed].tolist(), after[changed].tolist(), strict=True)
    return [
        Change(key, math.inf if old < 0 else network.amount(old), from_units(new, decimals))
        for key, old, new in rows
    ]


def _fail_links(analysis: Analysis, links: Iterable[int | Sequence[Hashable]], failed: Flags) -> None:
    network = analysis.network
    pairs: Counter[tuple[int, ...]] = Counter()
    for link in links:
        if isinstance(link, int | np.integer) and not isinstance(link, bool):
            failed[link_number(link, network.link_count)] = True
        elif isinstance(link, str | Mapping) or not isinstance(link, Collection) or len(link) != 2:
            raise InputError(f"a failed link is a number or (a, b), not {link!r}")
        else:
            pairs[tuple(links_named(analysis, *link))] += 1
    for parallel, times in pairs.items():
        if times > len(parallel):
            x, y = network.ends(parallel[0])
            raise InputError(
                f"{times} links between {x!r} and {y!r} are to fail, but it has only {len(parallel)}"
            )
        working = [link for link in parallel if not failed[link]]
        if times < len(working):
            require_alike(network, working)
        failed[working[:times]] = True


def _added_link(network: Network, link: Sequence[Any]) -> tuple[int, int, Amount]:
    if isinstance(link, str) or not isinstance(link, Sequence) or len(link) not in (2, 3):
        raise InputError(f"an added link is (a, b) or (a, b, capacity), not {link!r}")
    x, y, *rest = link
    ends = network.keys.index(x), network.keys.index(y)
    if network.has_capacities and not rest:
        raise InputError(f"the added link {x!r} - {y!r} needs a capacity, as the other links have one")
    return *ends, exact(rest[0], f"the capacity of the added link {x!r} - {y!r}") if rest else 1
