"""Batfish's ``layer1_topology.json``. A cable is listed from one end or from both, and is read once."""

from collections import Counter

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import Row
from mincut_connector.files.syntax.json_values import is_json, json_records, json_value, member, text_at
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle.inputs.rules import warn

_Port = tuple[str, str]


def _knows(file: InputFile) -> bool:
    if not (is_json(file) and '"hostname"' in file.head) or file.hints.ends:
        return False
    edges = member(json_value(file), "edges")
    return isinstance(edges, list) and any(text_at(edge, "node1", "interfaceName") for edge in edges)


def _read(file: InputFile) -> Listing:
    # Batfish takes no notice of letter case. A host is shown as it was first written.
    hosts: dict[str, str] = {}
    cables: dict[frozenset[_Port], tuple[int, Row]] = {}
    first_ends: dict[frozenset[str], str] = {}
    for number, edge in enumerate(json_value(file)["edges"]):
        ports = []
        for side in ("node1", "node2"):
            host = text_at(edge, side, "hostname") or ""
            ports.append((hosts.setdefault(host.lower(), host), text_at(edge, side, "interfaceName") or ""))
        # Parallel cables all run one way, so that --reciprocal merge finds no more twins.
        if first_ends.setdefault(frozenset(host for host, _ in ports), ports[0][0]) != ports[0][0]:
            ports.reverse()
        row = dict(zip(("node1", "interface1", "node2", "interface2"), ports[0] + ports[1], strict=True))
        cables.setdefault(frozenset((host, port.lower()) for host, port in ports), (number, row))
    uses = Counter(port for cable in cables for port in cable)
    if shared := [port for port, count in uses.items() if count > 1 and port[1]]:
        warn(
            f"{file.name}: the interface {min(shared)[1]!r} of {min(shared)[0]!r} has several cables, "
            f"which each count; is a name spelled in two ways? Such interfaces: {len(shared):,}"
        )
    numbers = [number for number, _ in cables.values()]
    rows = [row for _, row in cables.values()]
    links = json_records(file, rows, lambda row: f"{file.name}, edges[{numbers[row]}]")
    return Listing.of(links, "node1", "node2", one_way=[0] * links.count)


FORMAT = FileFormat("Batfish layer 1", _knows, _read)
