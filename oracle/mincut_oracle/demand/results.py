"""Shortages as users get them: that of one outage, and those of every link and node."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mincut_oracle.answers.pieces import PieceTable, without_ranks
from mincut_oracle.demand.tables import LeastServed, ShortageTable
from mincut_oracle.errors import OutageLimitError
from mincut_oracle.flow.failures import FailureSet, FailureSets
from mincut_oracle.frames.notebook import ShownAsTable
from mincut_oracle.inputs.capacities import from_units
from mincut_oracle.inputs.link_lookup import LinksById, link_number
from mincut_oracle.keys import Keys
from mincut_oracle.runtime.arrays import Ints, Longs, Numbers, frozen

if TYPE_CHECKING:
    from mincut_oracle.demand.engine import DemandEngine
    from mincut_oracle.link_names import LinkName

PICKLE_VERSION = 1

_MOST_SHOWN = 10

# Listing one outage alone costs about as much as listing this many in a table.
_COST_OF_A_SINGLE_LIST = 200
# A table that nobody has asked for may take this part of the limit.
_EFFORT_UNASKED = 1 / 32


class Losers(NamedTuple):
    """The ``numbers`` of the nodes that are served less, rising, and the ``amounts`` that they still get.

    ``demand`` and ``served`` are by node, before the outage. Demands are in units of ``10 ** -decimals``.
    """

    numbers: Ints
    amounts: Numbers
    keys: Keys
    demand: Longs
    served: Numbers
    decimals: int


class Shortage(ShownAsTable, Mapping[Any, float]):
    """From each node that is served less in one outage to what it still gets, in the order of the keys.

    Get one from an analysis. It is made from its total, and from ``find_losers``, which is called when the
    nodes are first asked for.

    Attributes
    ----------
    unserved : how much less is served in all, exactly. Where the network was short before, others may gain
        part of what these nodes lose.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> network = Network.from_links([("s", "a", 100), ("s", "b", 40), ("a", "b", 100)])
    >>> shortage = Analysis(network, ["s"], demand={"a": 60, "b": 20}).shortage(links=[0])
    >>> shortage, shortage.before("a")
    (Shortage({'a': 30.0, 'b': 10.0}, unserved=40), 60.0)
    """

    def __init__(self, unserved: int | Decimal, find_losers: Callable[[], Losers]) -> None:
        self.unserved, self._find_losers = unserved, find_losers

    def before(self, node: Hashable) -> float:
        """Return what any ``node`` is served before the outage. Raises ``UnknownNodeError``."""
        return float(self._losers.served[self._losers.keys.index(node)])

    def demand(self, node: Hashable) -> int | Decimal:
        """Return the demand of any ``node``. Raises ``UnknownNodeError``."""
        return from_units(self._losers.demand.item(self._losers.keys.index(node)), self._losers.decimals)

    def numbers(self) -> Ints:
        """Return the losers' positions in the network's keys."""
        return frozen(self._losers.numbers)

    def amounts(self) -> Numbers:
        """Return what they still get, as an array."""
        return frozen(self._losers.amounts)

    def __getitem__(self, node: Hashable) -> float:
        numbers, number = self._losers.numbers, self._losers.keys.find(node)
        place = numbers.searchsorted(np.int32(number))
        if place == len(numbers) or numbers[place] != number:
            raise KeyError(node)
        return float(self._losers.amounts[place])

    def __iter__(self) -> Iterator[Any]:
        return iter(self._losers.keys.take(self._losers.numbers))

    def __len__(self) -> int:
        return len(self._losers.numbers)

    def __getstate__(self) -> dict[str, Any]:
        return {"version": PICKLE_VERSION, "unserved": self.unserved, "_losers": self._losers}

    @cached_property
    def _losers(self) -> Losers:
        return self._find_losers()

    def __repr__(self) -> str:
        shown = ", ".join(f"{node!r}: {after!r}" for node, after in islice(self.items(), _MOST_SHOWN))
        more = f", ... {len(self):,} in all" if len(self) > _MOST_SHOWN else ""
        return f"Shortage({{{shown}{more}}}, unserved={self.unserved!r})"


class Shortages:
    """The shortage of each link and of each node. Its answers never change, so threads may share it.

    Get one from ``Analysis.shortages``, which gives the ``engine``, the ``totals`` of the links and then of
    the nodes, and any ``link_ids``.

    Attributes
    ----------
    effort : the default for ``tables``.

    Examples
    --------
    >>> from mincut_oracle import Analysis, Network
    >>> network = Network.from_links([("s", "a", 100), ("s", "b", 40), ("a", "b", 100)])
    >>> shortages = Analysis(network, ["s"], demand={"a": 60, "b": 20}).shortages()
    >>> shortages.link_unserved, shortages.of_node("b")
    (array([40,  0,  0]), Shortage({'b': 0.0}, unserved=20))
    """

    def __init__(self, engine: DemandEngine, totals: Longs, link_ids: Sequence[Any] | None) -> None:
        self._engine, self._totals, self._link_ids = engine, totals, link_ids
        self._link_count = engine.demands.flow_network.link_count
        self._table: ShortageTable | None = None
        self._listed_singly = 0
        self.effort = 1.0

    @property
    def link_unserved(self) -> Longs:
        """By link, how much more is unserved when it fails, in the units of ``Analysis.demands``."""
        return frozen(self._totals[: self._link_count])

    @property
    def node_unserved(self) -> Longs:
        """By node, how many more units of demand are unserved when it fails, its own among them."""
        return frozen(self._totals[self._link_count :])

    def of_link(self, link: LinkName) -> Shortage:
        """Return the shortage of a ``link``, given by its number or its id. Raises ``UnknownLinkError``."""
        is_id = isinstance(link, str)
        return self._of(self._by_id.find(str(link)) if is_id else link_number(link, self._link_count))

    def of_node(self, node: Hashable) -> Shortage:
        """Return the shortage of a ``node``. If it was served anything, it is in its own answer with 0."""
        return self._of(self._link_count + self._engine.demands.keys.index(node))

    def tables(
        self, executor: Executor | None = None, *, effort: float | None = None
    ) -> tuple[ShortageTable, ShortageTable]:
        """Return who goes without in every outage, as a table of the links and one of the nodes.

        They are computed at the first call, on all cores or on an ``executor``. That raises
        ``OutageLimitError`` if they pass the limit, which ``effort`` multiplies. Single answers never do.
        """
        table = self._whole_table(executor, self.effort if effort is None else effort)
        links, nodes = np.split(np.arange(len(self._totals)), [self._link_count])
        return table.take(links), table.take(nodes)

    def worst(self, nodes: bool = False) -> LeastServed:
        """Return the least share that each node gets after the outage of any one link. It needs the tables.

        With ``nodes``, that of any other node counts too; a source's only if there are several.
        """
        (of_links, of_nodes), engine = self.tables(), self._engine
        share, link = self._least(of_links.pieces())
        if not nodes:
            return LeastServed(share, link, np.full_like(link, -1))
        sources = engine.demands.flow_network.sources
        by_node, node = self._least(
            without_ranks(of_nodes.pieces(), engine.order, np.arange(len(engine.order))),
            int(sources[0]) if len(sources) == 1 else -1,
        )
        is_worse = by_node < share
        return LeastServed(
            np.minimum(share, by_node), np.where(is_worse, -1, link), np.where(is_worse, node, -1)
        )

    def __repr__(self) -> str:
        return f"<Shortages of {len(self.link_unserved):,} links and {len(self.node_unserved):,} nodes>"

    @cached_property
    def _by_id(self) -> LinksById:
        return LinksById(self._link_ids)

    def _of(self, row: int) -> Shortage:
        """Return the shortage of a row. The links come first, and then the nodes."""
        return Shortage(self._engine.demands.amount(self._totals.item(row)), partial(self._losers, row))

    def _losers(self, row: int) -> Losers:
        """List one row. Once single lists have cost about as much as the whole table, that is computed."""
        self._listed_singly += 1
        if self._listed_singly == 2 + len(self._totals) // _COST_OF_A_SINGLE_LIST:
            with suppress(OutageLimitError):
                self._whole_table(None, min(self.effort, _EFFORT_UNASKED))
        if self._table is not None:
            return self._engine.losers(self._table, row)
        is_link = row < self._link_count
        failed = FailureSet.of([row]) if is_link else FailureSet.of(nodes=[row - self._link_count])
        return self._engine.losers(self._engine.table(FailureSets.of([failed]), effort=math.inf), 0)

    def _whole_table(self, executor: Executor | None, effort: float) -> ShortageTable:
        if self._table is None:
            self._table = self._engine.table(self._engine.single_failures(), executor, effort, self._totals)
        return self._table

    def _least(self, table: PieceTable, ignored_row: int = -1) -> tuple[Numbers, Longs]:
        """Return by node the least share in any piece, and the first row that has it, or -1."""
        from mincut_oracle.kernels.outages.worst import claim_ranks

        order, rows = self._engine.order, table.rows()
        pieces = np.argsort(table.values, kind="stable")
        claimed = np.full(len(order), -1)
        onward = np.arange(len(order) + 1, dtype=np.int32)
        claim_ranks(frozen(table.spans), pieces[rows[pieces] != ignored_row], onward, claimed)
        losers, claimed = order[claimed >= 0], claimed[claimed >= 0]
        share, row = np.array(self._engine.shares), np.full(len(self._engine.shares), -1)
        share[losers], row[losers] = table.values[claimed], rows[claimed]
        return share, row
