"""GeoJSON lines. Their ends are named among their properties, or else are one node where they coincide."""

from collections import Counter, defaultdict
from collections.abc import Set
from itertools import chain

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row, fold_name
from mincut_connector.files.syntax.features import LINES, Features, Place, features_of, is_geojson
from mincut_connector.files.tables.headers import ends_among
from mincut_connector.files.tables.node_columns import crs_in_degrees
from mincut_connector.files.tables.node_table import KEY_NAMES
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

# With these ends, the geometry counts whatever the properties say.
_BY_GEOMETRY = ["first", "last"]
# Ends that agree to these decimals are about a metre apart, in degrees or on a plane in metres.
_CLOSE = {True: 5, False: 0}


def _read(file: InputFile) -> Listing:
    features = features_of(file)
    # A link whose ends are named needs no geometry.
    rows = features.of_type(*LINES, None)
    links = features.properties(rows)
    if not rows:
        raise InputError(f"{file.name} has no lines; a file of points goes to --nodes")
    by_geometry = list(file.hints.ends or ()) == _BY_GEOMETRY and "first" not in links.columns
    if names := None if by_geometry else ends_among(list(links.columns), file.hints.ends, file.name):
        listing = Listing.of(links, *names)
        listing.ends = _as_keys(listing.ends[0]), _as_keys(listing.ends[1])
        shapes = [features.lines[row] for row in rows]
        if not file.hints.ends and _contradicts(listing, shapes):
            warn(
                f"{file.name}: {names[0]!r} and {names[1]!r} are taken as the ends, but most lines that meet "
                "share no node by them; --ends first,last joins the lines where they meet"
            )
        places = _places_of_named_ends(listing, shapes)
        points = _points_by_key(features, listing.end_keys())
    else:
        listing, places, points = _by_coinciding_ends(file, features)
    described = [points.get(key) or _at(place) for key, place in places.items()]
    records = Records.of(file.name, described, lambda row: f"{file.name}, node {list(places)[row]!r}")
    listing.nodes = NodeList(list(places), records, _in_degrees(features))
    listing.left_out["points at no line's end"] = len(features.of_type("Point")) - len(points)
    others = len(features.types) - len(features.of_type("Point", *LINES, *[None] * bool(names)))
    listing.left_out["features that are neither lines nor points"] = others
    return listing


def _in_degrees(features: Features) -> bool:
    return crs_in_degrees(features.crs) if features.crs else True


def _at(place: Place | None) -> Row:
    return {"x": place[0], "y": place[1]} if place else {}


def _as_keys(values: list[object]) -> list[str | None]:
    return [value if isinstance(value, str) else None for value in values]


def _contradicts(listing: Listing, shapes: list[list[list[Place]]]) -> bool:
    """From and to may hold dates or mileposts. A value that all lines have joins nothing."""
    ends = [set(filter(None, pair)) for pair in zip(*listing.ends, strict=True)]
    everywhere = set.intersection(*ends)
    meeting: dict[Place, list[set[str]]] = defaultdict(list)
    for keys, lines in zip(ends, shapes, strict=True):
        for tip in {lines[0][0], lines[-1][-1]} if lines else ():
            meeting[tip].append(keys)
    agree = [
        bool(set.intersection(*found) - (everywhere if len(found) < len(ends) else set()))
        for found in meeting.values()
        if len(found) > 1
    ]
    return 2 * sum(agree) < len(agree)


def _places_of_named_ends(listing: Listing, shapes: list[list[list[Place]]]) -> dict[str, Place | None]:
    """A line may be drawn from either end, so a node lies where most of its lines begin or end."""
    votes: dict[str, Counter[Place]] = defaultdict(Counter)
    for x, y, lines in zip(*listing.ends, shapes, strict=True):
        tips = (lines[0][0], lines[-1][-1]) if lines else ()
        for key, nearest_first in ((x, tips), (y, tips[::-1])):
            votes[key].update(dict(zip(nearest_first, (3, 2), strict=False)))
    places = {key: max(found, key=found.__getitem__, default=None) for key, found in votes.items() if key}
    # A node with one line has only its neighbour to go by.
    for ends in zip(*listing.ends, strict=True):
        for key, other in (ends, ends[::-1]):
            if key and other and places[key] == places[other] and votes[key].total() < votes[other].total():
                places[key] = next((tip for tip in votes[key] if tip != places[other]), places[key])
    return places


