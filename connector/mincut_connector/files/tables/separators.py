"""Splitting a line into cells, and guessing from a table's first lines how that is done."""

import csv
import re

from mincut_connector.files.tables.numbers import is_amount, is_number

SPACES = " "
# In order of trust: a tab is seldom part of a value, and a comma often is.
SEPARATORS = ("\t", ";", "|", ",")
# A quote that no text holds.
NO_QUOTE = "\0"


def split(line: str, separator: str, quote: str | None = None) -> list[str]:
    if separator == SPACES:
        line = without_remarks(line).strip()
    cells = next(csv.reader([line], delimiter=separator, quotechar=quote or '"', skipinitialspace=True))
    return [cell.strip() for cell in cells]


def without_remarks(text: str) -> str:
    """Return whitespace-separated text with tabs as spaces, and without trailing ``# remarks``."""
    spaced = text.replace("\t", " ")
    return re.sub(r'("[^"\n]*")| # .*', r"\1", spaced) if " # " in spaced else spaced


def words(line: str) -> list[str]:
    """Split a line at whitespace, but not within double quotes.

    >>> words('1 "La Côte"  0.5')
    ['1', 'La Côte', '0.5']
    """
    if '"' not in line:
        return line.split()
    return [quoted.strip() or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]


def is_padding(line: str, separator: str) -> bool:
    """Return whether tabs only align cells that another character separates."""
    return separator == "\t" and not re.search(r"[^,;|\s] *\t", line)


def likeliest_separator(lines: list[str]) -> str:
    """Guess the separator of a table that has no known header.

    >>> likeliest_separator(["Site 1,Site 2", "Site 2,Site 3"]), likeliest_separator(["a,x b,y", "b,y c,z"])
    (',', ' ')
    """
    if all(map(_is_weighted_edge, lines)):
        return SPACES

    def lines_split(separator: str) -> int:
        return sum(len(split(line, separator)) > 1 and not is_padding(line, separator) for line in lines)

    best = max(SEPARATORS, key=lines_split)
    # Edge lists mix tabs with spaces, but a comma in most lines is no accident.
    needed = lines_split(SPACES) if best == "\t" else len(lines) / 2
    if lines_split(best) < max(needed, 1):
        return SPACES
    return SPACES if best != "\t" and _joins_up(lines, SPACES) and not _joins_up(lines, best) else best


def may_be_spaced(lines: list[str], separator: str) -> bool:
    """Return whether the table could as well be split at spaces, with the separator as part of the keys."""
    rows = [split(line, SPACES) for line in lines]
    return (
        separator in SEPARATORS[1:]
        and len(set(map(len, rows))) == 1
        and all(len(row) > 1 and all(map(is_number, row[2:])) for row in rows)
        and any(separator in row[0][:-1] and separator in row[1][1:] for row in rows)
        and not any(is_number(cell) for line in lines for cell in split(line, separator)[2:])
        and not _joins_up(lines, separator)
    )


def likeliest_quote(lines: list[str], separator: str) -> str:
    """Guess the quote character.

    It is the single quote if that encloses all text, or a separator. Names such as 's-Hertogenbosch do
    neither.

    >>> likeliest_quote(["'a','b',1"], ","), likeliest_quote(["'s-Hertogenbosch,'t Zand"], ",")
    ("'", '"')
    """
    mark = re.escape(separator)
    cell = re.compile(rf"(?:^|{mark}) *(?:'((?:[^']|'')*+)' *(?={mark}|$)|([^{mark}]*))")
    cells = [found for line in lines if "'" in line for found in cell.findall(line)]
    quoted, bare = [text for text, _ in cells if text], [text.strip() for _, text in cells if text]
    if not quoted or any(text.startswith(("'", '"')) for text in bare):
        return '"'
    encloses_all = all("'" in line for line in lines) and all(map(is_amount, bare))
    return "'" if encloses_all or any(separator in text for text in quoted) else '"'


def _joins_up(lines: list[str], separator: str) -> bool:
    """Return whether the lines split evenly, with some key in both of the first two columns."""
    rows = [row for line in lines if len(row := split(line, separator)) > 1]
    is_even = len(set(map(len, rows))) == 1 and 2 * len(rows) > len(lines)
    return is_even and not {row[0] for row in rows}.isdisjoint(row[1] for row in rows)


def _is_weighted_edge(line: str) -> bool:
    """Return whether a line is like ``a b 1,5``, in which the comma is a decimal mark."""
    words = line.split()
    return len(words) > 2 and not re.search("[,;|]", words[0] + words[1]) and all(map(is_number, words[2:]))
