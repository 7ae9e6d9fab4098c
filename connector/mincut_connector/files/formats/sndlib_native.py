"""A network in SNDlib's native format."""

import re

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records
from mincut_connector.files.text.input_file import InputFile

_START = re.compile(r"\s*\?SNDlib|(?:\s|#.*)*+NODES\s*\(\s*\n", re.IGNORECASE)
_SECTION = re.compile(r"([A-Z_]+)\s*\(")
_WORD = r"\s*+([^\s()]++)"
_ROWS = {
    "NODES": re.compile(rf"{_WORD}(?:\s*\((?:{_WORD}{_WORD})?\s*\))?"),
    "LINKS": re.compile(rf"{_WORD}\s*\({_WORD}{_WORD}\s*\){_WORD * 4}\s*\((?:{_WORD}{_WORD})?[^()]*\)"),
}
# Of the modules that could be added, the first is kept.
_LINK_COLUMNS = (
    *("id", "source", "target", "pre_installed_capacity", "pre_installed_capacity_cost"),
    *("routing_cost", "setup_cost", "module_capacity", "module_cost"),
)


def _read(file: InputFile) -> Listing:
    rows: dict[str, list[tuple[int, tuple[str, ...]]]] = {name: [] for name in _ROWS}
    section, number = "", 1
    for number, whole in file.lines("#?"):
        line = whole.partition("#")[0].rstrip()
        if section not in _ROWS:
            heading = _SECTION.fullmatch(line)
            section = heading[1] if heading else section
        elif line == ")":
            section = ""
        elif row := _ROWS[section].fullmatch(line):
            rows[section].append((number, row.groups()))
        else:
            raise file.fault(number, f"this is no line of SNDlib's section {section}")
    if section in _ROWS:
        raise file.fault(number, f"the file ends before the ) of {section}")
    nodes = NodeList.of(Records.of_cells(file.name, ("id", "x", "y"), rows["NODES"]), in_degrees=True)
    links = Records.of_cells(file.name, _LINK_COLUMNS, rows["LINKS"])
    return Listing.of(links, nodes=nodes, capacity="pre_installed_capacity")


FORMAT = FileFormat("SNDlib native", lambda file: bool(_START.match(file.head)), _read)
