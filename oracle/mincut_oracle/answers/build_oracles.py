"""Building one oracle, or one for each of many sources on any ``concurrent.futures.Executor``."""

from collections.abc import Hashable, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from typing import Any

import numpy as np

from mincut_oracle import progress
from mincut_oracle.errors import InputError
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.network import Network
from mincut_oracle.oracle import Oracle
from mincut_oracle.runtime.arrays import Ints
from mincut_oracle.runtime.executors import send_once
from mincut_oracle.runtime.workers import thread_count
from mincut_oracle.tables import Tables

# Enough tasks to balance a cluster, and few enough that sending the network with each stays cheap.
_MOST_TASKS = 256


def build_oracle(network: Network, sources: Ints, threads: int | None) -> Oracle:
    """Return the oracle of an undirected network, for the sources with these numbers."""
    from mincut_oracle.flow.build import build_tables

    return Oracle(build_tables(FlowNetwork.of(network, sources), threads), network.keys, network.decimals)


def build_oracles(
    network: Network, sources: Iterable[Hashable], executor: Executor | None = None
) -> Iterator[tuple[Any, Oracle]]:
    """Yield each source with its own oracle, as they are finished.

    Parameters
    ----------
    network : an undirected network.
    sources : the keys of the nodes, each of which is the one source of an oracle.
    executor : where to build; by default on threads. With that of a Dask client, ``client.get_executor()``,
        each worker receives the network once.

    Raises
    ------
    InputError
        For a directed network, or an unknown source.

    Examples
    --------
    >>> network = Network.from_links([("a", "b"), ("a", "b"), ("b", "c")])
    >>> dict(build_oracles(network, ["a", "c"]))["a"].connectivity("b")
    2
    """
    if network.is_directed:
        raise InputError("the mincut oracle does not exist for a network with one-way links")
    if isinstance(sources, str | bytes):
        raise InputError(f"sources takes a list of keys, such as [{sources!r}]")
    numbers = list(dict.fromkeys(network.keys.indices(sources).tolist()))
    task_count = min(len(numbers), _MOST_TASKS)
    with ExitStack() as stack:
        if executor is None:
            executor = ThreadPoolExecutor(thread_count(None))
            stack.callback(executor.shutdown, wait=False)
        # Workers need neither the keys, which may not pickle, nor the other columns.
        bare = send_once(network.bare(), executor)
        tasks = {executor.submit(_build, bare, numbers[first::task_count]) for first in range(task_count)}
        stack.callback(lambda: [task.cancel() for task in tasks])
        done = 0
        for task in as_completed(tasks):
            tasks.remove(task)
            for number, tables in task.result():
                done += 1
                progress.report("oracles", done, len(numbers))
                yield network.keys[number], Oracle(tables, network.keys, network.decimals)


def _build(network: Network, sources: list[int]) -> list[tuple[int, Tables]]:
    return [(source, build_oracle(network, np.array([source], np.int32), 1).tables) for source in sources]
