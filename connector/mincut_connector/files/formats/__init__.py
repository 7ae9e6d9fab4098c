"""A module for each file format. Its ``FORMAT`` says whether it knows a file, and reads it.

The modules are found by themselves, so a new format is a new module here and nothing else. A module without a
``FORMAT`` holds a part of its neighbours' work.
"""

import pkgutil
from collections.abc import Callable, Set
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from importlib import import_module

from mincut_connector.files.formats.unsupported import refuse_unsupported
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.tables.node_table import read_node_table
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

TABLE_HINTS = ("ends", "separator", "quote", "header_line")


class Precedence(IntEnum):
    """The order in which formats are tried. One that accepts many files comes after more specific ones."""

    BINARY = 0
    ANY_ARCHIVE = 1
    TEXT_WITH_SIGNATURE = 2
    ANY_JSON = 3
    SPECIAL_TABLE = 4
    ANY_TABLE = 5


@dataclass(frozen=True)
class FileFormat:
    """A file format. ``knows(file)`` recognises it by content, and ``read(file)`` lists its links."""

    name: str
    knows: Callable[[InputFile], bool]
    read: Callable[[InputFile], Listing]
    precedence: Precedence = Precedence.TEXT_WITH_SIGNATURE
    # Endings that claim a file whose content no format knows, so that its fault is named in their terms.
    suffixes: tuple[str, ...] = ()
    # The hints that it heeds, beside the encoding.
    hints: tuple[str, ...] = ()
    # For a file that is given as one of nodes; it also gets the keys that the links use.
    read_nodes: Callable[[InputFile, Set[str]], NodeList] | None = None
    # Recognises a file of nodes, where that looks different from one of links.
    knows_nodes: Callable[[InputFile], bool] | None = None


@cache
def all_formats() -> list[FileFormat]:
    modules = [import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__)]
    return sorted(
        (module.FORMAT for module in modules if hasattr(module, "FORMAT")),
        key=lambda format: format.precedence,
    )


def format_of(file: InputFile) -> FileFormat:
    """Return the format that the content shows, else the one that the suffix names, else that of tables."""
    refuse_unsupported(file)
    known = next(format for format in all_formats() if format.knows(file))
    named = (format for format in all_formats() if file.suffix in format.suffixes)
    return known if known.precedence < Precedence.SPECIAL_TABLE else next(named, known)


def read_nodes(file: InputFile, known: Set[str]) -> NodeList:
    """Read a file of nodes, as a table unless its format has a reader of nodes."""
    refuse_unsupported(file)
    readers = (x.read_nodes for x in all_formats() if x.read_nodes and (x.knows_nodes or x.knows)(file))
    return next(readers, read_node_table)(file, known)


def unknown_format(file: InputFile, found: str) -> InputError:
    """Return an error that says what was ``found``, and lists the known formats."""
    names = ", ".join(sorted((format.name for format in all_formats()), key=str.casefold))
    return InputError(f"{file.name} is in no known format: {found}. The formats are {names}")
