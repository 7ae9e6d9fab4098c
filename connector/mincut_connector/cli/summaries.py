"""The sentences that sum up a command's rows."""

from collections.abc import Iterable
from typing import Any

from mincut_connector.cli.output import as_text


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


def how_many(count: int, one: str, several: str) -> str:
    """Return a count with the words that agree with it.

    >>> how_many(1, "link", "links"), how_many(1200, "link", "links")
    ('1 link', '1,200 links')
    """
    return f"{count:,} {one if count == 1 else several}"
