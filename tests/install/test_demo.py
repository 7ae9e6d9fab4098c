"""``mincut demo`` when things go wrong."""

import csv
import os
import re
import signal
import subprocess
from contextlib import suppress

import networkx as nx
import psutil
import pytest

from mincut_connector.demo import LINKS, SITES
from mincut_connector.server.tools import find_java
from tests.database.commands import MINCUT, eventually, running

# The kernels find their cache folder first, and so keep it.
WITHOUT_CACHED_JARS = """
import pathlib, platformdirs, mincut_oracle.kernels.jit, mincut_connector.cli
platformdirs.user_cache_path = lambda *_, **__: pathlib.Path.cwd()
mincut_connector.cli.main()
"""


def answers_in(output):
    tables = [block.splitlines()[2:] for block in output.split("\n\n") if block.startswith("site ")]
    return [[re.split(r"  +", row.replace(",", "")) for row in table] for table in tables]


def right_answers():
    """The demo's four tables, by NetworkX's maximum flows."""
    with LINKS.open(encoding="utf-8") as file:
        graph = nx.Graph((x, y, {"capacity": int(gbps)}) for x, y, _, gbps in [*csv.reader(file)][1:])

    def flows(graph):
        return {
            town: nx.maximum_flow_value(graph, "Amsterdam", town) for town in graph if town != "Amsterdam"
        }

    def changes(changed):
        after = flows(changed)
        return sorted(
            [town, str(before[town]), str(after[town])] for town in after if after[town] != before[town]
        )

    def shortage():
        """Without Tilburg - Breda, all that lies behind Rotterdam - Dordrecht shares that link evenly."""
        with SITES.open(encoding="utf-8") as file:
            demand = {row["name"]: int(row["demand"]) for row in csv.DictReader(file)}
        apart = nx.restricted_view(graph, [], [("Tilburg", "Breda"), ("Rotterdam", "Dordrecht")])
        towns = nx.node_connected_component(apart, "Breda")
        share = graph["Rotterdam"]["Dordrecht"]["capacity"] / sum(demand[town] for town in towns)
        return sorted([town, str(demand[town]), f"{share * demand[town]:g}"] for town in towns)

    before = flows(graph)
    return [
        changes(nx.restricted_view(graph, [], [("Eindhoven", "Utrecht")])),
        changes(nx.restricted_view(graph, ["Breda"], [])),
        shortage(),
        [
            row[:2]
            for row in changes(nx.compose(graph, nx.Graph([("Vlissingen", "Rotterdam", {"capacity": 1})])))
        ],
    ]


@pytest.mark.parametrize("missing", ["Java", "Maven"])
def test_without_a_tool_it_answers_in_python(missing, tmp_path):
    if missing == "Maven":
        (tmp_path / "java").symlink_to(find_java())
    environment = {**os.environ, "PATH": str(tmp_path), "JAVA_HOME": ""}
    (tmp_path / "report.html").write_text("mine")
    command = [MINCUT[0], "-c", WITHOUT_CACHED_JARS, "demo"]
    done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert f"Neo4j cannot run here. {missing} " in done.stdout
    assert done.stdout.count("Computed in Python") == 4
    assert answers_in(done.stdout) == right_answers()
    assert (tmp_path / "report.html").read_text() == "mine"
    assert done.stdout.endswith("report-2.html\n")


def test_an_interrupted_demo_stops_its_server(tmp_path):
    with running([*MINCUT, "demo"], cwd=tmp_path, env={**os.environ, "TMPDIR": str(tmp_path)}) as demo:

        def servers():
            assert demo.poll() is None
            with suppress(psutil.Error):
                return [
                    child
                    for child in psutil.Process(demo.pid).children()
                    if "--console-mode" in child.cmdline()
                ]

        [server] = eventually(servers, seconds=400)
        demo.send_signal(signal.SIGTERM)
        assert "Traceback" not in demo.communicate(timeout=90)[1]
    assert demo.returncode == 130
    assert not server.is_running()
    assert not list(tmp_path.glob("mincut-demo-*"))
