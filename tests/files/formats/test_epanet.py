"""EPANET's models, against its own engine."""

import random
from decimal import Decimal

import pytest
from epanet import toolkit

from mincut_connector.files import read_network
from mincut_oracle import InputError
from tests.files.links import arcs, links, node
from tests.shared_data import data_path

pytestmark = pytest.mark.filterwarnings("ignore")

LINKS = {
    "pipe": "[PIPES]\n7 A B 100 12 100 0 {}\n",
    "pump": "[PUMPS]\n7 A B HEAD curve {}\n",
    "valve": "[VALVES]\n7 A B 12 {}\n",
}
OWN_SETTINGS = {
    "pipe": ["Open", "Closed", "CV", ""],
    "pump": ["", "SPEED 0", "SPEED 1.1", "PATTERN never", "PATTERN later"],
    "valve": ["PRV 35", "PSV 35", "FCV 50", "TCV 5", "PBV 1"],
}


def simulate(path, quantity, ids):
    """Return the engine's flows in links, or its demands at nodes, for each hour."""
    project = toolkit.createproject()
    index, value = {
        toolkit.FLOW: (toolkit.getlinkindex, toolkit.getlinkvalue),
        toolkit.DEMAND: (toolkit.getnodeindex, toolkit.getnodevalue),
    }[quantity]
    try:
        toolkit.open(project, str(path), str(path.with_name("report")), "")
        toolkit.openH(project)
        toolkit.initH(project, 0)
        hours, step = [], 1
        while step:
            if toolkit.runH(project) % 3600 == 0:
                hours.append([value(project, index(project, id), quantity) for id in ids])
            step = toolkit.nextH(project)
        toolkit.closeH(project)
    finally:
        toolkit.close(project)
        toolkit.deleteproject(project)
    return hours


def random_equipment(chance):
    """Return one link from A to B, with a random status, control and rule."""
    kind = chance.choice([*LINKS, "valve"])
    own = chance.choice(OWN_SETTINGS[kind])
    text = LINKS[kind].format(own)
    if own == "CV":
        return text + chance.choice(["", "[STATUS]\n5 9 Closed\n"])
    settings = ["OPEN", "Closed", "CLOSED", *(["35"] if kind == "valve" else ["0", "1"])]
    if chance.random() < 0.7:
        text += f"[STATUS]\n{chance.choice(['7', '5 9', '8 9', '0x 8'])} {chance.choice(settings)}\n"
    disabled = chance.choice(["", "", "DISABLED"])
    setting = chance.choice(settings)
    action = f"{'SETTING' if setting.isdecimal() else 'STATUS'} IS {setting}"
    return text + chance.choice(
        [
            "",
            f"[CONTROLS]\nLINK 7 {setting} AT TIME 2 {disabled}\n",
            f"[CONTROLS]\nLINK 7 CLOSED AT TIME 0 {disabled}\n" * ("PATTERN" not in own),
            f"[RULES]\nRULE r\nIF SYSTEM TIME >= 2\nTHEN LINK 7 {action}\n{disabled}\n"
            * ("PATTERN" not in own),
        ]
    )


def between_reservoirs(equipment, left, right):
    return (
        f"[JUNCTIONS]\nA 0\nB 0\n[RESERVOIRS]\nL {left}\nR {right}\n"
        "[PIPES]\nleft L A 100 12 100\nright B R 100 12 100\n[CURVES]\ncurve 100 20\n"
        f"[PATTERNS]\nnever 0 0\nlater 0 1\n[TIMES]\nDURATION 4\n{equipment}[END]\n"
    )


@pytest.mark.parametrize("seed", range(150))
def test_a_link_carries_the_ways_that_it_does_in_the_engine(write, seed):
    equipment = random_equipment(random.Random(seed))
    downhill = write(between_reservoirs(equipment, 150, 50), "downhill.inp")
    uphill = write(between_reservoirs(equipment, 50, 150), "uphill.inp")
    forwards = [flow > 1 for (flow,) in simulate(downhill, toolkit.FLOW, ["7"])]
    backwards = [flow < -1 for (flow,) in simulate(uphill, toolkit.FLOW, ["7"])]
    # A valve that is fixed open for only a part of the time cannot be relied on to carry backwards.
    both_ways = all(back for ahead, back in zip(forwards, backwards, strict=True) if ahead)
    expected = [] if not any(forwards) else ["A-B" if both_ways else "A>B"]
    assert arcs(read_network(downhill, orientation="natural")).split()[2:] == expected, equipment


