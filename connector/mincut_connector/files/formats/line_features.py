"""From the features of GeoJSON or a GIS file to links and nodes.

A line's ends are named among its properties, or else ends that coincide are one node.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence, Set
from itertools import chain

from mincut_connector.files.formats.line_parts import Line, join_parts, tips, wrapped
from mincut_connector.files.listing import Listing, NodeList, geometry_of
from mincut_connector.files.records import Records, Row, are_ids, column_like, fold_name
from mincut_connector.files.syntax.features import LINES, Features, Place
from mincut_connector.files.syntax.json_values import member
from mincut_connector.files.tables.headers import ends_among
from mincut_connector.files.tables.meanings import heed_osmnx_streets
from mincut_connector.files.tables.node_table import KEY_NAMES
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

# With these ends, the geometry counts whatever the properties say.
_BY_GEOMETRY = ["first", "last"]
# OSMnx's ends, and WNTR's once a Shapefile has cut their names short. They count if the lines agree.
_POSSIBLE_ENDS = (("u", "v"), ("start_node", "end_node_n"))
_ROW_NUMBERS = ("fid", "objectid", "ogcfid")
# Ends that agree to these decimals are about a metre apart, in degrees or on a plane in metres.
_CLOSE = {True: 5, False: 0}

# Where a feature's line begins and ends, or nothing if it has no geometry.
_Tips = tuple[Place, ...]


def links_of_lines(features: Features, ends: Sequence[str] | None) -> Listing:
    """Return the lines as links, with the nodes at their ends. Points at those places describe the nodes."""
    file = features.records.file
    # A link whose ends are named needs no geometry.
    rows = features.of_type(*LINES, None)
    if not rows:
        raise InputError(f"{file} has no lines; a file of points goes to --nodes")
    drawn = [_outer_tips(features, row) for row in rows]
    listing = _by_named_ends(features.properties(rows), ends, drawn)
    others = len(features.types) - len(features.of_type("Point", *LINES, *[None] * bool(listing)))
    if listing:
        listing.geometry = [geometry_of(features.parts[row]) for row in rows]
        places = _places_of_named_ends(listing, drawn)
        points = _points_by_key(features, places)
        heed_osmnx_streets(listing)
    else:
        listing, places, points = _by_coinciding_ends(features)
    keys = list(places)
    described = [points.get(key) or _at(place) for key, place in places.items()]
    records = Records.of(file, described, lambda row: f"{file}, node {keys[row]!r}")
    listing.nodes, listing.crs = NodeList(keys, records, features.in_degrees, crs=features.crs), features.crs
    listing.left_out["points at no line's end"] = len(features.of_type("Point")) - len(points)
    listing.left_out["features that are neither lines nor points"] = others
    columns = listing.links.columns
    if not column_like(columns, "id") and (name := column_like(columns, "name")) and are_ids(columns[name]):
        columns["id"] = columns[name]
    return listing


def nodes_of_points(features: Features, known: Set[str]) -> NodeList:
    """Return the points as nodes. Their keys are the property that best matches the ``known`` keys."""
    points, places = _points(features)
    keys = _best_keys(points, known)
    if known.isdisjoint(keys):
        raise InputError(f"no property of the points of {points.file} holds the keys that the links use")
    points.require(keys, "the node's key")
    points.columns |= {"x": [x for x, _ in places], "y": [y for _, y in places]}
    return NodeList(
        [key or "" for key in keys], points, features.in_degrees, is_complete=False, crs=features.crs
    )


def _outer_tips(features: Features, row: int) -> _Tips:
    lines = join_parts(features.parts[row], set())
    return (tips(lines[0])[0], tips(lines[-1])[1]) if lines else ()


def _by_named_ends(links: Records, ends: Sequence[str] | None, drawn: list[_Tips]) -> Listing | None:
    """Return the links with the ends that their properties name, or None if they name none."""
    if list(ends or ()) == _BY_GEOMETRY and "first" not in links.columns:
        return None
    for path in ends or ():
        name, *inner = path.split(".")
        if inner and path not in links.columns and name in links.columns:
            links.columns[path] = [member(value, *inner) for value in links.columns[name]]
    usual = ends_among(list(links.columns), ends, links.file)
    names = usual or next((pair for pair in _POSSIBLE_ENDS if links.columns.keys() >= set(pair)), None)
    if names is None:
        return None
    listing = Listing.of(links, *names)
    listing.ends = _as_keys(listing.ends[0]), _as_keys(listing.ends[1])
    if not ends and _contradicts(listing, drawn):
        if not usual:
            return None
        warn(
            f"{links.file}: {names[0]!r} and {names[1]!r} are taken as the ends, but most lines that meet "
            "share no node by them; --ends first,last joins the lines where they meet"
        )
    return listing


def _at(place: Place | None) -> Row:
    return {"x": place[0], "y": place[1]} if place else {}


def _as_keys(values: list[object]) -> list[str | None]:
    """Return the values that can be keys, and None for the others. An object stands for its id."""
    keys = (value.get("id", value.get("name")) if isinstance(value, dict) else value for value in values)
    return [key if isinstance(key, str) else None for key in keys]


def _contradicts(listing: Listing, drawn: list[_Tips]) -> bool:
    """Return whether most lines that meet share no named end, as when "from" and "to" hold dates.

    A value that all lines have joins nothing.
    """
    ends = [set(filter(None, pair)) for pair in zip(*listing.ends, strict=True)]
    everywhere = set.intersection(*ends)
    meeting: dict[Place, list[set[str]]] = defaultdict(list)
    for keys, places in zip(ends, drawn, strict=True):
        for tip in set(places):
            meeting[tip].append(keys)
    agree = [
        bool(set.intersection(*found) - (everywhere if len(found) < len(ends) else set()))
        for found in meeting.values()
        if len(found) > 1
    ]
    return 2 * sum(agree) < len(agree)


def _places_of_named_ends(listing: Listing, drawn: list[_Tips]) -> dict[str, Place | None]:
    """Return each node's place: where most of its lines begin or end, as a line may be drawn either way."""
    votes: dict[str, Counter[Place]] = defaultdict(Counter)
    for x, y, both in zip(*listing.ends, drawn, strict=True):
        for key, nearest_first in ((x, both), (y, both[::-1])):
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
    return features.properties(rows), [features.parts[row][0][0] for row in rows]


