"""The selected nodes as they were read: their keys, checked and numbered, and the sources among them."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

from mincut_connector.database.keys import integer_key, storable_key
from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Columns, Scanner, or_gap
from mincut_oracle.errors import InputError, UnknownNodeError, did_you_mean


@dataclass(frozen=True)
class Nodes:
    """``columns`` has ``id``, ``key`` and what was asked for. A node's number is its row."""

    columns: Columns
    by_key: dict[Hashable, int]
    sources: list[Hashable]

    @cached_property
    def by_id(self) -> dict[Hashable, int]:
        return {id: number for number, id in enumerate(self.columns["id"])}


def read_nodes(scanner: Scanner, stage: str, columns: Mapping[str, str]) -> Nodes:
    settings = scanner.settings
    wanted = {"key": or_gap(settings.key_of("n")), **columns}
    if settings.source_labels:
        wanted["is_source"] = settings.has_source_label("n")
    if settings.node_capacity:
        wanted["limit"] = or_gap(f"n.{quoted(settings.node_capacity)}")
    found = scanner.nodes(stage, wanted)
    found["key"] = keys = _checked_keys(found, settings)
    by_key = dict(zip(keys, range(len(keys)), strict=True))
    if len(by_key) < len(keys):
        key, count = Counter(keys).most_common(1)[0]
        raise InputError(
            f"{count} nodes {labelled(settings)} have the {either(settings.keys)} {key!r}; "
            "keys must be unique"
        )
    return Nodes(found, by_key, _sources(found, by_key, settings))


def either(names: list[str]) -> str:
    return " or ".join(map(repr, names))


def labelled(settings: Settings) -> str:
    return f"with the label {either(settings.labels)}"


def _checked_keys(nodes: Columns, settings: Settings) -> list[Any]:
    keys, name = nodes["key"], either(settings.keys)
    if not keys:
        passing = " that passes the filter" if settings.node_where else ""
        raise InputError(f"there is no node {labelled(settings)}{passing}")
    kinds = set(map(type, keys))
    if float in kinds:
        keys = [
            key if type(key) is not float or (whole := storable_key(key)) is None else whole for key in keys
        ]
        kinds = set(map(type, keys))
    if kinds in ({str}, {int}):
        return keys
    if missing := keys.count([]):
        if missing == len(keys):
            raise InputError(f"no node {labelled(settings)} has the key property {name}")
        raise InputError(
            f"the key property {name} is missing on {missing:,} of the nodes {labelled(settings)}, such as "
            f"the one with the elementId {nodes['id'][keys.index([])]}; another --key can name theirs"
        )
    shown = " and ".join(f"{key!r:.60}" for key in {type(key): key for key in keys}.values())
    raise InputError(f"the key property {name} must be all text or all integers, but has {shown}")


def _sources(nodes: Columns, numbers: Mapping[Hashable, int], settings: Settings) -> list[Hashable]:
    sources = set(compress(nodes["key"], nodes.get("is_source", ())))
    if settings.source_labels and not sources:
        raise InputError(f"no selected node has the source label {either(settings.source_labels)}")
    for text in settings.sources:
        key = text if isinstance(nodes["key"][0], str) else integer_key(text)
        if key not in numbers:
            raise UnknownNodeError(f"the source {text!r} is not a selected node{did_you_mean(text, numbers)}")
        sources.add(key)
    return sorted(sources)
