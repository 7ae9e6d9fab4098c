"""Any results as flat rows, in which each cell is a number, a key or text.

Results are recognised by their shape, so a new kind of result needs nothing here.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple, TypeAlias

from mincut_oracle.errors import InputError

Row: TypeAlias = dict[str, Any]

_LINK_COLUMNS = ("link", "a", "b", "capacity")


class _Field(NamedTuple):
    name: str
    annotation: str
    is_optional: bool  # it is None by default, and has no column while it is


def flat_rows(results: Any) -> Iterator[Row]:
    """Yield a row for each result of a list, each node of an outage or a shortage, or each link of a plan.

    >>> from mincut_oracle import Analysis, Network, planning
    >>> analysis = Analysis(Network.from_links([("s", "a", 3)]), ["s"])
    >>> list(flat_rows(planning.rank(analysis)))
    [{'link': 0, 'a': 's', 'b': 'a', 'capacity': 3, 'impact': 1, 'cut_off': 1}]
    >>> list(flat_rows(analysis.outage([0])))
    [{'node': 'a', 'before': 3, 'after': 0}]
    """
    if hasattr(results, "flat_rows"):
        yield from results.flat_rows()
    elif isinstance(results, Mapping) and hasattr(results, "before"):
        for node, after in results.items():
            demand = {"demand": results.demand(node)} if hasattr(results, "demand") else {}
            yield {"node": node, **demand, "before": results.before(node), "after": after}
    elif _has_fields(results):
        yield flat_row(results)
    elif isinstance(results, Iterable) and not isinstance(results, str | bytes | Mapping):
        yield from (flat_row(each) if _has_fields(each) else {"node": each} for each in results)
    else:
        raise InputError(
            f"expected a list of results, an outage or a shortage, not a {type(results).__name__}; "
            "Analysis.links_frame and nodes_frame have the figures of all outages"
        )


def flat_row(result: Any) -> Row:
    """Return one result's cells.

    A link in it becomes several columns. A list in it becomes text, with its length in a column beside it.
    """
    if _is_link(result):
        cells = dict(zip(_LINK_COLUMNS, (result.number, result.a, result.b, result.capacity), strict=True))
        return cells if getattr(result, "id", None) is None else cells | {"id": result.id}
    row: Row = {}
    for name, annotation, is_optional in _fields(type(result)):
        value = getattr(result, name)
        if value is None and (is_optional or "Link" in annotation):
            continue
        if name == "alone":
            row["first_alone"], row["second_alone"] = value
        elif "tuple[" in annotation or "list[" in annotation:
            row[name], row[f"{name}_count"] = "; ".join(map(_as_text, value)), len(value)
        elif is_dataclass(value):
            prefix = "" if name == "link" else f"{name}_"
            row |= {prefix + column: cell for column, cell in flat_row(value).items()}
        else:
            row["node" if name == "key" else name] = value
    return row


def columns_of(kind: type) -> list[str]:
    """Return the columns that every result of this class has, for a table without rows."""
    names = [each.name for each in _fields(kind) if not each.is_optional]
    return [column for name in names for column in (_LINK_COLUMNS if name == "link" else [name])]


def _has_fields(value: Any) -> bool:
    return is_dataclass(value) or (isinstance(value, tuple) and hasattr(value, "_fields"))


def _is_link(value: Any) -> bool:
    return is_dataclass(value) and hasattr(value, "number") and hasattr(value, "ends")


def _fields(kind: Any) -> list[_Field]:
    """Return the public fields of a dataclass or a named tuple."""
    if not is_dataclass(kind):
        annotations = getattr(kind, "__annotations__", {})
        return [_Field(name, str(annotations.get(name, "")), False) for name in kind._fields]
    shown = (each for each in fields(kind) if each.repr and not each.name.startswith("_"))
    return [_Field(each.name, str(each.type), each.default is None) for each in shown]


def _as_text(value: Any) -> str:
    """Return a link's id or its ends, a node's key, or the nodes of a path."""
    if _is_link(value):
        return f"{value.a} - {value.b}" if getattr(value, "id", None) is None else str(value.id)
    if _has_fields(value):
        if hasattr(value, "nodes"):
            return " - ".join(map(str, value.nodes))
        return str(next(iter(flat_row(value).values())))
    return str(value)
