"""A ``_net.tntp`` of the Transportation Networks collection. Each row is one direction of a road."""

import re
from collections.abc import Set
from dataclasses import replace
from typing import Any

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList, as_count, check_count
from mincut_connector.files.records import Records
from mincut_connector.files.tables.headers import column_names
from mincut_connector.files.tables.node_table import read_node_table
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_START = re.compile(r"(?:\s|~.*)*+<(?:NUMBER OF|FIRST THRU|END OF METADATA|ORIGINAL HEADER)", re.IGNORECASE)
_NODE_HEADER = re.compile(r"\s*node\s+x\s+y\s*;", re.IGNORECASE)
_COLUMNS = [
    *("init_node", "term_node", "capacity", "length", "free_flow_time"),
    *("b", "power", "speed", "toll", "link_type"),
]


def _read(file: InputFile) -> Listing:
    stated: dict[str, str] = {}
    comment = ""
    rows: list[tuple[int, list[Any]]] = []
    texts: list[str] = []
    for number, line in file.lines():
        if line.startswith("<"):
            tag, _, value = line[1:].partition(">")
            stated[tag.upper()] = value.partition("~")[0].strip()
        elif line.startswith("~"):
            comment = comment if rows else line[1:]
        elif cells := line.partition(";")[0].split(maxsplit=limits.MOST_COLUMNS):
            if "TOTAL OD FLOW" in stated:
                raise InputError(f"{file.name} holds TNTP's trips; the links are in the _net file")
            rows.append((number, cells))
            texts.append(line)
    _fill_empty_cells(rows, texts, file)

    def count(tag: str, default: int) -> int:
        return as_count(stated[tag], f"<{tag}>", file.name) if tag in stated else default

    check_count(count("NUMBER OF LINKS", len(rows)), len(rows), "links", file.name)
    names = _names(comment, len(rows[0][1]) if rows else 0)
    links = Records.of_cells(file.name, names, rows)
    listing = Listing.of(links, names[0], names[1], capacity=names[2], one_way=[1] * links.count)
    nodes = NodeList.numbered(count("NUMBER OF NODES", 0), 2 * links.count, file.name)
    # Some networks keep their nodes' own numbers.
    listing.nodes = nodes if listing.end_keys() <= set(nodes.keys) else None
    if (first_through := count("FIRST THRU NODE", 1)) > 1:
        warn(f"{file.name}: paths may pass the nodes below {first_through}, though through traffic may not")
    return listing


def _fill_empty_cells(rows: list[tuple[int, list[Any]]], texts: list[str], file: InputFile) -> None:
    """Put a gap where a row has nothing between two tabs, and refuse a row that is short otherwise."""
    width = max((len(cells) for _, cells in rows), default=0)
    for (number, cells), text in zip(rows, texts, strict=True):
        if len(cells) < width:
            between_tabs = text.partition(";")[0].split("\t", limits.MOST_COLUMNS)
            if len(between_tabs) not in (width, width + 1) or "".join(between_tabs[width:]).strip():
                raise file.fault(number, f"another link has {width} values, but this has {len(cells)}")
            cells[:] = [cell.strip() or None for cell in between_tabs[:width]]


def _knows_nodes(file: InputFile) -> bool:
    return file.suffix == ".tntp" or bool(_NODE_HEADER.match(file.head))


def _read_nodes(file: InputFile, known: Set[str]) -> NodeList:
    """Read a ``_node`` file. Any whitespace separates its cells, and its header may be missing."""
    lines = [line.partition(";")[0].split() for line in file.text.split("\n")]
    lines = [[] if cells[:1] and cells[0][0] in "~<" else cells for cells in lines]
    rows = [(number, cells) for number, cells in enumerate(lines, 1) if cells]
    if rows and len(rows[0][1]) > 1 and rows[0][1][0].isdecimal():
        return NodeList.of(Records.of_cells(file.name, ("id", "x", "y"), rows), is_complete=False)
    text = "\n".join(map("\t".join, lines))
    return read_node_table(InputFile(file.name, text.encode(), replace(file.hints, encoding="utf-8")), known)


def _names(comment: str, width: int) -> list[str]:
    """Return the columns' names: those of the last comment above the links, or else the standard ones."""
    header = comment.partition(";")[0]
    for cells in (header.split("\t"), header.split(), re.split(r"\s\s+", header)):
        names = [cell.strip() for cell in cells if cell.strip()]
        if len(names) == width > 2 and re.match("init|tail|from|a", names[0], re.IGNORECASE):
            return column_names(names)
    return column_names(_COLUMNS + [""] * (width - len(_COLUMNS)))


FORMAT = FileFormat(
    "TNTP",
    lambda file: bool(_START.match(file.head)),
    _read,
    read_nodes=_read_nodes,
    knows_nodes=_knows_nodes,
)
