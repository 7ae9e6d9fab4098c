"""Splitting an EPANET file into sections, lines and tokens, as its engine does."""

import re
from collections import defaultdict
from decimal import Decimal

from mincut_connector.files.text import limits
from mincut_connector.files.text.input_file import InputFile

# Only spaces and tabs separate tokens. Exports from CAD keep the spaces in an ID as no-break spaces.
_TOKEN = re.compile(r'"([^"]*)"|([^ \t]+)')
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,30}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][-+]?0?[0-9]{1,2})?")

# Each section's lines, with their numbers and tokens, under its name in lower case.
Sections = dict[str, list[tuple[int, list[str]]]]


def sections_of(file: InputFile) -> Sections:
    """Return the file's sections up to ``[END]``, without comments. One that is absent is empty."""
    text = file.text
    sections = _split(file.text_with_no_break_spaces or text, file)
    # Text that was copied from a web page has no-break spaces between its tokens.
    is_pasted = file.text_with_no_break_spaces and any(len(cells) < 3 for _, cells in sections["pipes"])
    return _split(text, file) if is_pasted else sections


def as_number(token: str) -> Decimal | None:
    """Return a token as a number, or None if it is none."""
    return Decimal(token) if _NUMBER.fullmatch(token) else None


def _split(text: str, file: InputFile) -> Sections:
    sections: Sections = defaultdict(list)
    name = ""
    for number, whole in enumerate(text.split("\n"), 1):
        limits.check(len(whole), limits.LONGEST_CELL, "characters in a line", file.name)
        line = whole.partition(";")[0].strip()
        if line.startswith("["):
            name = line[1:].partition("]")[0].strip().lower()
            if name == "end":
                break
        elif cells := _tokens(line):
            sections[name].append((number, cells))
    return sections


def _tokens(line: str) -> list[str]:
    if line.isascii() and '"' not in line:
        return line.split()
    tokens = ((quoted or bare).replace("\xa0", " ").strip() for quoted, bare in _TOKEN.findall(line))
    return list(filter(None, tokens))
