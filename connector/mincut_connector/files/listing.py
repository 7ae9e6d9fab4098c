"""What a format reads from one file: its links, its nodes, and what the format says about them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import chain, compress
from typing import Any

from mincut_connector.files.records import Records
from mincut_connector.files.text import limits
from mincut_oracle import InputError

_LONGEST_COUNT = 18

# A geometry as GeoJSON writes it.
Geometry = dict[str, Any]


@dataclass
class NodeList:
    """The nodes that a file lists: their keys, and their other columns."""

    keys: list[str]
    records: Records
    # Whether x and y are longitude and latitude; None if the file does not say.
    in_degrees: bool | None = None
    # Whether a link that ends anywhere else is a fault.
    is_complete: bool = True
    # The coordinate system of x and y, if the file names it.
    crs: str | None = None
    # The columns that the format means for demands and for supplies.
    demand: str | None = None
    supply: str | None = None
    # How a column was worked out, for a user who asks for it.
    notes: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, records: Records, key: str = "id", **facts: Any) -> "NodeList":
        """Build the list from a table whose column ``key`` holds the keys."""
        keys = records.take(key)
        records.require(keys, f"the node's {key}")
        return cls(keys, records, **facts)

    @classmethod
    def numbered(cls, count: int, mentions: int, file: str) -> "NodeList":
        """Return the nodes 1 to ``count``. ``mentions`` is how often the file names a node, for the limit."""
        limits.check(count - mentions, limits.MOST_UNLISTED_NODES, "nodes that it only counts", file)
        return cls(list(map(str, range(1, count + 1))), Records(file, count, {}, lambda _: file))


@dataclass
class Listing:
    """The links that a file lists. A missing end is refused only later, if its link is not left out."""

    links: Records
    ends: tuple[list[Any], list[Any]]
    end_names: tuple[str, str]
    nodes: NodeList | None = None
    # The column that the format means for capacities.
    capacity: str | None = None
    # For each link 1 if it is one-way, -1 if it is so against its ends' order, else 0; and their column.
    one_way: list[int] | None = None
    one_way_column: str | None = None
    # For a link that carries less in one direction: the limits from its first end and from its second.
    limits_each_way: list[tuple[Decimal, Decimal] | None] | None = None
    # For each link whether the format marks it as out of service; and the column that says so.
    out_of_service: list[bool] | None = None
    status_column: str = "status"
    # Whether each link is listed once for sure, so that opposite ones are no twins.
    has_no_twins: bool = False
    # The column of the links' types, where a file is likely to hold some that are no links of the network.
    type_column: str | None = None
    # The one type that counts, unless a condition on that column says otherwise.
    default_type: str | None = None
    # The nodes that feed the network, if the format says, and what the format calls them.
    sources: Sequence[str] = ()
    sources_are: str = "sources"
    # Each link's own line, and the lines' coordinate system.
    geometry: list[Geometry | None] | None = None
    crs: str | None = None
    # How many there are of each thing that was not read, such as "links to the host".
    left_out: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, links: Records, first: str = "source", second: str = "target", **facts: Any) -> "Listing":
        """Build a listing from a table whose columns ``first`` and ``second`` hold the ends."""
        return cls(links, (links.take(first), links.take(second)), (first, second), **facts)

    def keep(self, wanted: Sequence[bool]) -> "Listing":
        """Return the listing with only the links that ``wanted`` marks."""

        return self.select(list(compress(range(self.links.count), wanted)))

    def select(self, rows: Sequence[int]) -> "Listing":
        """Return the listing of the given rows, which may repeat."""

        def some(values: list[Any]) -> list[Any]:
            return [values[row] for row in rows]

        return replace(
            self,
            links=self.links.select(rows),
            ends=(some(self.ends[0]), some(self.ends[1])),
            one_way=self.one_way and some(self.one_way),
            limits_each_way=self.limits_each_way and some(self.limits_each_way),
            out_of_service=self.out_of_service and some(self.out_of_service),
            geometry=self.geometry and some(self.geometry),
        )

    def link_name(self, row: int) -> str:
        return f"the link {self.ends[0][row]!r} - {self.ends[1][row]!r}"

    def require_ends(self) -> None:
        self.links.require(self.ends[0], "the link's first end")
        self.links.require(self.ends[1], "the link's second end")

    def end_keys(self) -> set[str]:
        """Return the keys of the nodes that the links end at."""
        return set(filter(None, chain(*self.ends)))


def geometry_of(parts: Sequence[Sequence[Sequence[float]]]) -> Geometry | None:
    """Return the geometry of a line with these parts, each of which is a list of points."""
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts} if parts else None


def as_count(text: str, what: str, place: str) -> int:
    """Parse a whole number that a file states, such as its number of nodes."""
    if not (text.isdecimal() and len(text) <= _LONGEST_COUNT):
        raise InputError(f"{place}: {what} must be a whole number, not {text!r:.40}")
    return int(text)


def check_count(stated: int, found: int, things: str, file: str) -> None:
    """Raise ``InputError`` unless a file holds as many things as it announces."""
    if stated != found:
        raise InputError(
            f"{file} announces {stated:,} {things} but holds {found:,}; is it damaged or cut short?"
        )
