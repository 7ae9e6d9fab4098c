"""Pajek's ``.net``. A node's key is its number, and its label is its name.

NetworkX's reader joins nodes that share a label, and stops at the first of several sections of links.
"""

import re

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList, as_count, check_count
from mincut_connector.files.records import Records, Row
from mincut_connector.files.tables.matrices import dense_entries, matrix_listing
from mincut_connector.files.tables.numbers import is_number
from mincut_connector.files.tables.separators import words
from mincut_connector.files.text.input_file import InputFile

_START = re.compile(r"(?:\s|%.*|\*network.*)*+\*vertices\s", re.IGNORECASE)
_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# A project file goes on with these, which have vertices of their own.
_OTHER_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

_Line = tuple[int, list[str]]


def _read(file: InputFile) -> Listing:
    ((first, heading), vertices), *sections = _sections(file)
    count = as_count("".join(heading[1:2]), "the number of vertices", file.place(first))
    nodes = _nodes(count, vertices, sum(len(cells) for _, lines in sections for _, cells in lines), file)
    known = set(nodes.keys)
    # Some programs write the labels in place of the numbers.
    labelled = dict(zip(nodes.records.columns.get("label", ()), nodes.keys, strict=False))
    rows: list[tuple[int, list[str | None]]] = []
    one_way: list[int] = []
    for (_, (name, *relation)), lines in sections:
        if name == "*matrix":
            found, ways = _matrix_links(lines, nodes, heading[2:], file)
        else:
            found = [(line, link) for line, cells in lines for link in _links(name, cells)]
            ways = [int(name.startswith("*arcs"))] * len(found)
        for line, (x, y, weight) in found:
            ends = [end if end in known else labelled.get(end, end) for end in (x, y)]
            rows.append((line, [*ends, weight, *relation[-1:]]))
        one_way += ways
    links = Records.of_cells(file.name, ("source", "target", "weight", "relation"), rows)
    return Listing.of(links, nodes=nodes, capacity="weight", one_way=one_way)


def _sections(file: InputFile) -> list[tuple[_Line, list[_Line]]]:
    """Return the heading and the lines of the vertices, and then of each section of links."""
    sections: list[tuple[_Line, list[_Line]]] = []
    lines: list[_Line] = []
    is_ours = True
    for number, line in file.lines("%"):
        cells = words(line)
        if not line.startswith("*"):
            lines.append((number, cells))
            continue
        name, lines = cells[0].lower(), []
        if sections and (name == "*network" or (name == "*vertices" and is_ours)):
            raise file.fault(number, "a second network; a file must hold one")
        is_ours = is_ours and name not in _OTHER_SECTIONS
        if is_ours and name in ("*vertices", *_LINK_SECTIONS):
            sections.append(((number, [name, *cells[1:]]), lines))
        elif is_ours and name != "*network":
            raise file.fault(number, f"Pajek has no section {cells[0]!r:.40}")
    return sections


def _nodes(count: int, vertices: list[_Line], mentions: int, file: InputFile) -> NodeList:
    """Return all ``count`` nodes, including those that the file does not list."""
    rows: list[tuple[int, Row]] = []
    for number, cells in vertices:
        place = cells[2:4] if len(cells) > 3 and all(map(is_number, cells[2:4])) else []
        rows.append((number, dict(zip(("id", "label", "x", "y"), cells[:2] + place, strict=False))))
    listed = {row["id"] for _, row in rows}
    if len(listed) < count:
        keys = NodeList.numbered(count, mentions + len(rows), file.name).keys
        rows += [(1, {"id": key}) for key in keys if key not in listed]
    check_count(count, len(rows), "vertices", file.name)
    rows.sort(key=lambda row: (len(row[1]["id"]), row[1]["id"]))
    return NodeList.of(Records.on_lines(file.name, rows), in_degrees=False)


def _links(section: str, cells: list[str]) -> list[list[str]]:
    if section.endswith("list"):
        return [[cells[0], other, "1"] for other in cells[1:]]
    # A line may begin with the number of its relation, as in "2: 1 3".
    x, y, weight = [*cells[cells[0].endswith(":") :], "", "", ""][:3]
    return [[x, y, weight if is_number(weight) else "1"]]


def _matrix_links(
    lines: list[_Line], nodes: NodeList, modes: list[str], file: InputFile
) -> tuple[list[_Line], list[int]]:
    """Return the links of a ``*matrix`` section, and their one-way marks.

    In a two-mode network, the rows are the nodes of the first mode and the columns are the others.
    """
    first_mode = as_count(modes[0], "the size of the first mode", file.name) if modes else 0
    tails, heads = nodes.keys[: first_mode or None], nodes.keys[first_mode:]
    values = [(number, value) for number, cells in lines for value in cells]
    check_count(len(tails) * len(heads), len(values), "entries of a matrix", file.name)
    rows = [values[start : start + len(heads)] for start in range(0, len(values), len(heads) or 1)]
    keyed = [(row[0][0], key, [value for _, value in row]) for key, row in zip(tails, rows, strict=False)]
    entries = dense_entries(keyed, heads)
    listing = matrix_listing(file.name, entries, nodes, is_half=bool(first_mode))
    found = zip(*listing.ends, listing.links.take("value"), strict=True)
    return [(lines[0][0], list(cells)) for cells in found], listing.one_way or []


FORMAT = FileFormat("Pajek", lambda file: bool(_START.match(file.head)), _read)
