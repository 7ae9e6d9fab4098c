"""What has changed between two versions of a network, and who is worse off for it."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from mincut_oracle import figures
from mincut_oracle.analysis import Analysis
from mincut_oracle.errors import InputError
from mincut_oracle.frames.notebook import Results, ShownAsTable
from mincut_oracle.frames.rows import Row, flat_row
from mincut_oracle.link_names import id_text
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount

# The gravest comes first.
_MEASURES = ("served", "connectivity", "firm")
# What a node is served is right to this fraction of its demand.
_TOLERANCE = 1e-6


@dataclass(frozen=True, slots=True)
class LinkChange:
    """A link that came, went or changed.

    Attributes
    ----------
    change : "added", "removed" or "changed"; or "redirected" if it carries as much, but in other directions.
    a, b : the keys of its ends.
    before, after : its capacity, or None where it is absent.
    id : its own id, if it has one.
    link : its number in the new network, or in the old one if it was removed.
    """

    change: Literal["added", "removed", "changed", "redirected"]
    a: Any
    b: Any
    before: Amount | None
    after: Amount | None
    id: Any
    link: int


@dataclass(frozen=True, slots=True)
class NodeChange:
    """One figure of a node that changed.

    Attributes
    ----------
    node : its key.
    measure : "served", "connectivity", or "firm" for what it keeps after any one link fails.
    before, after : the figure, or None where the node is absent.
    is_worse : whether its connectivity fell, more of its demand is unserved, or it is gone.
    """

    node: Any
    measure: str
    before: Amount | float | None
    after: Amount | float | None
    is_worse: bool


@dataclass(frozen=True, slots=True)
class Difference(ShownAsTable):
    """What differs between two analyses.

    Attributes
    ----------
    links : a ``LinkChange`` for each link that came, went or changed.
    nodes : a ``NodeChange`` for each figure of a node that changed, worst first.
    """

    links: list[LinkChange]
    nodes: list[NodeChange]

    @property
    def is_worse(self) -> bool:
        """Whether any node is worse off."""
        return any(change.is_worse for change in self.nodes)

    def flat_rows(self) -> Iterator[Row]:
        """Yield a row for each change, those of the nodes first."""
        yield from ({"kind": "node", **flat_row(change)} for change in self.nodes)
        yield from ({"kind": "link", "measure": "capacity", **flat_row(change)} for change in self.links)


def diff(old_analysis: Analysis, new_analysis: Analysis) -> Difference:
    """Return the links that came, went or changed, and the nodes whose figures did.

    Nodes are matched by their keys. Links are matched by their ids and ends, or by their ends alone, so the
    order of the input does not matter.

    Parameters
    ----------
    old_analysis, new_analysis : the network before and after. Both have a demand, or neither.

    Returns
    -------
    A ``Difference``. Of the nodes that are worse off, lost service comes first, then connectivity, and then
    firm connectivity, each by the size of the loss.

    Raises
    ------
    OutageLimitError : firm connectivity needs ``outages()`` of both, which would take too much.
    InputError : only one of the two has a demand.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> ring = Network.from_links([("s", "a"), ("a", "b"), ("b", "s")])
    >>> difference = diff(Analysis(ring, ["s"]), Analysis(ring.select_links([0, 1]), ["s"]))
    >>> [(row.change, row.a, row.b) for row in difference.links], difference.is_worse
    ([('removed', 'b', 's')], True)
    >>> difference.nodes[0]
    NodeChange(node='a', measure='connectivity', before=2, after=1, is_worse=True)
    """
    old, new = old_analysis, new_analysis
    if not isinstance(old, Analysis) or not isinstance(new, Analysis):
        raise InputError("diff compares two analyses, such as Analysis(network, sources)")
    if old.has_demand != new.has_demand:
        raise InputError("only one of the two analyses has a demand; give it to both, or to neither")
    nodes = [*_connectivity_changes(old, new), *(_service_changes(old, new) if old.has_demand else ())]
    links = _link_changes(old.network, new.network)
    return Difference(Results(links, LinkChange), Results(sorted(nodes, key=_gravity), NodeChange))


def _by_key(analysis: Analysis, figure: str) -> dict[Hashable, Any]:
    return dict(zip(analysis.network.keys, figures.of_nodes(analysis, figure).amounts(), strict=True))


def _connectivity_changes(old: Analysis, new: Analysis) -> Iterator[NodeChange]:
    for measure in ("connectivity", "firm"):
        before, after = _by_key(old, measure), _by_key(new, measure)
        for node in before | after:
            was, now = before.get(node), after.get(node)
            # One row says that a node came or went.
            if was != now and (measure == "connectivity" or None not in (was, now)):
                yield NodeChange(node, measure, was, now, (now or 0) < (was or 0))


def _service_changes(old: Analysis, new: Analysis) -> Iterator[NodeChange]:
    """Yield the changes in what is served. A node is worse off if more of its demand is unserved."""
    before, after = _by_key(old, "served"), _by_key(new, "served")
    needed, needs = _by_key(old, "demand"), _by_key(new, "demand")
    for node in before | after:
        was, now = before.get(node, 0.0), after.get(node, 0.0)
        old_demand = float(needed.get(node, 0))
        new_demand = float(needs.get(node, old_demand))
        tolerance = _TOLERANCE * (old_demand + new_demand)
        is_worse = (new_demand - now) - (old_demand - was) > tolerance
        if is_worse or abs(now - was) > tolerance:
            yield NodeChange(node, "served", before.get(node), after.get(node), is_worse)


def _gravity(change: NodeChange) -> tuple[bool, int, float, float]:
    before, after = float(change.before or 0), float(change.after or 0)
    gain = after - before if math.isfinite(after) else math.inf
    return not change.is_worse, _MEASURES.index(change.measure), gain, after


class _Link(NamedTuple):
    """A link in terms that do not depend on the order of its network's nodes, links or ends."""

    number: int
    ends: tuple[int, int]
    carries: tuple[Amount, Amount]
    id: str | None


