"""Columns that change what a row means: its status, its direction, its count and its time zone.

Each is recognised here alone, by the names and values that real exports use. The readers of links and of
schedules then heed it or warn of it, so that none is passed over in silence.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from mincut_connector.files.listing import Listing
from mincut_connector.files.records import fold_name

TRUE = frozenset(("true", "t", "yes", "y", "1"))
FALSE = frozenset(("false", "f", "no", "n", "0"))

# Status. Names are folded, and without a leading "is".
_TRUE_IF_WORKING = re.compile(
    "in(service|use|operation)|active|enabled|operational|built|installed|commissioned|existing"
    "|connected|available|energi[sz]ed|up|online"
)
_TRUE_IF_IDLE = re.compile(
    "outof(service|use|order)|notinservice|underconstruction|planned|proposed|disabled|inactive|retired"
    "|abandoned|decommissioned|removed|deleted|down|offline|failed|outage"
)
_STATUS_COLUMN = re.compile(r".*status\d?|(|admin|oper.*|link|line|asset|service|port)state|lifecycle.*")
_IDLE_STATUS = re.compile(
    "planned|planning|proposed|future|projected|designed|permitting|approved|ordered|provisioning|unbuilt"
    "|(under|in)?construction|(outof|notin)(service|use|order|operation)|not(built|connected|installed|active)"
    "|inactive|disabled|deactivated|off|offline|(admin.*|lowerlayer)?down|shutdown|disconnected|deenergi[sz]ed"
    "|de(commission|provision)(ing|ed)|retired|abandoned.*|removed|dismantled|disused|mothballed|cancell?ed"
    "|failed|faulty?|damaged|broken|outage|maintenance"
)
_POSITION_COLUMN = re.compile("(normal|switch|breaker|valve|present|current)?(position|state)")
_TRUE_IF_OPEN, _TRUE_IF_CLOSED = re.compile("(normally)?open"), re.compile("(normally)?closed")
_OPEN = frozenset(("open", "opened", "normallyopen", "nop"))
_CLOSED = frozenset(("closed", "close", "shut", "normallyclosed"))
_ELECTRICAL_COLUMN = re.compile(r"(from|to|[ft])?bus.?|.*(switch|breaker|feeder|voltage).*|.*(kv|mva)")
_HYDRAULIC_COLUMN = re.compile(".*(diameter|roughness|pipe|valve|pump).*")
_CANCELLED = re.compile("cancell?ed|rejected|withdrawn|aborted|declined")

# Direction. 1 is one-way from the first end to the second, -1 the other way, and 0 both ways.
_TRUE_IF_ONE_WAY = re.compile("oneway|directed|unidirectional|checkvalve|cv")
_TRUE_IF_TWO_WAY = re.compile("twoway|bothways|bidirectional|bidir|undirected|reversible")
_DIRECTION_COLUMN = re.compile("(flow|travel|traffic|link|edge)?dir(ection(ality)?)?|(edge)?type")
_DIRECTION_WORDS = {
    **dict.fromkeys(("directed", "oneway", "unidirectional", "forward", "forwards", "ft", "ab", "atob"), 1),
    **dict.fromkeys(("backward", "backwards", "reverse", "reversed", "tf", "ba", "btoa"), -1),
    **dict.fromkeys(("undirected", "mutual", "twoway", "bidirectional", "both", "bothways", "b"), 0),
}
_ONE_WAY_WORDS = dict.fromkeys(TRUE, 1) | dict.fromkeys(FALSE, 0) | {"-1": -1} | _DIRECTION_WORDS

_COUNT_COLUMN = re.compile(
    "(n|nr|no|num|number)?(of)?(parallel(lines|links|circuits)?|circuits)|(circuit|link|line|parallel)?count"
    "|(n|nr|no|num|number)(of)?(lines|links)|multiplicity|quantity|qty"
)
_ZONE_COLUMN = re.compile("(|start|end|local)(time)?(timezone|tz|zone|(utc|gmt|tz)?offset)(id|name)?")
_RECURRENCE_COLUMN = re.compile("recur(s|ring|rence.*)|repeat(s|ing|every)?|rrule|frequency|allday(event)?")

# A Shapefile cuts names to ten characters.
_CUT_SHORT = {
    name[:10]: name
    for name in ("initial_status", "check_valve", "out_of_service", "under_construction", "bidirectional")
}
_WHOLE_FLOAT = re.compile(r"(-?\d+)(?:\.0*)?")


def word(value: Any) -> str:
    """Return a cell's value in one spelling, to look it up.

    >>> word("Out of Service"), word(True), word("-1.0"), word("0.5"), word(None)
    ('outofservice', 'true', '-1', '0.5', '')
    """
    text = "" if value is None else str(value).strip()
    if whole := _WHOLE_FLOAT.fullmatch(text):
        return whole[1]
    return text if text.replace(".", "").isdecimal() else fold_name(text)


def is_idle_status(value: Any) -> bool:
    """Return whether a status such as "Planned" says that a thing does not work now."""
    return word(value) in FALSE or bool(_IDLE_STATUS.fullmatch(word(value)))


def idle_values(name: str, values: Sequence[Any]) -> list[str]:
    """Return the values by which a column says that a row is not in service. Most columns have none.

    >>> idle_values("Life cycle", ["Active", "Abandoned"]), idle_values("is_planned", ["yes", "no"])
    (['Abandoned'], ['yes'])
    """
    if _is_named(name, _TRUE_IF_WORKING):
        return _values_among(values, FALSE)
    if _is_named(name, _TRUE_IF_IDLE):
        return _values_among(values, TRUE)
    texts = _distinct(values) if _is_named(name, _STATUS_COLUMN) else []
    # Among other words, "NO" or "F" may be a country or a code.
    are_truths = all(word(text) in TRUE | FALSE for text in texts)
    return [x for x in texts if is_idle_status(x) and (are_truths or word(x) not in ("no", "n", "f"))]


def open_and_closed_values(name: str, values: Sequence[Any]) -> tuple[list[str], list[str]]:
    """Return the values by which a column says "open", and those by which it says "closed".

    Which of the two carries depends on the field: a closed switch does, and a closed valve or road does not.
    """
    if _is_named(name, _TRUE_IF_OPEN):
        return _values_among(values, TRUE), _values_among(values, FALSE)
    if _is_named(name, _TRUE_IF_CLOSED):
        return _values_among(values, FALSE), _values_among(values, TRUE)
    if _is_named(name, _STATUS_COLUMN) or _is_named(name, _POSITION_COLUMN):
        return _values_among(values, _OPEN), _values_among(values, _CLOSED)
    return [], []


def field_of(names: Iterable[str]) -> str | None:
    """Return "power" or "water" if the names of a table's columns point to that field alone."""
    folded = list(map(fold_name, names))
    is_power, is_water = (any(map(x.fullmatch, folded)) for x in (_ELECTRICAL_COLUMN, _HYDRAULIC_COLUMN))
    return None if is_power == is_water else "power" if is_power else "water"


