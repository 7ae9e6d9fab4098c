"""Which rows count: the conditions of ``--where``, and links that are out of service."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from mincut_connector.files.listing import Listing
from mincut_connector.files.records import column_like, find_column, find_in_each
from mincut_connector.files.tables import meanings
from mincut_connector.naming import canonical
from mincut_oracle import InputError, Network
from mincut_oracle.errors import did_you_mean
from mincut_oracle.inputs.rules import Rules, warn
from mincut_oracle.inputs.twins import warn_of_split_twins

_CONDITION = re.compile(r"(.+?)(!=|==|=)(.*)", re.DOTALL)
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,30})(?:\.[0-9]{1,30})?")
_TRUTHS = dict.fromkeys(meanings.TRUE, "1") | dict.fromkeys(meanings.FALSE, "0")
_MOST_VALUES_LISTED = 8


class Condition(NamedTuple):
    column: str
    is_equal: bool
    value: str


def conditions_of(
    where: str | Iterable[str] | Mapping[str, Any] | None, option: str = "--where"
) -> list[Condition]:
    """Parse conditions, which are texts or a mapping from columns to the wanted values.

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
            raise InputError(f"{option} takes COLUMN=VALUE or COLUMN!=VALUE, not {text!r}")
        conditions.append(Condition(match[1].strip(), match[2] != "!=", match[3].strip()))
    return conditions


def matching_nodes(network: Network, where: Iterable[str]) -> list[Hashable]:
    """Return the keys of the nodes that meet the conditions of ``--source-where``.

    Raises ``InputError`` for an unknown column, and if no node meets them.
    """
    conditions, hint = conditions_of(where, "--source-where"), ""
    for condition in conditions:
        values = network.node_data[find_column(network.node_data, condition.column, "the nodes")]
        if not any(_matches(values, [condition.value])):
            hint = hint or did_you_mean(condition.value, dict.fromkeys(map(str, values)))
    passes = _passing_rows(network.node_data, conditions)
    if not any(passes):
        raise InputError(f"no node meets --source-where {' and '.join(where)}{hint}")
    return [key for key, is_met in zip(network.keys, passes, strict=True) if is_met]


def check_conditions(conditions: list[Condition], listings: Sequence[Listing]) -> None:
    """Refuse a column that no file has, and warn of a value that no link has, as both may be misspelt."""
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


def of_default_type(listing: Listing, conditions: list[Condition]) -> Listing:
    """Return the links of the format's default type, unless a condition picks types or no link has it."""
    column, wanted = listing.type_column, listing.default_type
    if not column or not wanted or column in _named_columns(listing, conditions):
        return listing
    types = listing.links.columns.get(column, [])
    others = Counter(kind for kind in types if kind != wanted)
    if not others or wanted not in types:
        return listing
    warn(
        f"{listing.links.file}: {' and '.join(others)} links are left out, as they are no {wanted} links: "
        f"{others.total():,}. --where {column}={next(iter(others))} reads those instead"
    )
    kept = listing.keep([kind == wanted for kind in types])
    kept.left_out.update({f"{kind} links": count for kind, count in others.items()})
    return kept


def filter_links(listing: Listing, conditions: list[Condition], rules: Rules) -> Listing:
    """Return the links that meet the conditions and are in service, and warn of others that may not be.

    A condition on a column replaces whatever would be concluded from that column.
    """
    named = _named_columns(listing, conditions)
    if named:
        passes = _passing_rows(_columns(listing), conditions)
        if not listing.has_no_twins:
            warn_of_split_twins(*listing.ends, passes, rules)
        listing = listing.keep(passes)
        listing.left_out["links that --where rules out"] += passes.count(False)
    if listing.out_of_service is None:
        for name in [name for name in listing.links.columns if name not in named]:
            listing = _heed_status_column(listing, name)
    elif listing.status_column not in named:
        listing = _leave_out(listing, listing.out_of_service, "is out of service", "links out of service")
    if listing.type_column and listing.type_column not in named:
        _warn_of_types(listing, listing.type_column)
    return listing


