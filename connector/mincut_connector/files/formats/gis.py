"""A GeoPackage, a Shapefile or a FlatGeobuf file, or a zip archive of these or of a file geodatabase."""

from collections.abc import Set

from mincut_connector.files.formats import FileFormat, Precedence
from mincut_connector.files.formats.line_features import links_of_lines, nodes_of_points
from mincut_connector.files.listing import Listing, NodeList
from mincut_connector.files.syntax.gis_layers import Layers, is_gis_file
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError


def _read(file: InputFile) -> Listing:
    """Read one layer of lines. The points of all layers describe the nodes."""
    layers = Layers(file)
    chosen = [layers.find(file.hints.sheet)] if file.hints.sheet else layers.lines
    if not chosen:
        raise InputError(f"{file.name} has no lines; a file of points goes to --nodes")
    if len(chosen) > 1:
        choices = ", ".join(map(repr, chosen))
        raise InputError(
            f"{file.name} may have links in the layers {choices}; pass --sheet NAME for each to read"
        )
    return links_of_lines(layers.features(list(dict.fromkeys(chosen + layers.points))), file.hints.ends)


def _read_nodes(file: InputFile, known: Set[str]) -> NodeList:
    layers = Layers(file)
    if not layers.points + layers.lines:
        raise InputError(f"{file.name} has no points")
    return nodes_of_points(layers.features(layers.points or layers.lines), known)


FORMAT = FileFormat(
    "GIS", is_gis_file, _read, Precedence.BINARY, hints=("ends", "sheet"), read_nodes=_read_nodes
)
