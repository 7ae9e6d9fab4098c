"""Starting and stopping the embedded server."""

import logging
import os
import re
import secrets
import socket
import subprocess
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Self

import neo4j

from mincut_connector.errors import ServerError
from mincut_connector.server.announcements import write_private
from mincut_connector.server.home import owner_option, prepare_home, require_unused
from mincut_connector.server.jars import NEO4J_VERSION, browser_jars, server_jars
from mincut_connector.server.tools import OLDEST_JAVA, find_java
from mincut_connector.server.watchdog import STOP_SECONDS, start_watchdog
from mincut_oracle.errors import InputError

LOOPBACK = "127.0.0.1"
# Java options for a server that does not run long enough to gain from the optimising compiler. Without that
# compiler the default code cache is too small for Neo4j, and Java stops compiling when it is full.
SHORT_LIVED = ("-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=256m", "-XX:+UseSerialGC")
_START_SECONDS = 240

log = logging.getLogger(__name__)


@dataclass
class EmbeddedServer:
    """Neo4j Community with the plugin, on loopback, with a password. ``home`` holds all its files.

    The server ends with the process that started it.
    """

    home: Path
    port: int
    password: str = field(repr=False)
    browser_port: int | None = None
    version: str = NEO4J_VERSION
    settings: Mapping[str, str] = field(default_factory=dict)
    java_options: tuple[str, ...] = ()
    process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    _watchdog_pipe: IO[bytes] | None = field(default=None, init=False, repr=False)

    @property
    def uri(self) -> str:
        return f"bolt://{LOOPBACK}:{self.port}"

    @property
    def console_log(self) -> Path:
        return self.home / "logs" / "console.log"

    def start(self) -> None:
        """Start the server, and return once the database answers."""
        if len(self.password) < 8:
            raise InputError("the server's password needs at least 8 characters")
        self.home = self.home.resolve()
        require_unused(self.home)
        for port in filter(None, (self.port, self.browser_port)):
            _require_free(port)
        java = self._java_command()
        prepare_home(self.home, self._all_settings())
        log.info("Starting Neo4j %s.", self.version)
        if not (self.home / "data" / "databases" / "system").exists():
            self._set_password(java)
        main = "CommunityEntryPoint" if self._is_5 else "Neo4jCommunity"
        arguments = [f"--home-dir={self.home}", f"--config-dir={self.home / 'conf'}", "--console-mode"]
        with self.console_log.open("wb") as console:
            self.process = subprocess.Popen(
                [*java, *self.java_options, owner_option(), f"org.neo4j.server.{main}", *arguments],
                env=self._environment(),
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=subprocess.STDOUT,
            )
        try:
            self._watchdog_pipe = start_watchdog(self.process.pid)
            self._wait_until_ready(self.process)
        except BaseException:
            self.stop()
            raise

    def stop(self, *, cleanly: bool = True) -> None:
        """Stop the server: ``cleanly`` with a shutdown, and otherwise by killing it."""
        if not self.process:
            return
        try:
            if cleanly:
                self.process.terminate()
                self.process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            log.warning("Neo4j did not stop in %d s, and is killed.", STOP_SECONDS)
        finally:
            self.process.kill()
            self.process.wait()
            if self._watchdog_pipe:
                self._watchdog_pipe.close()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def _is_5(self) -> bool:
        return self.version.startswith("5.")

    def _java_command(self) -> list[str]:
        java = find_java(OLDEST_JAVA if self._is_5 else 21)
        folders = [server_jars(self.version), self.home / "plugins"]
        if self.browser_port:
            folders.append(browser_jars())
        class_path = os.pathsep.join(str(folder / "*") for folder in folders)
        opened = [
            f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in ("java.nio", "java.io", "sun.nio.ch")
        ]
        # IPv4 sockets alone: tools list an IPv6 socket on 127.0.0.1 under an address that hides it.
        return [
            str(java),
            *opened,
            "-Djava.net.preferIPv4Stack=true",
            "-Dfile.encoding=UTF-8",
            "-cp",
            class_path,
        ]

    def _environment(self) -> dict[str, str]:
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
        return {**inherited, "NEO4J_HOME": str(self.home), "NEO4J_CONF": str(self.home / "conf")}

    def _all_settings(self) -> dict[str, str]:
        settings = {
            "dbms.security.auth_enabled": "true",
            "dbms.usage_report.enabled": "false",
            "client.allow_telemetry": "false",
            "server.default_listen_address": LOOPBACK,
            "server.http.enabled": "true" if self.browser_port else "false",
            # No other process shares the network threads, so there is nothing to wait for at a stop.
            "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
        }
        for connector, port in (("bolt", self.port), ("http", self.browser_port)):
            for role in ("listen", "advertised") if port else ():
                settings[f"server.{connector}.{role}_address"] = f"{LOOPBACK}:{port}"
        if not self._is_5:
            settings |= {"dbms.fleet_manager.enabled": "false", "server.fleet_discovery.enabled": "false"}
        return {**settings, **self.settings}

    def _set_password(self, java: list[str]) -> None:
        # Through a file, as other users can read a command line.
        arguments = self.home / "conf" / "arguments"
        quoted = re.sub(r'(["\\])', r"\\\1", re.sub("^@", "@@", self.password))
        write_private(arguments, f'org.neo4j.cli.AdminTool dbms set-initial-password -- "{quoted}"')
        try:
            done = subprocess.run(
                [*java, "-XX:TieredStopAtLevel=1", f"@{arguments}"],
                env={**self._environment(), "LC_ALL": "C.UTF-8"},
                capture_output=True,
                text=True,
                errors="replace",
            )
        finally:
            arguments.unlink()
        if done.returncode:
            said = (done.stderr + done.stdout).replace(self.password, "***").strip().partition("\n")[0]
            raise ServerError(f"Neo4j could not store the password: {said}")

    def _wait_until_ready(self, process: subprocess.Popen[bytes]) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while "Started." not in (console := self.console_log.read_text(errors="replace")):
            if process.poll() is not None or time.monotonic() > deadline:
                causes = re.findall(r"(?:ERROR|Caused by:) +(.+)", console) or ["it gave no reason"]
                raise ServerError(f"Neo4j did not start: {causes[-1]:.300} (see {self.console_log})")
            time.sleep(0.1)
        try:
            with neo4j.GraphDatabase.driver(self.uri, auth=("neo4j", self.password)) as driver:
                driver.execute_query("RETURN 1")
        except neo4j.exceptions.AuthError:
            raise InputError(
                f"the data in {self.home} has another password; set NEO4J_PASSWORD to that one"
            ) from None
        except (neo4j.exceptions.Neo4jError, neo4j.exceptions.DriverError) as error:
            raise ServerError(f"Neo4j does not answer: {error} (see {self.console_log})") from error


def kept_password(home: Path) -> str:
    """Return the password that is kept in the server's folder, after making one on first use."""
    path = home / "password"
    if not path.exists():
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_private(path, secrets.token_hex(16) + "\n")
    return path.read_text(encoding="utf-8").rstrip("\r\n")


def free_port(preferred: int = 0) -> int:
    """Return the ``preferred`` port on loopback if it is free, and otherwise any that is."""
    try:
        probe = socket.create_server((LOOPBACK, preferred))
    except OSError:
        probe = socket.create_server((LOOPBACK, 0))
    with probe:
        return int(probe.getsockname()[1])


def _require_free(port: int) -> None:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        reason = os.strerror(error.errno or 0).lower()
        raise ServerError(f"cannot listen on port {port} ({reason}); choose another") from None
