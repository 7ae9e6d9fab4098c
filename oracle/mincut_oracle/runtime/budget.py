"""The limit on work and size. Both are counted and not timed, so every machine refuses the same work."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mincut_oracle.errors import InputError, OutageLimitError

STEPS, STEPS_AN_ELEMENT = 4_000_000_000, 40_000
PIECES, PIECES_AN_ELEMENT = 5_000_000, 50
"""A table of outages may take the first of each pair, plus the second for each node and link."""

_REFUSAL = (
    "all outages of this network together would pass the limit of {}; "
    "single outages can still be asked of a file or an Analysis"
)


def checked_effort(effort: float) -> float:
    """Return the factor by which a user raises the limit. Raises ``InputError`` unless it is above 0."""
    if isinstance(effort, bool) or not isinstance(effort, int | float) or not effort > 0:
        raise InputError(f"effort multiplies the limit on outages, and must be above 0, not {effort!r}")
    return effort


class Budget:
    """The steps of work and the pieces of answers that one table may take. Threads may share it."""

    def __init__(self, elements: int, effort: float = 1) -> None:
        self.effort = checked_effort(effort)
        self.most_steps = effort * (STEPS + STEPS_AN_ELEMENT * elements)
        self.most_pieces = effort * (PIECES + PIECES_AN_ELEMENT * elements)
        self.steps = self.pieces = 0
        self._fraction = 1.0
        self._lock = threading.Lock()

    def spend(self, steps: int, pieces: int) -> None:
        """Count more steps and pieces, and raise ``OutageLimitError`` if either passes its limit."""
        with self._lock:
            self.steps += steps
            self.pieces += pieces
        if self.pieces > self._fraction * self.most_pieces:
            raise OutageLimitError(self.too_large())
        if self.steps > self._fraction * self.most_steps:
            raise OutageLimitError(self.too_long())

    def too_large(self) -> str:
        """Return the message for passing the limit on pieces."""
        return _REFUSAL.format(f"{self.most_pieces:,.0f} pieces to store")

    def too_long(self) -> str:
        """Return the message for passing the limit on steps."""
        return _REFUSAL.format(f"{self.most_steps:,.0f} steps of work")

    @contextmanager
    def sampling(self, fraction: float) -> Iterator[None]:
        """Allow just this fraction of the limits in the block, so that a sample ends hopeless work early."""
        self._fraction = fraction
        yield
        self._fraction = 1.0

    def cancel(self) -> None:
        """Make every thread give up at its next ``spend``."""
        self._fraction = -math.inf

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())
