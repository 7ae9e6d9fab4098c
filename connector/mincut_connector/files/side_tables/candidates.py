"""A table of links that could be built."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from mincut_connector.files.formats import format_of
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import column_like, fold_name
from mincut_connector.files.tables.numbers import Number, amounts
from mincut_connector.files.text.input_file import Hints, InputFile, PathName
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

_LENGTHS = ("length", "length_km", "km", "length_m", "distance")


def read_candidates(
    path: PathName,
    cost: str | None = None,
    *,
    resolve: Callable[[str], Hashable] = str,
    encoding: str | None = None,
    decimal: str | None = None,
    capacity: str | bool = False,
) -> list[tuple[Any, ...]]:
    """Read links that could be built, from any file that ``read_network`` reads.

    Parameters
    ----------
    path : the file.
    cost : the column of costs, if it is not called "cost".
    resolve : turns the text of an end into a node's key.
    encoding, decimal : as for ``read_network``.
    capacity : the column of capacities, or True for one called "capacity" if there is one. With this, a
        column of lengths stands in for missing costs.

    Returns
    -------
    list
        Rows of ``(a, b)``, or of ``(a, b, cost)`` if there are costs. With ``capacity`` they are all
        ``(a, b, cost, capacity)``, with None for what the file does not give.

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
    if cost is None:
        usual = ("cost", *_LENGTHS) if capacity else ("cost",)
        cost = next(filter(None, (column_like(links.columns, name) for name in usual)), None)
        if cost and fold_name(cost) != "cost":
            warn(f"{links.file} has no column of costs, so {cost!r} is taken as the cost")
    rows = []
    for row, (x, y) in enumerate(zip(*listing.ends, strict=True)):
        try:
            rows.append((resolve(x), resolve(y)))
        except InputError as error:
            raise type(error)(f"{links.where(row)}: {error}") from None
    gaps = [None] * links.count
    columns = [_costs(listing, cost, decimal) if cost else gaps] if cost or capacity else []
    if capacity:
        name = column_like(links.columns, "capacity") if capacity is True else links.find(capacity)
        columns.append(amounts(links, name, "capacity", decimal) if name else gaps)
    return [(*ends, *values) for ends, *values in zip(rows, *columns, strict=True)]


def _costs(listing: Listing, column: str, decimal: str | None) -> Sequence[Number | None]:
    costs = amounts(listing.links, listing.links.find(column), "cost", decimal)
    if None in costs:
        row = costs.index(None)
        raise InputError(f"{listing.links.where(row)}: the cost of {listing.link_name(row)} is missing")
    return costs
