"""The figures that a sync leaves on users' elements as ordinary properties, for filters and styling.

Each figure is declared here once. Reading, writing, checking and removing it follow from the declaration.
"""

from typing import NamedTuple

from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.selection.scan import Columns


class PlainValue(NamedTuple):
    """A figure that is stored as the property ``mincut_<index>_<name>``.

    ``outlives_older_drop`` says that a release which does not know the figure leaves it behind on a drop.
    """

    name: str
    on_nodes: bool = False
    on_links: bool = False
    needs_demand: bool = False
    outlives_older_drop: bool = False


PLAIN_VALUES = (
    PlainValue("connectivity", on_nodes=True),
    PlainValue("firm", on_nodes=True, outlives_older_drop=True),
    PlainValue("impact", on_links=True),
    PlainValue("unserved", on_nodes=True, on_links=True, needs_demand=True, outlives_older_drop=True),
)


class PlainColumns(NamedTuple):
    """The plain values by name, for each of a snapshot's nodes and for each of its links' elements."""

    nodes: Columns
    links: Columns


def plain_names(settings: Settings) -> tuple[list[str], list[str]]:
    """Return the names of the values that an index with these settings keeps on nodes, and on links."""
    kept = [value for value in PLAIN_VALUES if settings.demand or not value.needs_demand]
    return [value.name for value in kept if value.on_nodes], [value.name for value in kept if value.on_links]


def unused_names(settings: Settings) -> list[str]:
    """Return the names of the values that an index with these settings neither reads nor writes."""
    of_nodes, of_links = plain_names(settings)
    return [value.name for value in PLAIN_VALUES if value.name not in of_nodes + of_links]
