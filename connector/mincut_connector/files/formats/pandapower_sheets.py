"""The workbook that ``pandapower.to_excel`` writes, with a sheet for each kind of equipment.

What is connected follows pandapower's ``create_nxgraph``. Only a three-winding transformer differs: it is a
node with a link to each of its buses, since a triangle of links would be a second path.
"""

import csv
import io
import json
import math
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from mincut_connector.files.listing import Geometry, Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.syntax.sheets import Workbook
from mincut_connector.files.tables.meanings import FALSE, word
from mincut_connector.files.tables.numbers import UNLIMITED, simplest
from mincut_oracle import InputError
from mincut_oracle.inputs.rules import warn

# The columns of each branch's ends.
BRANCHES = {
    **dict.fromkeys(("line", "impedance", "tcsc", "dcline"), ("from_bus", "to_bus")),
    "trafo": ("hv_bus", "lv_bus"),
    "trafo3w": ("hv_bus", "mv_bus", "lv_bus"),
    "switch": ("bus", "element"),
}
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}
# The columns whose sum is what each kind of load draws.
_LOADS = {
    "load": ("p_mw",),
    "asymmetric_load": ("p_a_mw", "p_b_mw", "p_c_mw"),
    "ward": ("ps_mw", "pz_mw"),
    "xward": ("ps_mw", "pz_mw"),
}
_OTHER_POWER = ("motor", "storage", "asymmetric_sgen")
_OTHER_BRANCHES = ("line_dc", "vsc")
_DECIMALS = 6

# Each row's place, and its cells by name. The index, whose column has no name, is under "index".
_Sheet = list[tuple[str, Row]]


def is_pandapower(book: Workbook) -> bool:
    """Return whether the workbook has pandapower's sheet of buses, and one of its sheets of branches."""
    if "bus" not in book.names or BRANCHES.keys().isdisjoint(book.names) or not (buses := book.sheet("bus")):
        return False
    header = buses.head.partition("\n")[0].split(",")
    return not header[0] and "vn_kv" in header


def read_pandapower(book: Workbook, file: str, only: str | None) -> Listing:
    """Read the branches of all sheets, or ``only`` of one, and the buses with their loads and supplies."""
    buses = {row["index"]: (place, row) for place, row in _sheet(book, "bus")}
    switches = _sheet(book, "switch")
    # An open switch takes out the branch at its bus.
    opened = {
        (
            _SWITCHED.get(row.get("et", "")),
            row.get("element"),
            row.get("bus") if row.get("et") == "t3" else None,
        )
        for _, row in switches
        if word(row.get("closed")) in FALSE
    }
    dead = {key for key, (_, row) in buses.items() if not _is_in_service(row)}
    branches = [
        link for kind in ([only] if only else BRANCHES) for link in _branches(book, kind, buses, opened)
    ]
    links = [(place, row) for place, row in branches if dead.isdisjoint((row["from_bus"], row["to_bus"]))]
    if unread := [name for name in _OTHER_BRANCHES if _sheet(book, name)]:
        warn(f"{file}: the DC grid in the sheet {unread[0]!r} is not read")
    lines = [_geometry(row.pop("geo", None), "LineString") for _, row in links]
    listing = Listing.of(
        Records.of(file, [row for _, row in links], lambda row: links[row][0]),
        "from_bus",
        "to_bus",
        capacity="mva",
        one_way=[int(row["element"] == "dcline") for _, row in links],
        out_of_service=[row["status"] != "in service" for _, row in links],
        has_no_twins=True,
        sources=[row.get("bus", "") for kind in ("ext_grid", "gen") for _, row in _running(book, kind)],
        sources_are="external grids and generators",
        geometry=lines,
    )
    stars = {
        row["to_bus"]: (place, {"type": "trafo3w"}) for place, row in links if row["element"] == "trafo3w"
    }
    listing.nodes = _nodes(book, {key: bus for key, bus in buses.items() if key not in dead} | stars, file)
    listing.left_out["buses that are out of service"] = len(dead)
    listing.left_out["branches of those buses"] = len(branches) - len(links)
    return listing


def _sheet(book: Workbook, name: str) -> _Sheet:
    sheet = book.sheet(name) if name in book.names else None
    if sheet is None:
        return []
    header, *rows = csv.reader(io.StringIO(sheet.text))
    names = ["index", *header[1:]]
    return [
        (sheet.place(line), {name: cell for name, cell in zip(names, cells, strict=False) if cell})
        for line, cells in enumerate(rows, 2)
        if cells and cells[0]
    ]


def _is_in_service(row: Row) -> bool:
    return word(row.get("in_service")) not in FALSE


def _running(book: Workbook, name: str) -> _Sheet:
    return [(place, row) for place, row in _sheet(book, name) if _is_in_service(row)]


