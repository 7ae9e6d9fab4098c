"""NetBox's cables: only a path from one interface to another is a link."""

import csv
import io
import json
import random
from collections import Counter

import pytest

from mincut_connector.files import read_network
from mincut_oracle import InputError
from tests.files.links import links

PANELS = "paired by their names"
DEAD_ENDS = "cables on no path with a device at each end are left out"
UNTYPED = "does not give the types of the terminations"


def termination(text):
    """From "device kind name", where the device may end in "#id"."""
    parent, kind, name = text.split(maxsplit=2)
    label, _, id = parent.partition("#")
    if kind == "circuit":
        port = {"circuit": {"id": label, "cid": label}, "term_side": name}
        return {"object_type": "circuits.circuittermination", "object": port}
    return {
        "object_type": f"dcim.{kind}",
        "object": {"device": {"id": id or label, "name": label}, "name": name},
    }


def as_json(*cables):
    """From cables such as "a interface e0 - b interface e0", with + between the ports of one end."""
    results = []
    for id, cable in enumerate(cables, 1):
        a, b, *status = cable.split(" - ")
        ends = {
            f"{x}_terminations": list(map(termination, end.split(" + "))) for x, end in (("a", a), ("b", b))
        }
        results.append({"id": id, "status": {"value": status[0] if status else "connected"}, **ends})
    return json.dumps({"next": None, "results": results})


