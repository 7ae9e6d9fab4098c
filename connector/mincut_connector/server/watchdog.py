"""A watchdog that stops the server when its parent process ends, even by ``kill -9``.

This file is also the watchdog's program. It waits on a pipe whose other end only the parent holds.
"""

import os
import subprocess
import sys
from contextlib import suppress
from typing import IO

import psutil

STOP_SECONDS = 60


def start_watchdog(pid: int) -> IO[bytes] | None:
    """Start a watchdog for the process ``pid``, and return the pipe whose closing stops that process."""
    watchdog = subprocess.Popen(
        [sys.executable, "-P", __file__, str(pid)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    if hasattr(os, "fork"):
        watchdog.wait()
    return watchdog.stdin


def _watch(pid: int) -> None:
    with suppress(psutil.NoSuchProcess):
        # From here on psutil tells this process from a later one with its id.
        process = psutil.Process(pid)
        # Leave the parent's tree of processes, so that the watchdog survives if that whole tree is killed.
        if hasattr(os, "fork") and os.fork():
            return
        sys.stdin.buffer.read()
        process.terminate()
        with suppress(psutil.TimeoutExpired):
            process.wait(STOP_SECONDS)
        process.kill()


if __name__ == "__main__":
    _watch(int(sys.argv[1]))
