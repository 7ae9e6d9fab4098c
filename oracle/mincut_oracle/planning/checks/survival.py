"""Which nodes would not survive the outage of any one link or node."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError
from mincut_oracle.planning.amounts import Amount, Quantity, least_units
from mincut_oracle.planning.links import Link, Node, links_numbered

if TYPE_CHECKING:
    from mincut_oracle import Analysis


@dataclass(frozen=True, slots=True)
class Exposure:
    """A node that one outage can leave with too little.

    Attributes
    ----------
    node, connectivity : its key, and what it has while all is well.
    firm : the least that it keeps after any one outage.
    outage : the ``Link`` or ``Node`` whose failure leaves it just that; None if no outage lowers it.
    """

    node: Any
    connectivity: Amount
    firm: Amount
    outage: Link | Node | None


def survive(analysis: Analysis, outage: str = "link", minimum: Quantity | None = None) -> list[Exposure]:
    """The nodes whose firm connectivity is too low, each with the outage to blame.

    Parameters
    ----------
    analysis : the network and its sources.
    outage : "link" for any one link; "node" for any one link or other node. A sole source never fails.
    minimum : the connectivity that must be left. Without it, any at all will do.

    Returns
    -------
    An ``Exposure`` for each node that falls short, lowest first.

    Raises
    ------
    OutageLimitError : ``analysis.outages()`` would take too much.
    InputError : an argument is bad.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> analysis = Analysis(Network.from_links([("s", "a"), ("s", "a"), ("a", "b"), ("a", "b")]), ["s"])
    >>> survive(analysis, "link"), [(row.node, row.firm, row.outage.key) for row in survive(analysis, "node")]
    ([], [('b', 0, 'a')])
    """
    if outage not in ("link", "node"):
        raise InputError(f"the outage to survive is 'link' or 'node', not {outage!r}")
    network = analysis.network
    least = 1 if minimum is None else least_units(minimum, network.decimals, "the minimum")
    worst = analysis.outages().worst(nodes=outage == "node")
    nodes = np.flatnonzero((worst.after >= 0) & (worst.after < least))
    nodes = nodes[np.argsort(worst.after[nodes], kind="stable")]

    blamed = np.unique(worst.link[worst.link >= 0])
    links = dict(zip(blamed.tolist(), links_numbered(network, blamed), strict=True))
    outages = (
        Node(network.keys[node]) if link < 0 <= node else links.get(link)
        for link, node in zip(worst.link[nodes].tolist(), worst.node[nodes].tolist(), strict=True)
    )
    before, firm = (map(network.amount, units[nodes].tolist()) for units in (analysis.levels, worst.after))
    return list(map(Exposure, network.keys.take(nodes), before, firm, outages))
