"""The note that a running ``mincut server`` leaves, so that other commands find it."""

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
    note = _folder() / f"{os.getpid()}.json"
    note.parent.mkdir(parents=True, exist_ok=True)
    content = {"format": _FORMAT, "process": this_process(), "uri": uri, "password": password}
    write_private(note, json.dumps(content))
    try:
        yield
    finally:
        note.unlink(missing_ok=True)


def running_server() -> tuple[str, str] | None:
    """The URI and password of this user's server, or of several the one started last."""
    running = []
    for path in _folder().glob("*.json"):
        try:
            note = json.loads(path.read_text(encoding="utf-8"))
            if has_ended(note["process"]):
                path.unlink()
            # A home folder may be shared, and another machine's loopback is not this one's.
            elif local_pid(note["process"]) and note["format"] == _FORMAT:
                running.append((path.stat().st_mtime, note["uri"], note["password"]))
        except (OSError, ValueError, KeyError):
            continue
    return max(running)[1:] if running else None


def write_private(path: Path, text: str) -> None:
    """Write a file that its owner alone can read, from its first byte on."""
    with replacing(path, private=True) as file:
        file.write(text.encode())


def _folder() -> Path:
    return platformdirs.user_state_path("mincut-oracle") / "servers"
