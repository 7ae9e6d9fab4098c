"""A ``_net.tntp`` of the Transportation Networks collection. Each row is one direction of a road."""

import re

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList, as_count, check_count
from mincut_connector.files.records import Records
from mincut_connector.files.tables.headers import column_names
from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_START = re.compile(r"(?:\s|~.*)*+<(?:NUMBER OF|FIRST THRU|END OF METADATA|ORIGINAL HEADER)", re.IGNORECASE)
_COLUMNS = [
    *("init_node", "term_node", "capacity", "length", "free_flow_time"),
    *("b", "power", "speed", "toll", "link_type"),
]


def _read(file: InputFile) -> Listing:
    stated: dict[str, str] = {}
    comment = ""
    rows: list[tuple[int, list[str]]] = []
    for number, line in file.lines():
        if line.startswith("<"):
            tag, _, value = line[1:].partition(">")
            stated[tag.upper()] = value.partition("~")[0].strip()
        elif line.startswith("~"):
            comment = comment if rows else line[1:]
        elif cells := line.partition(";")[0].split(maxsplit=limits.MOST_COLUMNS):
            if "TOTAL OD FLOW" in stated:
                raise InputError(f"{file.name} holds TNTP's trips; the links are in the _net file")
            if rows and len(cells) != len(rows[0][1]):
                raise file.fault(
                    number, f"the first link has {len(rows[0][1])} values, but this has {len(cells)}"
                )
            rows.append((number, cells))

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


def _names(comment: str, width: int) -> list[str]:
    """Return the columns' names: those of the last comment above the links, or else the standard ones."""
    header = comment.partition(";")[0]
    for cells in (header.split("\t"), header.split(), re.split(r"\s\s+", header)):
        names = [cell.strip() for cell in cells if cell.strip()]
        if len(names) == width > 2 and re.match("init|tail|from|a", names[0], re.IGNORECASE):
            return column_names(names)
    return column_names(_COLUMNS + [""] * (width - len(_COLUMNS)))


FORMAT = FileFormat("TNTP", lambda file: bool(_START.match(file.head)), _read)
