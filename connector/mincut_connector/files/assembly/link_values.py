"""The links of one or more files as one set of columns: their capacities, ids, lines and the rest."""

from collections.abc import Callable, Sequence
from typing import Any

from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import are_ids, column_like, find_in_each, fold_name
from mincut_connector.files.tables.numbers import amounts, is_infinite, is_zero
from mincut_connector.files.text import limits
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

# Any of these means the format's own column of capacities, unless the file has such a column.
_CAPACITY_WORDS = ("capacity", "weight", "value", "3")
_ID_NAMES = ("id", "linkid", "edgeid")


def capacity_columns(listings: Sequence[Listing], wanted: str) -> list[str | None]:
    """Return each file's name for the column of capacities, or None."""
    own = [
        x.capacity if fold_name(wanted) in _CAPACITY_WORDS and x.capacity in x.links.columns else None
        for x in listings
    ]
    if not any(own):
        return find_in_each([x.links.columns for x in listings], (x.links.file for x in listings), wanted)
    return [column_like(x.links.columns, wanted) or name for x, name in zip(listings, own, strict=True)]


def capacities(
    listings: Sequence[Listing], options: ReadOptions, total_demand: int | None
) -> list[Any] | None:
    """Return each link's capacity, with None where the default capacity applies.

    Without a default, an unlimited link carries the total demand, which is all that it could be asked to.
    """
    if options.capacity is None:
        return None
    found: list[Any] = []
    for listing, name in zip(listings, capacity_columns(listings, options.capacity), strict=True):
        links = listing.links
        values: list[Any] = (
            amounts(links, name, "capacity", options.decimal, is_limit=True) if name else [None] * links.count
        )
        gaps = [row for row, value in enumerate(values) if value is None and options.default_capacity is None]
        for row in gaps:
            fault = "unlimited" if name and is_infinite(str(links.columns[name][row])) else "missing"
            if fault == "missing" or not total_demand:
                raise InputError(
                    f"{links.where(row)}: the capacity of {listing.link_name(row)} is {fault}; "
                    "--default-capacity N says what such a link counts"
                )
            values[row] = total_demand
        if gaps:
            warn(
                f"{links.file}: links without a limit count as {total_demand:,}, the total demand; "
                f"such links: {len(gaps):,}"
            )
        found += values
    if found and not any(found) and not (None in found and options.default_capacity):
        _warn_of_no_capacity(listings[0], options.capacity)
    return found


def _warn_of_no_capacity(listing: Listing, column: str) -> None:
    others = [
        name
        for name, values in listing.links.columns.items()
        if fold_name(name).endswith("capacity") and not all(x is None or is_zero(str(x)) for x in values)
    ]
    advice = f"try --capacity {others[0]}" if others else "name another column, or none"
    warn(f"{listing.links.file}: every capacity in {column!r} is 0, so nothing is connected; {advice}")


def add_own_ids(listing: Listing) -> None:
    """Copy a column such as ``ID`` or ``link_id`` to ``id``, where networks look for their links' ids."""
    columns = listing.links.columns
    for name in [name for name in columns if fold_name(name) in _ID_NAMES]:
        if "id" not in columns and are_ids(columns[name]):
            columns["id"] = columns[name]


def joined_columns(listings: Sequence[Listing]) -> dict[str, list[Any]]:
    """Return the link columns of all files as one table. A column keeps its first spelling."""
    if len(listings) == 1:
        return listings[0].links.columns
    total, start = sum(listing.links.count for listing in listings), 0
    joined: dict[str, list[Any]] = {}
    for links in (listing.links for listing in listings):
        earlier = {fold_name(name): name for name in joined if name not in links.columns}
        for name, values in links.columns.items():
            shared = name if name in joined else earlier.pop(fold_name(name), name)
            if shared not in joined:
                limits.check_cells(total * (len(joined) + 1), f"{links.file}, with the other files,")
                joined[shared] = [None] * total
            joined[shared][start : start + links.count] = values
        start += links.count
    return joined


def link_namer(listings: Sequence[Listing]) -> Callable[[int], str]:
    """Return a function that names a row of all files together, with its place."""

    def name(row: int) -> str:
        for listing in listings:
            if row < listing.links.count:
                break
            row -= listing.links.count
        return f"{listing.link_name(row)} ({listing.links.where(row)})"

    return name
