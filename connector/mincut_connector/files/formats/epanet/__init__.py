"""EPANET's ``.inp``: junctions, reservoirs and tanks, joined by pipes, pumps and valves.

WNTR reads it too, but brings pandas and Matplotlib, and converts every number.
"""

import re
from collections import defaultdict

from mincut_connector.files.formats import FileFormat, unknown_format
from mincut_connector.files.formats.epanet.demands import demands_of, patterns_of
from mincut_connector.files.formats.epanet.sections import Sections, as_number, sections_of
from mincut_connector.files.formats.epanet.states import LinkStates, State, link_states
from mincut_connector.files.listing import Geometry, Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle.inputs.rules import warn

_START = re.compile(r"^[ \t]*\[(?:JUNCTIONS|RESERVOIRS|TANKS|PIPES)\]", re.MULTILINE | re.IGNORECASE)
_NODES = {"junction": ("id", "elevation"), "reservoir": ("id", "head"), "tank": ("id", "elevation")}
_LINKS = {
    "pipe": ("id", "node1", "node2", "length", "diameter", "roughness"),
    "pump": ("id", "node1", "node2"),
    "valve": ("id", "node1", "node2", "diameter", "valve_type", "setting"),
}
_ONE_WAY_TEXTS = {1: "true", 0: "false", -1: "-1"}


def _read(file: InputFile) -> Listing:
    sections = sections_of(file)
    if sections["conduits"]:
        raise unknown_format(file, "it is a model of SWMM, not of EPANET")
    patterns = patterns_of(sections, file)
    states = link_states(sections, patterns, file)
    rows = _links(sections, states, file)
    links = [states[row["id"]] for _, row in rows]
    if opened := [id for id, link in states.items() if link.initial is State.CLOSED and link.working]:
        warn(
            f"{file.name}: the link {opened[0]!r} starts closed, but counts, as the model opens it later; "
            f"such links: {len(opened):,}. Pass --where status!=Closed to leave them out"
        )
    return Listing.of(
        Records.on_lines(file.name, rows),
        "node1",
        "node2",
        nodes=_nodes(sections, *demands_of(sections, patterns, file), file),
        one_way=[link.one_way for link in links],
        one_way_column="one_way",
        out_of_service=[not link.working for link in links],
        has_no_twins=True,
        sources=[cells[0] for _, cells in sections["reservoirs"] + sections["tanks"]],
        sources_are="reservoirs and tanks",
        geometry=_lines(sections, [row for _, row in rows]),
    )


def _links(sections: Sections, states: dict[str, LinkStates], file: InputFile) -> list[tuple[int, Row]]:
    """Return the line and the columns of each link, in the file's order."""
    tags = _tags(sections, "link")
    rows: dict[str, tuple[int, Row]] = {}
    for kind, names in _LINKS.items():
        for number, cells in sections[f"{kind}s"]:
            id, link = cells[0], states[cells[0]]
            if id in rows:
                raise file.fault(number, f"the link {id!r:.40} is listed twice; IDs must be unique")
            status = "CV" if link.kind == "cv" else "Closed" if link.initial is State.CLOSED else "Open"
            own = {"type": kind, "status": status, "one_way": _ONE_WAY_TEXTS[link.one_way]}
            rows[id] = number, dict(zip(names, cells, strict=False)) | own | tags.get(id, {})
    return sorted(rows.values(), key=lambda row: row[0])


def _nodes(sections: Sections, demands: dict[str, Row], note: str, file: InputFile) -> NodeList:
    places = {cells[0]: dict(zip("xy", cells[1:], strict=False)) for _, cells in sections["coordinates"]}
    tags = _tags(sections, "node")
    rows = []
    for kind, names in _NODES.items():
        for number, cells in sections[f"{kind}s"]:
            row: Row = dict(zip(names, cells, strict=False)) | demands.get(cells[0], {}) | {"type": kind}
            rows.append((number, row | places.get(cells[0], {}) | tags.get(cells[0], {})))
    units = [cells[-1].lower() for _, cells in sections["backdrop"] if cells[0].lower() == "units"]
    return NodeList.of(
        Records.on_lines(file.name, sorted(rows, key=lambda row: row[0])),
        in_degrees={"degrees": True, "feet": False, "meters": False}.get(units[0]) if units else None,
        demand="demand" if demands else None,
        notes={"demand": note} if note else {},
    )


def _lines(sections: Sections, links: list[Row]) -> list[Geometry | None]:
    """Return the line of each link that has vertices between its ends."""

    def points(section: str) -> dict[str, list[list[float]]]:
        found = defaultdict(list)
        for _, (id, *cells) in sections[section]:
            if len(cells) > 1 and None not in map(as_number, cells[:2]):
                found[id].append(list(map(float, cells[:2])))
        return found

    vertices = points("vertices")
    places = points("coordinates") if vertices else {}

    def line(link: Row) -> Geometry | None:
        first, last = (places.get(link.get(end, ""), [])[-1:] for end in ("node1", "node2"))
        between = vertices.get(link["id"])
        return (
            {"type": "LineString", "coordinates": first + between + last}
            if first and between and last
            else None
        )

    return list(map(line, links))


def _tags(sections: Sections, kind: str) -> dict[str, Row]:
    return {x[1]: {"tag": x[2]} for _, x in sections["tags"] if len(x) > 2 and x[0].lower() == kind}


FORMAT = FileFormat("EPANET", lambda file: bool(_START.search(file.head)), _read)
