import csv
import io
import os
import re
import subprocess
import sys
import time
from pathlib import Path

import pytest

from mincut_connector.cli import output, progress
from mincut_connector.cli.network_options import NetworkOptions
from mincut_connector.cli.output import OutputFormat, print_rows
from tests.cli.commands import connectivities, error, run
from tests.release.surface import command_line

MINCUT = [sys.executable, "-m", "mincut_connector.cli"]
AWKWARD = ["=1+1", "+x", "-x", "@x", "-5", "[bold]x[/]", "\x1b[2Jx", "\x9b2J", "a\nb", 'say "x"', "駅"]


@pytest.fixture
def awkward():
    with Path("awkward.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("from", "to"), *(("s", key) for key in AWKWARD)])
    Path("places.csv").write_text("id,lon,lat\ns,4,52\n")
    return "--file awkward.csv --nodes places.csv --source s"


def test_json_gives_keys_back_exactly(awkward):
    assert set(connectivities(f"connectivity {awkward}")) == set(AWKWARD)


def test_csv_holds_no_formula(awkward):
    found = csv.DictReader(io.StringIO(run(f"connectivity {awkward} --format csv").stdout))
    assert {row["node"] for row in found} > {"'=1+1", "'+x", "'-x", "'@x", "-5", "a\nb", 'say "x"'}


@pytest.mark.parametrize("format", OutputFormat)
@pytest.mark.parametrize(
    "command", ["connectivity", "rank", "check", "explain '\x1b[2Jx'", "explain '\x1b[2'"]
)
def test_no_escape_sequence_reaches_the_terminal(awkward, command, format):
    output = run(f"{command} {awkward} --format {format}").output
    assert "2Jx" in output
    assert not re.search("[\x1b\x9b]", output)


def test_a_table_lines_up_wide_characters_and_keeps_markup(capsys):
    print_rows(("node", "n"), [("駅", 1), ("[b]x", 10)], OutputFormat.TABLE)
    assert capsys.readouterr().out == "node   n\n----  --\n駅     1\n[b]x  10\n"


@pytest.mark.parametrize("format", [OutputFormat.TABLE, OutputFormat.JSON, OutputFormat.CSV])
def test_rows_are_printed_before_the_last_is_known(capsys, format):
    def many():
        yield from ((number,) for number in range(5000))
        assert "4998" in capsys.readouterr().out

    print_rows(("n",), many(), format)


def test_a_table_does_not_hold_back_rows_that_come_slowly(capsys, monkeypatch):
    def slowly():
        yield ("first",)
        assert "first" in capsys.readouterr().out

    monkeypatch.setattr(output, "_MOST_SECONDS_MEASURING", -1)
    print_rows(("n",), slowly(), OutputFormat.TABLE)


def test_csv_holds_no_formula_for_those_who_split_at_semicolons(capsys):
    print_rows(("node",), [("a;=1+1",), ("a;b",)], OutputFormat.CSV)
    assert capsys.readouterr().out == "node\na;'=1+1\na;b\n"


def test_a_fault_is_no_failed_check_and_shows_its_traceback_only_on_request(monkeypatch):
    monkeypatch.setattr(NetworkOptions, "read", lambda *_, **__: 1 / 0)
    command = "check --file links.csv --source s"
    assert "ZeroDivisionError" in error(command, exit_code=70)
    assert "Traceback" in run(f"{command} --debug").stderr
    assert "Traceback" in run(f"--debug {command}").stderr


def test_without_a_terminal_only_compiling_is_announced(capsys):
    with progress.progress_bar() as update:
        for stage in ("levels", "compile", "compile"):
            update(stage, 1, 2)
    assert capsys.readouterr() == ("", f"{progress.COMPILE_MESSAGE}\n")


def test_a_terminal_gets_a_bar(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    terminal = Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    with progress.progress_bar() as update:
        update("levels", 1, 4)
        deadline = time.monotonic() + 30
        while "25%" not in terminal.getvalue() and time.monotonic() < deadline:
            time.sleep(0.05)
    assert re.search("levels.*25%", terminal.getvalue())


def imported_by(*arguments):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    result = subprocess.run(
        [*MINCUT, *arguments], env=environment, capture_output=True, text=True, check=True
    )
    return set(re.findall(r"\| +([\w.]+)$", result.stderr, re.MULTILINE))


def test_help_imports_nothing_slow():
    modules = imported_by("--help")
    assert "typer" in modules
    assert not modules & {"numba", "scipy", "neo4j", "networkx"}


def test_help_groups_the_commands_with_those_of_the_paper_last():
    listed = re.findall(r"^  ([a-z][a-z-]*)  ", run("--help").stdout, re.MULTILINE)
    assert sorted(listed) == sorted(command_line().keys() - {""})
    assert listed[-2:] == ["degradation", "pairs"]


def test_a_file_needs_no_database_driver():
    modules = imported_by("failure", "a", "b", "--file", "links.csv", "--source", "s")
    assert "numba" in modules
    assert not modules & {"neo4j", "networkx", "scipy.spatial"}


def test_a_reader_may_stop_early_and_gets_utf_8_in_any_locale():
    stars = "".join(f"x,é{number}\ny,è{number}\n" for number in range(300))
    Path("stars.csv").write_text(f"from,to\nx,y\n{stars}", "utf-8")
    command = [*MINCUT, "pairs", "x", "y", "--file", "stars.csv", "--format", "csv"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert "é".encode() in process.stdout.read(20_000)
        process.stdout.close()
        assert process.stderr.read().decode().replace(f"{progress.COMPILE_MESSAGE}\n", "") == ""
    assert process.returncode == 141


def test_a_key_that_is_another_node_s_name_is_pointed_out_once():
    Path("nodes.csv").write_text("id,name\ns,a\na,Ede\n")
    result = run("connectivity a --file links.csv --nodes nodes.csv --source a --source a --format csv")
    assert result.stdout.splitlines()[1].startswith("a,Ede")
    assert result.stderr.replace(f"{progress.COMPILE_MESSAGE}\n", "") == (
        "warning: 'a' is taken as a key, but it is also the name of the node with the key 's'; "
        "pass that key if you mean that node\n"
    )


def test_an_accent_can_be_typed_under_an_ascii_locale():
    Path("réseau.csv").write_text("from,to,débit\nKöln,Liège,7\n", "utf-8")
    command = "connectivity Liège --file réseau.csv --source Köln --capacity débit --format csv"
    environment = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    result = subprocess.run([*MINCUT, *command.split()], env=environment, capture_output=True)
    assert result.stdout.decode() == "node,connectivity\nLiège,7\n", result.stderr