@pytest.mark.parametrize("seed", range(30))
def test_demands_are_those_of_the_engine(write, seed):
    chance = random.Random(seed)

    def demand():
        return f"{chance.randrange(-10, 300) / 10} {chance.choice(['', '1', 'day', 'shift'])}"

    def pattern(name, length):
        return "".join(f"{name} {chance.randrange(30) / 10}\n" for _ in range(length))

    path = write(
        "[JUNCTIONS]\n" + "".join(f"{key} 0 {demand()}\n" for key in "abc")
        + "[RESERVOIRS]\nr 500\n[PIPES]\n" + "".join(f"{key} r {key} 10 20 100\n" for key in "abc")
        + "[DEMANDS]\n" + "".join(f"{chance.choice('ab')} {demand()} ;category\n" for _ in range(seed % 4))
        + f"[PATTERNS]\n{pattern('1', 2)}{pattern('day', 6)}{pattern('shift', 4)}"
        + "[TIMES]\nDURATION 11\n[OPTIONS]\n"
        + chance.choice(["", "Pattern day\n", "Pattern none\n"])
        + chance.choice(["", "Demand Multiplier 1.5\n"]),
        "town.inp",
    )  # fmt: skip
    hours = simulate(path, toolkit.DEMAND, "abc")
    data = read_network(path).node_data
    averages = [sum(demands) / len(hours) for demands in zip(*hours, strict=True)]
    assert list(map(float, data["demand"][:3])) == pytest.approx(averages, abs=1e-5)
    assert float(sum(data["peak_demand"][:3])) == pytest.approx(max(map(sum, hours)), abs=1e-5)


def test_asking_for_a_demand_says_how_it_was_worked_out(read):
    text = "[JUNCTIONS]\na 0 3\n[RESERVOIRS]\nr 9\n[PIPES]\np r a 1 1 1\n[PATTERNS]\n1 1 0 0 0\n"
    text += "[OPTIONS]\nUnits LPS\n"
    network = read(text, demand="Demand", decimal="comma", warns="averaged over its patterns, in LPS")
    assert node(network, "a", "Demand", "base_demand", "peak_demand") == (Decimal("0.75"), 3, 3)


@pytest.mark.parametrize(("gap", "key"), [(" ", "a\xa0-\xa01"), ("\xa0", "a")])
def test_a_no_break_space_is_part_of_an_id_unless_it_separates_everything(read, gap, key):
    text = f"[JUNCTIONS]\n{key} 0\n[RESERVOIRS]\nr 9\n[PIPES]\np r {key} 1 1 1\n".replace(" ", gap)
    assert links(read(text)) == [("r", key.replace("\xa0", " "))]


def test_one_way_links_are_counted_unless_an_orientation_is_given(read):
    text = between_reservoirs(LINKS["valve"].format("PRV 30") + "[PUMPS]\n8 L R HEAD curve\n", 1, 1)
    read(text, orientation=None, warns="one-way links are read as carrying both ways: 2")


def test_a_pipe_follows_its_vertices(read):
    text = between_reservoirs("[COORDINATES]\nL 0 0\nA 900 0\n[VERTICES]\nleft 500 300\n", 1, 1)
    line = {"type": "LineString", "coordinates": [[0, 0], [500, 300], [900, 0]]}
    assert read(text).link_geometry == [line, None]


def test_a_public_model_has_its_ids_and_its_average_demand(write):
    path = write(data_path("files/Net3.inp").read_bytes(), "Net3.inp")
    network = read_network(path)
    junctions = {key: x for key, x in zip(network.keys, network.node_data["demand"], strict=True) if x}
    first_day = simulate(path, toolkit.DEMAND, junctions)[:24]
    assert float(sum(junctions.values())) == pytest.approx(sum(map(sum, first_day)) / 24)
    assert network.link_ids[:2] == ["20", "40"]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("[STATUS]\nlift Closed\n", "names 'lift', which is no link"),
        ("[STATUS]\nleft shut\n", "expected a link and its status"),
        ("[PUMPS]\nleft L R HEAD curve\n", "the link 'left' is listed twice"),
        ("[DEMANDS]\nA much\n", "a demand must be a number, not 'much'"),
    ],
)
def test_what_the_engine_refuses_is_refused(read, more, message):
    with pytest.raises(InputError, match=message):
        read(between_reservoirs(more, 1, 1))
