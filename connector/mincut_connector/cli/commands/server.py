"""``mincut server``, ``mincut plugin`` and ``mincut demo``."""

import shutil
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from mincut_connector.cli.output import note, printable
from mincut_connector.cli.process import logging_to_stderr, stop_on_signals

_BOLT_PORT, _BROWSER_PORT = 7687, 7474


def server(
    port: Annotated[int, typer.Option(min=1, max=65535, metavar="N", help="The Bolt port.")] = _BOLT_PORT,
    data: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The server's folder; by default one in your data folder."),
    ] = None,
    browser: Annotated[bool, typer.Option("--browser", help="Serve Neo4j Browser too.")] = False,
    browser_port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, metavar="N", help="Browser's port; by default 7474, or any free one."),
    ] = None,
    neo4j_version: Annotated[
        str | None, typer.Option(metavar="RELEASE", help="Another release than 5.26, such as 2026.08.1.")
    ] = None,
) -> None:
    """Run a local Neo4j with the plugin, until Ctrl-C."""
    import platformdirs

    from mincut_connector.database.transport.credentials import password_from_environment
    from mincut_connector.errors import ServerError
    from mincut_connector.server.announcements import announced
    from mincut_connector.server.embedded import LOOPBACK, EmbeddedServer, free_port, kept_password
    from mincut_connector.server.jars import NEO4J_VERSION

    home = data or platformdirs.user_data_path("mincut-oracle") / "server"
    given = password_from_environment()
    if browser and not browser_port:
        browser_port = free_port(preferred=_BROWSER_PORT if port == _BOLT_PORT else 0)
    neo4j = EmbeddedServer(
        home, port, given or kept_password(home), browser_port, neo4j_version or NEO4J_VERSION
    )
    # The note comes first, so that whoever sees the port open finds the password too.
    with (
        suppress(KeyboardInterrupt),
        logging_to_stderr(),
        stop_on_signals(grace=0),
        announced(neo4j.uri, neo4j.password),
        neo4j,
    ):
        password = "the one you gave" if given else f"in {neo4j.home / 'password'}"
        print(printable(f"Neo4j is ready at {neo4j.uri}. The user is neo4j, and the password is {password}"))
        if browser_port:
            print(f"Neo4j Browser is at http://{LOOPBACK}:{browser_port}/browser/")
        print("Other mincut commands find this server by themselves. Ctrl-C stops it.", flush=True)
        if neo4j.process:
            raise ServerError(f"Neo4j ended with the code {neo4j.process.wait()} (see {neo4j.console_log})")
    note("Neo4j has stopped.")


def plugin(out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the jar.")]) -> None:
    """Build the plugin's jar, for your own Neo4j."""
    from mincut_connector.database.transport.allowlist import SETTING
    from mincut_connector.server.jars import plugin_jar

    out.mkdir(parents=True, exist_ok=True)
    with logging_to_stderr():
        jar = plugin_jar()
    print(printable(str(shutil.copyfile(jar, out / jar.name))))
    note("Neo4j loads it from its plugins folder at the next start.")
    note(f"If you have set {SETTING}, add mincut.* to it.")


def demo() -> None:
    """Take a tour of a real network, in a throwaway Neo4j."""
    from mincut_connector.cli.commands.demo import run_demo

    with logging_to_stderr(), stop_on_signals(grace=0):
        run_demo()
