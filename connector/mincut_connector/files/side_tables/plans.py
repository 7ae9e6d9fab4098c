"""The output of ``mincut reinforce``, read back in any of its formats."""

import csv
import io
import json
import re
from collections.abc import Callable, Hashable
from decimal import Decimal
from typing import Any

from mincut_connector.files.text.input_file import Hints, InputFile, PathName
from mincut_oracle import InputError

_COLUMNS = ("a", "b", "cost")
# The apostrophe that our CSV puts before what a spreadsheet would take for a formula.
_FORMULA_GUARD = re.compile(r"(?:^|(?<=;))'(?=\s*[=+\-@])")


def read_plan(path: PathName, *, resolve: Callable[[str], Hashable] = str) -> list[tuple[Any, ...]]:
    """Return the rows ``(a, b, cost)`` of a plan. ``resolve`` turns the text of an end into a node's key."""
    file = InputFile.at(path, Hints())
    plan = []
    # A plan that needs no link prints nothing as a table.
    for number, row in enumerate(_rows(file) if file.data.strip() else (), 1):
        if not isinstance(row, dict) or any(row.get(column) in (None, "") for column in _COLUMNS):
            raise InputError(
                f"{path}, row {number}: a plan has the columns a, b and cost, as `reinforce` prints"
            )
        try:
            plan.append((resolve(str(row["a"])), resolve(str(row["b"])), row["cost"]))
        except InputError as error:
            raise type(error)(f"{path}, row {number}: {error}") from None
    return plan


def _rows(file: InputFile) -> list[Any]:
    text = file.text
    if text.lstrip()[0] in "[{":
        try:
            parsed = json.loads(text, parse_float=Decimal)
            return parsed if isinstance(parsed, list) else [each["properties"] for each in parsed["features"]]
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(f"{file.name} is neither the JSON nor the GeoJSON of a plan") from None
    lines = text.splitlines()
    if len(lines) > 1 and re.fullmatch(r"-+(  -+)+", lines[1]):
        return _table_rows(file, lines)
    try:
        rows = list(csv.DictReader(io.StringIO(text), restval=""))
    except csv.Error as error:
        raise InputError(f"{file.name} is not the CSV of a plan: {error}") from None
    if not rows and not lines[0].startswith("a,b,"):
        raise InputError(f"{file.name} is not the output of `mincut reinforce`")
    return [{name: _FORMULA_GUARD.sub("", row.get(name, "")) for name in _COLUMNS} for row in rows]


def _table_rows(file: InputFile, lines: list[str]) -> list[dict[str, str]]:
    """Return the rows of a printed table, whose second line underlines each column."""
    spans = [found.span() for found in re.finditer("-+", lines[1])]
    titles = [lines[0][start:end].strip() for start, end in spans]
    rows = []
    for number, line in enumerate(lines[2:], 3):
        if any(line[end : end + 2].strip() for _, end in spans):
            raise file.fault(number, "the columns do not line up; write the plan with --format csv")
        rows.append(
            {title: line[start:end].strip() for title, (start, end) in zip(titles, spans, strict=True)}
        )
    return rows
