"""The pairs of nodes whose mincut falls when a link degrades (the paper's Theorem 1.3)."""

import threading
from collections import OrderedDict
from collections.abc import Hashable, Iterator
from concurrent.futures import Executor
from decimal import Decimal
from functools import partial
from typing import Any

from mincut_oracle import progress
from mincut_oracle.answers.build_oracles import build_oracle, build_oracles
from mincut_oracle.errors import InputError
from mincut_oracle.network import Network
from mincut_oracle.oracle import Oracle
from mincut_oracle.runtime.workers import run_all, thread_count


class AllPairs:
    """Builds each source's oracle when it is first needed, and keeps the latest within ``memory`` bytes.

    Raises ``InputError`` for a directed ``network``. A method raises ``UnknownNodeError`` for an unknown key.

    >>> network = Network.from_links([("a", "b"), ("a", "b"), ("b", "c")])
    >>> sorted(AllPairs(network).degradation("b", "c"))
    [('a', 'c'), ('b', 'c')]
    """

    def __init__(self, network: Network, memory: int = 2**30) -> None:
        if memory < 0:
            raise InputError(f"memory is a number of bytes, not {memory}")
        if network.is_directed:
            raise InputError("all pairs need the mincut oracle, which does not exist for one-way links")
        self.network = network
        self.memory = memory
        self._oracles: OrderedDict[Hashable, Oracle] = OrderedDict()
        self._nbytes = 0
        self._lock = threading.Lock()

    @property
    def nbytes(self) -> int:
        """The memory of the oracles that are kept now. They share the network's keys."""
        return self._nbytes

    def connectivity(self, u: Hashable, w: Hashable) -> int | Decimal | float:
        """Return the mincut between the nodes ``u`` and ``w``."""
        return self.oracle(u).connectivity(w)

    def degradation(self, x: Hashable, y: Hashable) -> Iterator[tuple[Any, Any]]:
        """Yield each pair whose mincut falls when the link ``x``-``y`` loses a little capacity, once.

        The two nodes of a pair come in the order of ``network.keys``.
        """
        index = self.network.keys.index
        link = self.network.by_ends.strongest(index(x), index(y))
        return self._pairs(x, y) if self.network.units[link] else iter(())

    def oracle(self, source: Hashable) -> Oracle:
        """Return the oracle of this one ``source``."""
        return self._oracle(source, None)

    def precompute(self, executor: Executor | None = None) -> None:
        """Build every node's oracle now, on threads or on an ``executor``.

        Raises ``InputError`` if they do not fit in the memory; those that do are kept.
        """
        missing = [key for key in self.network.keys if key not in self._oracles]
        for source, oracle in build_oracles(self.network, missing, executor):
            if self._nbytes + _own_bytes(oracle) > self.memory:
                raise InputError(
                    f"all oracles need about {_own_bytes(oracle) * self.network.node_count:,} bytes, "
                    f"but the budget is {self.memory:,}; raise it with AllPairs(network, memory=...)"
                )
            self._keep(source, oracle)

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {"network": self.network, "memory": self.memory, "oracles": dict(self._oracles)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        AllPairs.__init__(self, state["network"], state["memory"])
        for source, oracle in state["oracles"].items():
            self._keep(source, oracle)

    def _pairs(self, x: Hashable, y: Hashable) -> Iterator[tuple[Any, Any]]:
        """Yield the pairs from the oracles of as few nodes as will do.

        A pair's mincut puts one node with x and the other with y. The first loses towards y, and the second
        towards x (Lemma 9.7). So the oracles of the smaller of these two groups find every pair.
        """
        keys = self.network.keys
        group = min(self.oracle(y).degradation(x, y), self.oracle(x).degradation(x, y), key=len)
        sources, finished = sorted(group.numbers().tolist()), set()
        for u, oracle in zip(sources, self._oracles_in_turn(sources), strict=True):
            for w in oracle.degradation(x, y).numbers().tolist():
                if w not in finished:
                    yield keys[min(u, w)], keys[max(u, w)]
            finished.add(u)
            progress.report("oracles", len(finished), len(sources))

    def _oracles_in_turn(self, sources: list[int]) -> Iterator[Oracle]:
        """Yield each source's oracle.

        Only one is built ahead on each core, as the caller may stop reading.
        """
        keys, threads = self.network.keys, thread_count(None)
        for first in range(0, len(sources), threads):
            with progress.listening(lambda *_: None):
                built = run_all([partial(self._oracle, keys[u], 1) for u in sources[first : first + threads]])
            yield from built

    def _oracle(self, source: Hashable, threads: int | None) -> Oracle:
        with self._lock:
            if source in self._oracles:
                self._oracles.move_to_end(source)
                return self._oracles[source]
        oracle = build_oracle(self.network, self.network.keys.indices([source]), threads)
        self._keep(source, oracle)
        return oracle

    def _keep(self, source: Hashable, oracle: Oracle) -> None:
        with self._lock:
            if source not in self._oracles:
                self._oracles[source] = oracle
                self._nbytes += _own_bytes(oracle)
            while self._nbytes > self.memory:
                self._nbytes -= _own_bytes(self._oracles.popitem(last=False)[1])


def _own_bytes(oracle: Oracle) -> int:
    return oracle.nbytes - oracle.keys.nbytes
