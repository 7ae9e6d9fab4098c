"""A network's links, as results name them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from mincut_oracle.network import Network
from mincut_oracle.planning.amounts import Amount


@dataclass(frozen=True, slots=True)
class Link:
    """``number`` is the link's place in the input, from 0. It tells parallel links apart."""

    number: int
    a: Any
    b: Any
    capacity: Amount

    @property
    def ends(self) -> tuple[Any, Any]:
        return self.a, self.b


def links_numbered(network: Network, numbers: Iterable[int]) -> tuple[Link, ...]:
    return tuple(Link(link, *network.ends(link), network.capacity(link)) for link in map(int, numbers))
