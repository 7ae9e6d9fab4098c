"""Well-known formats that are not read. Each is refused by name, with a way to convert it."""

import re

from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

_BYTES_SEARCHED = 2**16
_XML_START = rb"(?:\s|<\?[^>]*+>|<!--.*?-->)*+"
_TO_WORKBOOK = "pandapower.to_excel(net, 'grid.xlsx')"

# What each format is called, what its first bytes look like, and how to convert it.
_FORMATS = (
    (
        "a PSS/E case",
        rb"@!\s*IC\s*,|\s*[01][ ,]+[\d.]+[\d., ]*/[^\n]*(?:PSS|RAW)"
        rb"|\s*[01] *, *[\d.]+ *, *(?:29|3[0-6]) *, *[01] *, *[01] *, *[56]0\.0"
        rb"|.*?\n *0 */ *END OF (?:BUS|SYSTEM-WIDE) DATA"
        rb'|\s*\{[^\[]*"network"\s*:\s*\{\s*"caseid"',
        "in MATPOWER, psse2mpc('case.raw', 'case.m') writes a case that can be read",
    ),
    (
        "a CGMES (CIM) model",
        _XML_START + rb"<rdf:RDF[^>]*(?:xmlns:cim|iec\.ch/TC57)"
        rb"|PK\x03\x04.{26}[ -~]*_(?:EQ|TP|SSH|SV|DL|GL)[\w-]*\.(?:xml|zip)",
        f"read it with pandapower's converter from_cim, and save it with {_TO_WORKBOOK}",
    ),
    (
        "pandapower's JSON",
        rb'\s*\{[^\[]{0,200}"_class"\s*:\s*"pandapowerNet"',
        f"read it with net = pandapower.from_json(path), and save it with {_TO_WORKBOOK}",
    ),
    (
        "a netCDF or HDF5 file",
        rb"CDF[\x01\x02\x05]|\x89HDF\r\n",
        "if it is PyPSA's, pypsa.Network(path).export_to_csv_folder('grid') writes lines.csv and buses.csv",
    ),
    (
        "OpenStreetMap (OSM) data",
        _XML_START + rb'<osm[\s>]|\0\0\0.\n\tOSMHeader|\s*\{[^\[]*"osm3s"\s*:',
        "build its graph with OSMnx, as by graph_from_xml, and write that with osmnx.save_graphml; "
        "'osmium cat map.osm.pbf -o map.osm' makes XML of a .pbf file",
    ),
)


def refuse_unsupported(file: InputFile) -> None:
    """Raise ``InputError`` if the file is in one of these formats."""
    start = file.data[:_BYTES_SEARCHED].removeprefix(b"\xef\xbb\xbf")
    for name, signature, conversion in _FORMATS:
        if re.match(signature, start, re.DOTALL | re.IGNORECASE):
            raise InputError(f"{file.name} is {name}, which is not read: {conversion}")
