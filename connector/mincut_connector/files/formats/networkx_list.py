"""What ``networkx.write_edgelist`` writes: ``a b {'weight': 2}``."""

import ast
import re

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import Records, Row
from mincut_connector.files.tables.dialect import COMMENT_MARKS
from mincut_connector.files.text.input_file import InputFile

_START = re.compile(r"(?:#.*\n|\n)*+[^\s,;]++[ \t]+\S++[ \t]+\{['}]")
_ROW = re.compile(r"(\S++)[ \t]+(\S++)[ \t]+(\{(?:'.*)?\})")
# Python's parser takes hundreds of times the room of its text.
_LONGEST_DATA = 2**20


def _read(file: InputFile) -> Listing:
    firsts, seconds, rows = [], [], []
    for number, line in file.lines(COMMENT_MARKS):
        match = _ROW.fullmatch(line)
        data = _plain_values(match[3]) if match and len(line) <= _LONGEST_DATA else None
        if match is None or data is None:
            raise file.fault(number, "expected two nodes and a dict of plain values")
        firsts.append(match[1])
        seconds.append(match[2])
        rows.append((number, data))
    return Listing(Records.on_lines(file.name, rows), (firsts, seconds), ("1", "2"))


def _plain_values(text: str) -> Row | None:
    try:
        data = {} if text == "{}" else ast.literal_eval(text)
        return {str(name): None if value is None else str(value) for name, value in data.items()}
    except (ValueError, TypeError, SyntaxError, AttributeError, MemoryError, RecursionError):
        return None


FORMAT = FileFormat("NetworkX edge list", lambda file: bool(_START.match(file.head)), _read)
