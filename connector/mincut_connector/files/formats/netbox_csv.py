"""NetBox's table of cables, as it exports and imports them. The devices are the nodes."""

from mincut_connector.files.formats import TABLE_HINTS, FileFormat, Precedence
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import column_like, fold_name
from mincut_connector.files.tables.dialect import Layout, find_layout
from mincut_connector.files.tables.headers import end_columns
from mincut_connector.files.tables.table import parse_table
from mincut_connector.files.text.input_file import InputFile

# The columns of the devices, as the versions and Nautobot call them, with {} for a and b.
_DEVICES = ("device{}", "side{}device", "side{}", "termination{}parent", "termination{}device")
_PORTS = {"terminationa", "terminationaid", "sideaname"}
_OUT_OF_SERVICE = ("planned", "decommissioning")


def _device_columns(cells: list[str]) -> tuple[int, int] | None:
    names = list(map(fold_name, cells))
    pairs = ([spelling.format(side) for side in "ab"] for spelling in _DEVICES)
    return next(((names.index(x), names.index(y)) for x, y in pairs if x in names and y in names), None)


def _is_header(cells: list[str]) -> bool:
    names, devices = set(map(fold_name, cells)), _device_columns(cells)
    if names & _PORTS:
        return bool(devices) or not end_columns(cells)
    return "status" in names and end_columns(cells) == [devices]


def _layout(file: InputFile) -> Layout:
    return find_layout(file, _is_header)


def _knows(file: InputFile) -> bool:
    if file.hints.ends or not any(word in file.head.lower() for word in ("termination", "side", "device")):
        return False
    return _is_header(file.parsed(_layout).header or [])


def _read(file: InputFile) -> Listing:
    table = parse_table(file, file.parsed(_layout))
    places = _device_columns(table.header or [])
    if places is None:
        raise file.fault(
            table.layout.first_line,
            "these NetBox cables name no devices; export them with the columns Device A and Device B",
        )
    listing = Listing.of(table.records(), *(table.names[place] for place in places), has_no_twins=True)
    if status := column_like(listing.links.columns, "status"):
        listing.status_column = status
        listing.out_of_service = [str(x).lower() in _OUT_OF_SERVICE for x in listing.links.columns[status]]
    # A cable may end at a circuit or a power feed, or nowhere yet.
    return listing.with_both_ends("cables without a device at each end")


FORMAT = FileFormat("NetBox CSV", _knows, _read, Precedence.SPECIAL_TABLE, hints=TABLE_HINTS)