def _branches(
    book: Workbook, kind: str, buses: dict[str, tuple[str, Row]], opened: set[tuple[Any, ...]]
) -> Iterator[tuple[str, Row]]:
    """Yield the links of one sheet, with ``from_bus``, ``to_bus``, a ``status`` and the rating ``mva``."""
    for place, row in _sheet(book, kind):
        if kind == "switch" and row.get("et") != "b":
            continue
        index, ends = row.pop("index"), [row.pop(name, None) for name in BRANCHES[kind]]
        name = f"{kind} {index}"
        row.setdefault("in_service", "True")  # which switches lack, and --where may ask for
        if kind == "trafo3w":
            windings = zip(("hv", "mv", "lv"), ends, strict=True)
            parts = [
                (f"{name} {side}", bus, name, _number(row, f"sn_{side}_mva", place), bus)
                for side, bus in windings
            ]
        else:
            parts = [
                (name, ends[0], ends[1], _rating(kind, row, buses.get(ends[0], ("", {}))[1], place), None)
            ]
        for id, first, second, rating, switched_at in parts:
            is_open = (kind, index, switched_at) in opened or word(row.get("closed")) in FALSE
            status = "out of service" if not _is_in_service(row) else "open" if is_open else "in service"
            own = {"id": id, "from_bus": first, "to_bus": second, "element": kind, "status": status}
            yield place, own | {"mva": rating} | {name: x for name, x in row.items() if name not in own}


def _rating(kind: str, row: Row, bus: Row, place: str) -> Decimal | None:
    """Return what one circuit carries, in MVA. A switch or an impedance may have no limit."""
    if kind in ("line", "switch"):
        current, voltage = (
            _number(row, "max_i_ka" if kind == "line" else "in_ka", place),
            _number(bus, "vn_kv", place),
        )
        rating = Decimal(f"{math.sqrt(3) * float(current * voltage):.3f}") if current and voltage else None
    else:
        rating = _number(row, "max_p_mw" if kind == "dcline" else "sn_mva", place)
    if rating is None:
        return UNLIMITED if kind in ("switch", "tcsc", "dcline") else None
    return rating * (_number(row, "df", place) or 1)


def _nodes(book: Workbook, buses: dict[str, tuple[str, Row]], file: str) -> NodeList:
    """Return the buses, with the total ``demand`` and ``supply`` in MW of what is in service at each."""
    totals: dict[str, dict[str, Decimal]] = {"demand": defaultdict(Decimal), "supply": defaultdict(Decimal)}
    for kind, columns in _LOADS.items():
        for place, row in _running(book, kind):
            totals["demand"][row.get("bus", "")] += sum(_scaled(row, name, place) for name in columns)
    for kind in ("ext_grid", "gen", "sgen"):
        for place, row in _running(book, kind):
            most = _number(row, "max_p_mw", place)
            if most is None:
                is_slack = kind == "ext_grid" or word(row.get("slack")) == "true"
                most = UNLIMITED if is_slack else _scaled(row, "p_mw", place)
            totals["supply"][row.get("bus", "")] += max(most, Decimal())
    points = {row["index"]: row for _, row in _sheet(book, "bus_geodata")}
    rows = []
    for key, (_, bus) in buses.items():
        row = {name: value for name, value in bus.items() if name not in ("index", "geo")}
        row |= {axis: points[key].get(axis) for axis in "xy" if key in points}
        if point := _geometry(bus.get("geo"), "Point"):
            row |= dict(zip("xy", point["coordinates"], strict=True))
        rows.append(
            row | {name: _rounded(by_bus[key]) if key in by_bus else None for name, by_bus in totals.items()}
        )
    places = [place for place, _ in buses.values()]
    unread = [name for name in _OTHER_POWER if _running(book, name)]
    notes = dict.fromkeys(totals, f"the sheet {unread[0]!r} is no part of demand or supply") if unread else {}
    records = Records.of(file, rows, places.__getitem__)
    return NodeList(list(buses), records, demand="demand", supply="supply", notes=notes)


def _number(row: Row, column: str, place: str) -> Decimal | None:
    """Return a cell as a number, or None if it is empty or NaN."""
    try:
        number = float(row.get(column, "nan"))
    except ValueError:
        raise InputError(f"{place}: {column} must be a number, not {row[column]!r:.40}") from None
    return None if math.isnan(number) else Decimal(repr(number))


def _scaled(row: Row, column: str, place: str) -> Decimal:
    power, scaling = _number(row, column, place) or Decimal(), _number(row, "scaling", place)
    if not (power.is_finite() and (scaling is None or scaling.is_finite())):
        raise InputError(f"{place}: {column} and its scaling must be finite")
    return power if scaling is None else power * scaling


def _rounded(total: Decimal) -> int | Decimal:
    return simplest(total.scaleb(_DECIMALS).to_integral_value().scaleb(-_DECIMALS))


def _geometry(cell: str | None, kind: str) -> Geometry | None:
    """Return the GeoJSON in a cell, which pandapower encodes twice, or None if it is not of that kind."""
    try:
        value = json.loads(cell or "null")
        coordinates = (json.loads(value) if isinstance(value, str) else value)["coordinates"]
        points = [[float(x), float(y)] for x, y, *_ in ([coordinates] if kind == "Point" else coordinates)]
        return {"type": kind, "coordinates": points[0] if kind == "Point" else points} if points else None
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
        return None
