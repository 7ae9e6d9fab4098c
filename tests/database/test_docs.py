"""The examples in the pages about the database run, and give what the pages say."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from mincut_connector.demo import LINKS
from tests.database.commands import mincut

DOCS = Path(__file__).resolve().parents[2] / "docs"

pytestmark = pytest.mark.short_pass


def blocks(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```$", (DOCS / page).read_text(encoding="utf-8"))


def test_cypher_examples(graph, monkeypatch):
    monkeypatch.chdir(LINKS.parent)
    [(_, commands), *examples] = blocks("cypher.md") + blocks("contributors/storage.md")
    for line in commands.splitlines():
        mincut(*shlex.split(line)[1:])
    assert {kind for kind, _ in examples[::2]} == {"cypher"}
    for (_, query), (_, shown) in zip(examples[::2], examples[1::2], strict=True):
        assert [", ".join(map(str, row)) for row in graph.run(query)] == shown.splitlines()


def test_operations_examples(graph, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(LINKS, tmp_path)
    for kind, text in blocks("operations.md"):
        if kind == "python":
            example = doctest.DocTestParser().get_doctest(text, {}, "operations.md", None, 0)
            assert doctest.DocTestRunner().run(example).failed == 0
        elif kind in ("sh", "crontab"):
            for line in text.splitlines():
                mincut(*shlex.split(line.rpartition("mincut ")[2]))
    assert (tmp_path / "backbone.prom").exists()
    assert graph.client.indexes() == []
