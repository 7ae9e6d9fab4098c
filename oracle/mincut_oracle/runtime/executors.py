"""Work on users' executors: threads, processes or a Dask cluster."""

import sys
from concurrent.futures import Executor
from typing import Any


def shared(value: Any, executor: Executor) -> Any:
    """What to pass to ``executor.submit`` in place of a large ``value`` that many tasks need.

    Each task receives the value itself. A Dask worker is sent it once, whenever it joins the cluster.
    """
    dask = sys.modules.get("distributed.cfexecutor")
    if dask is None or not isinstance(executor, dask.ClientExecutor):
        return value
    # Unlike scattered data, a task waits for an adaptive cluster's first worker, and outlives a lost one.
    # Dask's advice against a large task is for one that is sent many times.
    with sys.modules["dask"].config.set({"distributed.admin.large-graph-warning-threshold": sys.maxsize}):
        return executor._client.submit(_Parcel(value).open, pure=False)


class _Parcel:
    """Keeps Dask from searching the value for tasks of its own."""

    def __init__(self, value: Any) -> None:
        self._value = value

    def open(self) -> Any:
        return self._value
