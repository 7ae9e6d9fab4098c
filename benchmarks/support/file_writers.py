"""One network written in each format, for the tests and the benchmark of reading."""

import io
import json
import random
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

# Links between the nodes 1 to n, with their capacities.
Links = list[tuple[int, int, int]]


class Writer(NamedTuple):
    """``format`` is the name of the format that must read it, and ``capacity`` the column, if it has one."""

    format: str
    write: Callable[[range, Links], str | bytes]
    capacity: str | None = "capacity"

    def content(self, nodes: range, links: Links) -> bytes:
        written = self.write(nodes, links)
        return written.encode() if isinstance(written, str) else written


def random_network(count: int, seed: int) -> tuple[range, Links]:
    """A tree with as many links again, none of them parallel. The higher node comes first."""
    chance = random.Random(seed)
    pairs = {(node, chance.randrange(1, node)): None for _ in range(2) for node in range(2, count + 1)}
    return range(1, count + 1), [(a, b, chance.randrange(1, 1000)) for a, b in pairs]


def _text(start: str, node: str, middle: str, link: str, end: str = "") -> Callable[[range, Links], str]:
    """From patterns: {n} and {m} count nodes and links, {0} is a node, and {0} {1} {2} {i} are a link."""

    def write(nodes: range, links: Links) -> str:
        parts = [start, *map(node.format, nodes), middle]
        parts += [link.format(*each, i=i) for i, each in enumerate(links)]
        return "".join([*parts, end]).replace("{n}", str(len(nodes))).replace("{m}", str(len(links)))

    return write


def _json(shape: Callable[[range, Links], Any]) -> Callable[[range, Links], str]:
    return lambda nodes, links: json.dumps(shape(nodes, links))


def _workbook(rows: Iterable[Iterable[Any]]) -> bytes:
    from openpyxl import Workbook

    book, content = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("Links")
    for row in rows:
        sheet.append(row)
    book.save(content)
    return content.getvalue()


def _geopackage(nodes: range, links: Links) -> bytes:
    from pyogrio import raw

    meta, _, lines, fields = raw.read(json.dumps(_geojson(nodes, links)).encode())
    content = io.BytesIO()
    raw.write(content, lines, fields, meta["fields"], driver="GPKG", geometry_type="Unknown", crs=meta["crs"])
    return content.getvalue()


def _matrix(nodes: range, links: Links) -> str:
    values = {ends: str(capacity) for a, b, capacity in links for ends in ((a, b), (b, a))}
    rows = [["", *map(str, nodes)], *([str(a), *(values.get((a, b), "0") for b in nodes)] for a in nodes)]
    return "\n".join(map(",".join, rows))


