"""From NetBox's cables to links: tracing each path from port to port, through patch panels and circuits.

A link is a whole path, as in NetBox's own trace. A panel is no node, since it does not join its ports.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.tables.meanings import is_idle_status
from mincut_connector.files.text import limits
from mincut_oracle.inputs.rules import warn

INTERFACE, FRONT, REAR, CIRCUIT = "interface", "frontport", "rearport", "circuittermination"
BETTER_EXPORT = "The JSON of /api/dcim/interfaces/ holds NetBox's own traces, and can be read in its place"

_PASSING = (FRONT, REAR, CIRCUIT)
_PATH_COLUMNS = ("kind", "cables", "via")
_KINDS_OF_LINK = ("power", "console", "cooling", "management")
_TRUNK_NAME = re.compile(r"\D*|.*(?:mpo|mtp|trunk|splice|line|com).*", re.IGNORECASE)
_MOST_STEPS_PER_CABLE = 1000


class Port(NamedTuple):
    """One termination of a cable.

    ``kind`` is its type without the app's name, such as "interface". Its parent is a device, a circuit or a
    power panel. ``qualifier`` tells parents of one name apart: it is their site, or their id.
    """

    kind: str
    parent: str
    qualifier: str | None
    name: str
    # For a front port, its rear port's name and its position there, if the export has them.
    rear: tuple[str, Hashable] | None = None

    @property
    def owner(self) -> tuple[str, str | None]:
        return self.parent, self.qualifier


class Cable(NamedTuple):
    """The ports at each of its two ends."""

    a: list[Port]
    b: list[Port]


@dataclass
class _Path:
    """The ports at the two ends of a path, the rows of its cables, and the panels and circuits on the way."""

    first: Port
    last: Port
    rows: dict[int, None] = field(default_factory=dict)
    via: dict[str, None] = field(default_factory=dict)


def kind_of(object_type: str | None) -> str:
    """Return a port's kind, from a type such as "dcim.frontport" or "DCIM | front port"."""
    return re.sub(r"^.*[.|>]|[^a-z]", "", (object_type or INTERFACE).lower()) or INTERFACE


def listing_of(
    cables: Sequence[Cable], records: Records, end_names: tuple[str, str], status: str | None
) -> Listing:
    """Return a link for each path between two devices.

    ``records`` has a row for each cable, and ``status`` names its column of statuses.
    """
    tracer = _Tracer(cables, records.file)
    paths = tracer.paths()
    keys = _keys(
        (port for cable in cables for port in cable.a + cable.b if port.kind not in _PASSING), records.file
    )
    # A column of the user's own keeps its values, under another name.
    records.columns = {f"own_{x}" if x in _PATH_COLUMNS else x: cells for x, cells in records.columns.items()}
    links = _link_columns(paths, records, status)
    listing = Listing(
        links,
        ([keys[path.first.owner] for path in paths], [keys[path.last.owner] for path in paths]),
        end_names,
        has_no_twins=True,
        type_column="kind",
        default_type="data",
    )
    if status:
        listing.status_column = status
        listing.out_of_service = list(map(is_idle_status, links.columns[status]))
    uses = Counter(row for path in paths for row in path.rows)
    listing.left_out["cables on no path with a device at each end"] = len(cables) - len(uses)
    listing.nodes = _stranded_devices(cables, keys, listing.end_keys(), records)
    if tracer.guessed_panels:
        warn(
            f"{records.file} does not say which front port of a patch panel leads to which rear port, so "
            f"they are paired by their names, as in {min(tracer.guessed_panels)!r}; such panels: "
            f"{len(tracer.guessed_panels):,}. {BETTER_EXPORT}"
        )
    if shared := [row for row, count in uses.items() if count > 1]:
        warn(
            f"{records.where(shared[0])}: {uses[shared[0]]:,} links run through this one cable, and each "
            f"counts; such cables: {len(shared):,}. 'mincut what-if --each-group cables' fails whole cables"
        )
    return listing


