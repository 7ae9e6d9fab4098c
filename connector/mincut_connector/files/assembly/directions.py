"""Which way each link carries: by the column that the user names, or as its format says."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from mincut_connector.files.assembly.link_values import capacity_columns
from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import find_in_each
from mincut_connector.files.tables import meanings
from mincut_oracle import Network
from mincut_oracle.inputs.directions import one_way_marks
from mincut_oracle.inputs.rules import warn
from mincut_oracle.runtime.arrays import Longs

_MOST_DECIMALS = 9


def directions(listings: Sequence[Listing], options: ReadOptions) -> list[int] | None:
    """Return each link's one-way mark, or None if all links are to carry both ways."""
    if not options.rules.is_directed:
        for listing in listings if options.orientation is None else ():
            _warn_of_one_way_links(listing)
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
            marks += _marks_in_column(listing, name)
        elif options.one_way is not None and not name:
            warn(f"{links.file} has no column {options.one_way!r}, so its links carry both ways")
            marks += [0] * links.count
        elif listing.one_way is None:
            if unused := next((x for x, found in _direction_columns(listing) if set(found) != {1}), None):
                warn(f"{links.file}: every link is taken as one-way; --one-way {unused} heeds that column")
            marks += [1] * links.count
        else:
            if not any(listing.one_way) and not any(listing.limits_each_way or ()):
                warn(f"{links.file} says that each of its links carries both ways, and so they do")
            marks += listing.one_way
    return marks


def with_limits_each_way(
    network: Network, link_of: Longs, listings: Sequence[Listing], options: ReadOptions
) -> Network:
    """Return the network with the lower limit of each link that carries less in one direction.

    ``link_of`` holds the link of each row of all listings. Only a format's own capacity has such limits.
    """
    orientation = options.rules.orientation
    if not options.rules.is_directed or options.capacity is None:
        return network
    uneven: list[tuple[int, str, tuple[Decimal, Decimal]]] = []
    start = 0
    for listing, name in zip(listings, capacity_columns(listings, options.capacity), strict=True):
        for row, pair in enumerate((listing.limits_each_way or ()) if name == listing.capacity else ()):
            uneven += [(int(link_of[start + row]), listing.ends[0][row], pair)] if pair else []
        start += listing.links.count
    if not uneven:
        return network
    if options.decimals is None:
        places = max(-int(limit.normalize().as_tuple().exponent) for *_, pair in uneven for limit in pair)
        network = network.in_decimals(min(places, _MOST_DECIMALS))
    ways = network.forward.copy(), network.backward.copy()
    for link, first_end, pair in uneven:
        is_turned = (network.ends(link)[0] != first_end) != (orientation == "reverse")
        for units, limit in zip(ways, pair[::-1] if is_turned else pair, strict=True):
            units[link] = min(int(units[link]), round(limit.scaleb(network.decimals)))
    return network.with_units(*ways, decimals=network.decimals, has_capacities=True, orientation=orientation)


def _marks_in_column(listing: Listing, name: str) -> list[int]:
    values = listing.links.columns[name]
    known = meanings.direction_marks(name, values) or [None] * len(values)
    # What is still unknown is refused there, by its place.
    marks = [value if mark is None else mark for value, mark in zip(values, known, strict=True)]
    return list(one_way_marks(marks, len(marks), listing.links.where).tolist())


def _direction_columns(listing: Listing) -> list[tuple[str, list[int | None]]]:
    columns = listing.links.columns.items()
    return [(name, marks) for name, values in columns if (marks := meanings.direction_marks(name, values))]


def _warn_of_one_way_links(listing: Listing) -> None:
    """Warn of the links that the file marks as one-way, since reading them both ways adds paths."""
    choices: list[tuple[str, Sequence[int | None]]] = [
        (f"--one-way {name}", marks) for name, marks in _direction_columns(listing)
    ]
    if listing.one_way:
        uneven = listing.limits_each_way or [None] * listing.links.count
        own = [mark or int(bool(pair)) for mark, pair in zip(listing.one_way, uneven, strict=True)]
        choices.insert(0, ("--orientation natural", own))
    for option, marks in choices:
        if count := _count_one_way(listing, marks):
            warn(
                f"{listing.links.file}: one-way links are read as carrying both ways: {count:,}. "
                f"{option} heeds their direction, and --orientation undirected says that this is meant"
            )
            return


def _count_one_way(listing: Listing, marks: Sequence[int | None]) -> int:
    """Count the one-way rows, but for pairs of twins, which together carry both ways."""
    if listing.has_no_twins or not any(marks):
        return sum(map(bool, marks))
    arcs = Counter((x, y)[::mark] for x, y, mark in zip(*listing.ends, marks, strict=True) if mark)
    return sum(max(count - arcs.get(arc[::-1], 0), 0) for arc, count in arcs.items())
