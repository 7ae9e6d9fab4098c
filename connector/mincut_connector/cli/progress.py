"""A progress bar on standard error, for long work at a terminal."""

import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from mincut_connector.cli.output import Row, note, printable
from mincut_oracle.progress import listening

if TYPE_CHECKING:
    from rich.progress import Progress

COMPILE_MESSAGE = "Compiling the kernels for this machine. This happens once; later runs start quickly."
# Work that ends sooner shows no bar, and does not pay for importing one.
_QUIET_SECONDS = 0.5
_ROWS_A_STEP = 100


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Yield ``callback(stage, done, total)``, which any thread may call. A total of 0 means unknown."""
    bar = _Bar()
    timer = threading.Timer(_QUIET_SECONDS, bar.open)
    if sys.stderr.isatty():
        timer.start()
    try:
        yield bar.update
    finally:
        timer.cancel()
        bar.close()


@contextmanager
def showing_progress() -> Iterator[None]:
    """Show a bar for the progress that the oracle reports. Print results only after the block ends."""
    with progress_bar() as update, listening(update):
        yield


@contextmanager
def counted(rows: Iterable[Row], total: int) -> Iterator[Iterable[Row]]:
    """Yield the rows, with a bar that counts them as they are written to a file or a pipe."""

    def counting(update: Callable[[str, int, int], None]) -> Iterator[Row]:
        for done, row in enumerate(rows):
            if not done % _ROWS_A_STEP:
                update("writing", done, total)
            yield row

    if sys.stdout.isatty():
        yield rows
        return
    with progress_bar() as update:
        yield counting(update)


class _Bar:
    """The latest progress, which is drawn once ``open`` has been called."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._display: Progress | None = None
        self._closed = self._told_of_compiling = False
        self._state = ("working", 0, 0)

    def update(self, stage: str, done: int, total: int) -> None:
        with self._lock:
            if stage == "compile" and not self._told_of_compiling:
                self._told_of_compiling = True
                note(COMPILE_MESSAGE)
            is_new = (stage, total) != self._state[::2]
            self._state = (stage, done, total)
            self._draw(is_new)

    def open(self) -> None:
        from rich import progress
        from rich.console import Console

        with self._lock:
            if self._closed:
                return
            self._display = progress.Progress(
                progress.TextColumn("{task.description}", markup=False),
                progress.BarColumn(),
                progress.TaskProgressColumn(),
                progress.TimeElapsedColumn(),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self._draw(is_new=True)
            self._display.start()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            if self._display:
                self._display.stop()

    def _draw(self, is_new: bool) -> None:
        if not self._display:
            return
        stage, done, total = self._state
        if is_new:
            for task in self._display.task_ids:
                self._display.remove_task(task)
            self._display.add_task(printable(stage), total=total or None)
        self._display.update(self._display.task_ids[0], completed=done)
