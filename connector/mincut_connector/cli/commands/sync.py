"""``mincut sync``, which syncs once or at an interval."""

from __future__ import annotations

import re
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mincut_connector.cli.commands.sync_options import with_sync_options
from mincut_connector.cli.commands.sync_rounds import Rounds
from mincut_connector.cli.options import PlainFormatOption
from mincut_connector.cli.output import OutputFormat, note
from mincut_connector.cli.process import logging_to_stderr, stop_on_signals
from mincut_connector.cli.progress import progress_bar
from mincut_oracle.errors import InputError

if TYPE_CHECKING:
    from mincut_connector.database.sync.results import SyncResult

INTERRUPTED = 130

_SECONDS = {"ms": 0.001, "s": 1, "m": 60, "h": 3600, "d": 86_400}
_LONGEST_DURATION = 366 * 86_400


@with_sync_options
def sync(
    name: Annotated[str, typer.Argument(help="The index. Alone, it repeats the stored settings.")],
    options: dict[str, Any],
    every: Annotated[
        str | None, typer.Option(metavar="TIME", help="Sync again and again, such as every 5m.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Count, and write nothing.")] = False,
    metrics: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Write Prometheus metrics here after each round.")
    ] = None,
    lease: Annotated[
        str, typer.Option(metavar="TIME", help="How long a silent sync keeps the index.")
    ] = "60s",
    retry_for: Annotated[
        str, typer.Option(metavar="TIME", help="How long to wait for a server that left.")
    ] = "2m",
    format: PlainFormatOption = OutputFormat.TABLE,
) -> None:
    """Build or refresh an index from the graph in Neo4j."""
    from mincut_connector import Client
    from mincut_connector.database.transport.connection import StoppedError

    period = None if every is None else seconds_of(every, "--every")
    lease_seconds, retry_seconds = seconds_of(lease, "--lease"), seconds_of(retry_for, "--retry-for")
    if dry_run and metrics:
        raise InputError("--dry-run writes nothing, so it takes no --metrics")
    rounds = Rounds(name, format, metrics, timed=period is not None)

    def one_round() -> SyncResult:
        # A new connection each time, which also takes up a password file that has changed.
        with Client.connect(retry_seconds=retry_seconds) as client, progress_bar() as progress:
            return client.sync(
                name, **options, dry_run=dry_run, lease_seconds=lease_seconds, progress=progress, stop=stop
            )

    with (
        suppress(StoppedError, KeyboardInterrupt),
        logging_to_stderr(timed=period is not None),
        stop_on_signals() as stop,
    ):
        if period is None:
            rounds.run(one_round)
            return
        while not stop.is_set():
            started = time.monotonic()
            rounds.run_and_log(one_round)
            stop.wait(max(0, started + period - time.monotonic()))
    note("Stopped.")
    if period is None:
        raise typer.Exit(INTERRUPTED)


def seconds_of(text: str, option: str) -> float:
    """Return the seconds in a duration that was given for ``option``.

    >>> seconds_of("1h30m", "--every"), seconds_of("0.5", "--every")
    (5400.0, 0.5)
    """
    part = r"([0-9]+(?:\.[0-9]+)?) *(ms|s|m|h|d)"
    spelt = re.sub(r"^([0-9.]+)$", r"\1s", text.strip().lower())
    seconds = sum(float(number) * _SECONDS[unit] for number, unit in re.findall(part, spelt))
    if not re.fullmatch(f"(?:{part} *)+", spelt) or not 0 < seconds <= _LONGEST_DURATION:
        raise InputError(f"{option} takes a time such as 30s, 5m or 1h, not {text!r}")
    return seconds
