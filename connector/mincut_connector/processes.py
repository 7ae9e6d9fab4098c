"""Tell whether the process that holds a lease, or runs a server, is still alive."""

import os
import re
import socket
from contextlib import suppress
from pathlib import Path

import psutil


def this_process() -> str:
    """Return a description of this process, which both people and ``has_ended`` can read."""
    return f"process {os.getpid()} on {_pid_space()}"


def local_pid(description: str) -> int | None:
    """Return the id of the described process, or None if it ran on another machine or container."""
    match = re.search(r"process ([0-9]+) on (.*)", description)
    return int(match[1]) if match and match[2] == _pid_space() else None


def has_ended(description: str) -> bool:
    """Return True only if the process has certainly ended. One on another machine may be running."""
    pid = local_pid(description)
    if pid is None:
        return False
    try:
        return bool(psutil.Process(pid).status() == psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return True
    except psutil.AccessDenied:
        return False


def _pid_space() -> str:
    """Return a name for the machine or container within which process ids are unique."""
    # Two machines can share a host name, and so can containers that do not see each other's processes.
    with suppress(OSError):
        boot, namespace = Path("/proc/sys/kernel/random/boot_id"), Path("/proc/self/ns/pid")
        return f"{socket.gethostname()} {boot.read_text()[:8]}-{namespace.stat().st_ino}"
    return socket.gethostname()