def _described(points: Records, row: int, place: Place) -> Row:
    return {name: values[row] for name, values in points.columns.items()} | _at(place)


def _best_keys(points: Records, known: Set[str]) -> list[str | None]:
    """Return the values of the property that names most of the known nodes."""
    columns = {name: _as_keys(values) for name, values in points.columns.items()}
    matching = [name for name, keys in columns.items() if not known.isdisjoint(keys)]
    # Row numbers match numbered nodes by chance, so they count only if nothing else matches.
    names = [name for name in matching if fold_name(name) not in _ROW_NUMBERS] or matching
    return max(
        map(columns.__getitem__, names),
        key=lambda keys: len(known & set(keys)),
        default=[None] * points.count,
    )


def _points_by_key(features: Features, nodes: dict[str, Place | None]) -> dict[str, Row]:
    """Return the properties of the points that describe nodes, by key.

    A column of row numbers may match as many keys as the right one, so the points' places decide first.
    """
    points, places = _points(features)

    def fit(keys: list[str | None]) -> tuple[int, int]:
        in_place = sum(nodes.get(key or "") == place for key, place in zip(keys, places, strict=True))
        return in_place, len(nodes.keys() & set(keys))

    columns = {name: _as_keys(values) for name, values in points.columns.items()}
    usable = (keys for name, keys in columns.items() if fold_name(name) not in _ROW_NUMBERS or fit(keys)[0])
    keys = max(usable, key=fit, default=[])
    return {key: _described(points, row, places[row]) for row, key in enumerate(keys) if key and key in nodes}


def _by_coinciding_ends(features: Features) -> tuple[Listing, dict[str, Place | None], dict[str, Row]]:
    """Return the links, each node's place, and the properties of the points at those places.

    A node's key is that of the point at its place, or else the place itself.
    """
    rows = features.of_type(*LINES)
    ending = Counter(
        place
        for row in rows
        for place in {wrapped(part[end]) for part in features.parts[row] for end in (0, -1)}
    )
    junctions = {place for place, count in ending.items() if count > 1}
    lines = [(row, line) for row in rows for line in join_parts(features.parts[row], junctions)]
    spellings: dict[Place, Place] = {}
    pairs = [[spellings.setdefault(wrapped(tip), tip) for tip in tips(line)] for _, line in lines]
    keys = {place: f"{place[0]} {place[1]}" for place in chain.from_iterable(pairs)}
    points, places = _points(features)
    own_keys = _distinct_keys(points)
    at_ends = {place: row for row, place in reversed(list(enumerate(places))) if place in keys}
    keys |= {place: key for place, row in at_ends.items() if (key := own_keys[row])}
    _warn_of_drawing_faults(features, [line for _, line in lines])
    listing = Listing(
        features.properties([row for row, _ in lines]),
        ([keys[x] for x, _ in pairs], [keys[y] for _, y in pairs]),
        ("first position", "last position"),
        geometry=[geometry_of(line) for _, line in lines],
    )
    described = {keys[place]: _described(points, row, place) for place, row in at_ends.items()}
    return listing, {key: place for place, key in keys.items()}, described


def _distinct_keys(points: Records) -> list[str | None]:
    """Return the values of the first property that is named like a key, and that no two points share."""
    spelled = {fold_name(name): _as_keys(values) for name, values in points.columns.items()}
    usable = (
        x for name in KEY_NAMES if (x := spelled.get(name)) and len(set(x) - {None}) == len(x) - x.count(None)
    )
    return next(usable, [None] * points.count)


def _warn_of_drawing_faults(features: Features, lines: list[Line]) -> None:
    """Warn where a drawing looks connected and is not, and where one line is drawn twice."""
    file = features.records.file
    ends = dict.fromkeys(wrapped(tip) for line in lines for tip in tips(line))
    decimals = _CLOSE[
        features.in_degrees is not False and all(abs(x) <= 180 and abs(y) <= 90 for x, y in ends)
    ]
    near = Counter((round(x, decimals), round(y, decimals)) for x, y in ends)
    routes = [tuple(chain.from_iterable(line)) for line in lines]
    passed = {place for route in routes for place in route[1:-1]}
    gaps = [(x, y) for x, y in ends if (x, y) in passed or near[round(x, decimals), round(y, decimals)] > 1]
    if gaps:
        warn(
            f"{file}: a line ends at {gaps[0][0]} {gaps[0][1]}, on another line or near its end, but "
            f"only ends that coincide are joined; such ends: {len(gaps):,}"
        )
    if doubled := [route for route, count in Counter(routes).items() if count > 1]:
        warn(
            f"{file}: the line from {doubled[0][0][0]} {doubled[0][0][1]} is drawn more than once, and each "
            f"counts as a link; such lines: {len(doubled):,}. --parallel merge counts them once"
        )
