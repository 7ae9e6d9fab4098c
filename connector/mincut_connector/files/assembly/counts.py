"""Rows that stand for several parallel links, or for none."""

from collections.abc import Sequence

from mincut_connector.files.listing import Listing
from mincut_connector.files.records import column_like, find_in_each
from mincut_connector.files.tables import meanings
from mincut_connector.files.tables.numbers import amounts
from mincut_connector.files.text import limits
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn


def expand_counts(listings: Sequence[Listing], count: str | None, decimal: str | None) -> list[Listing]:
    """Return the listings with each row repeated as often as its count says.

    The counts are in the column ``count``, or else in the format's own. Any other such column gets a warning.
    """
    names = [_own_count_column(listing) for listing in listings]
    if count is not None:
        names = find_in_each([x.links.columns for x in listings], (x.links.file for x in listings), count)
    for listing, name in zip(listings, names, strict=True):
        if name is None:
            _warn_of_counts(listing)
        elif count is None and meanings.counts_other_than_one(name, listing.links.columns[name]):
            warn(f"{listing.links.file}: each row counts as the number of links in its column {name!r}")
    return [_expand(x, name, decimal) if name else x for x, name in zip(listings, names, strict=True)]


def _own_count_column(listing: Listing) -> str | None:
    """Return the column of counts of pandapower's tables, in which each rating is that of one circuit."""
    is_pandapower = listing.end_names in (("from_bus", "to_bus"), ("hv_bus", "lv_bus"))
    return column_like(listing.links.columns, "parallel") if is_pandapower else None


def _warn_of_counts(listing: Listing) -> None:
    for name, values in listing.links.columns.items():
        if others := meanings.counts_other_than_one(name, values):
            zeros = [text for text in others if meanings.word(text) == "0"]
            advice = f", or --where '{name}!=0' only leaves out those with 0" if zeros else ""
            warn(
                f"{listing.links.file}: each row counts as one link, though {name!r} is "
                f"{(zeros or others)[0]!r:.40} in some; --count '{name}' makes that many of each{advice}"
            )


def _expand(listing: Listing, name: str, decimal: str | None) -> Listing:
    links = listing.links
    counts = [1 if count is None else count for count in amounts(links, name, "count of links", decimal)]
    limits.check(
        int(sum(counts)) - links.count, limits.MOST_UNLISTED_LINKS, "links that it only counts", links.file
    )
    for row, count in enumerate(counts):
        if count != int(count):
            raise InputError(f"{links.where(row)}: {name!r} is {count}, which is no whole number of links")
    rows = [row for row, count in enumerate(counts) for _ in range(int(count))]
    limits.check_cells(len(rows) * len(links.columns), links.file)
    expanded = listing.select(rows)
    expanded.left_out["rows with a count of 0"] += counts.count(0)
    if "id" in links.columns:
        # Each copy needs an id of its own.
        expanded.links.columns["id"] = [
            f"{id}#{copy + 1}" if copy and id is not None else id
            for id, count in zip(links.columns["id"], counts, strict=True)
            for copy in range(int(count))
        ]
    return expanded
