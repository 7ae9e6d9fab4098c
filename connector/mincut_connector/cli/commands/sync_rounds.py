"""Report what each round of ``mincut sync`` did: to people, to scripts and to Prometheus."""

from __future__ import annotations

import logging
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mincut_connector.cli.output import OutputFormat, as_json, print_rows, printable
from mincut_connector.cli.process import now
from mincut_connector.cli.summaries import amount, connectivity_summary
from mincut_oracle.errors import InputError

if TYPE_CHECKING:
    from mincut_connector.database.store.catalog import IndexStatus
    from mincut_connector.database.sync.results import Change, SyncResult

REMARKS = ("no_outages", "unsteady", "moved_on")

_CHANGES_SHOWN = 20

log = logging.getLogger(__name__)


class Rounds:
    """Runs the rounds of one index's sync, and prints the result of each."""

    def __init__(self, name: str, format: OutputFormat, metrics: Path | None, timed: bool) -> None:
        if metrics and (metrics.is_dir() or not os.access(metrics.parent, os.W_OK | os.X_OK)):
            raise InputError(f"cannot write the metrics file {metrics}")
        self._name, self._format, self._metrics, self._timed = name, format, metrics, timed

    def run(self, sync: Callable[[], SyncResult]) -> None:
        """Run one round and print its result. An error is recorded in the metrics, and raised."""
        from mincut_connector.database.transport.connection import StoppedError

        try:
            result = sync()
        except StoppedError:
            raise
        except Exception:
            self._write_metrics(None)
            raise
        self._write_metrics(result)
        if self._format is OutputFormat.JSON:
            self._print_json(_row(result))
        else:
            self._print_text(result)
        sys.stdout.flush()

    def run_and_log(self, sync: Callable[[], SyncResult]) -> None:
        """Run one round, but log an error instead of raising it, so that the next round can follow."""
        from mincut_connector.database.sync.results import described
        from mincut_connector.database.transport.connection import StoppedError

        try:
            self.run(sync)
        except (StoppedError, BrokenPipeError):
            raise
        except Exception as error:
            message = described(error)
            log.error("This round failed: %s", message)
            if self._format is OutputFormat.JSON:
                self._print_json({"error": message})

    def _write_metrics(self, result: SyncResult | None) -> None:
        if self._metrics:
            from mincut_connector.database.sync.metrics import write_metrics

            write_metrics(self._metrics, self._name, result)

    def _print_json(self, row: dict[str, Any]) -> None:
        print(as_json([{"index": self._name, "time": now(), **row}]), flush=True)

    def _print_text(self, result: SyncResult) -> None:
        from mincut_connector.database.sync.results import KINDS

        changes = [change for kind in KINDS for change in result.of_kind(kind)]
        rows = [[change.node, change.kind, change.before, change.after] for change in changes]
        columns = ["node", "change", "before", "after"]
        if any(change.name for change in changes):
            # People read the name beside the key, and programs find their columns where they were.
            place = len(columns) if self._format is OutputFormat.CSV else 1
            columns.insert(place, "name")
            for row, change in zip(rows, changes, strict=True):
                row.insert(place, change.name)
        if self._format is OutputFormat.CSV:
            log.info("%s", _summary(result))
            print_rows(columns, rows, self._format)
            return
        print(printable(f"{now()} {_summary(result)}" if self._timed else _summary(result)))
        if rows:
            print(", ".join(f"{len(result.of_kind(kind)):,} {kind}" for kind in KINDS) + ":")
            print_rows(columns, rows[:_CHANGES_SHOWN], self._format)
        if len(rows) > _CHANGES_SHOWN:
            print(f"and {len(rows) - _CHANGES_SHOWN:,} more, which --format json or csv lists")
        if lost := result.of_kind("lost"):
            print(connectivity_summary((change.before, change.after) for change in lost))


def _summary(result: SyncResult) -> str:
    outcome = "unchanged"
    if result.reason:
        outcome = f"{'would be built' if result.dry_run else 'built'} ({result.reason})"
    text = f"{result.name}: {outcome}; {result.nodes:,} nodes, {result.links:,} links"
    if result.left_out:
        text += f", {result.left_out:,} left out for an end outside the selection"
    if result.unserved:
        text += f"; {amount(result.unserved)} of the demand is unserved with nothing out"
    return "; ".join([text, f"{result.seconds:.1f} s", *remarks(result)])


def remarks(outcome: SyncResult | IndexStatus) -> list[str]:
    """Return a phrase for each thing that an index lacks, or that makes it less certain."""
    texts = {
        f"no outages, as {outcome.no_outages}": outcome.no_outages,
        f"no lists of shortages, as {outcome.no_shortages}": outcome.no_shortages,
        "unsteady: no two reads of the graph agreed, so it may hold half of a transaction": outcome.unsteady,
        "the graph has moved on since it was read": outcome.moved_on,
    }
    return [text for text, holds in texts.items() if holds]


def _row(result: SyncResult) -> dict[str, Any]:
    from mincut_connector.database.sync.results import KINDS

    fields = ("built", "reason", "dry_run", "nodes", "links", "left_out", "written", *REMARKS)
    row = {name: getattr(result, name) for name in fields} | {"seconds": round(result.seconds, 3)}
    row |= {kind: list(map(_change, result.of_kind(kind))) for kind in KINDS}
    return row | {
        name: value for name in ("unserved", "no_shortages") if (value := getattr(result, name)) is not None
    }


def _change(change: Change) -> dict[str, Any]:
    name = {"name": change.name} if change.name else {}
    return {"node": change.node, "before": change.before, "after": change.after, **name}
