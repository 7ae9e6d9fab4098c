"""``mincut status`` and ``mincut drop``."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from mincut_connector.cli.commands.sync_options import command_for
from mincut_connector.cli.commands.sync_rounds import REMARKS, remarks
from mincut_connector.cli.options import PlainFormatOption
from mincut_connector.cli.output import OutputFormat, note, print_rows, printable
from mincut_connector.cli.process import logging_to_stderr
from mincut_connector.cli.progress import progress_bar
from mincut_oracle.errors import InputError

if TYPE_CHECKING:
    from mincut_connector import IndexStatus

STALE = 1


def status(
    name: Annotated[str | None, typer.Argument(help="One index; without it, all.")] = None,
    verify: Annotated[
        bool, typer.Option("--verify", help="Read the graph, and exit with 1 if an index does not match it.")
    ] = False,
    format: PlainFormatOption = OutputFormat.TABLE,
) -> None:
    """Show the indexes, and how their last syncs went."""
    from mincut_connector import Client
    from mincut_connector.database.transport.allowlist import allowlist_fault
    from mincut_connector.database.transport.connection import Database

    with logging_to_stderr(), Client.connect() as client, progress_bar() as progress:
        indexes = client.indexes() if name is None else [client.status(name)]
        if verify and not indexes:
            raise InputError("there is no index to verify; `mincut sync` makes one")
        faults = [client.staleness(index.name, progress=progress) if verify else None for index in indexes]
        if fault := allowlist_fault(Database(client.driver, client.database)):
            note(f"warning: {fault}")
    rows = [
        _row(index, {"current": not fault, "reason": fault} if verify else {}, format)
        for index, fault in zip(indexes, faults, strict=True)
    ]
    columns = list(rows[0]) if rows else ["name", "state"]
    print_rows(columns, (list(row.values()) for row in rows), format, empty="There is no index.")
    if format is OutputFormat.TABLE:
        for index in indexes:
            for text in _troubles(index):
                print(printable(f"{index.name}: {text}"))
    if name is not None and format is OutputFormat.TABLE and indexes[0].settings:
        print(f"\n{printable(command_for(name, indexes[0].settings))}")
    if any(faults):
        raise typer.Exit(STALE)


def drop(name: Annotated[str, typer.Argument(help="The index.")]) -> None:
    """Remove an index, and all that its syncs added."""
    from mincut_connector import Client

    with logging_to_stderr(), Client.connect() as client, progress_bar() as progress:
        client.drop(name, progress=progress)
    note(f"Dropped the index {name!r}.")


def _row(index: IndexStatus, verdict: dict[str, object], format: OutputFormat) -> dict[str, object]:
    """Return an index's row. Programs get more columns than a table has room for."""
    row: dict[str, object] = {
        name: getattr(index, name) for name in ("name", "state", "nodes", "links", "left_out")
    }
    row |= {"synced_at": _time(index.synced_at), "checked_at": _time(index.checked_at), **verdict}
    if format is not OutputFormat.TABLE:
        row |= {name: getattr(index, name) for name in (*REMARKS, "damage", "failure")}
        row["failed_at"] = _time(index.failed_at)
    if format is OutputFormat.JSON:
        row |= {"holder": index.holder, "settings": index.settings and index.settings.as_dict()}
    return row


def _troubles(index: IndexStatus) -> list[str]:
    """Return a sentence for each thing that is missing or wrong in an index."""
    texts = remarks(index)
    if index.damage:
        texts.append(f"damaged, which a sync mends: {index.damage}")
    if index.failure:
        when = f" at {_time(index.failed_at)}" if index.failed_at else ""
        texts.append(f"the last sync failed{when}: {index.failure}")
    return texts


def _time(time: datetime | None) -> str | None:
    return time.isoformat(timespec="seconds") if time else None