def direction_marks(name: str, values: Sequence[Any]) -> list[int | None] | None:
    """Return each row's one-way mark, or None if this is no column of directions.

    A row whose value is unknown gets None.

    >>> direction_marks("bidirectional", ["yes", "no"]), direction_marks("Direction", ["TF", "Both", "?!x"])
    ([0, 1], [-1, 0, None])
    """
    if fold_name(name) == "pminpu":  # A link of PyPSA carries backwards only if its least flow is negative.
        return [int(not str(value).startswith("-")) for value in values]
    if _is_named(name, _TRUE_IF_ONE_WAY):
        marks = _ONE_WAY_WORDS
    elif _is_named(name, _TRUE_IF_TWO_WAY):
        marks = dict.fromkeys(TRUE, 0) | dict.fromkeys(FALSE, 1)
    elif not _is_named(name, _DIRECTION_COLUMN):
        return None
    elif fold_name(name).endswith("type"):  # Gephi's column, whose name alone says nothing
        marks = {"directed": 1, "undirected": 0, "mutual": 0}
    else:
        marks = _ONE_WAY_WORDS
    by_text = {text: marks.get(word(text)) for text in _distinct(values)}
    if all(mark is None for mark in by_text.values()):
        return None
    return [0 if value is None else by_text[str(value)] for value in values]


def heed_osmnx_streets(listing: Listing) -> bool:
    """Set the one-way marks of a listing that OSMnx wrote, and return whether it is one.

    OSMnx lists a two-way street once in each direction, or once in all with its true ends beside it.
    """
    columns = listing.links.columns
    if "oneway" not in columns or "osmid" not in columns:
        return False
    pairs = list(zip(*listing.ends, strict=True))
    listed = set(pairs)
    listing.one_way, listing.one_way_column = [], "oneway"
    for row, (x, y) in enumerate(pairs):
        if word(columns["oneway"][row]) in TRUE:
            listing.one_way.append(-1 if "from" in columns and columns["from"][row] == y != x else 1)
        else:
            listing.one_way.append(int((y, x) in listed and "from" not in columns))
    return True


def counts_other_than_one(name: str, values: Sequence[Any]) -> list[str]:
    """Return the values by which a column says that a row stands for no link, or for several.

    >>> counts_other_than_one("num_parallel", ["1.0", "2.0", "0.0"])
    ['2.0', '0.0']
    """
    if not _is_named(name, _COUNT_COLUMN):
        return []
    return [
        text for text in _distinct(values) if word(text) != "1" and word(text).replace(".", "").isdecimal()
    ]


def unbuilt_values(name: str, values: Sequence[Any]) -> list[str]:
    """Return the values by which PyPSA's count of circuits says that a line has none."""
    return _values_among(values, frozenset("0")) if fold_name(name) == "numparallel" else []


def cancelled_values(name: str, values: Sequence[Any]) -> list[str]:
    """Return the values by which a schedule's column says that a work will not take place."""
    if _is_named(name, _CANCELLED):
        return _values_among(values, TRUE)
    is_status = _is_named(name, _STATUS_COLUMN)
    return [text for text in _distinct(values) if _CANCELLED.fullmatch(word(text))] if is_status else []


def zone_column_of(name: str) -> str | None:
    """Return which times a column may hold the zone of: "start", "end" or "both". Otherwise return None.

    >>> zone_column_of("Time Zone"), zone_column_of("end_tz"), zone_column_of("region")
    ('both', 'end', None)
    """
    match = _ZONE_COLUMN.fullmatch(fold_name(name))
    if match is None:
        return None
    return match[1] if match[1] in ("start", "end") else "both"


def extends_work(name: str, values: Sequence[Any]) -> bool:
    """Return whether a schedule's column says that some work repeats, or lasts all day."""
    once = FALSE | {"", "none", "once", "never", "oneoff", "onetime", "single"}
    return _is_named(name, _RECURRENCE_COLUMN) and not once.issuperset(map(word, _distinct(values)))


def _is_named(name: str, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.fullmatch(fold_name(_CUT_SHORT.get(name.lower(), name)).removeprefix("is")))


def _distinct(values: Sequence[Any]) -> list[str]:
    return list(dict.fromkeys(str(value) for value in values if value is not None))


def _values_among(values: Sequence[Any], words: frozenset[str]) -> list[str]:
    return [text for text in _distinct(values) if word(text) in words]
