"""What every format is read into: columns of values that remember where each row stood."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mincut_connector.files import limits
from mincut_oracle import InputError
from mincut_oracle.errors import did_you_mean

_MOST_NAMES_LISTED = 12


@dataclass
class Records:
    """Rows by column, with None for a gap. ``where(row)`` names a row's place for messages."""

    file: str
    count: int
    columns: dict[str, list[Any]]
    where: Callable[[int], str]
    # Semicolons suggest a locale in which 1.500 is fifteen hundred.
    has_semicolons: bool = False

    @classmethod
    def of(cls, file: str, rows: Sequence[Mapping[str, Any]], where: Callable[[int], str]) -> "Records":
        names = dict.fromkeys(name for row in rows for name in row)
        limits.check_cells(len(rows) * len(names), file)
        return cls(file, len(rows), {name: [row.get(name) for row in rows] for name in names}, where)

    def find(self, name: str) -> str:
        return find_column(self.columns, name, self.file)

    def take_keys(self, name: str, role: str) -> list[str]:
        """Remove a column that must name a node in every row."""
        keys: list[Any] = self.columns.pop(name, [None] * self.count)
        if not all(keys):
            row = next(row for row, key in enumerate(keys) if not key)
            raise InputError(f"{self.where(row)}: {role} is missing")
        return keys


@dataclass
class Listing:
    """A file's links, and its nodes if it declares them."""

    links: Records
    ends: tuple[list[str], list[str]]
    nodes: Records | None = None
    keys: Sequence[str] = ()

    @classmethod
    def of_graph(cls, nodes: Records, links: Records) -> "Listing":
        """From nodes with an ``id``, and links with a ``source`` and a ``target``."""
        ends = links.take_keys("source", "the link's source"), links.take_keys("target", "the link's target")
        return cls(links, ends, nodes, nodes.take_keys("id", "the node's id"))


def folded(name: str) -> str:
    """A column's name without its letter case, spaces and punctuation.

    >>> folded("From_Node ID")
    'fromnodeid'
    """
    return "".join(filter(str.isalnum, name.casefold()))


def find_column(names: Iterable[str], wanted: str, owner: str) -> str:
    """The name that is meant by ``wanted``: itself, or else the only one that is spelled like it."""
    names = list(names)
    if wanted in names:
        return wanted
    alike = [name for name in names if folded(name) == folded(wanted)]
    if len(alike) == 1:
        return alike[0]
    others = f"; there is {', '.join(map(repr, names[:_MOST_NAMES_LISTED]))}" if names else ""
    raise InputError(f"there is no column {wanted!r} in {owner}{did_you_mean(wanted, names) or others}")
