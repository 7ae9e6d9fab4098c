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
    """The selected nodes, each numbered by its row in ``columns``.

    ``columns`` has ``id``, ``key``, whatever was asked for, and each of the settings' ``node_columns`` under
    its name after a dot. ``sources`` leaves out those that only a supply makes sources.
    """

    columns: Columns
    by_key: dict[Hashable, int]
    sources: list[Hashable]

    @cached_property
    def by_id(self) -> dict[Hashable, int]:
        return {id: number for number, id in enumerate(self.columns["id"])}


def read_nodes(scanner: Scanner, stage: str, columns: Mapping[str, str]) -> Nodes:
    """Read the selected nodes with these further ``columns``, and check their keys and sources."""
    settings = scanner.settings
    wanted = {"key": or_gap(settings.key_of("n")), **columns}
    if settings.source_labels:
        wanted["is_source"] = settings.has_source_label("n")
    if settings.source_where:
        wanted["passes_source"] = settings.passes_source("n")
    wanted |= {f".{name}": or_gap(f"n.{quoted(name)}") for name in settings.node_columns}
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
    """Return the names for a message, joined by "or"."""
    return " or ".join(map(repr, names))


def labelled(settings: Settings) -> str:
    """Return the words by which a message names the selected nodes."""
    return f"with the label {either(settings.labels)}"


def _checked_keys(nodes: Columns, settings: Settings) -> list[Any]:
    """Return the keys, or raise ``InputError`` unless they are all text or all whole numbers."""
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
    """Return the keys of the nodes that a label, a filter or their own key makes sources."""
    sources = set(compress(nodes["key"], nodes.get("is_source", ())))
    if settings.source_labels and not sources:
        raise InputError(f"no selected node has the source label {either(settings.source_labels)}")
    if settings.source_where and not any(nodes["passes_source"]):
        raise InputError(f"no selected node passes --source-where on {either(list(settings.source_where))}")
    sources.update(compress(nodes["key"], nodes.get("passes_source", ())))
    for text in settings.sources:
        key = text if isinstance(nodes["key"][0], str) else integer_key(text)
        if key not in numbers:
            raise UnknownNodeError(f"the source {text!r} is not a selected node{did_you_mean(text, numbers)}")
        sources.add(key)
    return sorted(sources)