class _Tracer:
    """Follows cables through front ports, rear ports and circuits."""

    def __init__(self, cables: Sequence[Cable], file: str) -> None:
        self._cables, self._file, self._steps = cables, file, 0
        self.guessed_panels: set[str] = set()
        # For each port that a path can pass: the row of its cable, and the ports at that cable's other end.
        self._far_end: dict[Port, tuple[int, list[Port]]] = {}
        ports: dict[Hashable, list[Port]] = defaultdict(list)
        for row, cable in enumerate(cables):
            for near, far in (cable, cable[::-1]):
                for port in (port for port in near if port.kind in _PASSING):
                    self._far_end[port] = row, far
                    ports[port.kind, port.owner].append(port)
        self._ports = ports
        self._rear_of: dict[Port, tuple[Port, Hashable]] = {}
        self._fronts_of: dict[Port, list[tuple[Port, Hashable]]] = defaultdict(list)
        for fronts in [listed for listed in ports.values() if listed[0].kind == FRONT]:
            for front, rear, position in self._pair(fronts, ports.get((REAR, fronts[0].owner), [])):
                self._rear_of[front] = rear, position
                self._fronts_of[rear].append((front, position))

    def paths(self) -> list[_Path]:
        """Return each path once, in the order of the cables. The two fibres of a duplex link are one path."""
        found: dict[Hashable, _Path] = {}
        for row, cable in enumerate(self._cables):
            for near, far in (cable, cable[::-1]):
                for first in (port for port in near if port.kind not in _PASSING):
                    for last, rows, via in self._trace(row, far):
                        ends = frozenset(((row, first.owner), (rows[-1], last.owner)))
                        path = found.setdefault(ends, _Path(first, last))
                        path.rows |= dict.fromkeys(rows)
                        path.via |= dict.fromkeys(via)
        return list(found.values())

    def _trace(self, row: int, far: list[Port]) -> Iterator[tuple[Port, tuple[int, ...], tuple[str, ...]]]:
        """Yield each port at which a path ends that leaves by a cable, with its cables and what it passes."""
        # The positions are those at which the path entered the trunks that it is in, the innermost last.
        waiting: list[tuple[Port, tuple[Hashable, ...], tuple[int, ...], tuple[str, ...]]]
        waiting = [(port, (), (row,), ()) for port in reversed(far)]
        while waiting:
            port, positions, rows, via = waiting.pop()
            self._steps += len(rows)
            limits.check(
                self._steps,
                _MOST_STEPS_PER_CABLE * (len(self._cables) + 1000),
                "steps in its paths",
                self._file,
            )
            if port.kind not in _PASSING:
                yield port, rows, via
                continue
            for exit, remaining in self._exits(port, positions):
                next_row, ports = self._far_end[exit]
                if next_row not in rows:
                    waiting += [(x, remaining, (*rows, next_row), (*via, port.parent)) for x in ports]

    def _exits(self, port: Port, positions: tuple[Hashable, ...]) -> list[tuple[Port, tuple[Hashable, ...]]]:
        """Return the ports by which a path leaves the panel or circuit that it has entered at ``port``."""
        if port.kind == CIRCUIT:
            return [(other, positions) for other in self._ports[CIRCUIT, port.owner] if other != port]
        if port.kind == FRONT:
            if port not in self._rear_of:
                return []
            rear, position = self._rear_of[port]
            return [(rear, positions if position is None else (*positions, position))]
        return [
            (front, positions if position is None else positions[:-1])
            for front, position in self._fronts_of[port]
            if position is None or positions[-1:] in ((position,), ())
        ]

    def _pair(self, fronts: list[Port], rears: list[Port]) -> Iterator[tuple[Port, Port, Hashable]]:
        """Yield each front port of a panel with its rear port, and its position if that one is a trunk."""
        by_name = {rear.name: rear for rear in rears}
        by_numbers = {_numbers(rear.name): rear for rear in rears}
        has_one_trunk = len(rears) == 1 and _TRUNK_NAME.fullmatch(rears[0].name)
        for front in fronts:
            if front.rear:
                if front.rear[0] in by_name:
                    yield front, by_name[front.rear[0]], front.rear[1]
                continue
            self.guessed_panels.add(front.parent)
            if front.name in by_name:
                yield front, by_name[front.name], None
            elif has_one_trunk:
                yield front, rears[0], _numbers(front.name) or front.name
            elif len(by_numbers) == len(rears) and _numbers(front.name) in by_numbers:
                yield front, by_numbers[_numbers(front.name)], None


def _numbers(name: str) -> tuple[str, ...]:
    return tuple(digits.lstrip("0") for digits in re.findall(r"\d+", name))


def _keys(ports: Iterable[Port], file: str) -> dict[tuple[str, str | None], str]:
    """Return each device's key: its name, with its qualifier if another device has the same name."""
    owners = list(dict.fromkeys(port.owner for port in ports))
    counts = Counter(name for name, _ in owners)
    keys = {(name, x): f"{name} ({x})" if counts[name] > 1 and x else name for name, x in owners}
    if renamed := [(name, key) for (name, _), key in keys.items() if key != name]:
        warn(
            f"{file}: several devices are called {renamed[0][0]!r}, so they get keys such as "
            f"{renamed[0][1]!r}; such devices: {len(renamed):,}"
        )
    return keys


def _link_columns(paths: list[_Path], cables: Records, status: str | None) -> Records:
    """Return the columns of each path's first cable, and those that describe the whole path."""
    links = cables.select([next(iter(path.rows)) for path in paths])
    own_ids = next((values for name, values in cables.columns.items() if name.lower() == "id"), None)
    ids = [str(id or f"row {row}") for row, id in enumerate(own_ids or [None] * cables.count, 1)]
    described: list[Row] = []
    for path in paths:
        kinds = [
            kind for kind in _KINDS_OF_LINK if any(x.kind.startswith(kind) for x in (path.first, path.last))
        ]
        row: Row = {"kind": kinds[0] if kinds else "data", "cables": [ids[row] for row in path.rows]}
        row |= {"via": list(path.via)} if path.via else {}
        row |= {"id": "+".join(row["cables"])} if own_ids else {}
        if status:
            # A path works only if all its cables do.
            statuses = [cables.columns[status][cable] for cable in path.rows]
            row[status] = next(filter(is_idle_status, statuses), statuses[0])
        described.append(row)
    links.columns |= Records.of(links.file, described, links.where).columns
    # A breakout cable is a part of several paths.
    seen: Counter[str] = Counter()
    for link, id in enumerate(links.columns["id"] if own_ids and paths else ()):
        seen[id] += 1
        links.columns["id"][link] = f"{id}#{seen[id]}" if seen[id] > 1 else id
    return links


def _stranded_devices(
    cables: Sequence[Cable], keys: dict[tuple[str, str | None], str], linked: set[str], records: Records
) -> NodeList | None:
    """Return the devices whose cables all lead nowhere, so that they show as cut off."""
    rows = {
        keys[port.owner]: row
        for row, cable in enumerate(cables)
        for port in cable.a + cable.b
        if port.kind == INTERFACE and keys[port.owner] not in linked
    }
    places = Records(records.file, records.count, {}, records.where).select(list(rows.values()))
    return NodeList(list(rows), places, is_complete=False) if rows else None
