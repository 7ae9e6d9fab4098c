"""From files to a Network."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.assembly.reading import read_files
from mincut_connector.files.text.input_file import PathName
from mincut_oracle import Network


def read_network(
    path: PathName | Iterable[PathName],
    capacity: str | None = None,
    *,
    reciprocal: str | None = None,
    nodes: PathName | None = None,
    weight: str | None = None,
    ends: Sequence[str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    where: str | Iterable[str] | Mapping[str, Any] | None = None,
    parallel: str | None = None,
    default_capacity: Any = None,
    decimals: int | None = None,
    separator: str | None = None,
    quote: str | None = None,
    header_line: int | None = None,
    sheet: str | Sequence[str] | None = None,
    orientation: str | None = None,
    one_way: str | None = None,
    node_capacity: str | None = None,
    demand: str | None = None,
    supply: str | None = None,
    link_id: str | None = None,
    count: str | None = None,
) -> Network:
    """Read a network from a file in any known format, compressed or not.

    Parameters
    ----------
    path : a file, or several whose links make one network.
    capacity : the links' column that holds their capacities. Without it each link counts 1.
    reciprocal : "merge" or "separate", for a file that lists links in both directions.
    nodes : a file of nodes, whose columns go to ``node_data``.
    weight, node_capacity : columns of the nodes to read as numbers, into ``node_data`` under these names.
    ends : the two columns that hold a link's ends, where their names are unusual.
    encoding : for a file that is neither Unicode nor Windows-1252.
    decimal : "point" or "comma", where a number such as 1,500 could mean two things.
    where : conditions on the links, each "COLUMN=VALUE" or "COLUMN!=VALUE", or a mapping to wanted values.
    parallel : "merge" if all rows between two nodes are one link.
    default_capacity : what a link counts whose capacity is missing or infinite.
    decimals : the place to round capacities to.
    separator, quote : a table's characters, where they are not found rightly.
    header_line : the number of the header's line, or 0 if a table has none.
    sheet : the sheet of a workbook or the layer of a GIS file, or several.
    orientation : "undirected", "natural" or "reverse". A format that knows one-way links orients those alone.
    one_way : the links' column that marks which of them are oriented.
    demand, supply : like ``weight``. Pass the same names on to ``Analysis``.
    link_id : the links' column that holds their own ids, if it is not the format's.
    count : the links' column that says how many parallel links a row stands for.

    Returns
    -------
    Network
        Its keys are text. The links' other columns are in ``link_data``.

    Raises
    ------
    InputError
        If a file cannot be read, is in no known format, passes a limit or could mean two things.

    Warns
    -----
    InputWarning
        Of what was assumed or left out.
    """
    arguments = dict(locals())
    return read_files(arguments.pop("path"), ReadOptions(**arguments)).network