def _feature(kind: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def _geojson(nodes: range, links: Links) -> dict[str, Any]:
    points = [_feature("Point", [node, 500], id=node) for node in nodes]
    lines = [_feature("LineString", [[a, 500], [b, 500]], capacity=capacity) for a, b, capacity in links]
    return {"type": "FeatureCollection", "features": points + lines}


def _port(node: int, link: int) -> dict[str, str]:
    return {"hostname": str(node), "interfaceName": f"eth{link}"}


def _batfish(_: range, links: Links) -> dict[str, Any]:
    ways = [(x, y, i) for i, (a, b, _) in enumerate(links) for x, y in ((a, b), (b, a))]
    return {"edges": [{"node1": _port(x, i), "node2": _port(y, i)} for x, y, i in ways]}


def _netbox(_: range, links: Links) -> dict[str, Any]:
    def side(node: int) -> list[Any]:
        return [{"object": {"name": "eth0", "device": {"name": str(node)}}}]

    return {"results": [{"a_terminations": side(a), "b_terminations": side(b)} for a, b, _ in links]}


_GRAPHML_KEY = '<key id="c" for="edge" attr.name="capacity"/>'
_SNDLIB_MODULE = "<preInstalledModule><capacity>{2}</capacity></preInstalledModule>"
_APOC_NODE = '{{"type":"node","id":"{0}","labels":["Site"]}}\n'
_APOC_LINK = '"start":{{"id":"{0}"}},"end":{{"id":"{1}"}},"properties":{{"capacity":{2}}}'

# fmt: off
WRITERS = {
    "CSV": Writer("table", _text("from,to,capacity\n", "", "", "{0},{1},{2}\n")),
    "quoted CSV": Writer("table", _text("from;to;capacity\n", "", "", '"{0}";"{1}";{2}\n')),
    "edge list": Writer("table", _text("# links\n", "", "", "{0} {1} {2}\n"), "3"),
    "NetworkX": Writer("NetworkX edge list", _text("", "", "", "{0} {1} {{'capacity': {2}}}\n")),
    "matrix": Writer("adjacency matrix", _matrix),
    "workbook": Writer("Excel workbook", lambda _, links: _workbook([("from", "to", "capacity"), *links])),
    "GML": Writer("GML", _text(
        "graph [\n", "node [ id {0} ]\n", "", "edge [ source {0} target {1} capacity {2} ]\n", "]")),
    "GraphML": Writer("GraphML", _text(
        f"<graphml>{_GRAPHML_KEY}<graph>\n", '<node id="{0}"/>\n', "",
        '<edge source="{0}" target="{1}"><data key="c">{2}</data></edge>\n', "</graph></graphml>")),
    "GEXF": Writer("GEXF", _text(
        "<gexf><graph><nodes>\n", '<node id="{0}"/>\n', "</nodes><edges>\n",
        '<edge source="{0}" target="{1}" weight="{2}"/>\n', "</edges></graph></gexf>")),
    "node-link JSON": Writer("JSON links", _json(lambda nodes, links: {
        "nodes": [{"id": node} for node in nodes],
        "links": [{"source": a, "target": b, "capacity": capacity} for a, b, capacity in links]})),
    "GeoJSON": Writer("GeoJSON", _json(_geojson)),
    "GeoPackage": Writer("GIS", _geopackage),
    "APOC CSV": Writer("APOC CSV", _text(
        "_id,_labels,_start,_end,_type,capacity\n", "{0},:Site,,,,\n", "", ",,{0},{1},LINK,{2}\n")),
    "APOC JSON": Writer("APOC JSON", _text(
        "", _APOC_NODE, "", '{{"type":"relationship","id":"{i}","label":"LINK",' + _APOC_LINK + "}}\n")),
    "MATPOWER": Writer("MATPOWER", _text(
        "function mpc = grid\nmpc.bus = [\n", "{0} 1 0 0;\n", "];\nmpc.branch = [\n",
        "{0} {1} 0 0.1 0 {2} 0 0 0 0 1;\n", "];\n")),
    "EPANET": Writer("EPANET", _text(
        "[JUNCTIONS]\n", "{0} 10 ;\n", "[PIPES]\n", "P{i} {0} {1} 100 {2} 100\n", "[END]\n"), "diameter"),
    "NetBox CSV": Writer("NetBox CSV", _text(
        "side_a_device,side_a_type,side_a_name,side_b_device,side_b_type,side_b_name,status\n", "", "",
        "{0},dcim.interface,e{i},{1},dcim.interface,e{i},connected\n"), None),
    "NetBox JSON": Writer("NetBox JSON", _json(_netbox), None),
    "containerlab": Writer("containerlab", _text(
        "topology:\n  nodes:\n", "    {0}:\n", "  links:\n",
        '    - endpoints: ["{0}:e{i}", "{1}:e{i}"]\n'), None),
    "Batfish": Writer("Batfish layer 1", _json(_batfish), None),
    "SNDlib": Writer("SNDlib native", _text(
        "?SNDlib native format\nNODES (\n", "{0} ( 5 52 )\n", ")\nLINKS (\n",
        "L{i} ( {0} {1} ) {2} 0 0 0 ( )\n", ")\n")),
    "SNDlib XML": Writer("SNDlib XML", _text(
        "<network><networkStructure><nodes>\n", '<node id="{0}"/>\n', "</nodes><links>\n",
        "<link><source>{0}</source><target>{1}</target>" + _SNDLIB_MODULE + "</link>\n",
        "</links></networkStructure></network>")),
    "TNTP": Writer("TNTP", _text(
        "<NUMBER OF NODES> {n}\n<NUMBER OF LINKS> {m}\n<END OF METADATA>\n", "", "", "\t{0}\t{1}\t{2}\t;\n")),
    "DIMACS": Writer("DIMACS", _text("p max {n} {m}\n", "", "", "a {0} {1} {2}\n")),
    "Pajek": Writer("Pajek", _text("*Vertices {n}\n", '{0} "n{0}"\n', "*Edges\n", "{0} {1} {2}\n")),
    "Matrix Market": Writer("Matrix Market", _text(
        "%%MatrixMarket matrix coordinate integer symmetric\n{n} {n} {m}\n", "", "", "{0} {1} {2}\n")),
}
# fmt: on
