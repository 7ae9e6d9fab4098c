"""pandas DataFrames of results, and of the figures of all nodes or links."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from mincut_oracle.errors import InputError, MincutError, OutageLimitError, did_you_mean
from mincut_oracle.figures import LINK_FIGURES, NODE_FIGURES, Column, Figure
from mincut_oracle.frames.rows import flat_rows
from mincut_oracle.inputs.nodes import NAME_COLUMNS
from mincut_oracle.inputs.rules import warn

if TYPE_CHECKING:
    import pandas as pd

    from mincut_oracle.analysis import Analysis

# A leading zero, or more digits than a float holds, marks a code.
_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]+([eE][-+]?[0-9]{1,2})?)?")


def to_frame(results: Any) -> pd.DataFrame:
    """Return ``results`` as a flat DataFrame, with plain floats and integers in the user's own scale.

    It takes any list of results, an ``Outage``, a ``Shortage``, a ``Plan`` or a ``Difference``. A link
    becomes the columns ``link``, ``a``, ``b``, ``capacity`` and, if it has one, ``id``. This needs pandas.
    """
    rows = list(flat_rows(results))
    columns = dict.fromkeys(column for row in rows for column in row) or _empty_columns(results)
    return _frame({column: [row.get(column) for row in rows] for column in columns})


def nodes_frame(analysis: Analysis, figures: Iterable[str] | None) -> pd.DataFrame:
    """Return a row for each node: its key, its figures, and the user's own columns."""
    network = analysis.network
    columns = {"node": list(network.keys), **_figures(analysis, NODE_FIGURES, figures)}
    return _frame(_with_own_columns(columns, network.node_data, NAME_COLUMNS))


def links_frame(analysis: Analysis, figures: Iterable[str] | None) -> pd.DataFrame:
    """Return a row for each link: its number, ends, capacity and id, its figures, and the user's columns."""
    network = analysis.network
    columns: dict[str, Any] = {
        "link": np.arange(network.link_count),
        "a": network.keys.take(network.a),
        "b": network.keys.take(network.b),
        "capacity": Column(network.units, network.decimals).plain(),
    }
    if network.is_directed:
        columns["forward"] = Column(network.forward, network.decimals).plain()
        columns["backward"] = Column(network.backward, network.decimals).plain()
    if network.link_ids is not None:
        columns["id"] = list(network.link_ids)
    columns |= _figures(analysis, LINK_FIGURES, figures)
    return _frame(_with_own_columns(columns, network.link_data, (*NAME_COLUMNS, network.link_id)))


def _empty_columns(results: Any) -> list[str]:
    if isinstance(results, Mapping):
        return ["node", *(["demand"] if hasattr(results, "demand") else []), "before", "after"]
    return list(getattr(results, "empty_columns", ()))


def _figures(analysis: Analysis, known: Sequence[Figure], wanted: Iterable[str] | None) -> dict[str, Any]:
    """Return the ``wanted`` figures. With None, return all but those that would pass the limit on outages."""
    available = {figure.name: figure for figure in known if analysis.has_demand or figure.needs != "demand"}
    if wanted is not None:
        names = [wanted] if isinstance(wanted, str) else list(wanted)
        if unknown := [name for name in names if name not in available]:
            advice = did_you_mean(unknown[0], available) or f"; there is {', '.join(available)}"
            raise InputError(f"this analysis has no figure {unknown[0]!r}{advice}")
        return {name: available[name].compute(analysis).plain() for name in names}
    columns, too_large = {}, set()
    for figure in available.values():
        try:
            if figure.needs not in too_large:
                columns[figure.name] = figure.compute(analysis).plain()
        except OutageLimitError as error:
            too_large.add(figure.needs)
            warn(f"the frame leaves out {figure.name!r} and figures like it: {error}")
    return columns


def _with_own_columns(
    columns: dict[str, Any], own: Mapping[str, Sequence[Any]], text_columns: Container[Any]
) -> dict[str, Any]:
    """Add the user's columns. One whose name is taken gets the suffix "_given", unless it says the same."""
    joined = dict(columns)
    for name, values in own.items():
        if name in columns and _says_the_same(columns[name], values):
            continue
        free = name
        while free in joined or (free != name and free in own):
            free = f"{free}_given"
        joined[free] = list(values) if name in text_columns else _as_numbers(values)
    return joined


def _as_numbers(values: Sequence[Any]) -> list[Any]:
    """Return a column as numbers if all of it is text that spells one, as a file gives them."""
    if not all(value is None or (type(value) is str and _NUMBER.fullmatch(value)) for value in values):
        return list(values)
    return [None if text is None else float(text) if "." in text else int(text) for text in values]


def _says_the_same(ours: Sequence[Any], given: Sequence[Any]) -> bool:
    try:
        return all(x == y or x == float(y or 0) for x, y in zip(ours, given, strict=True))
    except (TypeError, ValueError):
        return False


def _frame(columns: Mapping[str, Any]) -> pd.DataFrame:
    try:
        import pandas as pd
    except ImportError:
        raise MincutError("a DataFrame needs pandas: pip install pandas") from None

    def series(values: Any) -> Any:
        if isinstance(values, np.ndarray):
            return values
        kinds = set(map(type, values))
        if Decimal in kinds:
            values = [float(value) if isinstance(value, Decimal) else value for value in values]
        # pandas would turn whole numbers beside a gap into floats, which spoils a key or a link's number.
        has_gaps = kinds == {int, type(None)} and all(abs(value or 0) < 2**63 for value in values)
        return pd.Series(values, dtype="Int64" if has_gaps else float if kinds == {type(None)} else None)

    return pd.DataFrame({name: series(values) for name, values in columns.items()})
