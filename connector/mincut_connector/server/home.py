"""The embedded server's folder: its settings and plugin, and who is using it."""

import logging
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import psutil

from mincut_connector.errors import ServerError
from mincut_connector.processes import has_ended, this_process
from mincut_connector.server.jars import plugin_jar
from mincut_connector.server.watchdog import STOP_SECONDS
from mincut_oracle.errors import InputError

_HEADER = "# Written anew by mincut at each start.\n"
_OWNER = "-Dmincut.owner="

log = logging.getLogger(__name__)


def prepare_home(home: Path, settings: Mapping[str, str]) -> None:
    """Write the settings and install the plugin, unless the folder is another installation's."""
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    for name in ("conf", "logs", "plugins"):
        (home / name).mkdir(exist_ok=True)
    conf = home / "conf" / "neo4j.conf"
    if conf.exists() and not conf.read_text(errors="replace").startswith(_HEADER):
        raise InputError(f"{home} belongs to another Neo4j installation; choose an empty folder")
    conf.write_text(
        _HEADER + "".join(f"{name}={value}\n" for name, value in settings.items()), encoding="utf-8"
    )
    jar, installed = plugin_jar(), home / "plugins" / "mincut-plugin.jar"
    if not installed.exists() or installed.read_bytes() != jar.read_bytes():
        shutil.copyfile(jar, installed)


def owner_option() -> str:
    """Return a Java option that tells a later start who started this server."""
    return _OWNER + this_process()


def require_unused(home: Path) -> None:
    """Wait for a server that is stopping because its owner has gone, and refuse if any other is running."""
    for process in psutil.process_iter(["cmdline"]):
        arguments = process.info["cmdline"] or []
        if f"--home-dir={home}" not in arguments:
            continue
        is_orphan = any(argument.startswith(_OWNER) and has_ended(argument) for argument in arguments)
        if not (is_orphan and _ends_soon(process)):
            raise ServerError(
                f"Neo4j is already running in {home}, as process {process.pid}; "
                "stop it, or choose another folder"
            )


def _ends_soon(process: psutil.Process) -> bool:
    log.info("Waiting for the last Neo4j to stop.")
    deadline = time.monotonic() + STOP_SECONDS + 5
    # Not process.wait(): in a container an orphan may stay a zombie for good.
    with suppress(psutil.NoSuchProcess):
        while process.status() != psutil.STATUS_ZOMBIE or process.num_threads() > 1:
            if time.monotonic() > deadline:
                return False
            time.sleep(0.1)
    return True
