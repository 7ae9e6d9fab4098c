"""The cables that NetBox's REST API lists. The devices are the nodes."""

from typing import Any

from mincut_connector.files.formats import FileFormat
from mincut_connector.files.listing import Listing
from mincut_connector.files.records import Row
from mincut_connector.files.syntax.json_values import is_json, json_records, json_value, member, text_at
from mincut_connector.files.text.input_file import InputFile
from mincut_oracle import InputError

_OUT_OF_SERVICE = ("planned", "decommissioning")


def _knows(file: InputFile) -> bool:
    return not file.hints.ends and is_json(file) and '"a_terminations"' in file.head and bool(_cables(file))


def _cables(file: InputFile) -> list[Any]:
    value = json_value(file)
    cables = value if isinstance(value, list) else member(value, "results")
    is_ours = isinstance(cables, list) and all(isinstance(member(x, "a_terminations"), list) for x in cables)
    return cables if is_ours else []


def _read(file: InputFile) -> Listing:
    if member(json_value(file), "next"):
        raise InputError(
            f"{file.name} is one page of NetBox's cables; ask for all, or join the pages' results"
        )
    links = json_records(file, list(map(_row, _cables(file))), lambda row: f"{file.name}, results[{row}]")
    out_of_service = [status in _OUT_OF_SERVICE for status in links.columns["status"]]
    listing = Listing.of(links, "device_a", "device_b", out_of_service=out_of_service, has_no_twins=True)
    return listing.with_both_ends("cables without a device at each end")


def _row(cable: Row) -> Row:
    row = {name: text_at(cable, name) for name in ("id", "label", "type", "length")}
    row["status"] = text_at(cable, "status", "value") or text_at(cable, "status")
    for side in "ab":
        # The terminations of one side are all on one device.
        ends = cable.get(f"{side}_terminations")
        port = member(ends[0], "object") if isinstance(ends, list) and ends else None
        row |= {
            f"device_{side}": text_at(port, "device", "name"),
            f"termination_{side}": text_at(port, "name"),
        }
    return row


FORMAT = FileFormat("NetBox JSON", _knows, _read)
