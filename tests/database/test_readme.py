"""The README's sync and query give what it says."""

import shlex

from mincut_connector.demo import LINKS
from tests.database.commands import mincut
from tests.database.graph import OPTIONS
from tests.docs import blocks


def test_the_readme(graph):
    mincut("load", LINKS, *OPTIONS)
    mincut(*shlex.split(blocks("README.md", "sh")[1])[1:])
    query, shown = blocks("README.md", "cypher", "text")
    assert [", ".join(map(str, row)) for row in graph.run(query)] == shown.splitlines()
