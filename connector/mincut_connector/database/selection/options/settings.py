"""Which part of the graph an index covers: each option of a sync, declared once.

A new option is a field here and a keyword of ``Client.sync``. The command line, the stored form and the
command that ``mincut status`` prints follow from the field.
"""

# ruff: noqa: RUF009  (Option.field makes a dataclass field, and no shared default)

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from typing import Any

from mincut_connector.database.selection.options import declarations as options
from mincut_connector.database.selection.options.declarations import Kept, Option, Scalar, options_of
from mincut_connector.database.selection.options.patterns import Patterns
from mincut_connector.errors import DatabaseError

_MERGING = ("merge", "separate")
_KEY = ("PROPERTY", "Each node's unique text or integer. Of several, a node's key is the first that it has.")


@dataclass(frozen=True)
class Settings(Patterns):
    """The stored options of an index, as ``Client.sync`` describes them.

    Equal choices compare equal: lists are sorted, and sources are text whatever the keys' type. ``key`` is
    the first key property, and ``keys`` has all of them.
    """

    # fmt: off
    labels: list[str] = Option(
        "label", options.names("label"), list, "NAME", "The label of the nodes.", Kept.RELEASED
    ).field(list)
    relationships: list[str] = Option(
        "relationship", options.names("relationship type"), list, "TYPE", "The type of the links.",
        Kept.RELEASED,
    ).field(list)
    key: str = Option(
        "key", lambda given: next(iter(options.key_properties(given)), ""), list, *_KEY, Kept.RELEASED
    ).field("")
    sources: list[str] = Option(
        "sources", options.source_texts, list, "KEY", "A source: a key or a unique name.", Kept.RELEASED,
        "--source",
    ).field(list)
    source_labels: list[str] = Option(
        "source_label", options.names("source label"), list, "NAME", "A label that makes nodes sources.",
        Kept.RELEASED,
    ).field(list)
    capacity: str | None = Option(
        "capacity", options.name("capacity property"), str, "PROPERTY",
        "The links' capacities. Without it each counts 1.", Kept.RELEASED,
    ).field()
    where: dict[str, list[Scalar]] = Option(
        "where", options.filter_of, dict, "PROPERTY=VALUE", "Keep only such links.", Kept.RELEASED
    ).field(dict)
    node_where: dict[str, list[Scalar]] = Option(
        "node_where", options.filter_of, dict, "PROPERTY=VALUE", "Keep only such nodes.", Kept.RELEASED
    ).field(dict)
    reciprocal: str | None = options.word(
        "reciprocal", _MERGING, "Whether A to B and B to A are one link (merge) or two.", Kept.RELEASED
    ).field()
    other_keys: list[str] = Option(
        "key", lambda given: options.key_properties(given)[1:], list, *_KEY
    ).field(list)
    links: str | None = Option(
        "links", options.query, str, "QUERY",
        "In place of --relationship: a read query that returns each link's a, b and link.",
    ).field()
    parallel: str = options.word(
        "parallel", _MERGING, "Whether all links between two nodes are one link (merge) or several."
    ).field("separate")
    default_capacity: str | None = Option(
        "default_capacity", lambda given: f"{options.number('the default capacity', 2**62)(given):f}", str,
        "N", "What a link counts whose capacity is missing or infinite.",
    ).field()
    decimals: int | None = Option(
        "decimals", lambda given: int(options.number("the decimals", 400, whole=True)(given)), int,
        "DECIMALS", "Round the capacities.", flag="--round",
    ).field()
    orientation: str = options.word(
        "orientation", ("undirected", "natural", "reverse"),
        "Links carry both ways, from their first end (natural), or towards it.",
    ).field("undirected")
    one_way: str | None = Option(
        "one_way", options.name("one-way property"), str, "PROPERTY",
        "Only the links that this property marks are one-way.",
    ).field()
    node_disjoint: bool = options.switch(
        "node_disjoint", "Count paths that share no node but their ends."
    ).field(False)
    node_capacity: str | None = Option(
        "node_capacity", options.name("node capacity property"), str, "PROPERTY",
        "The most that passes through a node, or that a source supplies.",
    ).field()
    storage: str = options.word(
        "storage", ("elements", "pages"), "Where answers are kept. With pages, a sync writes few elements."
    ).field("elements")
    outages: bool = options.switch(
        "outages", "Whether to store the outage of every link and node, as a sync does by default.",
        Kept.BESIDE,
    ).field(True)
    groups: list[str] = Option(
        "groups", options.names("group property", refused=()), list, "PROPERTY",
        "Store the outage of each group of links that share a value, such as a duct, or their `type`.",
        Kept.BESIDE, "--group",
    ).field(list)
    # fmt: on

    @staticmethod
    def from_json(text: str, additions: str | None = None) -> Settings:
        """From ``to_json`` and ``additions_json``. Raises DatabaseError if they are not what those wrote."""
        try:
            values = {**json.loads(text), **json.loads(additions or "{}")}
            for unknown in values.keys() - options_of(Settings).keys():
                raise DatabaseError(f"an index has the option {unknown!r}: upgrade mincut-oracle to use it")
            settings = Settings(**values)
            for name, value in settings.chosen().items():
                given = settings.keys if name == "other_keys" else value
                if options_of(Settings)[name].check(given) != value:
                    raise ValueError(name)
            if settings.lacks():
                raise ValueError(text)
        except (TypeError, ValueError) as error:
            raise DatabaseError(f"the stored settings of an index are damaged: {text!r:.200}") from error
        return settings

    def to_json(self) -> str:
        """What decides the network and its format. New defaults are left out, so they change no index."""
        released = {name: getattr(self, name) for name in _kept(Kept.RELEASED)}
        return json.dumps(released | self._chosen_among(Kept.IF_CHOSEN), sort_keys=True)

    def additions_json(self) -> str | None:
        """The rest, which version 0.1 must not find among the settings; None if there is none."""
        additions = self._chosen_among(Kept.BESIDE)
        return json.dumps(additions, sort_keys=True) if additions else None

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)

    def chosen(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        defaults = Settings().as_dict()
        return {name: value for name, value in self.as_dict().items() if value != defaults[name]}

    def lacks(self) -> list[str]:
        """The options without which these settings define no index."""
        needs = {
            "--label": self.labels,
            "--relationship": self.relationships or self.links,
            "--key": self.key,
            "--source (or --source-label)": self.sources or self.source_labels,
        }
        return [option for option, value in needs.items() if not value]

    @property
    def is_released(self) -> bool:
        """Whether format 1 can hold the index, and version 0.1 can read it."""
        return not self._chosen_among(Kept.IF_CHOSEN)

    @property
    def may_have_capacities(self) -> bool:
        return bool(self.capacity or self.links or self.default_capacity)

    def _chosen_among(self, kept: Kept) -> dict[str, Any]:
        return {name: value for name, value in self.chosen().items() if name in _kept(kept)}


def _kept(kept: Kept) -> list[str]:
    return [name for name, option in options_of(Settings).items() if option.kept is kept]
