"""On an empty database, the README and the tutorial can be followed from top to bottom."""

import shlex

from tests.cli.test_docs import replay
from tests.database.commands import mincut
from tests.docs import CHECKOUT, all_blocks


def follow(page, driver):
    """A block of text shows the answer to the query before it. Returns how many there were."""
    answers = 0
    for language, block in all_blocks(page):
        if language == "console":
            replay(block)
        elif language in ("sh", "crontab"):
            for line in block.replace("\\\n", "").splitlines():
                if "mincut " in line:
                    mincut(*shlex.split(line.rpartition("mincut ")[2], comments=True))
        elif language == "cypher":
            records, _, columns = driver.execute_query(block)
        elif language == "text":
            assert [", ".join(map(str, row)) for row in (columns, *records)] == block.splitlines()
            answers += 1
    return answers


def test_the_readme(graph, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "connector").symlink_to(CHECKOUT / "connector")
    assert follow("README.md", graph.client.driver) == 1


def test_the_tutorial(graph, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert follow("docs/tutorial.md", graph.client.driver) == 3
    assert graph.client.indexes() == []
