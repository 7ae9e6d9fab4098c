"""A containerlab topology, with links in the brief form (``node:port``) or the extended one."""

import re
from typing import TYPE_CHECKING

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.records import Records, Row
from mincut_connector.files.text.decoding import line_at
from mincut_connector.files.text.input_file import InputFile

if TYPE_CHECKING:
    from yaml import Node

_TOPOLOGY = re.compile(r"^topology *: *(?:[#&{].*)?$", re.MULTILINE)
_TEMPLATE = re.compile(r"^\{\{-? *(?:range|if|\$)", re.MULTILINE)
# These ends lie outside the lab. As nodes they would join all that is plugged into them.
_OUTSIDE = ("host", "mgmt-net", "macvlan")
_LABELS = {
    "graph-geoCoordinateLat": "lat",
    "graph-geoCoordinateLng": "lon",
    "graph-posX": "x",
    "graph-posY": "y",
}


def _read(file: InputFile) -> Listing:
    from mincut_connector.files.syntax.yaml_nodes import entries, items, line_of, scalar, yaml_root

    def values(node: "Node | None") -> Row:
        """Return the plain values, with those of ``labels`` and ``vars`` beside them."""
        own = entries(node, file)
        found = entries(own.get("vars"), file) | entries(own.get("labels"), file) | own
        return {_LABELS.get(name, name): text for name, value in found.items() if (text := scalar(value))}

    def end(node: "Node") -> tuple[str | None, str | None]:
        if brief := scalar(node):
            name, _, port = brief.partition(":")
            return name, port or None
        extended = entries(node, file)
        return scalar(extended.get("node")), scalar(extended.get("interface"))

    if template := _TEMPLATE.search(file.text):
        raise file.fault(line_at(file.text, template.start()), "this is a template; render it to YAML first")
    root = entries(yaml_root(file), file)
    topology = entries(root.get("topology"), file)
    declared = entries(topology.get("nodes"), file)
    # containerlab refuses these too. Passing over them would lose links.
    for owner in (
        root,
        declared,
        *(entries(node, file) for name, node in declared.items() if name != "links"),
    ):
        if "links" in owner:
            raise file.fault(
                line_of(owner["links"]), "these links are misplaced; indent 'links' like 'nodes'"
            )
    for name in topology.keys() - {"links"}:
        if name.lower().startswith(("link", "endpoint")):
            raise file.fault(
                line_of(topology[name]), f"a topology has no {name!r:.40}; its links go under 'links'"
            )
    rows, outside = [], 0
    for link in items(topology.get("links"), file):
        parts = entries(link, file)
        ends = [end(node) for node in items(parts.get("endpoints"), file)]
        if "endpoint" in parts or any(name in _OUTSIDE and name not in declared for name, _ in ends):
            outside += 1
        elif len(ends) == 2:
            own = dict(zip(("a", "a_port", "b", "b_port"), ends[0] + ends[1], strict=True))
            rows.append((line_of(link), values(link) | own))
        else:
            raise file.fault(line_of(link), f"a link must have two endpoints, not {len(ends)}")
    described = [(line_of(node), values(node) | {"id": name}) for name, node in declared.items()]
    nodes = NodeList.of(Records.on_lines(file.name, described), in_degrees=False)
    listing = Listing.of(Records.on_lines(file.name, rows), "a", "b", nodes=nodes, has_no_twins=True)
    listing.left_out["links that lead out of the lab"] = outside
    return listing


FORMAT = FileFormat("containerlab", lambda file: bool(_TOPOLOGY.search(file.head)), _read)