def _columns(listing: Listing) -> dict[str, list[Any]]:
    return dict(zip(listing.end_names, listing.ends, strict=True)) | listing.links.columns


def _named_columns(listing: Listing, conditions: list[Condition]) -> set[str]:
    return {name for condition in conditions if (name := column_like(_columns(listing), condition.column))}


def _passing_rows(columns: Mapping[str, Sequence[Any]], conditions: list[Condition]) -> list[bool]:
    """Return whether each row meets all conditions. Values that one column may equal are alternatives."""
    asked: dict[tuple[str, bool], list[str]] = defaultdict(list)
    for condition in conditions:
        if (name := column_like(columns, condition.column)) is not None:
            asked[name, condition.is_equal].append(condition.value)
    tests = [
        [x == is_equal for x in _matches(columns[name], wanted)] for (name, is_equal), wanted in asked.items()
    ]
    return list(map(all, zip(*tests, strict=True)))


def _matches(values: Sequence[Any], wanted: list[str]) -> list[bool]:
    """Return whether each value is a wanted one.

    Letter case does not count, 220.0 is 220, and in a column of truth values f is false.
    """
    texts = ["" if value is None else str(value) for value in values]
    plain = {text: _plain(text) for text in {*texts, *wanted}}
    if all(plain[text] in _TRUTHS for text in set(texts) if text):
        plain = {text: _TRUTHS.get(spelling, spelling) for text, spelling in plain.items()}
    sought = {plain[text] for text in wanted}
    return [plain[text] in sought for text in texts]


def _plain(text: str) -> str:
    text = canonical(text).strip().casefold()
    return text.rstrip("0").rstrip(".") if "." in text and _PLAIN_NUMBER.fullmatch(text) else text


def _leave_out(listing: Listing, is_idle: list[bool], reason: str, things: str) -> Listing:
    if not any(is_idle):
        return listing
    count, first = sum(is_idle), listing.links.where(is_idle.index(True))
    warn(f"{first}: this link {reason}, and is left out; such links: {count:,}")
    kept = listing.keep([not idle for idle in is_idle])
    kept.left_out[things] += count
    return kept


def _heed_status_column(listing: Listing, name: str) -> Listing:
    """Leave out the open switches and unbuilt lines that a column marks, and warn of other idle links.

    Those stay, since a table of planned or retired links may be just what its owner wants to study.
    """
    values = listing.links.columns[name]
    if unbuilt := meanings.unbuilt_values(name, values):
        reason = f"has no circuit, as its {name!r} is 0"
        return _leave_out(listing, _matches(values, unbuilt), reason, "lines without a circuit")
    idle = meanings.idle_values(name, values)
    opened, closed = meanings.open_and_closed_values(name, values)
    field = meanings.field_of(_columns(listing)) if opened or closed else None
    if field == "water":
        idle += closed
    if idle:
        warn(
            f"{listing.links.file}: links with {name} {' or '.join(f'{x!r:.40}' for x in idle)} count as "
            f"working; such links: {sum(_matches(values, idle)):,}. {_advice(name, idle)} leaves them out"
        )
    if field == "power" and opened:
        reason = f"is an open switch, as its {name!r} is {opened[0]!r:.40}"
        return _leave_out(listing, _matches(values, opened), reason, "open switches")
    if field is None and (opened or closed):
        choices = [f"{_advice(name, opened)} leaves out open switches"] * bool(opened)
        choices += [f"{_advice(name, closed)} leaves out closed valves or roads"] * bool(closed)
        advice = ", and ".join(choices)
        warn(f"{listing.links.file}: links count whether {name!r} says open or closed; {advice}")
    return listing


def _advice(name: str, unwanted: list[str]) -> str:
    return " ".join(f"--where '{name}!={value}'" for value in unwanted[:_MOST_VALUES_LISTED])


def _warn_of_types(listing: Listing, column: str) -> None:
    types = Counter(map(str, listing.links.columns.get(column, ())))
    if len(types) > 1:
        listed = ", ".join(name for name, _ in types.most_common(_MOST_VALUES_LISTED))
        warn(f"{listing.links.file}: all of {listed} count as links; --where {column}=TYPE picks a type")
