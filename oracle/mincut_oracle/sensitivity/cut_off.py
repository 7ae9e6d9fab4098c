"""Who loses every path to the sources when one link fails."""

from functools import cached_property

import numpy as np

from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.runtime.arrays import Numbers
from mincut_oracle.sensitivity.by_flows import FlowSensitivity
from mincut_oracle.sensitivity.by_oracle import OracleSensitivity
from mincut_oracle.sensitivity.interface import Sensitivity


class CutOff:
    """Who reaches whom does not depend on how much can pass, so each link may as well count 1.

    Then a link cuts off the nodes of its degradation that have a connectivity of 1.
    """

    def __init__(self, sensitivity: Sensitivity) -> None:
        self._sensitivity = sensitivity

    def totals(self, weights: Numbers | None) -> Numbers:
        """Return for each link the number, or the weight, of the nodes that it cuts off."""
        counted = np.ones(self._sensitivity.network.node_count, np.int64) * (
            1 if weights is None else weights
        )
        counted[self._sensitivity.flow_network.sources] = 0
        if (unit := self._with_unit_links) is None:
            return np.zeros(self._sensitivity.network.link_count, counted.dtype)
        unit.build()
        return unit.impacts((unit.levels == 1) * counted)

    @cached_property
    def _with_unit_links(self) -> Sensitivity | None:
        """The network with links of 1 and no limits, or None if no source can supply anything."""
        given = self._sensitivity
        network, flow_network = given.network, given.flow_network
        if not len(flow_network.limited) and (network.units <= 1).all():
            return given
        is_open = np.ones(network.node_count, np.bool_)
        is_open[flow_network.limited] = flow_network.limits > 0
        sources = flow_network.sources[is_open[flow_network.sources]]
        if not len(sources):
            return None
        # A source with a limit of 0 supplies nothing, but still passes on what others do.
        is_open[flow_network.sources] = True
        forward = np.sign(network.forward) * is_open[network.a]
        backward = np.sign(network.backward) * is_open[network.b]
        network = network.with_units(forward, None if np.array_equal(forward, backward) else backward)
        kind = FlowSensitivity if network.is_directed else OracleSensitivity
        return kind(network, FlowNetwork.of(network, sources), given.threads, given.effort)
