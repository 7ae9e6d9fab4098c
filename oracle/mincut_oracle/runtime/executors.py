"""Work on users' executors: threads, processes or a Dask cluster."""

import sys
from concurrent.futures import Executor
from typing import Any


def send_once(value: Any, executor: Executor) -> Any:
    """Return what to pass to ``executor.submit`` in place of a large ``value`` that many tasks need.

    Each task receives the value itself. A Dask worker is sent it once, whenever it joins the cluster.
    """
    dask = sys.modules.get("distributed.cfexecutor")
    if dask is None or not isinstance(executor, dask.ClientExecutor):
        return value
    # Unlike scattered data, a task waits for an adaptive cluster's first worker, and outlives a lost one.
    # Dask's advice against a large task is for one that is sent many times.
    with sys.modules["dask"].config.set({"distributed.admin.large-graph-warning-threshold": sys.maxsize}):
        return executor._client.submit(_Opaque(value).unwrap, pure=False)


class _Opaque:
    """Wraps a value, so that Dask does not search it for tasks of its own."""

    def __init__(self, value: Any) -> None:
        self._value = value

    def unwrap(self) -> Any:
        return self._value
