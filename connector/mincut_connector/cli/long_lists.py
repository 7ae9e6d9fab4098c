"""Lists within a row of results, and how long ones are shortened."""

from collections.abc import Iterable
from typing import Annotated, Any

import typer

from mincut_connector.cli.naming import Naming
from mincut_connector.cli.output import OutputFormat
from mincut_oracle.planning import Link, Node

MOST_LISTED = 10

AllOption = Annotated[
    bool, typer.Option("--all", help=f"List everything within a row, and not only the first {MOST_LISTED}.")
]


def shortened(items: list[Any], format: OutputFormat, list_all: bool) -> list[Any]:
    """Return the first items for a table, and all of them for ``--all`` or for a program's format.

    >>> shortened(list(range(1010)), OutputFormat.TABLE, list_all=False)[-2:]
    [9, 'and 1,000 more']
    """
    if list_all or format is not OutputFormat.TABLE:
        return items
    return and_more(items[:MOST_LISTED], len(items) - MOST_LISTED)


def and_more(items: list[Any], more: int) -> list[Any]:
    """Return the items, followed by a count of the ``more`` that are left out."""
    return [*items, f"and {more:,} more"] if more > 0 else items


def shown_elements(naming: Naming, elements: Iterable[Link | Node], format: OutputFormat) -> list[Any]:
    """Links as ``Naming`` shows them, with nodes among them."""

    def shown(element: Link | Node) -> Any:
        if isinstance(element, Link):
            return naming.shown_links([element], format)[0]
        return (
            {"node": element.key}
            if format is OutputFormat.JSON
            else f"node {naming.shown(element.key, format)}"
        )

    return list(map(shown, elements))
