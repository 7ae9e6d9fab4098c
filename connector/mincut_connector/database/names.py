"""Users' names inside Cypher, and the names of what an index stores."""

import re
from dataclasses import dataclass

from mincut_oracle.errors import InputError

FORMAT = 1
OUR_LABELS = ("MincutIndex", "MincutPage")

# Cypher decodes \uXXXX before it looks for the closing backtick, so no backslash is safe.
_UNSAFE = re.compile("[\\\\\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_LONGEST_NAME = 200


def checked(name: object, what: str) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"the {what} must be a name, not {name!r}")
    if _UNSAFE.search(name):
        raise InputError(f"the {what} {name!r} holds a backslash or a control character")
    if len(name) > _LONGEST_NAME:
        raise InputError(f"the {what} {name!r:.40}... is longer than {_LONGEST_NAME} characters")
    return name


def quoted(name: str) -> str:
    """A label, type or property name that Cypher reads as nothing else.

    >>> print(quoted("a` b"))
    `a`` b`
    """
    if _UNSAFE.search(name):
        raise InputError(f"the name {name!r} holds a backslash or a control character")
    return "`" + name.replace("`", "``") + "`"


@dataclass(frozen=True)
class Pointer:
    """A generation of an index, and which of the two slots holds its labels."""

    generation: int
    slot: int


@dataclass(frozen=True)
class Layout:
    """The names that belong to one index. No suffix ends with another, so two indexes share none."""

    name: str

    def __post_init__(self) -> None:
        if "/" in checked(self.name, "index name"):
            raise InputError(f"the index name {self.name!r} holds a slash")

    @property
    def connectivity(self) -> str:
        return f"mincut_{self.name}_connectivity"

    @property
    def impact(self) -> str:
        return f"mincut_{self.name}_impact"

    def slot(self, number: int) -> str:
        return f"mincut_{self.name}_slot{number}"

    def page_prefix(self, generation: int | None = None) -> str:
        return f"{self.name}/" if generation is None else f"{self.name}/{generation}/"
