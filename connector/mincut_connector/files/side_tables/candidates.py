"""A table of links that could be built."""

from collections.abc import Callable, Hashable
from typing import Any

from mincut_connector.files.formats import format_of
from mincut_connector.files.records import fold_name
from mincut_connector.files.tables.numbers import amounts
from mincut_connector.files.text.input_file import Hints, InputFile, PathName
from mincut_oracle import InputError


def read_candidates(
    path: PathName,
    cost: str | None = None,
    *,
    resolve: Callable[[str], Hashable] = str,
    encoding: str | None = None,
    decimal: str | None = None,
) -> list[tuple[Any, ...]]:
    """Read links that could be built, from any file that ``read_network`` reads.

    Parameters
    ----------
    path : the file.
    cost : the column of costs, if it is not called "cost".
    resolve : turns the text of an end into a node's key.
    encoding, decimal : as for ``read_network``.

    Returns
    -------
    list
        Rows of ``(a, b)``, or of ``(a, b, cost)`` if there are costs.

    Raises
    ------
    InputError
        If the file cannot be read, an end is unknown, or a cost is missing.
    """
    file = InputFile.at(path, Hints(encoding))
    listing = format_of(file).read(file)
    listing.require_ends()
    links = listing.links
    if not links.count:
        raise InputError(f"{path} holds no link")
    if cost is None and "cost" in map(fold_name, links.columns):
        cost = "cost"
    rows = []
    for row, (x, y) in enumerate(zip(*listing.ends, strict=True)):
        try:
            rows.append((resolve(x), resolve(y)))
        except InputError as error:
            raise type(error)(f"{links.where(row)}: {error}") from None
    if cost is None:
        return rows
    costs = amounts(links, links.find(cost), "cost", decimal)
    if None in costs:
        row = costs.index(None)
        raise InputError(f"{links.where(row)}: the cost of {listing.link_name(row)} is missing")
    return [(*ends, amount) for ends, amount in zip(rows, costs, strict=True)]
