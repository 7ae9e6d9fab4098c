"""The plain Cypher queries, the fragments that they are made from, and the plugin's sources.

A file of fragments defines each under a line ``//: name(parameters)``, and further ``//:`` lines describe it.
``@name(arguments)`` stands for a fragment, and ``@name`` for a parameter or a fragment that has none.
``python -m mincut_connector.cypher_files`` makes ``queries/`` from ``fragments/queries/``.
"""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds the folder inside the package, and a checkout at its top.
CYPHER_FOLDER = _PACKAGE / "cypher" if (_PACKAGE / "cypher").is_dir() else _PACKAGE.parents[1] / "cypher"
_FRAGMENTS = CYPHER_FOLDER / "fragments"

_DEFINITION = re.compile(r"^//: (\w+)(?:\((.*)\))?\n(?://:.*\n)*((?:(?!//:).*\n)*)", re.MULTILINE)
_MENTION = re.compile(r"@(\w+)")
_PUNCTUATION = re.compile(r"""'[^']*'|"[^"]*"|[][(){},]""")


class Fragment(NamedTuple):
    """A piece of Cypher, and the names of its parameters."""

    parameters: list[str]
    text: str


@cache
def plain_query(name: str) -> str:
    """Return the text of a plain query, as users paste it."""
    return (CYPHER_FOLDER / "queries" / f"{name}.cypher").read_text(encoding="utf-8")


def outlines() -> dict[str, str]:
    """Return each plain query by name, with its fragments not yet filled in."""
    return {path.stem: path.read_text("utf-8") for path in sorted(_FRAGMENTS.glob("queries/*.cypher"))}


def expanded(outline: str, replacements: str = "") -> str:
    """Return the outline with every fragment filled in. ``replacements`` defines some of them anew.

    >>> expanded("RETURN @twice(@PAGE)", "//: twice(x)\\n[@x, @x]\\n")
    'RETURN [256, 256]'
    """
    fragments = _shipped() | _defined_in(replacements)
    text = outline
    while mention := _MENTION.search(text):
        parameters, body = fragments[mention[1]]
        arguments, end = _arguments(text, mention.end()) if parameters else ([], mention.end())
        body = _filled(body, dict(zip(parameters, arguments, strict=True)))
        column = mention.start() - text.rfind("\n", 0, mention.start()) - 1
        text = text[: mention.start()] + body.replace("\n", "\n" + " " * column) + text[end:]
    return text


@cache
def _shipped() -> dict[str, Fragment]:
    """Return the package's own fragments by name."""
    return _defined_in("".join(path.read_text("utf-8") for path in sorted(_FRAGMENTS.glob("*.cypher"))))


def _defined_in(text: str) -> dict[str, Fragment]:
    return {
        name: Fragment(re.findall(r"\w+", parameters), body.strip())
        for name, parameters, body in _DEFINITION.findall(text)
    }


def _filled(body: str, arguments: Mapping[str, str]) -> str:
    return _MENTION.sub(lambda mention: arguments.get(mention[1], mention[0]), body)


def _arguments(text: str, opening: int) -> tuple[list[str], int]:
    """Return the arguments in the parentheses at ``opening``, and the position after them."""
    arguments, start, depth = [], opening + 1, 0
    for mark in _PUNCTUATION.finditer(text, opening):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if depth == 0 or (depth == 1 and mark[0] == ","):
            arguments.append(text[start : mark.start()].strip())
            start = mark.end()
        if depth == 0:
            return arguments, start
    raise ValueError(f"a parenthesis is never closed: {text[opening:]:.60}")


if __name__ == "__main__":
    for query, outline in outlines().items():
        (CYPHER_FOLDER / "queries" / f"{query}.cypher").write_text(expanded(outline), "utf-8")
