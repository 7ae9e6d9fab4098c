"""Links and nodes as results hold them, and links as users give them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mincut_oracle.errors import InputError
from mincut_oracle.flow.failures import FailureSet
from mincut_oracle.inputs.capacities import TOTAL_LIMIT, to_units
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount
from mincut_oracle.planning.results import result


@result
class Link:
    """A link in a result.

    Attributes
    ----------
    number : its place in the input, from 0, which tells parallel links apart.
    a, b : the keys of its ends.
    capacity : what it carries; 1 in a network without capacities.
    id : its own id, if the network's links have ids.
    """

    number: int
    a: Any
    b: Any
    capacity: Amount
    id: Any = None

    @property
    def ends(self) -> tuple[Any, Any]:
        """``(a, b)``."""
        return self.a, self.b


@result
class Node:
    """A node where a result could hold a link as well: in a cut, or as the outage to blame.

    Attributes
    ----------
    key : its key.
    capacity : in a cut, the most that can pass through it or that it supplies; None elsewhere.
    """

    key: Any
    capacity: Amount | None = None


def links_numbered(
    network: Network, numbers: ArrayLike, capacities: Iterable[Amount] | None = None
) -> tuple[Link, ...]:
    """Return the links with these ``numbers``. A cut gives its own ``capacities``, those of one direction."""
    links = np.asarray(numbers, np.int64)
    a, b = network.keys.take(network.a[links]), network.keys.take(network.b[links])
    if capacities is None:
        capacities = map(network.amount, network.units[links].tolist())
    ids = network.link_ids
    own_ids = [None] * len(links) if ids is None else [ids[link] for link in links.tolist()]
    return tuple(map(Link, links.tolist(), a, b, capacities, own_ids))


def elements_of(network: Network, failed: FailureSet) -> tuple[Link | Node, ...]:
    """Return the links of a set of failures, and then its nodes."""
    return *links_numbered(network, failed.links), *map(Node, network.keys.take(failed.nodes))


def given_links(links: Any, role: str) -> list[Any]:
    """Return users' links as a list. Refuse a table or a mapping, which would yield its columns or keys."""
    if isinstance(links, str | Mapping) or hasattr(links, "columns") or not isinstance(links, Iterable):
        advice = "; pass its itertuples(index=False)" if hasattr(links, "columns") else ""
        raise InputError(f"{role} takes a list of links, not a {type(links).__name__}{advice}")
    return list(links.tolist() if isinstance(links, np.ndarray) else links)


def numbered(network: Network) -> Network:
    """Return the network without its data, and with each node's number as its key."""
    backward = network.backward if network.is_directed else None
    return network.bare().with_units(
        network.forward, backward, decimals=network.decimals, has_capacities=network.has_capacities
    )


def with_new_links(network: Network, xs: ArrayLike, ys: ArrayLike, capacities: Sequence[Amount]) -> Network:
    """Return the network with links from ``xs`` to ``ys``, in finer units if their ``capacities`` need it."""
    # Converting the network's own unit along with them tells by how much that must be multiplied.
    scaled, decimals = to_units([network.amount(1), *capacities], lambda _: "an added link")
    if int(network.units.sum()) * int(scaled[0]) + int(scaled[1:].sum()) >= TOTAL_LIMIT:
        raise InputError("an added link's capacity is too large or too fine: all must total less than 2^62")
    return network.in_decimals(decimals).with_links(xs, ys, scaled[1:])
