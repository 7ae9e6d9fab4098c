"""The server's list of procedures that may load, which leaves a plugin out with only a line in its log."""

from fnmatch import fnmatchcase

from mincut_connector.database.transport.connection import Database
from mincut_connector.errors import DatabaseError

SETTING = "dbms.security.procedures.allowlist"


def allowlist_fault(database: Database) -> str | None:
    """Return a warning if the allowlist bars the plugin, or None if it does not or this role cannot tell."""
    try:
        rows = database.rows("SHOW SETTINGS $name YIELD value", name=SETTING)
    except DatabaseError:
        return None
    if not rows or _allows_plugin(rows[0][0] or ""):
        return None
    return (
        f"the server's {SETTING} lacks mincut.*, so the plugin's procedures do not load; add it and restart "
        "Neo4j. The plain queries, Python and the command line work without them"
    )


def _allows_plugin(allowlist: str) -> bool:
    """Return whether these patterns admit all of the plugin's procedures.

    >>> _allows_plugin("*"), _allows_plugin("apoc.*, mincut.*"), _allows_plugin("apoc.*,mincut.failure")
    (True, True, False)
    """
    return any(fnmatchcase("mincut.any", pattern.strip()) for pattern in allowlist.split(","))
