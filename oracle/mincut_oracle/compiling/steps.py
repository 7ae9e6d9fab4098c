"""The steps of compiling ahead. Each is a process of its own, as Numba reads its settings once."""

import importlib
import pickle
import pkgutil
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

from mincut_oracle import kernels
from mincut_oracle.compiling.rehearsal import rehearse
from mincut_oracle.kernels import jit
from mincut_oracle.runtime import kernel_folders, numba_internals

_CALLS = "calls.pickle"


def list_calls(work: Path) -> None:
    """Rehearse with interpreted kernels, to learn their signatures without waiting for the compiler."""
    calls: dict[tuple[str, str, numba_internals.Signature], None] = {}
    thread = threading.local()

    def recording(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            if getattr(thread, "is_in_kernel", False):
                return function(*arguments)
            calls[function.__module__, function.__name__, tuple(map(numba.typeof, arguments))] = None
            thread.is_in_kernel = True
            try:
                return _boxed(function(*arguments))
            finally:
                thread.is_in_kernel = False

        return call

    jit.kernel = recording  # type: ignore[assignment]
    rehearse()
    (work / _CALLS).write_bytes(pickle.dumps(sorted(calls, key=lambda call: call[0])))


def _boxed(result: Any) -> Any:
    """Return a result with Python's numbers in place of NumPy's, as a compiled kernel would."""
    if isinstance(result, tuple):
        return tuple(map(_boxed, result))
    return result.item() if isinstance(result, np.generic) else result


def compile_share(work: Path, share: int, shares: int) -> None:
    """Compile the calls that no other process has taken.

    Each process begins elsewhere in the list and goes on in order, since neighbours have helpers in common.
    """
    calls = pickle.loads((work / _CALLS).read_bytes())
    first = share * len(calls) // shares
    for module, name, signature in calls[first:] + calls[:first]:
        dispatcher = getattr(importlib.import_module(module), name)
        file = numba_internals.file_name(dispatcher, signature)
        if not (kernel_folders.precompiled / file).exists() and _claim(work / file):
            dispatcher.compile(signature)
            numba_internals.save(dispatcher, signature, kernel_folders.precompiled)


def _claim(claim_file: Path) -> bool:
    """Create a file, and return whether this process was the first to do so."""
    try:
        claim_file.touch(exist_ok=False)
    except FileExistsError:
        return False
    return True


def complete() -> None:
    """Rehearse with the saved code, which shows that it runs, and add whatever is missing or damaged."""
    rehearse()
    for dispatcher in all_kernels():
        for signature in dispatcher.stats.cache_misses:
            numba_internals.save(dispatcher, signature, kernel_folders.precompiled)


def all_kernels() -> list[Any]:
    """Import every module of kernels, and return all kernels."""
    for module in pkgutil.walk_packages(kernels.__path__, f"{kernels.__name__}."):
        importlib.import_module(module.name)
    return jit.KERNELS


if __name__ == "__main__":
    step, store, work, *numbers = sys.argv[1:]
    kernel_folders.precompiled = Path(store)
    if step == "list":
        list_calls(Path(work))
    elif step == "share":
        compile_share(Path(work), *map(int, numbers))
    else:
        complete()
