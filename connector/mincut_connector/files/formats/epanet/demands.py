"""The demands of an EPANET model, from base demands, categories, patterns and the multiplier."""

import math
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from mincut_connector.files.formats.epanet.sections import Sections, as_number
from mincut_connector.files.records import Row
from mincut_connector.files.tables.numbers import simplest
from mincut_connector.files.text.input_file import InputFile

# An average has no end of decimals. So many are kept, or so many digits if all demands are below 1.
_DIGITS = 6
_MOST_PERIODS = 100_000


class _Category(NamedTuple):
    base: Decimal
    pattern: str


def patterns_of(sections: Sections, file: InputFile) -> dict[str, list[Decimal]]:
    """Return each pattern's multipliers, by its ID."""
    patterns: dict[str, list[Decimal]] = defaultdict(list)
    for line, (id, *cells) in sections["patterns"]:
        patterns[id] += [_number(cell, line, "a pattern's multiplier", file) for cell in cells]
    return {id: multipliers for id, multipliers in patterns.items() if multipliers}


def demands_of(
    sections: Sections, patterns: dict[str, list[Decimal]], file: InputFile
) -> tuple[dict[str, Row], str]:
    """Return the columns of demand for each junction, and a note on what they mean.

    ``demand`` is the average over the patterns, ``peak_demand`` is that of the period in which the total is
    highest, and ``base_demand`` is the sum of what the file lists.
    """
    categories, multiplier = _categories(sections, file)
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for listed in categories.values():
        for base, pattern in listed:
            totals[pattern] += base
    used = {id: patterns[id] for id in totals if id in patterns}
    period = _peak_period(used, totals)
    factors = {
        "demand": {id: sum(values, Decimal()) / len(values) for id, values in used.items()},
        "peak_demand": {id: values[period % len(values)] for id, values in used.items()},
    }
    largest = max(
        (abs(base * multiplier) for listed in categories.values() for base, _ in listed), default=Decimal()
    )
    places = _DIGITS - min(largest.adjusted(), 0) if largest else _DIGITS

    def scaled(listed: list[_Category], by_pattern: dict[str, Decimal]) -> Decimal:
        total = multiplier * sum((base * by_pattern.get(pattern, 1) for base, pattern in listed), Decimal())
        return total.scaleb(places).to_integral_value().scaleb(-places) if used else total

    rows = {
        id: {name: simplest(scaled(listed, by_pattern)) for name, by_pattern in factors.items()}
        | {"base_demand": simplest(sum((base for base, _ in listed), Decimal()))}
        for id, listed in categories.items()
    }
    return rows, _note(sections, bool(used), multiplier)


def _categories(sections: Sections, file: InputFile) -> tuple[dict[str, list[_Category]], Decimal]:
    """Return each junction's categories of demand, and the multiplier of all demands."""
    default, multiplier = "1", Decimal(1)
    for line, cells in sections["options"]:
        words = " ".join(cells[:2]).upper()
        if words.startswith("PATT") and len(cells) > 1:
            default = cells[1]
        elif words.startswith("DEMAND MULT") and len(cells) > 2:
            multiplier = _number(cells[2], line, "the demand multiplier", file)

    def category(line: int, cells: list[str]) -> _Category:
        return _Category(_number(cells[0], line, "a demand", file), cells[1] if len(cells) > 1 else default)

    own = {x[0]: [category(line, x[2:])] if len(x) > 2 else [] for line, x in sections["junctions"]}
    # The lines of [DEMANDS] replace a junction's own demand, and add up.
    listed: dict[str, list[_Category]] = defaultdict(list)
    for line, (id, *cells) in sections["demands"]:
        if not cells:
            raise file.fault(line, "expected a junction and its demand")
        if id.upper().startswith("MULT") and id not in own:
            multiplier = _number(cells[0], line, "the demand multiplier", file)
        elif id in own:
            listed[id].append(category(line, cells))
    return own | listed, multiplier


def _peak_period(patterns: dict[str, list[Decimal]], totals: dict[str, Decimal]) -> int:
    """Return the period in which the total demand is highest. Patterns of different lengths each repeat."""
    by_length: dict[int, np.typing.NDArray[np.float64]] = defaultdict(lambda: np.zeros(1))
    for id, multipliers in patterns.items():
        by_length[len(multipliers)] = by_length[len(multipliers)] + float(totals[id]) * np.array(
            multipliers, float
        )
    total = np.zeros(min(math.lcm(*by_length), max([_MOST_PERIODS, *by_length])))
    for demands in by_length.values():
        total += np.resize(demands, len(total))
    return int(total.argmax())


def _note(sections: Sections, has_patterns: bool, multiplier: Decimal) -> str:
    """Return what a user of ``demand`` should know, or "" if it is just what the file lists."""
    units = [
        cells[1].upper() for _, cells in sections["options"] if cells[0].upper() == "UNITS" and cells[1:]
    ]
    unit = units[-1] if units else "GPM"
    parts = []
    if has_patterns or multiplier != 1:
        steps = ["averaged over its patterns"] * has_patterns + [f"times the multiplier {multiplier}"] * (
            multiplier != 1
        )
        parts.append(
            f"demand is each junction's base demand, {' and '.join(steps)}, in {unit}; "
            "the columns peak_demand and base_demand are the alternatives"
        )
    if sections["emitters"] or sections["leakage"]:
        parts.append("what emitters and leaks draw depends on pressure, and is no part of demand")
    return "; ".join(parts)


def _number(token: str, line: int, what: str, file: InputFile) -> Decimal:
    if (number := as_number(token)) is None:
        raise file.fault(line, f"{what} must be a number, not {token!r:.40}")
    return number
