"""Results that a notebook shows as a table."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from itertools import islice
from typing import Any, SupportsIndex, TypeVar, overload

from mincut_oracle.frames.rows import columns_of, flat_rows

_Result = TypeVar("_Result")

_MOST_ROWS = 50
_MOST_CHARACTERS = 200


class ShownAsTable:
    """A base for anything that ``flat_rows`` takes, which makes Jupyter show its first rows."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        rows = list(islice(flat_rows(self), _MOST_ROWS + 1))
        columns = list(dict.fromkeys(column for row in rows for column in row))
        header = "".join(f"<th>{escape(column)}</th>" for column in columns)
        body = "".join(
            f"<tr>{''.join(f'<td>{_cell(row.get(column))}</td>' for column in columns)}</tr>"
            for row in rows[:_MOST_ROWS]
        )
        table = f"<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table>" if rows else ""
        notes = [f"{name}: {_cell(value)}" for name, value in self._totals().items() if value is not None]
        if len(rows) > _MOST_ROWS:
            notes.append(f"The first {_MOST_ROWS} rows; planning.to_frame gives all.")
        return table + "".join(f"<p>{note}</p>" for note in (notes if rows else ["No rows.", *notes]))

    def _totals(self) -> dict[str, Any]:
        """Return the figures to show below the table."""
        return {name: getattr(self, name, None) for name in ("unserved", "cost", "lower_bound")}


class Results(ShownAsTable, list[_Result]):
    """A list of ``results``. Their class, ``kind``, gives an empty list its columns."""

    kind: type | None = None

    def __init__(self, results: Iterable[_Result] = (), kind: type | None = None) -> None:
        super().__init__(results)
        self.kind = kind

    @property
    def empty_columns(self) -> list[str]:
        """The columns of its frame while it has no rows."""
        return [] if self.kind is None else columns_of(self.kind)

    @overload
    def __getitem__(self, place: SupportsIndex, /) -> _Result: ...
    @overload
    def __getitem__(self, place: slice, /) -> Results[_Result]: ...
    def __getitem__(self, place: SupportsIndex | slice, /) -> _Result | Results[_Result]:
        if isinstance(place, slice):
            return Results(super().__getitem__(place), self.kind)
        return super().__getitem__(place)


def _cell(value: Any) -> str:
    text = "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
    return escape(text if len(text) <= _MOST_CHARACTERS else text[:_MOST_CHARACTERS] + "…")
