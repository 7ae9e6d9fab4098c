"""GeoJSON."""

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.formats.line_features import links_of_lines, nodes_of_points
from mincut_connector.files.syntax.features import features_of, is_geojson

FORMAT = FileFormat(
    "GeoJSON",
    is_geojson,
    lambda file: links_of_lines(features_of(file), file.hints.ends),
    hints=("ends",),
    read_nodes=lambda file, known: nodes_of_points(features_of(file), known),
)
