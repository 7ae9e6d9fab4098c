"""Running the ``mincut`` command: within this process, which is quick, or as a process of its own."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil
from typer.testing import CliRunner

from mincut_connector.cli.app import app

MINCUT = [sys.executable, "-m", "mincut_connector.cli"]


def mincut(*arguments, code=0):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def rows(*arguments, code=0):
    return json.loads(mincut(*arguments, "--format", "json", code=code).stdout)


def refusal(*arguments, code=2):
    """The one line that the command fails with."""
    result = mincut(*arguments, code=code)
    assert result.stdout == ""
    [line] = result.stderr.splitlines()
    return line


@contextmanager
def running(command, **options):
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    ) as process:
        try:
            yield process
        finally:
            children = psutil.Process(process.pid).children(recursive=True) if process.poll() is None else []
            for started in (process, *children):
                with suppress(psutil.NoSuchProcess):
                    started.kill()


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return value
