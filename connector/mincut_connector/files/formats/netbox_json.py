"""What NetBox's REST API lists: its cables, or its interfaces with the far end of each."""

from typing import Any

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.formats.netbox_paths import CIRCUIT, INTERFACE, Cable, Port, kind_of, listing_of
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import Row
from mincut_connector.files.syntax.json_values import is_json, json_records, json_value, member, text_at
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

# Cables have the first since NetBox 3.3, and the second before that and in Nautobot.
# Interfaces have the third.
_SIGNS = ("a_terminations", "termination_a_type", "connected_endpoints")


def _knows(file: InputFile) -> bool:
    has_sign = is_json(file) and any(f'"{sign}"' in file.head for sign in _SIGNS)
    return not file.hints.ends and has_sign and bool(_results(file))


def _results(file: InputFile) -> list[Any]:
    value = json_value(file)
    results = value if isinstance(value, list) else member(value, "results")
    is_ours = isinstance(results, list) and any(
        all(isinstance(result, dict) and sign in result for result in results) for sign in _SIGNS
    )
    return results if is_ours else []


def _read(file: InputFile) -> Listing:
    document, results = json_value(file), _results(file)
    if member(document, "next") or member(document, "previous"):
        raise InputError(
            f"{file.name} is one page of NetBox's cables; ask for all, or join the pages' results"
        )
    places = list(range(len(results)))
    if "connected_endpoints" in results[0]:
        places, cables, rows = _connections(results)
    else:
        cables = [Cable(_ports(result, "a"), _ports(result, "b")) for result in results]
        rows = list(map(_cable_row, results, cables))
    records = json_records(file, rows, lambda row: f"{file.name}, results[{places[row]}]")
    return listing_of(cables, records, ("device_a", "device_b"), "status" if rows else None)


def _ports(cable: Row, side: str) -> list[Port]:
    listed = cable.get(f"{side}_terminations")
    if not isinstance(listed, list):
        listed = [
            {"object_type": cable.get(f"termination_{side}_type"), "object": cable.get(f"termination_{side}")}
        ]
    ports = (_port(kind_of(text_at(end, "object_type")), member(end, "object")) for end in listed)
    return [port for port in ports if port]


def _port(kind: str, port: Any) -> Port | None:
    """Return a termination, or None if it does not name its parent."""
    if kind == CIRCUIT:
        parent = member(port, "circuit")
    elif kind.endswith("feed"):
        parent = member(port, "power_panel") or port
    else:
        parent = member(port, "device")
    id = text_at(parent, "id")
    # A device may have no name.
    name = (
        text_at(parent, "name") or text_at(parent, "cid") or text_at(parent, "display") or (id and f"#{id}")
    )
    if not name:
        return None
    rear = text_at(port, "rear_port", "name")
    return Port(
        kind,
        name,
        id and f"#{id}",
        text_at(port, "name") or text_at(port, "term_side") or text_at(port, "id") or "",
        (rear, text_at(port, "rear_port_position") or "1") if rear else None,
    )


def _cable_row(result: Row, cable: Cable) -> Row:
    row = {name: text_at(result, name) for name in ("id", "label", "type", "length")}
    statuses = (text_at(result, "status", *path) for path in (["value"], ["name"], []))
    row["status"] = next(filter(None, statuses), None)
    return row | _port_names(cable)


def _port_names(cable: Cable) -> Row:
    return {
        f"termination_{side}": ports[0].name if ports else None
        for side, ports in zip("ab", cable, strict=True)
    }


def _connections(interfaces: list[Any]) -> tuple[list[int], list[Cable], list[Row]]:
    """Return each traced path as one cable, with its place and its row. Both its ends list it."""
    found: dict[frozenset[tuple[Any, ...]], tuple[int, Cable, Row]] = {}
    for place, interface in enumerate(interfaces):
        near = _port("management" if interface.get("mgmt_only") is True else INTERFACE, interface)
        ends = interface["connected_endpoints"] if isinstance(interface["connected_endpoints"], list) else []
        if near is None or not (ends or interface.get("cable")):
            continue
        far = [port for end in ends if (port := _port(INTERFACE, end))]
        works = False not in (interface.get("enabled"), interface.get("connected_endpoints_reachable"))
        for others in [[port] for port in far] or [[]]:
            cable = Cable([near], others)
            row = {
                "id": text_at(interface, "cable", "id"),
                "status": "connected",
                "speed": text_at(interface, "speed"),
            }
            identity = frozenset((*port.owner, port.name) for port in cable.a + cable.b)
            _, first, row = found.setdefault(identity, (place, cable, row | _port_names(cable)))
            if first is not cable and others:
                # Only an interface's own entry says whether it is for management.
                first.b[:] = [near]
            if not works:
                row["status"] = "not connected"
    listed = list(found.values())
    return [x[0] for x in listed], [x[1] for x in listed], [x[2] for x in listed]


FORMAT = FileFormat("NetBox JSON", _knows, _read)