def _link_changes(old: Network, new: Network) -> list[LinkChange]:
    numbers = {key: number for number, key in enumerate(dict.fromkeys([*old.keys, *new.keys]))}
    gone, come = _links(old, numbers), _links(new, numbers)
    pairs: list[tuple[_Link, _Link]] = []
    for trait in _traits(gone, come):
        matched, gone, come = _match(gone, come, trait)
        pairs += matched

    def change(kind: Any, was: _Link | None, now: _Link | None) -> LinkChange:
        network, link = (new, now.number) if now else (old, was.number if was else -1)
        before, after = (max(each.carries) if each else None for each in (was, now))
        return LinkChange(kind, *network.ends(link), before, after, network.id_of(link), link)

    changed = sorted(
        (pair for pair in pairs if pair[0].carries != pair[1].carries), key=lambda pair: pair[1][0]
    )
    return [
        *(change("removed", was, None) for was in gone),
        *(change("redirected" if max(x.carries) == max(y.carries) else "changed", x, y) for x, y in changed),
        *(change("added", None, now) for now in come),
    ]


def _links(network: Network, numbers: dict[Hashable, int]) -> list[_Link]:
    common = [numbers[key] for key in network.keys]
    columns = (column.tolist() for column in (network.a, network.b, network.forward, network.backward))
    links = []
    for number, (a, b, forward, backward) in enumerate(zip(*columns, strict=True)):
        ends, carries = (common[a], common[b]), (network.amount(forward), network.amount(backward))
        if ends[0] > ends[1]:
            ends, carries = ends[::-1], carries[::-1]
        own_id = network.id_of(number)
        links.append(_Link(number, ends, carries, None if own_id is None else id_text(own_id)))
    return links


def _traits(old: list[_Link], new: list[_Link]) -> list[Callable[[_Link], Hashable]]:
    """Return what links must share to be matched, in the order in which it is tried.

    Ids count only if both networks have them, and none has moved to other ends. Ids that merely number the
    rows of a file do move.
    """
    old_ends, new_ends = (
        {link.id: link.ends for link in links if link.id is not None} for links in (old, new)
    )
    shared = old_ends.keys() & new_ends.keys()
    if shared and all(old_ends[each] == new_ends[each] for each in shared):
        return [lambda link: (link.ends, link.id, link.carries), lambda link: (link.ends, link.id)]
    return [
        lambda link: (link.ends, link.id, link.carries),
        lambda link: (link.ends, link.carries),
        lambda link: link.ends,
    ]


def _match(
    old: list[_Link], new: list[_Link], trait: Callable[[_Link], Hashable]
) -> tuple[list[tuple[_Link, _Link]], list[_Link], list[_Link]]:
    """Return the pairs of an old and a new link that share the trait, and the old and new links left over."""
    waiting: dict[Hashable, deque[_Link]] = defaultdict(deque)
    for link in old:
        waiting[trait(link)].append(link)
    pairs, unmatched = [], []
    for link in new:
        if alike := waiting.get(trait(link)):
            pairs.append((alike.popleft(), link))
        else:
            unmatched.append(link)
    return pairs, sorted(link for alike in waiting.values() for link in alike), unmatched
