"""Columns and rows that change what a table means are heeded or named."""

from decimal import Decimal

import pytest

from mincut_connector.files import read_candidates
from mincut_connector.files.assembly.filters import matching_nodes
from mincut_oracle import InputError
from tests.files.links import arcs, links, links_with_capacities, node


def ring(header, *values):
    return "\n".join(
        [header, *(f"{ends},{x}" for ends, x in zip(("a,b", "b,c", "c,a"), values, strict=True))]
    )


@pytest.mark.parametrize(
    ("column", "working", "idle"),
    [
        ("status", "closed", "Open"),
        ("closed", "True", "False"),
        ("normally_open", "0", "1"),
        ("Normal Position", "Closed", "OPEN"),
        ("is_open", "no", "yes"),
        ("num_parallel", "1.0", "0.0"),
    ],
)
def test_an_open_switch_or_a_line_without_a_circuit_is_left_out(read, column, working, idle):
    text = ring(f"bus0,bus1,{column}", working, working, idle)
    assert arcs(read(text, warns="line 4: this link")) == "a-b b-c"


@pytest.mark.parametrize(
    ("header", "values", "advice"),
    [
        (
            "from,to,LifecycleStatus",
            ("Active", "Abandoned", "Proposed"),
            "'LifecycleStatus!=Abandoned' --where",
        ),
        ("from,to,oper_status", ("up", "up", "lowerLayerDown"), "oper_status!=lowerLayerDown"),
        ("from,to,is_active", ("1.0", "1.0", "0.0"), "is_active!=0.0"),
        ("from,to,Status", ("In service", "", "Not in service"), "Status!=Not in service"),
        ("from,to,valve_status", ("open", "open", "closed"), "'valve_status!=closed' leaves them out"),
        (
            "from,to,status",
            ("open", "open", "closed"),
            "'status!=open' leaves out open switches, and --where",
        ),
        ("from,to,closed", ("no", "no", "yes"), "'closed!=yes' leaves out closed valves or roads"),
        ("from,to,circuits", (1, 2, 1), "--count 'circuits'"),
        ("from,to,Type", ("Directed", "Undirected", "Directed"), "both ways: 2. --one-way Type"),
        ("from,to,direction", ("FT", "B", "TF"), "both ways: 2. --one-way direction"),
        ("from,to,bidirectional", ("true", "false", "true"), "both ways: 1. --one-way bidirectional"),
        ("bus0,bus1,p_min_pu", (-1, 0, -1), "both ways: 1. --one-way p_min_pu"),
        ("from,to,UNDER_CONS", ("f", "f", "t"), "UNDER_CONS!=t"),
        ("from,to,check_valve", (0, 0, 1), "both ways: 1. --one-way check_valve"),
    ],
)
def test_any_other_such_column_is_named_with_the_option_that_heeds_it(read, header, values, advice):
    assert read(ring(header, *values), orientation=None, warns=advice).link_count == 3


@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("state", ("NY", "NO", "OH")),
        ("type", ("B", "ab", "1")),
        ("circuits", ("C-1", "C-2", "")),
        ("dir", "NSE"),
    ],
)
def test_a_column_that_only_sounds_like_one_is_passed_over(read, column, values):
    read(ring(f"from,to,{column}", *values), orientation=None)


@pytest.mark.parametrize(
    ("column", "values"), [("direction", ("forward", "both", "backward")), ("oneway", ("FT", "", "TF"))]
)
def test_directions_are_read_in_the_words_of_gis(read, column, values):
    assert arcs(read(ring(f"from,to,{column}", *values), one_way=column)) == "a>b b-c c<a"
    assert arcs(read(ring("from,to,two_way", "no", "yes", "yes"), one_way="two_way")) == "a>b b-c c-a"


def test_a_count_makes_parallel_links_with_ids_of_their_own(read):
    network = read("id,from,to,mw,n\nx,a,b,5,2.0\ny,b,c,7,\nz,c,a,9,0\n", "mw", count="N")
    assert links_with_capacities(network) == [("a", "b", 5), ("a", "b", 5), ("b", "c", 7)]
    assert network.link_ids == ["x", "x#2", "y"]
    assert read("from_bus,to_bus,parallel\n0,1,2\n", warns="its column 'parallel'").link_count == 2
    for count, message in (("1.5", "no whole number"), ("1e9", "links that it only counts")):
        with pytest.raises(InputError, match=message):
            read(f"from,to,n\na,b,{count}\n", count="n")


@pytest.mark.parametrize(
    "row", ["Total,,12,", "TOTAL,Total,99,", ",,12,", ",,12,Grand total", "Sum:,-,12,", "Total,2 links,12,"]
)
def test_a_row_of_totals_is_left_out(read, row):
    network = read(
        f"from,to,mw,note\na,b,5,\nb,c,7,\n{row}\n", "mw", warns="line 4: this is taken as a row of totals"
    )
    assert links(network) == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize("row", [",,MW", "-,-,[MW]", "[-],[-],Gbit/s", "id,id,m3/h", "Unit,,km"])
def test_a_row_of_units_is_left_out(read, row):
    network = read(
        f"from,to,mw\n{row}\na,b,5\nb,c,7\n", "mw", warns="line 2: this is taken as a row of units"
    )
    assert links(network) == [("a", "b"), ("b", "c")]


