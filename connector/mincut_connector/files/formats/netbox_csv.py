"""NetBox's table of cables, as it exports and imports them."""

import re
from typing import Any

from mincut_connector.files.formats import TABLE_HINTS, FileFormat, Precedence
from mincut_connector.files.formats.netbox_paths import (
    BETTER_EXPORT,
    CIRCUIT,
    FRONT,
    INTERFACE,
    REAR,
    Cable,
    Port,
    kind_of,
    listing_of,
)
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import Records, column_like, fold_name
from mincut_connector.files.tables.dialect import Layout, find_layout
from mincut_connector.files.tables.headers import end_columns
from mincut_connector.files.tables.table import parse_table
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle.inputs.rules import warn

# The columns of the devices, as the versions and Nautobot call them, with {} for a and b.
_DEVICES = ("device{}", "side{}device", "side{}", "termination{}parent", "termination{}device")
_PORTS = {"terminationa", "terminationaid", "sideaname"}
_CIRCUIT_END = re.compile(r"(?:(?P<circuit>.+?):? )?(?:Termination|Side) (?P<side>[AZ])(?::.*)?")
# What the ports of each kind are usually called, for a table that does not give their types.
_PORT_NAMES = {
    "power": re.compile(r"^(?:psu?|pem|pwr)[\W_]*[\dA-B]*$|power|outlet|inlet", re.IGNORECASE),
    "console": re.compile(r"^(?:con|aux|tty\w*|com)[\W_]*\d*$|console", re.IGNORECASE),
    FRONT: re.compile(r"^front|front$", re.IGNORECASE),
    REAR: re.compile(r"^rear|rear$", re.IGNORECASE),
}
_PANEL_NAME = re.compile(r"(?<![a-z])(?:pp|odf)(?![a-z])|panel|patch", re.IGNORECASE)
_TRUNK_PORT = re.compile("mpo|mtp|trunk|splice", re.IGNORECASE)


def _device_columns(cells: list[str]) -> tuple[int, int] | None:
    names = list(map(fold_name, cells))
    pairs = ([spelling.format(side) for side in "ab"] for spelling in _DEVICES)
    return next(((names.index(x), names.index(y)) for x, y in pairs if x in names and y in names), None)


def _is_header(cells: list[str]) -> bool:
    names, devices = set(map(fold_name, cells)), _device_columns(cells)
    if names & _PORTS:
        return bool(devices) or not end_columns(cells)
    return "status" in names and end_columns(cells) == [devices]


def _layout(file: InputFile) -> Layout:
    return find_layout(file, _is_header)


def _knows(file: InputFile) -> bool:
    if file.hints.ends or not any(word in file.head.lower() for word in ("termination", "side", "device")):
        return False
    return _is_header(file.parsed(_layout).header or [])


def _read(file: InputFile) -> Listing:
    table = parse_table(file, file.parsed(_layout))
    places = _device_columns(table.header or [])
    if places is None:
        raise file.fault(
            table.layout.first_line,
            "these NetBox cables name no devices; export them with the columns Device A and Device B",
        )
    records, names = table.records(), (table.names[places[0]], table.names[places[1]])
    sides = [_Side(records, side, records.take(name)) for side, name in zip("ab", names, strict=True)]
    cables = [Cable(*(side.ports(row) for side in sides)) for row in range(records.count)]
    if any(sides[0].names) and not any(sides[0].types):
        cables = _with_panels(cables)
        sites = (
            "" if any(sides[0].sites) else ", and without Site A and Site B, devices of one name are one node"
        )
        warn(
            f"{file.name} does not give the types of the terminations, so power cords, console leads and the "
            f"front and rear ports of patch panels are told by their names alone{sites}. "
            "The JSON of /api/dcim/cables/ can tell"
        )
    _warn_of_ports_in_use_twice(cables, records)
    return listing_of(cables, records, names, column_like(records.columns, "status"))


class _Side:
    """The columns that describe one end of each cable."""

    def __init__(self, records: Records, side: str, parents: list[Any]) -> None:
        def column(*spellings: str) -> list[Any]:
            names = (column_like(records.columns, spelling.format(side)) for spelling in spellings)
            return records.columns.get(next(filter(None, names), ""), [None] * records.count)

        self.parents = parents
        self.names = column("side{}name", "termination{}", "termination{}name", "termination{}id")
        self.types = column("side{}type", "termination{}type")
        self.sites = column("side{}site", "site{}")
        self.cable_types = column("type")

    def ports(self, row: int) -> list[Port]:
        """Return the ports at this end of a cable. The table lists several with commas between them."""
        parent, name, site = self.parents[row], self.names[row] or "", self.sites[row]
        if circuit := _CIRCUIT_END.fullmatch(name):
            cid = circuit["circuit"] or parent
            return [Port(CIRCUIT, cid, None, circuit["side"])] if cid else []
        if parent is None:
            return [Port("powerfeed", name, site, name)] if name and self._kind(row, name) == "power" else []
        parents, names = parent.split(","), name.split(",")
        if len(names) == 1 or len(parents) > 1:
            # Nothing says which port is on which device. The device of a single port may have a comma.
            parents, names = parents if len(names) > 1 else [parent], [name]
        kinds = [self._kind(row, port) for port in names]
        return [
            Port(kind, device.strip(), None if kind == CIRCUIT else site, port.strip())
            for device in parents
            for kind, port in zip(kinds, names, strict=True)
        ]

    def _kind(self, row: int, name: str) -> str:
        if self.types[row]:
            return kind_of(self.types[row])
        if str(self.cable_types[row]).lower() == "power":
            return "power"
        return next((kind for kind, names in _PORT_NAMES.items() if names.search(name)), INTERFACE)


def _with_panels(cables: list[Cable]) -> list[Cable]:
    """Return the cables with the ports of devices that are named as patch panels made front and rear ports.

    Such a pair has one name, and it makes no difference which of the two is taken as the front.
    """
    seen: set[Port] = set()

    def retyped(port: Port) -> Port:
        if port.kind != INTERFACE or not _PANEL_NAME.search(port.parent):
            return port
        is_rear = port in seen or bool(_TRUNK_PORT.search(port.name))
        seen.add(port)
        return port._replace(kind=REAR if is_rear else FRONT)

    return [Cable(*(list(map(retyped, ports)) for ports in cable)) for cable in cables]


def _warn_of_ports_in_use_twice(cables: list[Cable], records: Records) -> None:
    """Warn of a port with several cables, which NetBox does not allow, so that its name hides something."""
    seen: set[Port] = set()
    for row, cable in enumerate(cables):
        for port in (port for port in cable.a + cable.b if port.name):
            if port in seen:
                warn(
                    f"{records.where(row)}: the port {port.name!r} of {port.parent!r} has a second cable, "
                    "so that may be a patch panel or two devices of one name, but it is read as one node. "
                    f"{BETTER_EXPORT}"
                )
                return
            seen.add(port)


FORMAT = FileFormat("NetBox CSV", _knows, _read, Precedence.SPECIAL_TABLE, hints=TABLE_HINTS)
