"""Running a user's ``--links`` query: checked first, only ever reading, and with its faults put plainly."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

import neo4j
from neo4j.exceptions import Neo4jError

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Columns, Scanner, or_gap
from mincut_connector.database.transport.connection import Database
from mincut_connector.errors import DatabaseError
from mincut_oracle.errors import InputError, did_you_mean

NEEDED = ("a", "b", "link")


def query_columns(database: Database, settings: Settings) -> list[str]:
    """Return the names of the query's columns, and check that it only reads and has those that are needed.

    The query is planned, but not run.
    """

    def explain(tx: neo4j.Transaction) -> tuple[list[str], str | None]:
        result = tx.run(f"EXPLAIN\n{settings.links}")
        return list(result.keys()), result.consume().query_type

    with _as_users_fault():
        columns, kind = database.read(explain, read_only=True)
    if kind != "r":
        raise InputError("the --links query must only read the graph, but it may change something")
    needs: dict[str, Iterable[str | None]] = {
        "it must return a link's ends as a and b, and what stands for it as link": NEEDED,
        "--capacity names it": [settings.capacity],
        "--one-way names it": [settings.one_way],
        "--group names it": settings.groups,
        "--link-id names it": [settings.link_id],
        "--where names it": settings.where,
    }
    for reason, names in needs.items():
        for name in (name for name in names if name and name not in columns):
            has = (", ".join(map(repr, columns)) or "none") + did_you_mean(name, columns)
            raise InputError(f"the --links query has no column {name!r} ({reason}); it has {has}")
    return columns


def query_rows(
    scanner: Scanner, stage: str, columns: Mapping[str, str], data: Iterable[str], expected: int
) -> Columns:
    """Read the rows that pass the filter, with each of the ``data`` under its name after a dot.

    ``a`` and ``b`` have a node's id, or else a list of what is there in its place. ``link`` has a list of
    ``[id, ends, *columns]`` for each element, where ``ends`` is a relationship's two ids and empty for a
    node. What is no element has None for its id, and then itself.
    """
    settings = scanner.settings
    names = dict.fromkeys([*NEEDED, *data, *settings.where])
    # A map in a mixed list hides the columns' types from the planner, so that a link may be of either kind,
    # and a wrong type gets our message. From 2026 on, the planner sees into a bare map.
    rows = f"""
        CALL {{\n{settings.links}\n}}
        WITH [{{{", ".join(f"{quoted(name)}: {quoted(name)}" for name in names)}}}, 0][0] AS row
        WHERE {settings.passes_link("row")}
        WITH row, CASE WHEN row.a IS :: NODE THEN row.a END AS a,
             CASE WHEN row.link IS :: LIST<ANY> NOT NULL THEN row.link ELSE [row.link] END AS parts"""
    wanted = {
        end: f"CASE WHEN row.{end} IS :: NODE NOT NULL THEN elementId(row.{end}) ELSE [row.{end}] END"
        for end in "ab"
    }
    ends = "CASE WHEN r IS :: NODE THEN [] ELSE [elementId(startNode(r)), elementId(endNode(r))] END"
    element = ", ".join(["elementId(r)", ends, *columns.values()])
    wanted["link"] = f"""[r IN parts WHERE r IS NOT NULL |
        CASE WHEN r IS :: NODE OR r IS :: RELATIONSHIP THEN [{element}] ELSE [null, r] END]"""
    wanted |= {f".{name}": or_gap(f"row.{quoted(name)}") for name in data}
    with _as_users_fault():
        return scanner.collect(stage, rows, "a", wanted, expected)


@contextmanager
def _as_users_fault() -> Iterator[None]:
    """Turn the server's complaint about the query into an ``InputError``."""
    try:
        yield
    except DatabaseError as error:
        cause = error.__cause__
        if not isinstance(cause, Neo4jError):
            raise
        code, message = cause.code or "", (cause.message or "").partition("\n")[0]
        if not code.startswith(("Neo.ClientError.Statement.", "Neo.ClientError.Procedure.")):
            raise
        # The place that the server names is in our query around the user's.
        raise InputError(f"the --links query fails: {message.partition(' (line ')[0]:.400}") from error
