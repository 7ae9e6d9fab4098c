"""MATPOWER's DC lines and code, and pandapower's workbook."""

from decimal import Decimal

import pytest

from mincut_connector.files.assembly.options import ReadOptions
from mincut_connector.files.assembly.reading import read_files
from mincut_oracle import InputError
from tests.files.formats.test_exports import workbook
from tests.files.links import arcs, links, node

CASE = """mpc.bus = [1 3 0 0; 2 1 500 0; 3 1 -20.5 0];
mpc.gen = [1 0 0 0 0 1 100 1 1500/2];
mpc.branch = [2 1 0 1 0 20 0 0 0 0 1];
"""


def with_dc_line(least, most):
    return f"{CASE}mpc.dcline = [3 2 1 0 0 0 0 1 1 {least} {most}];\n"


@pytest.mark.parametrize(
    ("least", "most", "ways"), [(-80, 10.5, (10.5, 80)), (-80, 0, (0, 80)), (5, 30, (30, 0)), (-7, 9, (9, 7))]
)
def test_a_dc_line_carries_between_its_limits_and_a_branch_both_ways(read, least, most, ways):
    for orientation, expected in (("natural", ways), ("reverse", ways[::-1])):
        network = read(with_dc_line(least, most), "rateA", orientation=orientation)
        carried = [
            tuple(network.amount(int(x[link])) for x in (network.forward, network.backward))
            for link in (0, 1)
        ]
        assert carried == [(20, 20), expected]
    network = read(with_dc_line(least, most), "rateA", orientation=None, warns="one-way links are read")
    assert network.capacity(1) == max(ways)


def test_a_dc_line_that_can_carry_nothing_is_no_path(read):
    assert links(read(with_dc_line(0, 0), warns="out of service")) == [("2", "1")]


@pytest.mark.parametrize(
    ("code", "load"),
    [
        ("mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;", "0.5"),
        ("mpc.bus(:,3) = 1.1*mpc.bus(:,3);", "550"),
        (
            "pf = 0.85; mpc.bus(:, PD) = mpc.bus(:, PD) .* pf;\nmpc.bus(:, [3 4]) = mpc.bus(:, [3 4]) / 10",
            "42.5",
        ),
    ],
)
def test_code_that_scales_the_loads_is_applied(read, code, load):
    assert node(read(CASE + code), "2", "Pd") == (Decimal(load),)
    read(CASE + code, demand="Pd", warns="Pd is multiplied by")


@pytest.mark.parametrize(
    "code",
    [
        "mpc.bus(2, PD) = 7;",
        "mpc.bus(:, PD) = mpc.bus(:, QD) * 2;",
        "mpc.bus(:, PD) = mpc.bus(:, PD) * 2 + 1;",
        "mpc.bus(:, PD) = mpc.bus(:, PD) * unknown;",
        "if peak\nmpc.bus(:, PD) = mpc.bus(:, PD) * 2;\nend",
        "mpc.gen(1, GEN_STATUS) = 0;",
        "mpc.branch(1, :) = [];",
        "mpc.branch(mpc.branch(:, 1) == 2, BR_STATUS) = 0;",
        "mpc.dcline(1, c.BR_STATUS) = 0;",
        "mpc = scale_load(2, mpc);",
    ],
)
def test_other_code_that_matters_is_named(read, code):
    assert node(read(CASE + code, warns="but is not run"), "2", "Pd") == (500,)


def test_code_that_changes_only_impedances_or_voltages_is_passed_over(read):
    read(CASE + "mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (V^2 / S);\nmpc.bus(:, VM) = 1;")


def test_loads_and_supplies_are_numbers_and_an_unrated_branch_limits_no_demand(read):
    network = read(CASE.replace(" 20 ", " 0 "), "rateA", demand="pd", supply="Pmax", warns="the total demand")
    assert (network.node_data["pd"], network.node_data["Pmax"]) == (
        [0, 500, Decimal("-20.5")],
        [750, None, None],
    )
    assert network.capacity(0) == 500


def sheet(header, *rows):
    return [[None, *header.split()], *([index, *row] for index, row in enumerate(rows))]


GRID = {
    "bus": sheet("vn_kv in_service geo", *[[10, bus != 6, None] for bus in range(7)]),
    "line": sheet(
        "from_bus to_bus max_i_ka df parallel in_service",
        [1, 2, 0.2, 0.5, 2, True],
        [2, 3, 0.2, 1, 1, True],
        [1, 3, 0.2, 1, 1, False],
        [3, 6, 0.2, 1, 1, True],
    ),
    "trafo": sheet("hv_bus lv_bus sn_mva parallel in_service", [0, 1, 40, 1, True], [0, 1, 40, 1, True]),
    "trafo3w": sheet("hv_bus mv_bus lv_bus sn_hv_mva sn_mv_mva sn_lv_mva", [0, 4, 5, 30, 20, 10]),
    "switch": sheet(
        "bus element et closed",
        [2, 0, "l", True],
        [3, 1, "l", False],
        [1, 1, "t", False],
        [5, 0, "t3", False],
        [4, 3, "b", True],
        [4, 5, "b", False],
    ),
    "load": sheet("bus p_mw scaling in_service", [2, 3, 0.5, True], [2, 1, 1, True], [3, 9, 1, False]),
    "ext_grid": sheet("bus in_service", [0, True]),
    "sgen": sheet("bus p_mw scaling in_service", [3, 2, 1, True]),
}
GRID_WARNINGS = ["buses that are out of service", "branches of those", "out of service", "'parallel'"]


def test_pandapower_s_workbook_is_connected_as_its_switches_say(read):
    network = read(workbook(**GRID), "capacity", default_capacity=99, warns=GRID_WARNINGS)
    assert arcs(network) == "1-2 1-2 0-1 0-trafo3w 0 4-trafo3w 0 4-3"
    assert network.link_ids == ["line 0", "line 0#2", "trafo 0", "trafo3w 0 hv", "trafo3w 0 mv", "switch 4"]
    assert list(map(network.capacity, range(6))) == [Decimal("1.732")] * 2 + [40, 30, 20, 99]
    assert node(network, "2", "demand", "supply") == (Decimal("2.5"), None)
    assert node(network, "3", "demand", "supply") == (None, 2)
    assert links(read(workbook(**GRID), sheet="line", warns=GRID_WARNINGS)) == [("1", "2")] * 2


@pytest.mark.filterwarnings("ignore::mincut_oracle.InputWarning")
def test_formats_name_their_sources(write):
    grid = read_files(write(workbook(**GRID)), ReadOptions(supply="supply"))
    assert (grid.sources, node(grid.network, "0", "supply")) == (["0"], (Decimal("inf"),))
    case = read_files(write(CASE), ReadOptions())
    assert (case.sources, case.sources_are) == (["1"], "generators")


def test_a_sheet_of_switches_in_another_workbook_is_named(read):
    content = workbook(Links=[["from", "to"], ["a", "b"]], Switches=[["link", "closed"], [1, False]])
    read(content, warns="the sheet 'Switches' takes no link out")


def test_text_as_a_load_is_refused_with_its_place(read):
    with pytest.raises(InputError, match="sheet 'load', line 2: p_mw must be a number"):
        read(workbook(**GRID | {"load": sheet("bus p_mw", [2, "much"])}))
