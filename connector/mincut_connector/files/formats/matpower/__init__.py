"""A MATPOWER case: buses with their loads and generators, joined by branches and DC lines."""

import re
from collections import defaultdict
from decimal import Decimal

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.formats.matpower.code import (
    COLUMNS,
    NUMBER,
    Matrix,
    bus_names,
    changes,
    read_matrix,
    without_comments,
)
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.tables.numbers import UNLIMITED, simplest
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_START = re.compile(r"^[ \t]*(?:\w++\.)?(?:bus|branch)[ \t]*=[ \t]*\[", re.MULTILINE)
# Extensions such as PowerModels' keep more links in these tables.
_OTHER_LINKS = re.compile(r"^[ \t]*\w++\.(switch|branchdc|dcbranch|line3p)[ \t]*=[ \t]*\[\s*\d", re.MULTILINE)
_RATINGS = ("rateA", "rateB", "rateC")
_FRACTION_DECIMALS = 9
_REFERENCE_BUS, _ISOLATED_BUS = 3, 4


def _read(file: InputFile) -> Listing:
    code = without_comments(file.text)
    tables = {name: read_matrix(code, name, file) for name in COLUMNS}
    buses, generators, branches, dc_lines = tables.values()
    links = branches + dc_lines
    if not buses or not links:
        raise InputError(f"{file.name} is a MATPOWER case without {'branches' if buses else 'buses'}")
    if other := _OTHER_LINKS.search(code):
        warn(
            f"{file.name}: the table {other[1]!r} is no part of MATPOWER's format, and its links are not read"
        )
    notes = _apply_changes(code, tables, file)
    for rows, names in ((buses, ["bus_i"]), (generators, ["bus"]), (links, ["fbus", "tbus"])):
        for line, row in rows:
            row |= {
                x: f"{_number(row[x], line, file).normalize():f}" for x in names if not row[x].isdecimal()
            }
    for number, (_, row) in enumerate(branches, 1):
        # A rating of 0 means that there is no limit.
        row |= {x: "inf" for x in _RATINGS if NUMBER.fullmatch(row[x]) and not Decimal(row[x])}
        row["branch"] = str(number)
    dc_limits = [_rate_dc_line(row, line, file) for line, row in dc_lines]
    types = {row["bus_i"]: _number(row["type"], line, file) for line, row in buses}
    nodes = _nodes(buses, generators, notes, file)
    if len(names := bus_names(code)) == len(buses):
        nodes.records.columns["name"] = names
    references = [key for key, kind in types.items() if kind == _REFERENCE_BUS]
    supplies = dict(zip(nodes.keys, nodes.records.columns["Pmax"], strict=True))
    return Listing.of(
        Records.on_lines(file.name, links),
        "fbus",
        "tbus",
        nodes=nodes,
        capacity="rateA",
        one_way=[0] * len(branches) + [bool(ahead) - bool(back) for ahead, back in dc_limits],
        limits_each_way=[None] * len(branches)
        + [
            pair if all(pair) and pair[0] != pair[1] and UNLIMITED not in pair else None for pair in dc_limits
        ],
        out_of_service=[
            _number(row["status"], line, file) <= 0
            or _ISOLATED_BUS in (types.get(row["fbus"]), types.get(row["tbus"]))
            or (row.get("type") == "dcline" and row["rateA"] == "0")
            for line, row in links
        ],
        has_no_twins=True,
        sources=list(dict.fromkeys(references + [key for key, supply in supplies.items() if supply])),
        sources_are="generators",
    )


def _apply_changes(code: str, tables: dict[str, Matrix], file: InputFile) -> dict[str, str]:
    """Scale the columns that the case's code scales, and warn of other code. Return notes for the buses."""
    factors: dict[tuple[str, str], Decimal] = {}
    not_run = []
    for change in changes(code):
        if change.factor is None:
            not_run.append(change)
            continue
        for column in change.columns:
            factors[change.table, column] = factors.get((change.table, column), Decimal(1)) * change.factor
    if not_run:
        line, table, columns, _ = not_run[0]
        changed = f"{' and '.join(columns)} in the table {table!r}" if columns else "the case"
        warn(f"{file.place(line)}: this code changes {changed}, but is not run; such lines: {len(not_run):,}")
    notes = {}
    for (table, column), factor in factors.items():
        for _, row in tables[table]:
            if (value := _amount(row.get(column, ""))) and value.is_finite():
                row[column] = f"{(value * factor).normalize():f}"
        note = f"{column} is multiplied by {factor.normalize():f}, as the case's own code does"
        if table in ("bus", "gen"):
            notes[column] = note
        else:
            warn(f"{file.name}: {note}")
    return notes


def _rate_dc_line(row: Row, line: int, file: InputFile) -> tuple[Decimal, Decimal]:
    """Return what a DC line can carry forwards and backwards, and store the larger as its ``rateA``."""
    most, least = _amount(row["Pmax"]), _amount(row["Pmin"])
    if most is None or least is None:
        raise file.fault(line, "a DC line's Pmin and Pmax must be numbers")
    ahead, back = max(most, Decimal()), max(-least, Decimal())
    larger = max(ahead, back)
    row |= {"rateA": "inf" if larger == UNLIMITED else f"{simplest(larger)}", "type": "dcline"}
    return ahead, back


def _nodes(buses: Matrix, generators: Matrix, notes: dict[str, str], file: InputFile) -> NodeList:
    """Return the buses, with their load ``Pd`` and the total ``Pmax`` of their running generators."""
    supply: dict[str, Decimal] = defaultdict(Decimal)
    expressions: dict[str, str] = {}
    dispatchable_loads = 0
    for line, row in generators:
        if _number(row["status"], line, file) > 0:
            if (most := _amount(row["Pmax"])) is None:
                # It is refused only once someone asks for it.
                expressions[row["bus"]] = row["Pmax"]
                continue
            supply[row["bus"]] += max(most, Decimal())
            dispatchable_loads += most <= 0 and row.get("Pmin", "").startswith("-")
    if dispatchable_loads:
        note = f"generators that only draw power are no part of Pd: {dispatchable_loads:,}"
        notes["Pd"] = "; ".join(filter(None, (notes.get("Pd"), note)))
    for _, row in buses:
        if (load := _amount(row.get("Pd", ""))) is not None:
            row["Pd"] = simplest(load)
        row["Pmax"] = expressions.get(row["bus_i"]) or simplest(supply[row["bus_i"]]) or None
    return NodeList.of(Records.on_lines(file.name, buses), "bus_i", demand="Pd", supply="Pmax", notes=notes)


def _number(text: str, line: int, file: InputFile) -> Decimal:
    if not NUMBER.fullmatch(text):
        raise file.fault(line, f"expected a number, not {text!r:.40}")
    return Decimal(text)


def _amount(text: str) -> Decimal | None:
    """Return the value of a number, of ``Inf`` or of a fraction such as ``50/3``, or else None."""
    if NUMBER.fullmatch(text) or text.lower() in ("inf", "+inf", "-inf"):
        return Decimal(text)
    top, _, bottom = text.partition("/")
    if NUMBER.fullmatch(top) and NUMBER.fullmatch(bottom) and float(bottom):
        return Decimal(f"{float(top) / float(bottom):.{_FRACTION_DECIMALS}f}")
    return None


FORMAT = FileFormat("MATPOWER", lambda file: bool(_START.search(file.head)), _read)
