"""The sentences that follow a command's rows: what they add up to, and where they came from."""

from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from mincut_connector.cli.output import as_text, note, rounded
from mincut_connector.wording import how_many

if TYPE_CHECKING:
    from mincut_connector import IndexStatus

NO_LOSS = "No node is cut off, and none keeps less."

_SECONDS_IN = {"day": 86_400, "hour": 3600, "minute": 60, "second": 1}


def connectivity_summary(changes: Iterable[tuple[Any, Any]]) -> str:
    """Return how many nodes are cut off, how many only keep less, and how many gain.

    ``changes`` has each node's connectivity before and after.

    >>> connectivity_summary([(900, 820), (1000, 850)])
    'No node is cut off; 2 stay connected with less (at least 820).'
    >>> connectivity_summary([(1, 0), (1, 2)])
    '1 node is cut off; 1 gains.'
    """
    listed = list(changes)
    cut_off = sum(after == 0 for _, after in listed)
    kept = [after for before, after in listed if 0 < after < before]
    gaining = sum(after > before for before, after in listed)
    parts = [f"{how_many(cut_off, 'node is', 'nodes are')} cut off" if cut_off else "No node is cut off"]
    if kept:
        least = as_text(min(kept)) if len(kept) == 1 else f"at least {as_text(min(kept))}"
        parts.append(f"{how_many(len(kept), 'stays', 'stay')} connected with less ({least})")
    if gaining:
        parts.append(how_many(gaining, "gains", "gain"))
    return "; ".join(parts) + "."


def shortage_summary(unserved: Any, column: str | None, changes: Iterable[tuple[float, float]]) -> str:
    """Return the total that is unserved, and how many nodes get nothing, less or more.

    ``column`` names the demands, and so stands for their unit. ``changes`` has what each node was served
    before and after.

    >>> shortage_summary(1250, "MW", [(50, 0), (2000, 800)])
    'Unserved: 1,250 (MW). 1 node gets nothing, and 1 node gets less.'
    >>> shortage_summary(-5, "MW", [(0, 5)])
    'Served in addition: 5 (MW). 1 node gets more.'
    """
    listed = list(changes)
    counts = {
        "nothing": sum(after == 0 for _, after in listed),
        "less": sum(0 < after < before for before, after in listed),
        "more": sum(after > before for before, after in listed),
    }
    who = ", and ".join(f"{how_many(n, 'node gets', 'nodes get')} {what}" for what, n in counts.items() if n)
    return (
        f"{'Served in addition' if unserved < 0 else 'Unserved'}: {amount(abs(unserved))} ({column}). {who}."
    )


def warn_if_short(unserved: Any, column: str | None) -> None:
    """Print a warning if some demand is ``unserved`` even with nothing out."""
    if unserved:
        note(
            f"warning: {amount(unserved)} ({column}) is unserved with nothing out, which the figures for "
            "failures do not include; `mincut shortage` lists who is short already"
        )


def from_last_sync(status: "IndexStatus") -> str:
    return f"Answered from the last sync of {status.name!r}, {_last_sync(status)}."


def from_current_graph(status: "IndexStatus", is_behind: bool) -> str:
    start = f"Answered from the graph as it is now. The index {status.name!r}"
    if is_behind:
        return (
            f"{start} is behind it: its last sync was {_last_sync(status)}. Run `mincut sync {status.name}`."
        )
    return f"{start} matches it; its last sync was {_last_sync(status)}."


def sync_against_graph(status: "IndexStatus") -> str:
    return f"Compared the graph as it is now with the last sync of {status.name!r}, {_last_sync(status)}."


def _last_sync(status: "IndexStatus") -> str:
    """Return when a sync last built the index, or found that it had nothing to change."""
    time = max(filter(None, (status.synced_at, status.checked_at)), default=None)
    if time is None:
        return "at an unknown time"
    return f"{_age((datetime.now(UTC) - time).total_seconds())} ago ({time.isoformat(timespec='seconds')})"


def _age(seconds: float) -> str:
    """Return a duration in the largest unit of which it has at least two.

    >>> _age(1), _age(100), _age(7300)
    ('1 second', '100 seconds', '2 hours')
    """
    unit = next((unit for unit, size in _SECONDS_IN.items() if seconds >= 2 * size), "second")
    return how_many(max(0, int(seconds // _SECONDS_IN[unit])), unit, f"{unit}s")


def amount(value: Any) -> str:
    """Return a number as a sentence has it.

    >>> amount(12345), amount(Decimal("1234.50")), amount(100 / 3)
    ('12,345', '1,234.5', '33.3333')
    """
    text = f"{rounded(value) if isinstance(value, float) else Decimal(value):,f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
