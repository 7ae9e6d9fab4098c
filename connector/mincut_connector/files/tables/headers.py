"""What people call the columns of a list of links, and the headers of ``neo4j-admin import``."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from mincut_connector.files.records import find_column, fold_name
from mincut_oracle import InputError

_SIDES = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("origin", "destination"),
    ("origin", "dest"),
]
# These also name a link's dates, so they yield to the others.
_WEAK_SIDES = [("start", "end"), ("tail", "head")]
# These are keys as often as names, so they need a noun.
_BARE_SIDES = [("1", "2"), ("0", "1"), ("a", "b"), ("a", "z"), ("f", "t"), ("u", "v")]
_NOUNS = ("id", "nodeid", "nid", "key", "node", "vertex", "site", "bus", "station", "end", "name")
_RARE_SIDES = [("init", "term"), ("local", "remote"), ("upstream", "downstream"), ("hv", "lv")]
_RARE_NOUNS = ("device", "hostname", "host", "router", "side", "nodename", "junction", "node", "bus")


def _spellings(sides: list[tuple[str, str]], noun: str) -> set[tuple[str, str]]:
    return {pair for x, y in sides for pair in ((x + noun, y + noun), (noun + x, noun + y))}


_END_NAMES = [
    _spellings(_SIDES, ""),
    *(_spellings(_SIDES + _WEAK_SIDES + _BARE_SIDES, noun) for noun in _NOUNS),
    _spellings(_WEAK_SIDES, ""),
]
_RARE_END_NAMES = [_spellings(_SIDES + _WEAK_SIDES + _BARE_SIDES + _RARE_SIDES, noun) for noun in _RARE_NOUNS]
_FIRST_END_NAMES = {first for rank in _END_NAMES + _RARE_END_NAMES for first, _ in rank}

_NEO4J_FIELD = re.compile(
    r"(?P<name>.{0,200}?):(?P<type>start_id|end_id|id|label|type|ignore|int|long|float|double|boolean|byte|short|char"
    r"|string|point|date|localtime|time|localdatetime|datetime|duration)(?:\[\])?"
    r"(?:\((?P<space>[^()]*)\))?(?:\{.*\})?",
    re.IGNORECASE,
)
# A node's labels are its kinds, and must not pass for its name.
_NEO4J_UNNAMED = {"label": "labels"}


def end_columns(header: Sequence[str], *, usual_only: bool = False) -> list[tuple[int, int]]:
    """Return the pairs of column positions that most likely hold a link's ends. Several pairs are a tie.

    >>> end_columns(["cost", "To Node", "From Node"]), end_columns(["x", "y"])
    ([(2, 1)], [])
    """
    starts, ends = neo4j_columns(header, "start_id"), neo4j_columns(header, "end_id")
    if starts and ends:
        return [(start, end) for start in starts for end in ends]
    places: dict[str, list[int]] = {}
    for place, cell in enumerate(header):
        places.setdefault(fold_name(cell), []).append(place)
    if not _FIRST_END_NAMES.isdisjoint(places):
        for rank in _END_NAMES if usual_only else _END_NAMES + _RARE_END_NAMES:
            pairs = [(i, j) for x, y in rank for i in places.get(x, ())[:2] for j in places.get(y, ())[:2]]
            if pairs:
                return sorted(pairs)
    return []


def ends_among(names: Sequence[str], ends: Sequence[str] | None, owner: str) -> tuple[str, str] | None:
    """Return the two columns that ``ends`` names, or without it those with usual names, or None."""
    if ends:
        return find_column(names, ends[0], owner), find_column(names, ends[1], owner)
    pairs = [(names[x], names[y]) for x, y in end_columns(names)]
    if len(pairs) > 1:
        choices = " or ".join(f"--ends {x},{y}" for x, y in pairs[:3])
        raise InputError(f"{owner}: several columns could be a link's ends; pass {choices}")
    return pairs[0] if pairs else None


def neo4j_columns(header: Sequence[str], type: str) -> list[int]:
    """Return the positions of the columns that have a type of ``neo4j-admin import``, such as ``:ID``."""
    fields = map(_NEO4J_FIELD.fullmatch, header)
    return [place for place, field in enumerate(fields) if field and field["type"].lower() == type]


def id_space(cell: str) -> str | None:
    """Return the ID space of a column of ``neo4j-admin import``, within which its ids are unique."""
    field = _NEO4J_FIELD.fullmatch(cell)
    return field["space"] if field else None


def column_names(header: Iterable[str]) -> list[str]:
    """Return a distinct name for each column. A column without a name gets its number.

    >>> column_names([":START_ID", "cost:int", "", "note", "note"])
    ['start_id', 'cost', '3', 'note (4)', 'note (5)']
    """
    names = [_without_type(cell) or str(number) for number, cell in enumerate(header, 1)]
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} ({number})" for number, name in enumerate(names, 1)]


def _without_type(cell: str) -> str:
    field = _NEO4J_FIELD.fullmatch(cell)
    if not field:
        return cell
    return field["name"].strip() or _NEO4J_UNNAMED.get(field["type"].lower(), field["type"].lower())
