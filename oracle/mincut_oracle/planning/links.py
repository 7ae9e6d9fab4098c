"""A network's links, as results name them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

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


def links_numbered(network: Network, numbers: ArrayLike) -> tuple[Link, ...]:
    links = np.asarray(numbers, np.int64)
    a, b = network.keys.take(network.a[links]), network.keys.take(network.b[links])
    return tuple(map(Link, links.tolist(), a, b, map(network.amount, network.units[links].tolist())))
