"""The few sentences that open the report, as HTML: what is most at risk, the gravest first."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING
from urllib.parse import urlencode

import numpy as np

from mincut_connector.report.columns import Columns, has_several_units, worst_first
from mincut_connector.report.pairs import Pair
from mincut_connector.report.plan import DrawnPlan
from mincut_connector.report.wording import Units, node_names, number
from mincut_connector.wording import how_many
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.link_names import id_text

if TYPE_CHECKING:
    from mincut_oracle import Analysis

_LONGEST_NAME = 60
# Control characters, and overrides of the writing direction that would garble what follows.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class Story:
    """What the sentences are made from. ``links`` and ``nodes`` have a row for each one in the network."""

    analysis: Analysis
    links: Columns
    nodes: Columns
    pairs: list[Pair]
    plan: DrawnPlan | None
    units: Units
    weight_decimals: int
    has_map: bool

    def html(self) -> str:
        """Return the sentences as the items of a list."""
        if self.analysis.has_demand:
            parts = [*self._unserved(), *self._worst_pair(), *self._cut_off_by_links()]
        else:
            parts = [*self._no_path(), *self._cut_off_by_links(), *self._cut_off_by_nodes()]
            parts += [*self._worst_pair(), *self._redundancy()]
        return "".join(f"<li>{sentence}</li>" for sentence in [*parts, *self._planned()])

    def _unserved(self) -> Iterator[str]:
        base, total = self.analysis.demand_engine.unserved_units, int(self.nodes["demand"].sum())
        more = " more" if base else ""
        if base:
            short = how_many(int(np.count_nonzero(self.nodes["share"] < 1)), "node", "nodes")
            yield (
                f"<strong>With nothing out, {self._demand(base)} go unserved</strong>, at "
                f"{self._anchor(short, figure='short')}. The whole demand is {self._demand(total)}."
            )
        if (link := _worst(self.links, "unserved")) is None:
            yield f"<strong>No single link's failure leaves any{more} demand unserved.</strong>"
        else:
            count = how_many(int(np.count_nonzero(self.links["unserved"])), "link leaves", "links leave")
            yield (
                f"<strong>If the link {self._link(link)} fails, {self._demand(self.links['unserved'][link])}"
                f"{more} go unserved</strong>, of {self._demand(total)} in all. "
                f"Failing alone, {self._anchor(count, figure='shedding')} some demand unserved."
            )
        if (node := _worst(self._fallible_nodes(), "unserved")) is not None:
            unserved = self._demand(self.nodes["unserved"][node])
            own = self.nodes["demand"][node]
            its_own = f" It needs {self._demand(own)} itself." if own else ""
            yield f"The worst node to lose is {self._node(node)}: {unserved}{more} go unserved.{its_own}"

    def _no_path(self) -> Iterator[str]:
        if (unreached := self.nodes["level"] == 0).any():
            who = self._anchor(self._counted_nodes(unreached, "has", "have"), figure="noPath")
            yield f"<strong>{who} no path to a source</strong>, even with nothing out."

    def _cut_off_by_links(self) -> Iterator[str]:
        if "onePath" not in self.nodes:
            return
        if not (hanging := self.nodes["onePath"] > 0).any():
            yield "No single link's failure cuts any node off."
            return
        who = self._anchor(self._counted_nodes(hanging, "hangs", "hang"), figure="onePath")
        if (link := _worst(self.links, "cutOff")) is None:
            yield f"{who} on a single link."
            return
        worst = (
            f"If the link {self._link(link)} fails, it cuts off {self._weight(self.links['cutOff'][link])}"
        )
        if not self.analysis.has_demand:
            worst = f"<strong>{worst}</strong>"
        yield f"{worst}. In all, {who} on a single link."

    def _cut_off_by_nodes(self) -> Iterator[str]:
        if (node := _worst(self._fallible_nodes(), "cutOff")) is not None:
            others = self._weight(self.nodes["cutOff"][node])
            yield f"The worst node to lose is {self._node(node)}: it cuts off {others} besides itself."

    def _worst_pair(self) -> Iterator[str]:
        for pair in self.pairs[:1]:
            both = self._anchor(" and ".join(map(self._link_name, pair.links)), pair=0)
            if self.analysis.has_demand:
                effect, alone = f"leave {self._demand(pair.unserved)} unserved", self._demand(sum(pair.alone))
            else:
                effect, alone = f"cut off {self._weight(pair.unserved)}", self._weight(sum(pair.alone))
            contrast = f"against {alone} one at a time" if any(pair.alone) else "though neither does so alone"
            yield f"Failing together, the links {both} {effect}, {contrast}."

    def _redundancy(self) -> Iterator[str]:
        """Tell of the link that costs the most redundancy and cuts nobody off."""
        network = self.analysis.network
        measure = "lost" if has_several_units(network) else "impact"
        if measure not in self.links:
            return
        link = _worst({measure: self.links[measure] * (1 - self.links["bridge"])}, measure)
        if link is None:
            return
        outage = self.analysis.outage(links=[link])
        least = network.amount(int(outage.units().min()))
        unit = "path" if self.units.capacity == "paths" and least == 1 else _text(self.units.capacity)
        yield (
            f"Of the links that cut nobody off, {self._link(link)} costs the most redundancy: it weakens "
            f"{how_many(len(outage), 'node', 'nodes')}, of which none falls below {number(least)} {unit}."
        )

    def _planned(self) -> Iterator[str]:
        if self.plan:
            links = self._anchor(how_many(len(self.plan.a), "new link", "new links"), plan="all")
            yield f"The plan adds {links}, at a cost of {self.plan.total}."

    def _fallible_nodes(self) -> Columns:
        """Return the nodes' measures without those of an only source, whose loss is no news."""
        counts = (self.nodes["level"] >= 0) | (len(self.analysis.sources) > 1)
        return {name: self.nodes[name] * counts for name in ("unserved", "cutOff") if name in self.nodes}

    def _demand(self, units: int) -> str:
        amount = self.analysis.demands.amount(int(units))
        return f"{number(amount)} {_text(self.units.demand)}"

    def _weight(self, units: int) -> str:
        if self.units.weight is None:
            return how_many(int(units), "node", "nodes")
        return f"{number(from_units(int(units), self.weight_decimals))} {_text(self.units.weight)}"

    def _counted_nodes(self, flags: np.ndarray, one: str, several: str) -> str:
        weight = f" ({self._weight(self.nodes['weight'][flags].sum())})" if self.units.weight else ""
        return how_many(int(np.count_nonzero(flags)), f"node{weight} {one}", f"nodes{weight} {several}")

    def _node(self, node: int) -> str:
        return self._anchor(self._node_name(node), node=str(self.analysis.network.keys[node]))

    def _link(self, link: int) -> str:
        return self._anchor(self._link_name(link), link=link)

    def _node_name(self, node: int) -> str:
        network = self.analysis.network
        return _text(node_names(network, [node])[0] or str(network.keys[node]))

    def _link_name(self, link: int) -> str:
        network = self.analysis.network
        forward, backward = network.forward[link] > 0, network.backward[link] > 0
        way = "\N{EN DASH}" if forward == backward else "→" if forward else "←"
        own_id = network.id_of(link)
        ends = f"{self._node_name(int(network.a[link]))} {way} {self._node_name(int(network.b[link]))}"
        if own_id is None:
            return ends
        return f"{ends} ({'id ' * id_text(own_id).isdigit()}{_text(id_text(own_id))})"

    def _anchor(self, markup: str, **address: str | int) -> str:
        """Return the markup as a link that picks something on the map, if there is one."""
        query = html.escape(urlencode(address, errors="replace"))
        return f'<a href="#{query}">{markup}</a>' if self.has_map else markup


def _worst(columns: Columns, measure: str) -> int | None:
    """Return the row with the most of this measure, or None if no row has any."""
    if measure not in columns or not columns[measure].any():
        return None
    return int(worst_first(columns, measure)[0])


def _text(text: str) -> str:
    """Return a user's text as markup that keeps its own writing direction."""
    short = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
    printable = _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", short)
    return f"<bdi>{html.escape(printable)}</bdi>"
