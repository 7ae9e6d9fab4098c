"""The MATLAB code of a MATPOWER case: its tables, and the statements that change them afterwards.

No code is run. A statement that only scales a whole column is recognised, and any other is reported.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from mincut_connector.files.records import Row
from mincut_connector.files.text import limits
from mincut_connector.files.text.decoding import line_at
from mincut_connector.files.text.input_file import InputFile

NUMBER = re.compile(r"[-+]?(?:[0-9]{1,30}\.?[0-9]{0,60}|\.[0-9]{1,60})(?:[eE][-+]?[0-9]{1,2})?")
COLUMNS = {
    "bus": "bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin",
    "gen": "bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin",
    "branch": "fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax",
    "dcline": "fbus tbus status Pf Pt Qf Qt Vf Vt Pmin Pmax",
}
_LEAST_COLUMNS = {"bus": 2, "gen": 9, "branch": 11, "dcline": 11}
# MATPOWER's constants for the same columns.
_CONSTANTS = {
    "bus": "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "gen": "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
    "branch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX",
    "dcline": "F_BUS T_BUS BR_STATUS PF PT QF QT VF VT PMIN PMAX",
}
_AMOUNTS = frozenset(("Pd", "Pmax", "Pmin", "rateA", "rateB", "rateC"))
_COLUMNS_THAT_MATTER = _AMOUNTS | {"bus_i", "type", "bus", "fbus", "tbus", "status"}

_BLOCK_COMMENT = re.compile(r"^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}[ \t]*$|\Z)", re.MULTILINE | re.DOTALL)
_TEXT_OR_COMMENT = re.compile(r"('[^'\n]*')|%.*")
_ASSIGNMENT = re.compile(
    r"(?:^|[;,])[ \t]*(?:(?P<block>if|for|while|switch)\b|(?P<target>[A-Za-z]\w*+(?:\.\w++)?)"
    r"(?:[ \t]*\((?P<index>(?:[=~<>]=|[~<>](?!=)|[^=~<>;\n]){0,500})\))?"
    r"[ \t]*=(?!=)[ \t]*(?P<value>[^;\n]*))",
    re.MULTILINE,
)
_SCALING = re.compile(
    r"(?:(?P<before>[\w.+-]+?)\.?\*)?\w+\.\w+\(:,[^()]*\)(?:\.?(?P<operator>[*/])(?P<after>[\w.+-]+))?"
)

Matrix = list[tuple[int, Row]]


class Change(NamedTuple):
    """A statement that changes a table. ``factor`` is None unless it only multiplies whole ``columns``."""

    line: int
    table: str
    columns: list[str]
    factor: Decimal | None


def without_comments(text: str) -> str:
    code = _BLOCK_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    return _TEXT_OR_COMMENT.sub(r"\1", code)


def read_matrix(code: str, name: str, file: InputFile) -> Matrix:
    """Return a table's rows. Each ends at a semicolon or with its line, unless ``...`` continues it."""
    starts = list(re.finditer(rf"^[ \t]*(?:\w++\.)?{name}[ \t]*=[ \t]*\[", code, re.MULTILINE))
    if not starts:
        return []
    first, end = line_at(code, starts[-1].end()), code.find("]", starts[-1].end())
    if end < 0 or "=" in code[starts[-1].end() : end]:
        raise file.fault(first, f"the table {name!r} has no closing ]")
    names, rows, widths = COLUMNS[name].split(), [], set()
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


def bus_names(code: str) -> list[str]:
    cell = re.search(r"\.bus_name\s*=\s*\{((?:'[^'\n]*'|[^'}])*+)\}", code)
    names = re.findall(r"'((?:[^'\n]|'')*+)'", cell[1]) if cell else []
    return [" ".join(name.replace("''", "'").split()) for name in names]


def changes(code: str) -> Iterator[Change]:
    """Yield the statements that change a column which matters here, in their order."""
    variables: dict[str, str] = {}
    cases: set[str] = set()
    is_conditional = False
    line, position = 1, 0
    for statement in _ASSIGNMENT.finditer(code):
        line, position = line + code.count("\n", position, statement.start()), statement.start()
        if statement["block"]:
            is_conditional = True
            continue
        target, index, value = statement["target"], statement["index"], statement["value"].strip()
        table = target.partition(".")[2]
        if table not in COLUMNS:
            variables[target] = value
            if not table and re.match(rf"\w+\((?:.*[ ,])?{target}\b", value) and target in cases:
                yield Change(line, "bus", [], None)  # as in mpc = scale_load(2, mpc)
        elif index is None:
            cases.add(target.partition(".")[0])
            if not value.startswith("[") or target in value:
                yield Change(line, table, [], None)
        else:
            columns = _indexed_columns(table, index)
            if columns is None or not _COLUMNS_THAT_MATTER.isdisjoint(columns):
                amounts = [name for name in columns or () if name in _COLUMNS_THAT_MATTER]
                is_simple = amounts and _AMOUNTS.issuperset(amounts) and not is_conditional
                factor = _factor(f"{target}({index})", value, variables) if is_simple else None
                yield Change(line, table, amounts, factor)


def _indexed_columns(table: str, index: str) -> list[str] | None:
    """Return the columns that an index such as ``:, [PD, QD]`` picks, or None if they are not known."""
    match = re.search(r",\s*(?:\[([^\[\]]*)\]|([\w.]+))\s*$", index)
    names = COLUMNS[table].split()
    known = dict(zip(_CONSTANTS[table].split(), names, strict=True))
    known |= {str(number): name for number, name in enumerate(names, 1)}
    words = (
        [word.rpartition(".")[2] for word in re.findall(r"[^\s,]+", match[1] or match[2] or "")]
        if match
        else []
    )
    is_known = words and all(word.isupper() or word.isdecimal() for word in words)
    return [known.get(word, word) for word in words] if is_known else None


def _factor(target: str, value: str, variables: dict[str, str]) -> Decimal | None:
    """Return the factor if ``value`` is the whole columns ``target``, times or divided by a number."""
    value = "".join(value.split())
    scaling = _SCALING.fullmatch(value)
    if not scaling or "".join(target.split()) not in value:
        return None
    texts = [variables.get(text, text) for text in (scaling["before"] or "1", scaling["after"] or "1")]
    if not all(map(NUMBER.fullmatch, texts)):
        return None
    before, after = map(Decimal, texts)
    if scaling["operator"] != "/":
        return before * after
    return before / after if after else None
