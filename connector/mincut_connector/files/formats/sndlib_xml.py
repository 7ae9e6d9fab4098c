"""A network in SNDlib's XML, with the columns that its native format gets."""

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.syntax.xml_elements import elements, root_tag
from mincut_connector.files.text.input_file import InputFile

_PATHS: dict[str, dict[str, tuple[str, ...]]] = {
    "node": {"x": ("coordinates", "x"), "y": ("coordinates", "y")},
    "link": {
        "source": ("source",),
        "target": ("target",),
        "pre_installed_capacity": ("preinstalledmodule", "capacity"),
        "pre_installed_capacity_cost": ("preinstalledmodule", "cost"),
        "routing_cost": ("routingcost",),
        "setup_cost": ("setupcost",),
        "module_capacity": ("additionalmodules", "addmodule", "capacity"),
        "module_cost": ("additionalmodules", "addmodule", "cost"),
    },
}


def _knows(file: InputFile) -> bool:
    return root_tag(file) == "network" and "<networkStructure" in file.head


def _read(file: InputFile) -> Listing:
    rows: dict[str, list[tuple[int, Row]]] = {"node": [], "link": []}
    in_degrees = True
    for element in elements(file, (*rows, "nodes", "demand")):
        if element.tag == "nodes":
            in_degrees = element.get("coordinatesType") != "pixel"
        elif element.is_in(f"{element.tag}s") and element.tag in rows:
            row: Row = {"id": element.get("id")}
            row |= {"pre_installed_capacity": "0"} if element.tag == "link" else {}
            row |= {
                name: x[0].text for name, path in _PATHS[element.tag].items() if (x := element.below(*path))
            }
            rows[element.tag].append((element.line, row))
    nodes = NodeList.of(Records.on_lines(file.name, rows["node"]), in_degrees=in_degrees)
    return Listing.of(
        Records.on_lines(file.name, rows["link"]), nodes=nodes, capacity="pre_installed_capacity"
    )


FORMAT = FileFormat("SNDlib XML", _knows, _read)
