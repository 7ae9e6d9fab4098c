"""A MATPOWER case: the tables of a MATLAB function, which is read and never run."""

import re
from collections import defaultdict
from decimal import Decimal

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records
from mincut_connector.files.text import limits
from mincut_connector.files.text.decoding import line_at
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_START = re.compile(r"^[ \t]*(?:\w++\.)?(?:bus|branch)[ \t]*=[ \t]*\[", re.MULTILINE)
_BLOCK_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}[ \t]*$|\Z)", re.MULTILINE | re.DOTALL)
_TEXT_OR_COMMENT = re.compile(r"('[^'\n]*')|%.*")
# Distribution cases convert their impedances from ohms, which changes nothing that counts here.
_LATER_CHANGE = re.compile(r"^[ \t]*\w++\.branch\((?![^\n]*\bBR_[RX]\b)[^\n=]*=", re.MULTILINE)
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
_COLUMNS = {
    "bus": "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin",
    "gen": "bus Pg Qg Qmax Qmin Vg mBase status Pmax",
    "branch": "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax",
    "dcline": "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin rateA",
}
_LEAST_COLUMNS = {"bus": 2, "gen": 9, "branch": 11, "dcline": 11}
_REFERENCE_BUS, _ISOLATED_BUS = 3, 4

_Matrix = list[tuple[int, dict[str, str]]]


def _read(file: InputFile) -> Listing:
    code = _BLOCK_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), file.text)
    code = _TEXT_OR_COMMENT.sub(r"\1", code)
    buses, generators, branches, dc_lines = (_table(code, name, file) for name in _COLUMNS)
    if not buses or not branches + dc_lines:
        raise InputError(f"{file.name} is a MATPOWER case without {'branches' if buses else 'buses'}")
    if change := _LATER_CHANGE.search(code):
        warn(f"{file.place(line_at(code, change.start()))}: this code changes the branches, but is not run")

    def number(line: int, text: str) -> Decimal:
        if not _NUMBER.fullmatch(text):
            raise file.fault(line, f"expected a number, not {text!r:.40}")
        return Decimal(text)

    for rows, names in ((buses, ["bus_i"]), (generators, ["bus"]), (branches + dc_lines, ["fbus", "tbus"])):
        for line, row in rows:
            row |= {x: f"{number(line, row[x]).normalize():f}" for x in names if not row[x].isdecimal()}
    for line, row in branches:
        # A rating of 0 means that there is no limit.
        row |= {
            x: "inf"
            for x in ("rateA", "rateB", "rateC")
            if _NUMBER.fullmatch(row[x]) and not number(line, row[x])
        }
    for _, row in dc_lines:
        row["type"] = "dcline"
    types = {row["bus_i"]: number(line, row["type"]) for line, row in buses}
    supply: dict[str, Decimal] = defaultdict(Decimal)
    for line, row in generators:
        if number(line, row["status"]) > 0:
            supply[row["bus"]] += (
                number(line, row["Pmax"]) if _NUMBER.fullmatch(row["Pmax"]) else Decimal("inf")
            )

    nodes = NodeList.of(Records.on_lines(file.name, buses), "bus_i")
    nodes.records.columns["Pmax"] = [
        f"{supply[key]:f}" if supply.get(key, 0) > 0 else None for key in nodes.keys
    ]
    if len(names := _bus_names(code)) == len(buses):
        nodes.records.columns["name"] = names
    links = branches + dc_lines
    references = [key for key, kind in types.items() if kind == _REFERENCE_BUS]
    return Listing.of(
        Records.on_lines(file.name, links),
        "fbus",
        "tbus",
        nodes=nodes,
        capacity="rateA",
        out_of_service=[
            number(line, row["status"]) <= 0
            or _ISOLATED_BUS in (types.get(row["fbus"]), types.get(row["tbus"]))
            for line, row in links
        ],
        has_no_twins=True,
        sources=list(dict.fromkeys(references + [key for key, most in supply.items() if most > 0])),
    )


def _table(code: str, name: str, file: InputFile) -> _Matrix:
    """Rows end at a semicolon or at the end of a line, unless ``...`` continues it."""
    starts = list(re.finditer(rf"^[ \t]*(?:\w++\.)?{name}[ \t]*=[ \t]*\[", code, re.MULTILINE))
    if not starts:
        return []
    first, end = line_at(code, starts[-1].end()), code.find("]", starts[-1].end())
    if end < 0 or "=" in code[starts[-1].end() : end]:
        raise file.fault(first, f"the table {name!r} has no closing ]")
    names, rows, widths = _COLUMNS[name].split(), [], set()
    begun: list[str] = []
    for line, text in enumerate(code[starts[-1].end() : end].split("\n"), first):
        text, continues, _ = text.partition("...")
        begun.append(text)
        if continues:
            continue
        for row in filter(str.strip, " ".join(begun).replace(",", " ").split(";")):
            cells = row.split(maxsplit=limits.MOST_COLUMNS)
            widths.add(len(cells))
            if len(widths) > 1 or len(cells) < _LEAST_COLUMNS[name]:
                raise file.fault(
                    line, f"this row of {name!r} has {len(cells)} values, which is too few or uneven"
                )
            rows.append((line, dict(zip(names, cells, strict=False))))
        begun.clear()
    return rows


def _bus_names(code: str) -> list[str]:
    cell = re.search(r"\.bus_name\s*=\s*\{((?:'[^'\n]*'|[^'}])*+)\}", code)
    names = re.findall(r"'((?:[^'\n]|'')*+)'", cell[1]) if cell else []
    return [" ".join(name.replace("''", "'").split()) for name in names]


FORMAT = FileFormat("MATPOWER", lambda file: bool(_START.search(file.head)), _read)
