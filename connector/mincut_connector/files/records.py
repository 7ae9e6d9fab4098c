"""Tables in memory: columns of values, with each row's place in its file for messages."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any

from mincut_connector.files.text import limits
from mincut_oracle import InputError
from mincut_oracle.errors import did_you_mean

_MOST_NAMES_LISTED = 12

Row = dict[str, Any]


@dataclass
class Records:
    """A table stored by column, with None for a gap. ``where(row)`` names a row's place in its file."""

    file: str
    count: int
    columns: dict[str, list[Any]]
    where: Callable[[int], str]
    # Semicolons suggest a locale in which 1.500 is fifteen hundred.
    has_semicolons: bool = False

    @classmethod
    def of(cls, file: str, rows: Sequence[Mapping[str, Any]], where: Callable[[int], str]) -> "Records":
        """Build a table from rows that map column names to values."""
        names = dict.fromkeys(chain.from_iterable(rows))
        limits.check_cells(len(rows) * len(names), file)
        return cls(file, len(rows), {name: [row.get(name) for row in rows] for name in names}, where)

    @classmethod
    def on_lines(cls, file: str, rows: Sequence[tuple[int, Mapping[str, Any]]]) -> "Records":
        """Build a table from pairs of a line number and a row's values by name."""
        return cls.of(file, [row for _, row in rows], by_line(file, [line for line, _ in rows]))

    @classmethod
    def of_cells(
        cls, file: str, names: Sequence[str], rows: Sequence[tuple[int, Sequence[Any]]]
    ) -> "Records":
        """Build a table from pairs of a line number and a row's cells. Cells beyond ``names`` are dropped."""
        limits.check_table(len(rows), len(names), file)
        columns = zip(names, zip_longest(*(cells for _, cells in rows)), strict=False)
        where = by_line(file, [line for line, _ in rows])
        return cls(file, len(rows), {name: list(values) for name, values in columns}, where)

    def find(self, name: str) -> str:
        """Return this table's spelling of a column's name, or raise ``InputError``."""
        return find_column(self.columns, name, self.file)

    def take(self, name: str) -> list[Any]:
        """Remove a column and return its values. A column that is absent gives all gaps."""
        return self.columns.pop(name, None) or [None] * self.count

    def require(self, values: Sequence[Any], role: str) -> None:
        """Raise ``InputError`` at the first gap in ``values``, which have the ``role`` in each row."""
        if not all(values):
            row = next(row for row, value in enumerate(values) if not value)
            raise InputError(f"{self.where(row)}: {role} is missing")

    def select(self, rows: Sequence[int]) -> "Records":
        """Return a table of the given rows."""
        columns = {name: [values[row] for row in rows] for name, values in self.columns.items()}
        where = self.where
        return replace(self, count=len(rows), columns=columns, where=lambda row: where(rows[row]))


def by_line(file: str, lines: Sequence[int]) -> Callable[[int], str]:
    """Return a function that names a row's place by its line number."""
    return lambda row: f"{file}, line {lines[row]}"


def are_ids(values: Sequence[Any]) -> bool:
    """Return whether each value is text, and no two are the same."""
    return all(isinstance(value, str) and value for value in values) and len(set(values)) == len(values)


def fold_name(name: str) -> str:
    """Return a column's name in lower case, without spaces and punctuation.

    >>> fold_name("From_Node ID")
    'fromnodeid'
    """
    return "".join(filter(str.isalnum, name.casefold()))


def column_like(names: Iterable[str], wanted: str) -> str | None:
    """Return ``wanted`` if it is among the names, else the only name that folds to the same, else None."""
    names = list(names)
    if wanted in names:
        return wanted
    alike = [name for name in names if fold_name(name) == fold_name(wanted)]
    return alike[0] if len(alike) == 1 else None


def find_column(names: Iterable[str], wanted: str, owner: str) -> str:
    """Return ``column_like(names, wanted)``, or raise an ``InputError`` that lists the columns."""
    names = list(names)
    if (found := column_like(names, wanted)) is not None:
        return found
    others = f"; there is {', '.join(map(repr, names[:_MOST_NAMES_LISTED]))}" if names else ""
    raise InputError(f"there is no column {wanted!r} in {owner}{did_you_mean(wanted, names) or others}")


def find_in_each(tables: Sequence[Iterable[str]], files: Iterable[str], wanted: str) -> list[str | None]:
    """Return each table's name for a column, or None. Raise ``InputError`` if no table has it."""
    found = [column_like(names, wanted) for names in tables]
    if all(name is None for name in found):
        find_column(dict.fromkeys(chain(*tables)), wanted, " or ".join(dict.fromkeys(files)))
    return found
