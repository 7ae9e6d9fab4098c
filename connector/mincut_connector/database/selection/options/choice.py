"""What one call of a sync was given, and how that changes the stored settings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from mincut_connector.database.selection.options import declarations as options
from mincut_connector.database.selection.options.declarations import Kept, Option, options_of
from mincut_connector.database.selection.options.settings import Settings
from mincut_oracle.errors import InputError
from mincut_oracle.inputs.rules import warn

if TYPE_CHECKING:
    from mincut_connector.database.transport.connection import Database

# Options that stand in for each other: naming one forgets what was stored for the rest.
_ALTERNATIVES = (
    {"sources", "source_labels", "source_where"},
    {"relationships", "links"},
    {"node_disjoint", "node_capacity"},
)


@dataclass(frozen=True)
class Choice:
    """The options of one call of ``Client.sync``.

    ``given`` has the fields of ``Settings`` that were named. The other options hold for this run alone.
    """

    given: Mapping[str, Any] = field(default_factory=dict)
    require_steady: bool = options.switch(
        "require_steady", "Fail rather than publish a graph that changed meanwhile.", Kept.NOWHERE
    ).field(False)
    max_shrink: float | None = Option(
        "max_shrink",
        lambda given: float(options.number("--max-shrink", 100)(str(given).removesuffix("%"))),
        str,
        "PERCENT",
        "Keep the old index, and fail, if more than this share of its links has gone.",
        Kept.NOWHERE,
    ).field()

    @staticmethod
    def of(arguments: Mapping[str, Any]) -> Choice:
        """Return the choice in the keywords of ``Client.sync``. An option that is None was not given."""
        given = _checked(Settings, arguments)
        if given.get("relationships") and given.get("links"):
            raise InputError("--links says what the links are, so it takes no --relationship")
        if given.get("node_disjoint") and given.get("node_capacity"):
            raise InputError(
                "--node-disjoint counts paths without capacities, so it takes no --node-capacity"
            )
        if given.get("orientation") == "undirected":
            if "one_way" in given:
                raise InputError("--one-way marks one-way links, and --orientation undirected has none")
            given["one_way"] = None
        return Choice(given, **_checked(Choice, arguments))

    @property
    def is_empty(self) -> bool:
        return not self.given

    def over(self, stored: Settings | None) -> Settings:
        """Return the settings that result when this choice is applied to the ``stored`` ones.

        A choice that defines a whole index replaces them. A partial one changes just the options that it
        names.
        """
        settings = Settings(**self.given)
        if lacking := settings.lacks():
            if stored is None:
                query = "; --links QUERY may stand in for --relationship" * ("--relationship" in lacking)
                raise InputError(f"a new index needs {' and '.join(lacking)}{query}")
            forgotten = {name for names in _ALTERNATIVES if any(map(self.given.get, names)) for name in names}
            kept = {name: value for name, value in stored.chosen().items() if name not in forgotten}
            settings = Settings(**kept | dict(self.given))
        if settings.one_way and settings.orientation == "undirected":
            settings = replace(settings, orientation="natural")
        return settings if settings.fits_format_1 else replace(settings, storage="pages")

    def resolved(self, database: Database, stored: Settings | None) -> Choice:
        """Return the same choice with keys for the sources that were given by name.

        Warns of options that have no effect.
        """
        from mincut_connector.database.selection.node_names import keys_meant

        settings = self.over(stored)
        names_groups = self.given.get("groups") or self.given.get("node_groups")
        if names_groups and not settings.outages and not settings.demand:
            warn("--group has no effect on an index without outages; pass --outages")
        if self.given.get("storage", settings.storage) != settings.storage:
            warn("only --storage pages can hold an index with these options, so it is used")
        if "sources" not in self.given:
            return self
        keys = database.read(lambda tx: keys_meant(tx, settings, settings.sources))
        return replace(self, given={**self.given, "sources": options.source_texts(keys)})


def _checked(holder: type, arguments: Mapping[str, Any]) -> dict[str, Any]:
    found = {}
    for name, option in options_of(holder).items():
        if (given := arguments[option.argument]) is not None:
            value = option.check(given)
            # An empty filter means the same as none, and so does an empty list in an option of format 1.
            if value or (option.kept is not Kept.ALWAYS and option.typed is not dict):
                found[name] = value
    return found
