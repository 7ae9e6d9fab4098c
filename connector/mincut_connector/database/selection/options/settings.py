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
# A release that does not read ``extras`` would build wrong answers without these options. So it is shown a
# source label that no node has: it can answer from the index, but its sync fails. The true source labels then
# go into ``extras``.
_NOT_TO_OVERLOOK = ("supply", "source_where", "node_groups")
_UPGRADE_LABELS = ["(upgrade mincut-oracle to sync this index)"]


@dataclass(frozen=True)
class Settings(Patterns):
    """The stored options of an index, as ``Client.sync`` describes them.

    Equal choices compare equal: lists are sorted, and sources are text whatever the keys' type. ``key`` is
    the first key property, and ``keys`` has all of them.
    """

    # fmt: off
    labels: list[str] = Option(
        "label", options.names("label"), list, "NAME", "The label of the nodes.", Kept.ALWAYS
    ).field(list)
    relationships: list[str] = Option(
        "relationship", options.names("relationship type"), list, "TYPE", "The type of the links.",
        Kept.ALWAYS,
    ).field(list)
    key: str = Option(
        "key", lambda given: next(iter(options.key_properties(given)), ""), list, *_KEY, Kept.ALWAYS
    ).field("")
    sources: list[str] = Option(
        "sources", options.source_texts, list, "KEY", "A source: a key or a unique name.", Kept.ALWAYS,
        "--source",
    ).field(list)
    source_labels: list[str] = Option(
        "source_label", options.names("source label"), list, "NAME", "A label that makes nodes sources.",
        Kept.ALWAYS,
    ).field(list)
    capacity: str | None = Option(
        "capacity", options.name("capacity property"), str, "PROPERTY",
        "The links' capacities. Without it each counts 1.", Kept.ALWAYS,
    ).field()
    where: dict[str, list[Scalar]] = Option(
        "where", options.filter_of, dict, "PROPERTY=VALUE", "Keep only such links.", Kept.ALWAYS
    ).field(dict)
    node_where: dict[str, list[Scalar]] = Option(
        "node_where", options.filter_of, dict, "PROPERTY=VALUE", "Keep only such nodes.", Kept.ALWAYS
    ).field(dict)
    reciprocal: str | None = options.word(
        "reciprocal", _MERGING, "Whether A to B and B to A are one link (merge) or two.", Kept.ALWAYS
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
        Kept.IN_ADDITIONS,
    ).field(True)
    groups: list[str] = Option(
        "groups", options.names("group property", refused=()), list, "PROPERTY",
        "Store the outage of each group of links that share a value, such as a duct, or their `type`.",
        Kept.IN_ADDITIONS, "--group",
    ).field(list)
    demand: str | None = Option(
        "demand", options.name("demand property"), str, "PROPERTY",
        "What each node needs. The index then tells who goes without.", Kept.IN_EXTRAS,
    ).field()
    supply: str | None = Option(
        "supply", options.name("supply property"), str, "PROPERTY",
        "The most that each node can give. A node with supply is a source.", Kept.IN_EXTRAS,
    ).field()
    source_where: dict[str, list[Scalar]] = Option(
        "source_where", options.filter_of, dict, "PROPERTY=VALUE", "Make such nodes sources.", Kept.IN_EXTRAS
    ).field(dict)
    link_id: str | None = Option(
        "link_id", options.name("link id property"), str, "PROPERTY",
        "The links' own ids, by which they can be asked for.", Kept.IN_EXTRAS,
    ).field()
    node_groups: list[str] = Option(
        "node_groups", options.names("node group property", refused=()), list, "PROPERTY",
        "Add each node to the group of its value, such as a valve segment or a hall.", Kept.IN_EXTRAS,
        "--node-group",
    ).field(list)
    effort: str = Option(
        "effort", options.effort, str, "N",
        "Multiply the limit on the work and the size of outages and shortages; `inf` lifts it.",
        Kept.IN_EXTRAS,
    ).field("1")
    # fmt: on

    @staticmethod
    def from_json(text: str, additions: str | None = None, extras: str | None = None) -> Settings:
        """Return the settings whose ``stored_form`` this is. Raises ``DatabaseError`` if it is damaged."""
        try:
            values, newest = {**json.loads(text), **json.loads(additions or "{}")}, json.loads(extras or "{}")
            if values.get("source_labels") != _UPGRADE_LABELS:
                # An older release may have defined the index afresh, and left the extras behind.
                outdated = ("source_labels", *_NOT_TO_OVERLOOK)
                newest = {name: value for name, value in dict(newest).items() if name not in outdated}
            values |= newest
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

    def stored_form(self) -> tuple[str, str | None, str | None]:
        """Return the properties ``settings``, ``additions`` and ``extras`` of the index's node."""
        extras = self._chosen_among(Kept.IN_EXTRAS)
        if self._stops_older_syncs:
            extras["source_labels"] = self.source_labels
        return self.to_json(), self.additions_json(), json.dumps(extras, sort_keys=True) if extras else None

    def to_json(self) -> str:
        """Return the property ``settings``. Newer options are left out if they have their defaults."""
        values = {name: getattr(self, name) for name in _kept(Kept.ALWAYS)}
        if self._stops_older_syncs:
            values["source_labels"] = _UPGRADE_LABELS
        return json.dumps(values | self._chosen_among(Kept.IF_CHOSEN), sort_keys=True)

    def additions_json(self) -> str | None:
        """Return the property ``additions``, or None if all of its options have their defaults."""
        additions = self._chosen_among(Kept.IN_ADDITIONS)
        return json.dumps(additions, sort_keys=True) if additions else None

    def as_dict(self) -> dict[str, Any]:
        """Return every field, by name."""
        return asdict(self)

    def chosen(self) -> dict[str, Any]:
        """Return the fields that differ from their defaults."""
        defaults = Settings().as_dict()
        return {name: value for name, value in self.as_dict().items() if value != defaults[name]}

    def lacks(self) -> list[str]:
        """Return the missing options without which these settings define no index."""
        needs = {
            "--label": self.labels,
            "--relationship": self.relationships or self.links,
            "--key": self.key,
            "--source (or --source-label, --source-where or --supply)": (
                self.sources or self.source_labels or self.source_where or self.supply
            ),
        }
        return [option for option, value in needs.items() if not value]

    @property
    def fits_format_1(self) -> bool:
        """Whether an index with these settings can keep its labels on the elements."""
        return not self._chosen_among(Kept.IF_CHOSEN)

    is_released = fits_format_1

    @property
    def may_have_capacities(self) -> bool:
        return bool(self.capacity or self.links or self.default_capacity)

    @property
    def group_properties(self) -> list[str]:
        """The properties by which links, nodes or both fail together."""
        return sorted({*self.groups, *self.node_groups})

    @property
    def node_columns(self) -> list[str]:
        """The properties of nodes that the answers depend on, besides those that select them."""
        named = [self.node_capacity, self.demand, self.supply, *self.node_groups]
        return list(dict.fromkeys(filter(None, named)))

    @property
    def link_columns(self) -> list[str]:
        """The properties of links that name them or their groups."""
        return list(dict.fromkeys(filter(None, [*self.groups, self.link_id])))

    @property
    def _stops_older_syncs(self) -> bool:
        return any(getattr(self, name) for name in _NOT_TO_OVERLOOK)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Give the options that an older pickle lacks their defaults."""
        vars(self).update(vars(Settings()) | state)

    def _chosen_among(self, kept: Kept) -> dict[str, Any]:
        return {name: value for name, value in self.chosen().items() if name in _kept(kept)}


def _kept(kept: Kept) -> list[str]:
    return [name for name, option in options_of(Settings).items() if option.kept is kept]
