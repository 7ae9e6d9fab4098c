"""The figures that every node or link has, each declared once. Frames and differences follow from them."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from mincut_oracle.node_set import amount_of
from mincut_oracle.runtime.arrays import Numbers

if TYPE_CHECKING:
    from mincut_oracle.analysis import Analysis
    from mincut_oracle.inputs.demands import NodeAmounts


class Column(NamedTuple):
    """A figure's ``values`` by number, in whole units of ``10 ** -decimals``, with -1 for no limit.

    If ``decimals`` is None they are floats in the user's own scale.
    """

    values: Numbers
    decimals: int | None

    def amounts(self) -> list[int | Decimal | float]:
        """Return the values as users see them, exactly."""
        values: list[int] = self.values.tolist()
        return list(values) if self.decimals is None else [amount_of(each, self.decimals) for each in values]

    def plain(self) -> Numbers:
        """Return the values in the user's own scale: as integers where all are whole, and else as floats."""
        if self.decimals is None or (self.decimals == 0 and (self.values >= 0).all()):
            return np.array(self.values)
        return np.where(self.values < 0, np.inf, self.values.astype(float) / float(10**self.decimals))


class Figure(NamedTuple):
    """A figure's ``name``, what it ``needs`` computed, and how to ``compute`` it from an analysis."""

    name: str
    needs: Literal["connectivity", "outages", "demand"]
    compute: Callable[[Analysis], Column]


def _in_units(analysis: Analysis, values: Numbers) -> Column:
    return Column(values, analysis.network.decimals)


def _firm(nodes: bool) -> Callable[[Analysis], Column]:
    return lambda analysis: _in_units(analysis, analysis.outages().worst(nodes).after)


def _loss(elements: str, name: str) -> Callable[[Analysis], Column]:
    def compute(analysis: Analysis) -> Column:
        values = getattr(analysis.losses(getattr(analysis.outages(), elements)), name)
        return _in_units(analysis, values) if name == "lost" else Column(values, 0)

    return compute


def _given(name: str) -> Callable[[Analysis], Column]:
    def compute(analysis: Analysis) -> Column:
        amounts: NodeAmounts | None = analysis.node_amounts
        assert amounts is not None
        return Column(getattr(amounts, name), amounts.decimals)

    return compute


def _unserved(totals: str) -> Callable[[Analysis], Column]:
    return lambda analysis: Column(getattr(analysis.shortages(), totals), analysis.demands.decimals)


NODE_FIGURES = (
    Figure("connectivity", "connectivity", lambda analysis: _in_units(analysis, analysis.levels)),
    Figure("firm", "outages", _firm(nodes=False)),
    Figure("firm_nodes", "outages", _firm(nodes=True)),
    Figure("losing", "outages", _loss("nodes", "losing")),
    Figure("lost", "outages", _loss("nodes", "lost")),
    Figure("cut_off", "outages", _loss("nodes", "cut_off")),
    Figure("demand", "demand", _given("demand")),
    Figure("supply", "demand", _given("supply")),
    Figure("served", "demand", lambda analysis: Column(analysis.demand_engine.served, None)),
    Figure("unserved", "demand", _unserved("node_unserved")),
)

LINK_FIGURES = (
    Figure("impact", "connectivity", lambda analysis: Column(analysis.impacts(), 0)),
    Figure("cut_off", "connectivity", lambda analysis: Column(analysis.cut_off(), 0)),
    Figure("losing", "outages", _loss("links", "losing")),
    Figure("lost", "outages", _loss("links", "lost")),
    Figure("unserved", "demand", _unserved("link_unserved")),
)


def of_nodes(analysis: Analysis, name: str) -> Column:
    """Return the figure of every node that has this name."""
    return next(figure for figure in NODE_FIGURES if figure.name == name).compute(analysis)