def test_a_node_may_be_called_total_and_a_gap_is_still_refused(read):
    assert read("from,to,mw\na,b,5\nb,c,7\nTotal,a,12\n", "mw").link_count == 3
    with pytest.raises(InputError, match="line 4: the link's first end is missing"):
        read("from,to,mw\na,b,5\nb,c,7\n,,3\n")


def test_a_total_of_the_nodes_does_not_double_their_demand(read, write):
    nodes = write("id;load\n-;MW\na;1,5\nb;-2\nc;3\nTotal;2,5\n", "nodes.csv")
    network = read("a b\nb c\n", nodes=nodes, demand="load", warns=["of units", "of totals"])
    assert network.node_data["load"] == [Decimal("1.5"), -2, 3]


@pytest.mark.parametrize(
    ("role", "value", "fault"),
    [
        ("demand", "much", "is not a number"),
        ("demand", "inf", "is not a number"),
        ("supply", "-1", "is negative"),
    ],
)
def test_a_bad_amount_is_refused_with_its_node(read, write, role, value, fault):
    with pytest.raises(InputError, match=f"line 3, node 'b': the {role} .*{fault}"):
        read("a b\n", nodes=write(f"id,mw\na,1\nb,{value}\n", "nodes.csv"), **{role: "mw"})


def test_nodes_are_picked_by_conditions_and_idle_ones_are_named(read, write):
    nodes = write("id,role,in_service\na,Plant,1\nb,plant,0\nc,town,1\n", "nodes.csv")
    network = read("a b\nb c\n", nodes=nodes, warns="node 'b': its 'in_service' is '0'")
    assert matching_nodes(network, ["ROLE=plant"]) == ["a", "b"]
    assert matching_nodes(network, ["role=plant", "in_service!=false"]) == ["a"]
    with pytest.raises(InputError, match="no node meets --source-where role=twon; did you mean 'town'"):
        matching_nodes(network, ["role=twon"])


def test_links_have_the_ids_of_their_format_or_of_a_named_column(read):
    assert read("Link ID,from,to,tag\n7,a,b,x\n").link_ids == ["7"]
    assert read("Link ID,from,to,tag\n7,a,b,x\n", link_id="TAG").link_ids == ["x"]
    nodes, edge = '<node id="a"/><node id="b"/>', '<edge id="e1" source="a" target="b"/>'
    assert read(f"<graphml><graph>{nodes}{edge}</graph></graphml>").link_ids == ["e1"]
    assert read(f"<gexf><graph>{nodes}{edge}</graph></gexf>").link_ids == ["e1"]


def test_capacities_that_are_all_zero_are_named(read):
    read(
        "from,to,capacity,module_capacity\na,b,0.00,40\n", "capacity", warns="try --capacity module_capacity"
    )


def test_candidates_may_have_a_capacity_and_a_length_for_a_cost(write):
    path = write("from,to,cost,capacity\na,b,3,10\nb,c,4,\n")
    assert read_candidates(path) == [("a", "b", 3), ("b", "c", 4)]
    assert read_candidates(path, capacity=True) == [("a", "b", 3, 10), ("b", "c", 4, None)]
    assert read_candidates(write("from,to,mw\na,b,5\n"), capacity="MW") == [("a", "b", None, 5)]
    with pytest.warns(match="'length' is taken as the cost"):
        assert read_candidates(write("from,to,length\na,b,5\n"), capacity=True) == [("a", "b", 5, None)]


def test_gexf_is_undirected_by_default_and_has_the_least_of_its_weights(read):
    values = "".join(f'<attvalue for="w" value="{x}" start="{x}"/>' for x in (12, 7, 9))
    text = (
        '<gexf><graph mode="dynamic"><attributes class="edge"><attribute id="w" title="Weight"/></attributes>'
        f'<node id="a"/><node id="b"/><edge source="a" target="b" weight="1"><attvalues>{values}</attvalues>'
        "</edge></graph></gexf>"
    )
    network = read(text, "capacity", orientation="natural", warns=["changes over time", "both ways"])
    assert (arcs(network), network.capacity(0)) == ("a-b", 7)


def test_a_matrix_is_symmetric_by_its_numbers(read):
    market = "%%MatrixMarket matrix coordinate real general\n2 2 2\n2 1 1.5D+01\n1 2 15\n"
    assert links_with_capacities(read(market, "capacity")) == [("1", "2", 15)]
    assert read(",a,b\na,0,1.0\nb,1,0\n").link_count == 1


@pytest.mark.parametrize("indent", ["", "    ", "      "])
def test_containerlab_s_misplaced_links_are_refused(read, indent):
    nodes = "topology:\n  nodes:\n    a:\n    b:\n      kind: x\n"
    with pytest.raises(InputError, match="line 7: these links are misplaced"):
        read(f'{nodes}{indent}links:\n{indent}- endpoints: ["a:1", "b:1"]\n')


@pytest.mark.parametrize("nodes", ["Node \tX \tY \t;\n1  \t500 \t \t4.5 \t \t; \n", "1 500 4.5\n"])
def test_tntp_may_have_empty_cells_and_odd_node_files(read, write, nodes):
    text = "<NUMBER OF NODES> 3\n<END OF METADATA>\n\t2\t3\t400\t\t0.5\t;\n\t1\t2\t900\t1.0\t2.5\t;\n"
    network = read(text, "capacity", nodes=write(nodes, "town_node.tntp"))
    assert (network.units.tolist(), network.link_data["length"]) == ([400, 900], [None, "1.0"])
    assert node(network, "1", "x", "y") == (500, 4.5)
