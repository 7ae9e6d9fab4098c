"""Which link is meant by a number, by its own id, or by its two ends.

A network in memory and an index in a database both follow these rules.
"""

import re
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from mincut_oracle.errors import InputError

LinkName: TypeAlias = int | str
"""An integer is a link's number, which is its position in the input. Text is its own id."""

Question: TypeAlias = Literal["degradation", "failure"]

_ID_PREFIX = "id="
_MOST_CHOICES_LISTED = 10


class Parallel(NamedTuple):
    """One of the links between x and y, and the units that it carries ``along`` that pair and ``against``."""

    link: Any
    along: int
    against: int


def named_by(parallel: Sequence[Parallel]) -> list[Parallel]:
    """Return the links that the pair x, y can mean: where some are one-way, those that carry from x to y.

    >>> [each.link for each in named_by([Parallel("there", 5, 0), Parallel("back", 0, 5)])]
    ['there']
    """
    if all(each.along == each.against for each in parallel):
        return list(parallel)
    return [each for each in parallel if each.along] or list(parallel)


def link_meant(
    parallel: Sequence[Parallel], question: Question, pair: str, spell: Callable[[Parallel], str]
) -> Parallel:
    """Return the link that a pair of nodes means, provided that any other would give the same answer.

    Links fail alike if they carry the same amounts. They degrade alike if they carry in the same directions.
    Otherwise this raises an ``InputError`` that names the ``pair``, and lists the choices by ``spell``.
    """
    named = named_by(parallel)
    if question == "degradation":
        named = [each for each in named if each.along or each.against] or named
        kinds = {(int(each.along > 0), int(each.against > 0)) for each in named}
    else:
        kinds = {(each.along, each.against) for each in named}
    if len(kinds) == 1:
        return named[0]
    what = "capacity" if all(along == against for along, against in kinds) else "capacity or direction"
    choices = ", ".join(map(spell, named[:_MOST_CHOICES_LISTED]))
    raise InputError(f"the links between {pair} differ in {what}; choose from {choices}")


def id_text(value: Any) -> str:
    """Return the spelling by which ids are compared.

    >>> id_text(10), id_text(10.0), id_text(" P-435 ")
    ('10', '10', 'P-435')
    """
    return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()


def typed_id(text: str) -> str | None:
    """Return the id in a text of the form ``id=...``, and None for any other text.

    >>> typed_id("id=10"), typed_id("10")
    ('10', None)
    """
    text = text.strip()
    return id_text(text.removeprefix(_ID_PREFIX)) if text.startswith(_ID_PREFIX) else None


def typed_number(text: str) -> int | None:
    """Return the link's number that a text could be, or None if it is not all digits."""
    return int(text) if re.fullmatch(r"\s*[0-9]{1,18}\s*", text) else None
