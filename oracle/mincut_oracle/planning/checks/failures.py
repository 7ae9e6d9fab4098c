"""Reading the links, nodes and groups that a user says have failed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.planning.groups import Groups
from mincut_oracle.planning.links import given_links

if TYPE_CHECKING:
    from mincut_oracle import Analysis

# A link's number, its id, or its two ends.
LinkOrEnds: TypeAlias = int | str | Sequence[Hashable]


def read_failures(
    analysis: Analysis,
    links: Iterable[LinkOrEnds],
    nodes: Iterable[Hashable],
    groups: Mapping[str, Any] | None,
    node_groups: Iterable[str],
) -> FailureSet:
    """Return the set of all that fails. The arguments are those of ``what_if``."""
    network = analysis.network
    if isinstance(nodes, str):
        raise InputError(f"failed_nodes takes a list of keys, such as [{nodes!r}]")
    numbers: list[int] = []
    pairs: list[Collection[Hashable]] = []
    for link in given_links(links, "failed_links"):
        if isinstance(link, int | np.integer | str) and not isinstance(link, bool):
            numbers.append(network.link_number(link if isinstance(link, str) else int(link)))
        elif isinstance(link, Collection) and not isinstance(link, Mapping) and len(link) == 2:
            pairs.append(link)
        else:
            raise InputError(f"a failed link is an id, a number or (a, b), not {link!r}")
    known = Groups(network, node_groups)
    in_groups = [known.named(name, values) for name, values in (groups or {}).items()]
    failed = FailureSet.union([FailureSet.of(numbers, network.keys.indices(nodes)), *in_groups])
    return FailureSet.union([failed, FailureSet.of(_links_of_pairs(analysis, pairs, failed))])


def _links_of_pairs(analysis: Analysis, pairs: list[Collection[Hashable]], failed: FailureSet) -> list[int]:
    """Return a link for each pair of ends: another each time, and none of those that have ``failed``."""
    network, links = analysis.network, []
    is_out = failed.link_flags(network.a, network.b)
    for parallel, times in Counter(tuple(analysis.links_named(*pair)) for pair in pairs).items():
        if times > len(parallel):
            x, y = network.ends(parallel[0])
            raise InputError(
                f"{times} links between {x!r} and {y!r} are to fail, but it has only {len(parallel)}"
            )
        working = [link for link in parallel if not is_out[link]]
        if times < len(working):
            network.link_among(working)  # raises unless it does not matter which of them fail
        is_out[working[:times]] = True
        links += working[:times]
    return links
