"""Which rows count: the conditions of ``--where``, and the marks of links that are out of service."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from mincut_connector.files.listing import Listing
from mincut_connector.files.records import column_like, find_in_each, fold_name
from mincut_connector.naming import canonical
from mincut_oracle import InputError
from mincut_oracle.errors import did_you_mean
from mincut_oracle.inputs.rules import Rules, warn
from mincut_oracle.inputs.twins import warn_of_split_twins

_CONDITION = re.compile(r"(.+?)(!=|==|=)(.*)", re.DOTALL)
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,30})(?:\.[0-9]{1,30})?")
_TRUTHS = dict.fromkeys(("true", "t", "yes", "y", "1"), "1") | dict.fromkeys(
    ("false", "f", "no", "n", "0"), "0"
)
_IDLE = frozenset(
    ("0", "planned", "proposed", "construction", "underconstruction", "outofservice", "inactive", "disabled")
) | {"offline", "down", "decommissioning", "decommissioned", "retired", "abandoned", "closed"}
# What marks a row as out of service in tables that people have, by the column's fold_name name.
_USUAL_MARKS = {
    **dict.fromkeys(("inservice", "active", "enabled", "operational", "built"), frozenset("0")),
    **dict.fromkeys(("outofservice", "underconstruction", "planned", "disabled", "retired"), frozenset("1")),
    **dict.fromkeys(("status", "state", "brstatus", "initialstatus"), _IDLE),
}


class Condition(NamedTuple):
    column: str
    is_equal: bool
    value: str


def conditions_of(where: str | Iterable[str] | Mapping[str, Any] | None) -> list[Condition]:
    """
    >>> conditions_of("status != planned")
    [Condition(column='status', is_equal=False, value='planned')]
    """
    if isinstance(where, Mapping):
        lists = {name: x if isinstance(x, list | tuple | set) else [x] for name, x in where.items()}
        return [Condition(name, True, "" if x is None else str(x)) for name, xs in lists.items() for x in xs]
    conditions = []
    for text in [where] if isinstance(where, str) else where or ():
        match = _CONDITION.fullmatch(text) if isinstance(text, str) else None
        if not match or match[1].endswith(("<", ">")):
            raise InputError(f"--where takes COLUMN=VALUE or COLUMN!=VALUE, not {text!r}")
        conditions.append(Condition(match[1].strip(), match[2] != "!=", match[3].strip()))
    return conditions


def check_conditions(conditions: list[Condition], listings: Sequence[Listing]) -> None:
    """A misspelt column or value would keep what was to be left out."""
    for condition in conditions:
        names = find_in_each(
            [_columns(x) for x in listings], [x.links.file for x in listings], condition.column
        )
        values = []
        for listing, name in zip(listings, names, strict=True):
            if name is None:
                warn(
                    f"{listing.links.file} has no column {condition.column!r}, so --where keeps all its links"
                )
            else:
                values += _columns(listing)[name]
        if not any(_matches(values, [condition.value])):
            hint = did_you_mean(condition.value, dict.fromkeys(map(str, values)))
            warn(f"--where: no link has {condition.value!r} as its {condition.column!r}{hint}")


def filter_links(listing: Listing, conditions: list[Condition], rules: Rules) -> Listing:
    """The rows that meet the conditions and are in service. A condition on the status replaces its marks."""
    # Several values for one column are alternatives.
    asked: dict[tuple[str, bool], list[str]] = defaultdict(list)
    columns = _columns(listing)
    for condition in conditions:
        if (name := column_like(columns, condition.column)) is not None:
            asked[name, condition.is_equal].append(condition.value)
    tests = [
        [x == is_equal for x in _matches(columns[name], wanted)] for (name, is_equal), wanted in asked.items()
    ]
    judged = {name for name, _ in asked}
    kept = listing
    if tests:
        passes = list(map(all, zip(*tests, strict=True)))
        if not listing.has_no_twins:
            warn_of_split_twins(*listing.ends, passes, rules)
        kept = listing.keep(passes)
        kept.left_out["links that --where rules out"] += passes.count(False)
    if kept.out_of_service is None:
        _warn_of_marks(kept, judged)
    elif any(kept.out_of_service) and kept.status_column not in judged:
        count, first = sum(kept.out_of_service), kept.links.where(kept.out_of_service.index(True))
        warn(f"{first}: this link is out of service, and is left out; such links: {count:,}")
        kept = kept.keep([not idle for idle in kept.out_of_service])
        kept.left_out["links out of service"] += count
    if kept.type_column and kept.type_column not in judged:
        _warn_of_types(kept, kept.type_column)
    return kept


def _columns(listing: Listing) -> dict[str, list[Any]]:
    return dict(zip(listing.end_names, listing.ends, strict=True)) | listing.links.columns


def _matches(values: list[Any], wanted: list[str]) -> list[bool]:
    """Letter case does not count, 220.0 is 220, and in a column of truths f is false."""
    texts = ["" if value is None else str(value) for value in values]
    plain = {text: _plain(text) for text in {*texts, *wanted}}
    if all(plain[text] in _TRUTHS for text in set(texts) if text):
        plain = {text: _TRUTHS.get(spelling, spelling) for text, spelling in plain.items()}
    sought = {plain[text] for text in wanted}
    return [plain[text] in sought for text in texts]


def _plain(text: str) -> str:
    text = canonical(text).strip().casefold()
    return text.rstrip("0").rstrip(".") if "." in text and _PLAIN_NUMBER.fullmatch(text) else text


def _warn_of_marks(listing: Listing, judged: set[str]) -> None:
    """Each row of a table is a link, but its owner may have forgotten such rows."""
    for name, values in listing.links.columns.items():
        if (marks := _USUAL_MARKS.get(fold_name(name))) and name not in judged:
            counts = Counter(str(value) for value in values if value is not None)
            idle = [text for text in counts if _TRUTHS.get(_plain(text), fold_name(text)) in marks]
            if idle:
                warn(
                    f"{listing.links.file}: links with {name} {idle[0]!r:.40} count as working; such links: "
                    f"{sum(map(counts.__getitem__, idle)):,}. --where '{name}!={idle[0]}' leaves them out"
                )


def _warn_of_types(listing: Listing, column: str) -> None:
    types = Counter(map(str, listing.links.columns.get(column, ())))
    if len(types) > 1:
        listed = ", ".join(name for name, _ in types.most_common(8))
        warn(f"{listing.links.file}: all of {listed} count as links; --where {column}=TYPE picks a type")