def _points(features: Features) -> tuple[Records, list[Place]]:
    rows = features.of_type("Point")
    return features.properties(rows), [features.lines[row][0][0] for row in rows]


def _described(points: Records, row: int, place: Place) -> Row:
    return {name: values[row] for name, values in points.columns.items()} | _at(place)


def _best_keys(points: Records, known: Set[str]) -> list[str | None]:
    """The property that names most of the known nodes."""
    columns = map(_as_keys, points.columns.values())
    return max(columns, key=lambda keys: len(known & set(keys)), default=[None] * points.count)


def _points_by_key(features: Features, known: Set[str]) -> dict[str, Row]:
    points, places = _points(features)
    keys = enumerate(_best_keys(points, known))
    return {key: _described(points, row, places[row]) for row, key in keys if key and key in known}


def _by_coinciding_ends(
    file: InputFile, features: Features
) -> tuple[Listing, dict[str, Place | None], dict[str, Row]]:
    """A node's key is that of the point at its place, or else the place itself."""
    parts = [(row, line) for row in features.of_type(*LINES) for line in features.lines[row]]
    tips = [(line[0], line[-1]) for _, line in parts]
    keys = {place: f"{place[0]} {place[1]}" for place in chain.from_iterable(tips)}
    points, places = _points(features)
    spelled = {fold_name(name): _as_keys(values) for name, values in points.columns.items()}
    usable = (
        x for name in KEY_NAMES if (x := spelled.get(name)) and len(set(x) - {None}) == len(x) - x.count(None)
    )
    own_keys = next(usable, [None] * points.count)
    at_ends = {place: row for row, place in reversed(list(enumerate(places))) if place in keys}
    keys |= {place: key for place, row in at_ends.items() if (key := own_keys[row])}
    _warn_of_gaps(file, [line for _, line in parts], _in_degrees(features))
    ends = [keys[x] for x, _ in tips], [keys[y] for _, y in tips]
    listing = Listing(
        features.properties([row for row, _ in parts]), ends, ("first position", "last position")
    )
    described = {keys[place]: _described(points, row, place) for place, row in at_ends.items()}
    return listing, {key: place for place, key in keys.items()}, described


def _warn_of_gaps(file: InputFile, lines: list[list[Place]], in_degrees: bool) -> None:
    """A drawing may look connected where it is not."""
    tips = Counter(place for line in lines for place in (line[0], line[-1]))
    decimals = _CLOSE[in_degrees and all(abs(x) <= 180 and abs(y) <= 90 for x, y in tips)]
    near = Counter((round(x, decimals), round(y, decimals)) for x, y in tips)
    passed = {place for line in lines for place in line[1:-1]}
    gaps = [(x, y) for x, y in tips if (x, y) in passed or near[round(x, decimals), round(y, decimals)] > 1]
    if gaps:
        warn(
            f"{file.name}: a line ends at {gaps[0][0]} {gaps[0][1]}, on another line or near its end, but "
            f"only ends that coincide are joined; such ends: {len(gaps):,}"
        )


def _read_points(file: InputFile, known: Set[str]) -> NodeList:
    features = features_of(file)
    points, places = _points(features)
    keys = _best_keys(points, known)
    if known.isdisjoint(keys):
        raise InputError(f"no property of the points of {file.name} holds the keys that the links use")
    points.require(keys, "the node's key")
    points.columns |= {"x": [x for x, _ in places], "y": [y for _, y in places]}
    return NodeList([key or "" for key in keys], points, _in_degrees(features), is_complete=False)


FORMAT = FileFormat("GeoJSON", is_geojson, _read, hints=("ends",), read_nodes=_read_points)
