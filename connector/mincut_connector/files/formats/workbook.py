"""An Excel workbook. One sheet holds the links, in any shape that a CSV may have; another may hold nodes."""

import re
from collections.abc import Set
from dataclasses import replace

from mincut_connector.files.formats import FileFormat, Precedence, format_of
from mincut_connector.files.formats.pandapower_sheets import BRANCHES, is_pandapower, read_pandapower
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import fold_name
from mincut_connector.files.syntax.sheets import Workbook, is_archive
from mincut_connector.files.tables.link_table import link_layout
from mincut_connector.files.tables.node_table import read_node_table
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_LINK_SHEETS = ("links", "edges")
_NODE_SHEETS = ("nodes", "sites", "buses", "bus", "vertices")
_SWITCH_SHEET = re.compile("switch(es)?|breakers?")


def _read(file: InputFile) -> Listing:
    book = Workbook(file)
    chosen = book.find(file.hints.sheet) if file.hints.sheet else None
    if chosen in (None, *BRANCHES) and not file.hints.ends and is_pandapower(book):
        return read_pandapower(book, file.name, chosen)
    name = chosen or _sheet_of_links(book, file)
    sheet = book.sheet(name)
    if sheet is None:
        raise InputError(f"the sheet {name!r} of {file.name} is empty")
    listing = format_of(sheet).read(sheet)
    others = [other for other in book.names if fold_name(other) in _NODE_SHEETS and other != name]
    if others and not listing.nodes and (nodes := book.sheet(others[0])):
        try:
            nodes.hints = replace(nodes.hints, header_line=None)
            listing.nodes = read_node_table(nodes, listing.end_keys())
        except InputError as error:
            warn(f"{error}; so that sheet is not read")
    if switches := [
        other for other in book.names if _SWITCH_SHEET.fullmatch(fold_name(other)) and other != name
    ]:
        warn(
            f"{file.name}: the sheet {switches[0]!r} takes no link out of {name!r}, whatever its switches say"
        )
    return listing


def _sheet_of_links(book: Workbook, file: InputFile) -> str:
    filled = {name: sheet for name in book.names if (sheet := book.sheet(name))}
    likely = [name for name, sheet in filled.items() if _holds_links(sheet)]
    likely = likely or [name for name in filled if fold_name(name) not in _NODE_SHEETS] or list(filled)
    named = [name for name in likely if fold_name(name) in _LINK_SHEETS]
    if not likely:
        raise InputError(f"{file.name} is empty")
    choices = ", ".join(map(repr, likely))
    if len(likely) > 1 and len(named) != 1:
        raise InputError(
            f"{file.name} may have links in the sheets {choices}; pass --sheet NAME for each to read"
        )
    if len(likely) > 1:
        warn(f"{file.name}: of the sheets {choices}, only {named[0]!r} is read; --sheet NAME reads others")
    return (named or likely)[0]


def _holds_links(sheet: InputFile) -> bool:
    try:
        return bool(link_layout(sheet).header) or format_of(sheet).precedence is Precedence.SPECIAL_TABLE
    except InputError:
        return False


def _read_nodes(file: InputFile, known: Set[str]) -> NodeList:
    book = Workbook(file)
    names = [name for name in book.names if fold_name(name) in _NODE_SHEETS] or book.names
    sheets = [sheet for name in names if (sheet := book.sheet(name))]
    sheets = [sheet for sheet in sheets if not _holds_links(sheet)] or sheets
    if len(sheets) != 1:
        raise InputError(f"{file.name} must have one sheet of nodes, or one that is called Nodes")
    return read_node_table(sheets[0], known)


FORMAT = FileFormat(
    "Excel workbook",
    is_archive,
    _read,
    Precedence.ANY_ARCHIVE,
    hints=("ends", "header_line", "sheet"),
    read_nodes=_read_nodes,
)
