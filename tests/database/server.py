"""The one real Neo4j that a test run shares."""

import atexit
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

from mincut_connector.server.embedded import SHORT_LIVED, EmbeddedServer, free_port
from mincut_connector.server.jars import NEO4J_VERSION

VERSION = os.environ.get("MINCUT_TEST_NEO4J", NEO4J_VERSION)
CYPHER = os.environ.get("MINCUT_TEST_CYPHER", "5")
# Awkward for a shell, for Java's argument files and for option parsers.
PASSWORD = '@-se"cr\\et wörd#'
# Few for the plugin's solver, so that a test can exceed them in a few seconds.
MOST_STEPS = 200_000_000


@cache
def shared_server():
    # Little memory for a transaction, so that a test can exceed it quickly.
    settings = {"db.memory.transaction.max": "16m", "db.transaction.monitor.check.interval": "200ms"}
    # Each test changes all statistics, and planning again for that would take much of the run.
    settings["dbms.cypher.min_replan_interval"] = "1h"
    settings["dbms.transaction.bookmark_ready_timeout"] = "1s"
    # A test of a wrong password must not lock out the tests after it.
    settings["dbms.security.auth_lock_time"] = "0s"
    if not VERSION.startswith("5."):
        settings["db.query.default_language"] = f"CYPHER_{CYPHER}"
    home = Path(tempfile.mkdtemp(prefix="mincut-test-"))
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    options = ("-Xmx1g", f"-Dmincut.maxSteps={MOST_STEPS}", *SHORT_LIVED)
    server = EmbeddedServer(
        home, free_port(), PASSWORD, version=VERSION, settings=settings, java_options=options
    )
    server.start()
    atexit.register(server.stop, cleanly=False)
    return server


def environment_for(server):
    return {
        "NEO4J_URI": server.uri,
        "NEO4J_USERNAME": "neo4j",
        "NEO4J_PASSWORD": server.password,
        "NEO4J_DATABASE": "neo4j",
        "NEO4J_PASSWORD_FILE": "",
    }
