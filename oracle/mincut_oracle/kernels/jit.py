"""The decorators that compile kernels and cache their code."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from mincut_oracle import progress
from mincut_oracle.runtime import kernel_folders, numba_internals

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so counting references would only slow each call between them.
_OPTIONS = {"no_cfunc_wrapper": True, "error_model": "numpy", **numba_internals.without_reference_counts()}
_CACHE = kernel_folders.cache_folder()

KERNELS: list[Any] = []
"""The kernels of the modules that have been imported so far."""


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the GIL.

    Its code comes precompiled, or else from the cache folder, or else is compiled into that.
    """
    compiled = _cached(function) or numba.njit(function, nogil=True, **_OPTIONS)
    numba_internals.look_first_in(kernel_folders.precompiled, compiled, _announce_compiling)
    KERNELS.append(compiled)
    return cast(Function, compiled)


@cache
def _announce_compiling() -> None:
    """Tell the listener of progress, once in a process, that a wait for the compiler begins."""
    progress.report("compile", 0, 1)


def _cached(function: Function) -> Any:
    """Return the function as a kernel that is cached in our cache folder, or None if it cannot be."""
    if _CACHE is None or numba.config.DISABLE_JIT:
        return None
    # Numba reads the folder while it decorates; other code in this process keeps its own setting.
    setting, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_CACHE)
    try:
        with suppress(RuntimeError):  # it can write nowhere
            compiled = numba.njit(function, nogil=True, cache=True, **_OPTIONS)
            # Any other folder that it turns to could hold stale code.
            if Path(compiled.stats.cache_path).is_relative_to(_CACHE):
                return compiled
    finally:
        numba.config.CACHE_DIR = setting
    return None


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    compiled = numba.njit(function, no_cpython_wrapper=True, forceinline=True, **_OPTIONS)
    numba_internals.widen_integers(compiled)
    return cast(Function, compiled)


@helper
def wide(number: int) -> int:
    """Return a 32-bit field as a 64-bit integer. Numba cannot join tuples or branches of unequal widths."""
    return int(number)


@helper
def unsigned(index: int) -> int:
    """Return an index that is known not to be negative, so that Numba does not test whether it is."""
    return int(index) & 0x7FFFFFFF
