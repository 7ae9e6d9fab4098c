"""A table that is no network, such as a schedule, from delimited text or from a workbook."""

from collections.abc import Callable

from mincut_connector.files.records import Records
from mincut_connector.files.syntax.sheets import Workbook, is_archive
from mincut_connector.files.tables.dialect import find_layout
from mincut_connector.files.tables.table import parse_table
from mincut_connector.files.text.input_file import Hints, InputFile, PathName
from mincut_oracle import InputError


def read_records(
    path: PathName, is_header: Callable[[list[str]], bool], encoding: str | None = None
) -> Records:
    """Read the rows below the first one that ``is_header`` accepts. Without such a row there is no column."""
    file = InputFile.at(path, Hints(encoding))
    parts = [file]
    if is_archive(file):
        book = Workbook(file)
        parts = [sheet for name in book.names if (sheet := book.sheet(name))]
    found = [(part, layout) for part in parts if (layout := find_layout(part, is_header)).header]
    if len(found) > 1:
        raise InputError(f"both {found[0][0].name} and {found[1][0].name} hold such a table; keep one")
    return parse_table(*found[0]).records() if found else Records(file.name, 0, {}, str)
