"""Running the command line within the test's process."""

import json
import shlex

from typer.testing import CliRunner

from mincut_connector.cli.app import app


def run(command, *more):
    return CliRunner().invoke(app, [*shlex.split(command), *map(str, more)], catch_exceptions=False)


def rows(command, *more, exit_code=0):
    result = run(command, *more, "--format", "json")
    assert result.exit_code == exit_code, result.output
    return json.loads(result.stdout, parse_float=str)


def connectivities(command, *more):
    return {row["node"]: row["connectivity"] for row in rows(command, *more)}


def error(command, *more, exit_code=2):
    result = run(command, *more)
    assert (result.exit_code, result.stdout, len(result.stderr.splitlines())) == (exit_code, "", 1), (
        result.output
    )
    return result.stderr
