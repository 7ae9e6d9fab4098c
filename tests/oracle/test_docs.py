"""The examples on the pages about Python run, and give what the pages say."""

import doctest

import pytest

from tests.docs import blocks


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/python.md",
        "docs/contributors/how-it-works.md",
        "docs/one-way.md",
    ],
)
def test_the_examples_hold(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(example, clear_globs=False)
    assert attempted and not failed
    for block in blocks(page, "python"):
        if "distributed" in block:
            exec(block, example.globs)
            assert set(example.globs["oracles"]) == set(example.globs["network"].keys)
