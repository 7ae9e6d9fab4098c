"""The file that a running ``mincut server`` leaves, so that other commands find it."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from mincut_connector.processes import has_ended, local_pid, this_process
from mincut_oracle.runtime.atomic import replacing

_FORMAT = 1


@contextmanager
def announced(uri: str, password: str) -> Iterator[None]:
    """Let this user's other commands find the server for as long as the block runs."""
    path = _folder() / f"{os.getpid()}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    content = {"format": _FORMAT, "process": this_process(), "uri": uri, "password": password}
    write_private(path, json.dumps(content))
    try:
        yield
    finally:
        path.unlink(missing_ok=True)


def running_server() -> tuple[str, str] | None:
    """Return the URI and password of the running server that this user started last, or None."""
    running = []
    for path in _folder().glob("*.json"):
        try:
            content = json.loads(path.read_text(encoding="utf-8"))
            if has_ended(content["process"]):
                path.unlink()
            # A home folder may be shared, and another machine's loopback is not this one's.
            elif local_pid(content["process"]) and content["format"] == _FORMAT:
                running.append((path.stat().st_mtime, content["uri"], content["password"]))
        except (OSError, ValueError, KeyError):
            continue
    return max(running)[1:] if running else None


def write_private(path: Path, text: str) -> None:
    """Write a file that its owner alone can read, from its first byte on."""
    with replacing(path, private=True) as file:
        file.write(text.encode())


def _folder() -> Path:
    return platformdirs.user_state_path("mincut-oracle") / "servers"
