"""Which server to talk to, and as whom."""

import os
from pathlib import Path

import neo4j

from mincut_connector.errors import DatabaseError
from mincut_connector.server.announcements import running_server
from mincut_oracle.errors import InputError

_SCHEMES = ("bolt", "bolt+s", "bolt+ssc", "neo4j", "neo4j+s", "neo4j+ssc")


def open_driver(uri: str | None, username: str | None, password: str | None) -> neo4j.Driver:
    """Open a driver from the arguments, or else the environment, or else a running ``mincut server``."""
    uri = uri or os.environ.get("NEO4J_URI")
    username = username or os.environ.get("NEO4J_USERNAME") or "neo4j"
    password = password or password_from_environment()
    if not uri:
        server = running_server()
        if not server:
            raise DatabaseError("no database is named: set NEO4J_URI, or start one with `mincut server`")
        uri, password = server[0], password or server[1]
    # No message repeats the URI, as people put passwords into it.
    if "@" in uri:
        raise InputError("the URI must not hold a user or password: use NEO4J_USERNAME and NEO4J_PASSWORD")
    try:
        if uri.partition("://")[0].lower() not in _SCHEMES:
            raise ValueError
        return neo4j.GraphDatabase.driver(
            uri,
            auth=(username, password) if password else None,
            connection_timeout=15,
            telemetry_disabled=True,
        )
    except (ValueError, neo4j.exceptions.ConfigurationError):
        raise InputError("NEO4J_URI must look like bolt://host:7687 or neo4j+s://host") from None


def password_from_environment() -> str | None:
    """Return NEO4J_PASSWORD, or the content of NEO4J_PASSWORD_FILE, or None if neither is set."""
    path = os.environ.get("NEO4J_PASSWORD_FILE")
    if not path:
        return os.environ.get("NEO4J_PASSWORD") or None
    if os.environ.get("NEO4J_PASSWORD"):
        raise InputError("NEO4J_PASSWORD and NEO4J_PASSWORD_FILE are both set; keep one")
    try:
        password = Path(path).read_text(encoding="utf-8-sig").rstrip("\r\n")
    except (OSError, UnicodeError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is not UTF-8 text"
        raise InputError(f"cannot read the password file {path}: {reason}") from None
    if not password:
        raise InputError(f"the password file {path} is empty")
    return password
