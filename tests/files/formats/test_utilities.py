"""The formats of power, water and telecom."""

import json
from decimal import Decimal

import pytest

from mincut_oracle import InputError
from tests.files.links import arcs, links, links_with_capacities, node

CASE = """function mpc = grid
%{
mpc.bus = [ 9 9 ];
%}
mpc.bus = [ % bus_i type Pd
  1 3 0; 2 1 5.5
  3, 1, 0;
  4 4 0;
];
mpc.gen = [
  1 0 0 0 0 1 100 1 40;  % ]
  1 0 0 0 0 1 100 1 2.5;
  2 0 0 0 0 1 100 0 99;
];
mpc.branch = [
  1 2 0 0.1 0 100 0 0 0 0 1;
  2 1.0 0 0.1 0 0 ...  unrated
     0 0 0 0 1;
% 1 3 0 0.1 0 100 0 0 0 0 1;
  2 3 0 0.1 0 100 0 0 0 0 0;
  3 4 0 0.1 0 100 0 0 0 0 1;
];
mpc.dcline = [ 1 3 1 0 0 0 0 1 1 0 7 ];
mpc.bus_name = { 'Ede   HV'; 'O''Hare'; '50% {x}'; 'Isle' };
"""


def test_matpower_leaves_out_open_branches_and_isolated_buses(read):
    network = read(
        CASE, "RATE_A", default_capacity=500, weight="Pd", warns="line 20: this link is out of service"
    )
    assert links_with_capacities(network) == [("1", "2", 100), ("2", "1", 500), ("1", "3", 7)]
    assert network.node_data["name"] == ["Ede HV", "O'Hare", "50% {x}", "Isle"]
    assert (network.node_data["Pmax"], node(network, "2", "Pd")) == (
        [Decimal("42.5"), None, None, None],
        (Decimal("5.5"),),
    )


def test_a_condition_on_the_status_replaces_the_format_s_own(read):
    assert links(read(CASE, where="status=0")) == [("2", "3")]


TOWN = """[TITLE]
A town; with "remarks
[JUNCTIONS]
 a 10 1 ;
 "b c" 10 2
[RESERVOIRS]
 r 50
[Tanks]
 t 9 1 0 2 5 0
[PIPES]
 open a "b c" 100 12 100
 shut a t 100 12 100 0 CLOSED ;a remark
 check t a 100 8 100 CV
 later "b c" t 100 6 100 0 Closed
[PUMPS]
 pump r a HEAD 1
 spare r a HEAD 1
[VALVES]
 valve "b c" a 4 TCV 1 0
[DEMANDS]
 a 2.5
 a 1
[STATUS]
 spare 0
[RULES]
RULE 1
IF LINK shut STATUS IS OPEN
AND PUMP spare STATUS IS OPEN
THEN PIPE later STATUS IS OPEN
[COORDINATES]
 a 4.9 52.4
[BACKDROP]
 UNITS Degrees
[END]
[PIPES]
 after a r 1 1 1
"""
TOWN_WARNINGS = ["'later' starts closed", "line 12: this link is out of service"]


def test_epanet_knows_what_is_closed_and_what_is_one_way(read):
    network = read(TOWN, weight="demand", warns=TOWN_WARNINGS)
    assert network.link_data["id"] == ["open", "check", "later", "pump", "valve"]
    assert node(network, "a", "demand", "lon", "lat") == (Decimal("3.5"), 4.9, 52.4)
    assert arcs(network) == "a-b c t-a b c-t r-a b c-a"
    for asked in ({"orientation": "natural"}, {"one_way": "one_way"}):
        assert arcs(read(TOWN, warns=TOWN_WARNINGS, **asked)) == "a-b c t>a b c-t r>a b c-a"


def test_batfish_lists_a_cable_once_or_twice(read):
    cables = [("a", "e1", "B", "e1"), ("b", "E1", "a", "e1"), ("b", "e2", "a", "e2")]
    edges = [
        {"node1": {"hostname": x, "interfaceName": i}, "node2": {"hostname": y, "interfaceName": j}}
        for x, i, y, j in cables
    ]
    for reciprocal in (None, "merge"):
        assert links(read(json.dumps({"edges": edges}), reciprocal=reciprocal)) == [("a", "B")] * 2


LAB = """name: lab
x-router: &router {kind: srl}
topology:
  nodes:
    007: *router
    no:
      <<: *router
      labels: {graph-geoCoordinateLat: 52.1, graph-geoCoordinateLng: 4.3}
    idle:
  links:
    - endpoints: ["007:e1:1", "no:e1"]
      vars: {gbps: 10}
    - type: veth
      endpoints: [{node: no, interface: e2}, {node: 007, interface: e2}]
      labels: {gbps: 40}
    - endpoints: ["no:e3", "host:lab"]
    - {type: macvlan, endpoint: {node: no, interface: e4}, host-interface: eth0}
"""


def test_containerlab_has_brief_and_extended_links(read):
    network = read(LAB, "gbps", warns="links that lead out of the lab are left out: 2")
    assert links_with_capacities(network) == [("007", "no", 10), ("no", "007", 40)]
    assert (network.node_count, node(network, "no", "kind", "lon", "lat")) == (3, ("srl", 4.3, 52.1))


SNDLIB = """?SNDlib native format; type: network; version: 1.0
# network
META (
  granularity = 5min
)
NODES (
  a ( 4.90 52.37 )
  b
)
LINKS (
  L1 ( a b ) 9.50 0.00 0.00 0.00 ( 40.00 100.00 160.00 300.00 )
)
DEMANDS (
  D1 ( b a ) 1 5.00 UNLIMITED
)
"""


def test_sndlib_has_installed_capacities_and_modules(read):
    assert links_with_capacities(read(SNDLIB, "capacity")) == [("a", "b", Decimal("9.5"))]
    network = read(SNDLIB, "module_capacity")
    assert (network.capacity(0), node(network, "a", "lon", "lat")) == (40, (4.9, 52.37))


@pytest.mark.filterwarnings("ignore::mincut_oracle.InputWarning")
@pytest.mark.parametrize(
    ("text", "capacity", "message"),
    [
        (CASE, "rateA", "line 18: the capacity of the link '2' - '1' is unlimited; --default-capacity"),
        (CASE[: CASE.index("  3 4 0")], None, "line 15: the table 'branch' has no closing"),
        (CASE.replace("3, 1, 0", "3, 1"), None, "line 7: this row of 'bus' has 2 values"),
        (TOWN.replace("pump r a", "pump r z"), None, "line 16: the link ends at 'z'"),
        ("[JUNCTIONS]\na 1\n[CONDUITS]\nc a a\n", None, "no known format: it is a model of SWMM"),
        ("ID,Label,Termination A,Termination B\n1,,eth0,eth1\n", None, "with the columns Device A"),
        ('{"next": "page 2", "results": [{"a_terminations": []}]}', None, "one page of NetBox's cables"),
        (LAB + "  links: []\n", None, "line 18: 'links' is listed twice"),
        (LAB.replace('"no:e1"', '"on:e1"'), None, "line 11: the link ends at 'on'"),
        (LAB.replace("idle:", "idle: ["), None, "not valid YAML"),
        (SNDLIB[: SNDLIB.index(")\nDEMANDS")], None, r"line 11: the file ends before the \) of LINKS"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_bad_file_is_refused_with_its_cause(read, text, capacity, message):
    with pytest.raises(InputError, match=message):
        read(text, capacity)
