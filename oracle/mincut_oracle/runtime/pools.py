"""A pool of the kernels' scratch space, from which each thread borrows its own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

Scratch = TypeVar("Scratch")


class Pool(Generic[Scratch]):
    """Keeps what ``create`` returns for the next borrower. Making it costs thousands of repairs."""

    def __init__(self, create: Callable[[], Scratch]) -> None:
        self._create = create
        self._idle: list[Scratch] = []

    @contextmanager
    def borrow(self) -> Iterator[Scratch]:
        """Lend one for the block. After an exception it may be in any state, so it is not taken back."""
        try:
            scratch = self._idle.pop()
        except IndexError:
            scratch = self._create()
        yield scratch
        self._idle.append(scratch)

    def keep_one(self) -> None:
        """Free all but one, which is enough for single questions."""
        del self._idle[1:]

    def __reduce__(self) -> tuple[Any, ...]:
        return Pool, (self._create,)
