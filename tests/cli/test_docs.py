"""Every example on these pages is run. ``$ cat NAME`` shows a file, and here it writes it."""

import doctest
import re
from pathlib import Path

import pytest

from mincut_connector.cli.progress import COMPILE_MESSAGE
from tests.cli.commands import run

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize(
    "page",
    ["command-line.md", "demand.md", "files.md", "outages.md", "planning.md", "reinforce.md", "report.md"],
)
def test_the_examples_hold(page):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", (DOCS / page).read_text("utf-8"), re.MULTILINE | re.DOTALL)
    assert blocks
    for language, block in blocks:
        if language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, {}, page, page, 0)
            assert doctest.DocTestRunner().run(example).failed == 0
        else:
            assert language == "console"
            replay(block)


def replay(block):
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, shown = step.replace("\\\n", "").partition("\n")
        program, _, arguments = command.partition(" ")
        if program == "cat":
            Path(arguments).write_text(shown, "utf-8")
        elif program == "mincut":
            result = run(arguments)
            assert result.output.replace(f"{COMPILE_MESSAGE}\n", "") == shown, command
        else:
            assert (command, shown) == ("echo $?", f"{result.exit_code}\n")
