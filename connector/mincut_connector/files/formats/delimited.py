"""CSV, TSV and edge lists: whatever text no other format knows."""

import re
from collections import Counter

from mincut_connector.files.formats import TABLE_HINTS, FileFormat, Precedence, unknown_format
from mincut_connector.files.listing import Listing
from mincut_connector.files.syntax.xml_elements import root_tag
from mincut_connector.files.tables.dialect import Layout
from mincut_connector.files.tables.link_table import link_layout, read_link_table
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

_OTHER_KINDS = {
    "a PDF": r"%PDF-",
    "Graphviz's DOT": r"(?:\s|//.*|#.*)*+(?:strict\s+)?(?:di)?graph\b[^\n{,;]*\s*\{",
    "SQL": r"(?:\s|--.*)*+(?:insert into|create table) ",
    "settings in sections": r"(?:\s|[#;].*)*+\[[\w. -]+\]\s*\n(?:\s|[#;].*)*+[\w.-]+ *=",
    "the Trivial Graph Format": r"(?:\d+ [^\d\n].*\n)++#\n\d+ \d+\s",
    "YAML": r"(?:\s|#.*|---)*+[a-z][\w-]*:(?: .*)?\n(?:\s*+(?:#.*|- .*|[\w-]+:(?: .*)?)\n)++\s*\Z",
}
_TABLE_SUFFIXES = (".csv", ".tsv")
# So large a part of a table's first lines has one width, even if it is damaged.
_EVEN_SHARE = 0.7


def _read(file: InputFile) -> Listing:
    if (root := root_tag(file)) and re.search(r"</|/>|<\?xml|<!DOCTYPE", file.head):
        raise unknown_format(file, f"it is XML that starts with <{root}>")
    for kind, start in () if link_layout(file).header else _OTHER_KINDS.items():
        if re.match(start, file.head + "\n", re.IGNORECASE):
            raise unknown_format(file, f"it seems to be {kind}")
    # Prose has a separator in some line or other, and all that stands above would pass for a title.
    if _is_meant_as_table(file) or len(link_layout(file).titles) < max(len(link_layout(file).sample), 2):
        try:
            return read_link_table(file)
        except InputError:
            if _is_meant_as_table(file) or _is_even(link_layout(file)):
                raise
    raise unknown_format(file, "its lines are no rows of a table (if they are, pass --separator)")


def _is_meant_as_table(file: InputFile) -> bool:
    layout = link_layout(file)
    is_described = any(getattr(file.hints, hint) is not None for hint in TABLE_HINTS)
    return is_described or bool(layout.header) or not layout.sample or file.suffix in _TABLE_SUFFIXES


def _is_even(layout: Layout) -> bool:
    ((width, count),) = Counter(len(layout.cells(line)) for line in layout.sample).most_common(1)
    return width > 1 and count >= _EVEN_SHARE * len(layout.sample)


FORMAT = FileFormat("table", lambda _: True, _read, Precedence.ANY_TABLE, hints=TABLE_HINTS)
