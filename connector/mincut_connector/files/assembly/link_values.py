"""The links of one or more files as one set of columns: their capacities, their directions and the rest."""

from collections.abc import Callable, Sequence
from typing import Any

from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import column_like, find_in_each, fold_name
from mincut_connector.files.tables.numbers import amounts, is_infinite
from mincut_connector.files.text import limits
from mincut_oracle import InputError
from mincut_oracle.inputs.directions import one_way_marks
from mincut_oracle.inputs.rules import warn

# Any of these means the format's own column of capacities, unless the file has such a column.
_CAPACITY_WORDS = ("capacity", "weight", "value", "3")


def capacity_columns(listings: Sequence[Listing], wanted: str) -> list[str | None]:
    """Return each file's name for the column of capacities, or None."""
    own = [
        x.capacity if fold_name(wanted) in _CAPACITY_WORDS and x.capacity in x.links.columns else None
        for x in listings
    ]
    if not any(own):
        return find_in_each([x.links.columns for x in listings], (x.links.file for x in listings), wanted)
    return [column_like(x.links.columns, wanted) or name for x, name in zip(listings, own, strict=True)]


def capacities(listings: Sequence[Listing], options: ReadOptions) -> list[Any] | None:
    """With None where there is no limit, which needs a default capacity."""
    if options.capacity is None:
        return None
    found: list[Any] = []
    for listing, name in zip(listings, capacity_columns(listings, options.capacity), strict=True):
        links = listing.links
        values = (
            amounts(links, name, "capacity", options.decimal, is_limit=True) if name else [None] * links.count
        )
        if options.default_capacity is None and None in values:
            row = values.index(None)
            fault = "unlimited" if name and is_infinite(str(links.columns[name][row])) else "missing"
            raise InputError(
                f"{links.where(row)}: the capacity of {listing.link_name(row)} is {fault}; "
                "--default-capacity N says what such a link counts"
            )
        found += values
    return found


def directions(listings: Sequence[Listing], options: ReadOptions) -> list[int] | None:
    """Each link's one-way mark: from the column that was asked for, or else as its format knows it."""
    if not options.rules.is_directed:
        return None
    names: list[str | None] = [None] * len(listings)
    if options.one_way is not None:
        names = find_in_each(
            [x.links.columns for x in listings], (x.links.file for x in listings), options.one_way
        )
    marks: list[int] = []
    for listing, name in zip(listings, names, strict=True):
        links = listing.links
        if name and name != listing.one_way_column:
            marks += one_way_marks(links.columns[name], links.count, links.where).tolist()
        elif options.one_way is not None and not name:
            warn(f"{links.file} has no column {options.one_way!r}, so its links carry both ways")
            marks += [0] * links.count
        elif listing.one_way is None:
            if unused := column_like(links.columns, "one_way"):
                warn(f"{links.file}: every link is taken as one-way; --one-way {unused} heeds that column")
            marks += [1] * links.count
        else:
            if not any(listing.one_way):
                warn(f"{links.file} says that each of its links carries both ways, and so they do")
            marks += listing.one_way
    return marks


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