def as_table(*cables):
    """The same cables as NetBox's list exports them, without the types of the ports."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["ID", "Device A", "Termination A", "Device B", "Termination B", "Status"])
    for id, cable in enumerate(cables, 1):
        ends = [end.split(maxsplit=2) for end in cable.split(" - ")]
        cells = [
            ["", f"{x}: Termination {name}"] if kind == "circuit" else [x, name] for x, kind, name in ends
        ]
        writer.writerow([id, *cells[0], *cells[1], "Connected"])
    return text.getvalue()


RACK = (
    "core interface xe0 - sw interface xe48",
    "core powerport PSU0 - pdu poweroutlet 1",
    "sw powerport PSU0 - pdu poweroutlet 2",
    "core consoleport con - oob consoleserverport 1",
    "sw consoleport Console - oob consoleserverport 2",
)


@pytest.mark.parametrize(("export", "warns"), [(as_json, []), (as_table, [UNTYPED])])
def test_power_cords_and_console_leads_are_no_paths_for_data(read, export, warns):
    network = read(export(*RACK), warns=[*warns, "power and console links are left out"])
    assert (links(network), network.node_count, network.link_ids) == ([("core", "sw")], 2, ["1"])
    network = read(export(*RACK), where="kind=power", warns=[*warns, "'oob' is left out"])
    assert links(network) == [("core", "pdu"), ("sw", "pdu")]


def test_devices_of_one_name_stay_apart(read):
    text = as_json("core interface 1 - sw#7 interface 48", "core interface 2 - sw#8 interface 48")
    assert links(read(text, warns="several devices are called 'sw'")) == [
        ("core", "sw (#7)"),
        ("core", "sw (#8)"),
    ]
    rows = "Device A,Termination A,Site A,Device B,Termination B,Site B\n"
    rows += "core,1,Hub,sw,48,East\ncore,2,Hub,sw,48,West\n"
    assert list(read(rows, warns=[UNTYPED, "several devices"]).keys) == ["core", "sw (East)", "sw (West)"]
    read(rows.replace("Site", "Note"), warns=["without Site A and Site B", "'48' of 'sw' has a second cable"])


@pytest.mark.filterwarnings("ignore::mincut_oracle.InputWarning")
@pytest.mark.parametrize("export", [as_json, as_table])
@pytest.mark.parametrize("seed", range(25))
def test_random_cabling_gives_the_links_that_it_was_laid_for(write, export, seed):
    chance = random.Random(seed)
    front, rear = chance.choice([("{}", "{}"), ("Front {}", "Rear {:02}")])
    cables, expected = [], Counter()
    for number in range(1, 9):
        x, y = chance.sample("abcde", 2)
        ports = [f"{x} interface e{number}"]
        for hop in chance.sample(["pp-1", "pp-2", "pp-3", f"WAN{number}"], chance.randrange(4)):
            pair = [f"{hop} frontport {front.format(number)}", f"{hop} rearport {rear.format(number)}"]
            ports += chance.sample([f"{hop} circuit A", f"{hop} circuit Z"] if hop[0] == "W" else pair, 2)
        ports.append(f"{y} interface e{number}")
        run = [" - ".join(chance.sample(ports[at : at + 2], 2)) for at in range(0, len(ports), 2)]
        if number > 1 and chance.random() < 0.3:
            del run[chance.randrange(len(run))]
        else:
            expected[frozenset((x, y))] += 1
        cables += run
    chance.shuffle(cables)
    assert Counter(map(frozenset, links(read_network(write(export(*cables)))))) == expected


def test_a_trunk_keeps_its_positions_apart_and_is_a_group(read):
    text = as_json(
        "core interface 1 - pp-a frontport 1",
        "core interface 2 - pp-a frontport 2",
        "pp-a rearport MPO1 - pp-b rearport MPO1",
        "pp-b frontport 2 - sw2 interface 1",
        "pp-b frontport 1 - sw1 interface 1",
        "pp-b frontport 3 - sw3 interface 1",
    )
    network = read(text, warns=[PANELS, "2 links run through this one cable", DEAD_ENDS, "'sw3' has no link"])
    assert links(network) == [("core", "sw1"), ("core", "sw2")]
    assert network.link_data["cables"] == [["1", "3", "5"], ["2", "3", "4"]]
    assert network.link_data["via"][0] == ["pp-a", "pp-b"]


def test_two_fibres_are_one_link_and_a_breakout_is_several(read):
    duplex = as_json(
        "a interface 1 - pp frontport 1 + pp frontport 2", "pp rearport 1 + pp rearport 2 - b interface 1"
    )
    assert links(read(duplex, warns=PANELS)) == [("a", "b")]
    network = read(as_json("a interface 1 - b interface 1 + c interface 1"), warns="this one cable")
    assert (links(network), network.link_ids) == ([("a", "b"), ("a", "c")], ["1", "1#2"])


def test_a_path_works_only_if_all_its_cables_do(read):
    text = as_json(
        "a interface 1 - W circuit A",
        "W circuit Z - b interface 1 - planned",
        "a interface 2 - b interface 2",
    )
    assert read(text, warns="is out of service").link_ids == ["3"]
    assert read(text, where="status=planned").link_ids == ["1+2"]


def test_the_list_of_interfaces_gives_each_traced_path_once(read):
    def port(text):
        return termination(text.replace(" ", " interface "))["object"]

    paths = [("a 1", "b 1", {}), ("a 2", "b 2", {"enabled": False}), ("a 3", "b 3", {"mgmt_only": True})]
    results = [port(x) | {"connected_endpoints": [port(y)]} for x, y, _ in paths]
    results += [port(y) | {"connected_endpoints": [port(x)]} | more for x, y, more in paths]
    results.append(port("a 4") | {"connected_endpoints": None})
    network = read(json.dumps(results), warns=["management links are left out", "is out of service"])
    assert (links(network), network.link_data["termination_a"]) == ([("a", "b")], ["1"])


def test_older_versions_and_nautobot_have_one_termination_at_each_end(read):
    cables = [
        {
            f"termination_{side}{part}": cable[f"{side}_terminations"][0][name]
            for side in "ab"
            for part, name in (("", "object"), ("_type", "object_type"))
        }
        for cable in json.loads(as_json(*RACK))["results"]
    ]
    assert links(read(json.dumps(cables), warns="power and console")) == [("core", "sw")]


def test_the_last_page_alone_is_refused(read):
    with pytest.raises(InputError, match="one page"):
        read(json.dumps(json.loads(as_json(*RACK)) | {"previous": "page 1"}))
