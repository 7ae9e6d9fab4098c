"""The parts from which an option of a sync is declared. The declarations are the fields of ``Settings``."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields
from decimal import Decimal
from enum import Enum, auto
from typing import Any

from mincut_connector.database.keys import storable_key
from mincut_connector.database.quoting import OUR_LABELS, checked
from mincut_oracle.errors import InputError

Scalar = str | int | float | bool
Filter = Mapping[str, Scalar | Iterable[Scalar]]


class Kept(Enum):
    """Which property of an index's node keeps an option.

    A release fails at an option that it does not know in a property that it reads. So options that it may
    safely overlook are kept in a property that is newer than it.
    """

    ALWAYS = auto()
    """In ``settings``. These are the options of format 1."""
    IF_CHOSEN = auto()
    """In ``settings``, unless it has its default. The index then needs format 2."""
    IN_ADDITIONS = auto()
    """In ``additions``, unless it has its default. That property came with outages."""
    IN_EXTRAS = auto()
    """In ``extras``, unless it has its default. That property came with the stored network."""
    NOWHERE = auto()


@dataclass(frozen=True)
class Option:
    """One option, for ``Client.sync``, the command line and the stored settings alike.

    ``check`` takes a user's value and returns its one stored form, or raises InputError. ``typed`` is the
    type on the command line, where ``dict`` stands for a filter and a tuple holds the words to choose from.
    """

    argument: str
    check: Callable[[Any], Any]
    typed: Any
    metavar: str | None
    help: str
    kept: Kept = Kept.IF_CHOSEN
    flag: str = ""

    @property
    def spelling(self) -> str:
        """The flag on the command line."""
        return self.flag or "--" + self.argument.replace("_", "-")

    def field(self, default: Any = None) -> Any:
        """Return a dataclass field for this option. ``default`` is a value, or ``list`` or ``dict``."""
        if callable(default):
            return field(default_factory=default, metadata={"option": self})
        return field(default=default, metadata={"option": self})


def options_of(holder: Any) -> dict[str, Option]:
    """Return the options of a dataclass, by the names of their fields."""
    return {each.name: each.metadata["option"] for each in fields(holder) if each.metadata}


def name(what: str) -> Callable[[Any], str]:
    """Return a check for one name. ``what`` says in a message what it names."""
    return lambda given: checked(given, what)


def names(what: str, refused: Iterable[str] = OUR_LABELS) -> Callable[[Any], list[str]]:
    """Return a check for one name or several, which sorts them and rejects those that are ``refused``."""

    def check(given: Any) -> list[str]:
        found = sorted({checked(each, what) for each in _listed(given)})
        for each in set(found).intersection(refused):
            raise InputError(f"the {what} {each!r} is kept for the index's own nodes")
        return found

    return check


def word(argument: str, words: tuple[str, ...], help: str, kept: Kept = Kept.IF_CHOSEN) -> Option:
    """Declare an option whose value is one of these ``words``."""

    def check(given: Any) -> str:
        if given not in words:
            raise InputError(f"{argument} must be {' or '.join(map(repr, words))}, not {given!r}")
        return words[words.index(given)]

    return Option(argument, check, words, None, help, kept)


def switch(argument: str, help: str, kept: Kept = Kept.IF_CHOSEN) -> Option:
    """Declare an option that is on or off."""

    def check(given: Any) -> bool:
        if given not in (True, False):
            raise InputError(f"{argument} must be True or False, not {given!r}")
        return bool(given)

    return Option(argument, check, bool, None, help, kept)


def number(what: str, most: int, whole: bool = False) -> Callable[[Any], Decimal]:
    """Return a check for a number from 0 to ``most``."""

    def check(given: Any) -> Decimal:
        try:
            value = Decimal(str(given)).normalize()
            if 0 <= value <= most and (not whole or value == int(value)):
                return abs(value)
        except ArithmeticError:
            pass
        raise InputError(f"{what} must be a {'whole ' * whole}number from 0 to {most:,}, not {given!r:.60}")

    return check


def effort(given: Any) -> str:
    """Return the stored form of an effort, which is a number above 0 or infinity.

    >>> effort(10), effort("2.50"), effort(math.inf)
    ('10', '2.5', 'inf')
    """
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(given, bool) and float(given) > 0:
            return repr(float(given)).removesuffix(".0")
    raise InputError(f"--effort multiplies the limit on outages, and must be above 0, not {given!r:.60}")


def key_properties(given: Any) -> list[str]:
    """Return the key properties in the order given, since the first that a node has is its key."""
    if isinstance(given, set | frozenset) and len(given) > 1:
        raise InputError("several key properties have an order, so pass them as a list")
    return list(dict.fromkeys(checked(each, "key property") for each in _listed(given)))


def source_texts(given: Any) -> list[str]:
    """Return the sources as sorted text, whatever the type of the keys."""

    def as_text(source: Any) -> str:
        key = source if isinstance(source, str) else storable_key(source)
        if key is None or isinstance(source, bool):
            raise InputError(f"the source {source!r} is neither text nor an integer")
        return str(key)

    return sorted(set(map(as_text, _listed(given))))


def query(given: Any) -> str:
    """Return a link query without the space and the semicolons around it."""
    text = re.sub(r"[\s;]+$", "", given).lstrip() if isinstance(given, str) else ""
    if not text or storable_key(text) is None:
        raise InputError(f"--links takes a Cypher query that returns a, b and link, not {given!r:.60}")
    return text


def filter_of(given: Any) -> dict[str, list[Scalar]]:
    """Return a filter as a sorted list of allowed values for each property."""
    if not isinstance(given, Mapping):
        raise InputError(f"a filter maps properties to values, such as {{'status': 'up'}}, not {given!r}")
    result = {}
    for property, wanted in given.items():
        values = _listed(wanted)
        if not values or not all(map(_is_storable, values)):
            raise InputError(f"the filter on {property!r} needs text, numbers or booleans, not {wanted!r}")
        result[checked(property, "filter property")] = sorted(values, key=repr)
    return dict(sorted(result.items()))


def _is_storable(value: Any) -> bool:
    if isinstance(value, int):
        return -(2**63) <= value < 2**63
    return isinstance(value, str) or (isinstance(value, float) and math.isfinite(value))


def _listed(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
