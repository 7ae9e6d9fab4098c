"""Running the command line within the test's process."""

import json
import shlex

from typer.testing import CliRunner

from mincut_connector.cli.app import app

GRID = "--file grid.csv --nodes buses.csv --capacity mw"
LOADED = f"{GRID} --demand load --supply gen"


def run(command, *more):
    return CliRunner().invoke(app, [*shlex.split(command), *map(str, more)], catch_exceptions=False)


def rows(command, *more, exit_code=0):
    result = run(command, *more, "--format", "json")
    assert result.exit_code == exit_code, result.output
    return json.loads(result.stdout, parse_float=str)


def cells(columns, command, exit_code=0):
    """The named cells of each row, with numbers as floats."""
    result = run(command, "--format", "json")
    assert result.exit_code == exit_code, result.output
    found = json.loads(result.stdout, parse_float=lambda text: round(float(text), 4))
    return [tuple(row[name] for name in columns.split()) for row in found]


def connectivities(command, *more):
    return {row["node"]: row["connectivity"] for row in rows(command, *more)}


def error(command, *more, exit_code=2):
    result = run(command, *more)
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (exit_code, "", 1), (
        result.output
    )
    return result.stderr
