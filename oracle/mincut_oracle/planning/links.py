"""A network's links and nodes, as results name them."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mincut_oracle.analysis import Analysis
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount


@dataclass(frozen=True, slots=True)
class Link:
    """A link in a result.

    Attributes
    ----------
    number : its place in the input, from 0, which tells parallel links apart.
    a, b : the keys of its ends.
    capacity : what it carries; 1 in a network without capacities.
    """

    number: int
    a: Any
    b: Any
    capacity: Amount

    @property
    def ends(self) -> tuple[Any, Any]:
        """``(a, b)``."""
        return self.a, self.b


@dataclass(frozen=True, slots=True)
class Node:
    """A node where a result could hold a link as well: in a cut, or as the outage to blame.

    Attributes
    ----------
    key : its key.
    capacity : in a cut, the most that can pass through it; None elsewhere.
    """

    key: Any
    capacity: Amount | None = None


def links_numbered(network: Network, numbers: ArrayLike) -> tuple[Link, ...]:
    links = np.asarray(numbers, np.int64)
    a, b = network.keys.take(network.a[links]), network.keys.take(network.b[links])
    return tuple(map(Link, links.tolist(), a, b, map(network.amount, network.units[links].tolist())))


def given_links(links: Any, role: str) -> list[Any]:
    """Users' links. A table would pass for a list of its columns, and a mapping for one of its keys."""
    if isinstance(links, str | Mapping) or hasattr(links, "columns") or not isinstance(links, Iterable):
        advice = "; pass its itertuples(index=False)" if hasattr(links, "columns") else ""
        raise InputError(f"{role} takes a list of links, not a {type(links).__name__}{advice}")
    return list(links.tolist() if isinstance(links, np.ndarray) else links)


def links_named(analysis: Analysis, x: Hashable, y: Hashable) -> list[int]:
    """The links that two ends could mean. Of opposite one-way links, those that are listed from x to y."""
    return analysis.links_named(x, y)


def require_alike(network: Network, parallel: list[int]) -> None:
    """Two ends name a link only if it does not matter which of their links is meant."""
    network.link_among(parallel)
