"""EPANET's ``.inp``: junctions, reservoirs and tanks, joined by pipes, pumps and valves.

WNTR reads it too, but brings pandas and Matplotlib, and converts every number.
"""

import re
from collections import defaultdict
from decimal import Decimal

from mincut_connector.files.formats import FileFormat, unknown_format
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.tables.numbers import is_zero
from mincut_connector.files.tables.separators import words
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle.inputs.rules import warn

_START = re.compile(r"^[ \t]*\[(?:JUNCTIONS|RESERVOIRS|TANKS|PIPES)\]", re.MULTILINE | re.IGNORECASE)
_NODES = {"junction": ("id", "elevation", "demand"), "reservoir": ("id", "head"), "tank": ("id", "elevation")}
_LINKS = {
    "pipe": ("id", "node1", "node2", "length", "diameter", "roughness"),
    "pump": ("id", "node1", "node2"),
    "valve": ("id", "node1", "node2", "diameter", "valve_type", "setting"),
}
_PIPE_STATES = {"open": "Open", "closed": "Closed", "cv": "CV"}

# Each section's lines, with their numbers, under its name in lower case.
_Sections = dict[str, list[tuple[int, list[str]]]]


def _read(file: InputFile) -> Listing:
    sections = _sections(file)
    if sections["conduits"]:
        raise unknown_format(file, "it is a model of SWMM, not of EPANET")
    rows = _links(sections)
    operated = _operated(sections)
    closed = [row for _, row in rows if row["status"] == "Closed"]
    if opened := [row["id"] for row in closed if row["id"] in operated]:
        warn(
            f"{file.name}: the link {opened[0]!r} starts closed, but counts, as a control opens it; "
            f"such links: {len(opened):,}. Pass --where status!=Closed to leave them out"
        )
    nodes = _nodes(sections, file)
    return Listing.of(
        Records.on_lines(file.name, rows),
        "node1",
        "node2",
        nodes=nodes,
        one_way=[int(row["one_way"] == "true") for _, row in rows],
        one_way_column="one_way",
        out_of_service=[row["status"] == "Closed" and row["id"] not in operated for _, row in rows],
        has_no_twins=True,
        sources=[cells[0] for _, cells in sections["reservoirs"] + sections["tanks"]],
    )


def _sections(file: InputFile) -> _Sections:
    sections: _Sections = defaultdict(list)
    name = ""
    for number, line in file.lines(";"):
        if line.startswith("["):
            name = line[1:].partition("]")[0].strip().lower()
            if name == "end":
                break
        elif cells := words(line.partition(";")[0]):
            sections[name].append((number, cells))
    return sections


def _links(sections: _Sections) -> list[tuple[int, Row]]:
    stated = {cells[0]: cells[-1] for _, cells in sections["status"]}
    tags = _tags(sections, "link")
    rows = []
    for kind, names in _LINKS.items():
        for number, cells in sections[f"{kind}s"]:
            row: Row = dict(zip(names, cells, strict=False)) | {"type": kind}
            # A pipe's status follows its minor loss, which may be left out.
            status = (
                _PIPE_STATES.get(cells[-1].lower(), "Open") if kind == "pipe" and len(cells) > 3 else "Open"
            )
            if status != "CV" and (setting := stated.get(cells[0])):
                stands_still = kind == "pump" and is_zero(setting)
                status = "Closed" if setting.lower() == "closed" or stands_still else "Open"
            row |= {"status": status, "one_way": "true" if kind == "pump" or status == "CV" else "false"}
            rows.append((number, row | tags.get(cells[0], {})))
    return sorted(rows, key=lambda row: row[0])


def _operated(sections: _Sections) -> set[str]:
    """The links that a control or the action of a rule sets to anything but closed."""
    actions = [cells[1:3] for _, cells in sections["controls"]]
    is_acting = False
    for _, (clause, *cells) in sections["rules"]:
        is_acting = clause.lower() in ("then", "else") or (is_acting and clause.lower() == "and")
        actions += [[cells[1], cells[-1]]] if is_acting and len(cells) > 2 else []
    return {action[0] for action in actions if len(action) == 2 and action[1].lower() != "closed"}


def _nodes(sections: _Sections, file: InputFile) -> NodeList:
    places = {cells[0]: dict(zip("xy", cells[1:], strict=False)) for _, cells in sections["coordinates"]}
    tags = _tags(sections, "node")
    # These replace a junction's own demand, and add up.
    demands: dict[str, Row] = {}
    for number, cells in sections["demands"]:
        try:
            total = Decimal(demands.get(cells[0], {}).get("demand", 0)) + Decimal(cells[1])
        except (ArithmeticError, IndexError):
            raise file.fault(number, "expected a junction and its demand") from None
        demands[cells[0]] = {"demand": str(total)}
    rows = []
    for kind, names in _NODES.items():
        for number, cells in sections[f"{kind}s"]:
            row: Row = dict(zip(names, cells, strict=False)) | {"type": kind}
            for more in (places, tags, demands):
                row |= more.get(cells[0], {})
            rows.append((number, row))
    units = [cells[-1].lower() for _, cells in sections["backdrop"] if cells[0].lower() == "units"]
    in_degrees = {"degrees": True, "feet": False, "meters": False}.get(units[0]) if units else None
    return NodeList.of(
        Records.on_lines(file.name, sorted(rows, key=lambda row: row[0])), in_degrees=in_degrees
    )


def _tags(sections: _Sections, kind: str) -> dict[str, Row]:
    return {x[1]: {"tag": x[2]} for _, x in sections["tags"] if len(x) > 2 and x[0].lower() == kind}


FORMAT = FileFormat("EPANET", lambda file: bool(_START.search(file.head)), _read)
