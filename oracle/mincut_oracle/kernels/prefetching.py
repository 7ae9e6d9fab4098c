"""Asking for memory ahead of its use. On a large graph with no locality, most time goes to waiting for it."""

from collections.abc import Callable

import numba

from mincut_oracle.kernels.jit import helper
from mincut_oracle.runtime import numba_internals
from mincut_oracle.tables import Records


@helper
def _do_nothing(table: Records, index: int) -> None:
    """Stand in for the processor's instruction where kernels are interpreted, or Numba cannot emit it."""


prefetch: Callable[[Records, int], None] = (
    _do_nothing if numba.config.DISABLE_JIT else numba_internals.prefetch_instruction() or _do_nothing
)
"""Hint that ``table[index]`` is wanted soon. It changes nothing, even if that is out of bounds."""
