"""Any mix of failures and new links, answered by working out every connectivity again."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.arrays import Flags
from mincut_oracle.capacities import from_units
from mincut_oracle.errors import InputError, UnknownLinkError, did_you_mean
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount, exact
from mincut_oracle.planning.draft import Draft
from mincut_oracle.planning.risk_groups import group_names, groups_of

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True, slots=True)
class Change:
    """A node's connectivity. A failed node ends at 0, and a failed source starts at ``math.inf``."""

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

    failed_links: link numbers or ``(a, b)``. A pair fails one link, so repeat it for parallel ones.
    failed_groups: for a column of ``link_data``, the value or values whose links fail.
    added_links: ``(a, b)``, or ``(a, b, capacity)``, which a network with capacities needs.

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
        failed[_links_in_groups(network, name, values)] = True
    _fail_links(analysis, failed_links, failed)
    added = [_added_link(network, link) for link in added_links]

    draft = Draft.of(analysis).without(failed).adding([x for x in added if not (down[x[0]] or down[x[1]])])
    after = np.where(down, 0, draft.levels())
    scale = 10 ** (draft.decimals - network.decimals)
    changed = np.flatnonzero(after != np.where(before < 0, before, before * scale))
    rows = zip(network.keys.take(changed), before[changed].tolist(), after[changed].tolist(), strict=True)
    return [
        Change(key, math.inf if old < 0 else network.amount(old), from_units(new, draft.decimals))
        for key, old, new in rows
    ]


def _links_in_groups(network: Network, name: str, values: Any) -> list[int]:
    groups = groups_of(network, name)
    for group in group_names(values) or [""]:
        if group not in groups:
            raise InputError(f"no link has {group!r} as its {name}{did_you_mean(group, groups)}")
    return [link for group in group_names(values) for link in groups[group]]


def _fail_links(analysis: Analysis, links: Iterable[int | Sequence[Hashable]], failed: Flags) -> None:
    network = analysis.network
    pairs: Counter[tuple[int, ...]] = Counter()
    for link in links:
        if isinstance(link, int | np.integer):
            if not 0 <= link < network.link_count:
                raise UnknownLinkError(f"there is no link {link}: they are 0 to {network.link_count - 1}")
            failed[link] = True
        elif isinstance(link, str) or len(link) != 2:
            raise InputError(f"a failed link is a number or (a, b), not {link!r}")
        else:
            pairs[tuple(analysis.links_between(*link))] += 1
    for parallel, times in pairs.items():
        between = "between {!r} and {!r}".format(*network.ends(parallel[0]))
        if times > len(parallel):
            raise InputError(f"{times} links {between} are to fail, but it has only {len(parallel)}")
        working = [link for link in parallel if not failed[link]]
        if times < len(working) and len(set(network.units[working].tolist())) > 1:
            choices = ", ".join(f"{link} (capacity {network.capacity(link)})" for link in working)
            raise InputError(f"the links {between} differ; name one by its number: {choices}")
        failed[working[:times]] = True


def _added_link(network: Network, link: Sequence[Any]) -> tuple[int, int, Amount]:
    if isinstance(link, str) or not isinstance(link, Sequence) or len(link) not in (2, 3):
        raise InputError(f"an added link is (a, b) or (a, b, capacity), not {link!r}")
    x, y, *rest = link
    ends = network.keys.index(x), network.keys.index(y)
    if network.has_capacities and not rest:
        raise InputError(f"the added link {x!r} - {y!r} needs a capacity, as the other links have one")
    return *ends, exact(rest[0], f"the capacity of the added link {x!r} - {y!r}") if rest else 1
