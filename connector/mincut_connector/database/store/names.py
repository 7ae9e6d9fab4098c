"""The names of what an index stores, and the pointer that says which of it is live."""

from dataclasses import dataclass

from mincut_connector.database.quoting import checked
from mincut_oracle.errors import InputError

FORMATS = (1, 2)
IN_PAGES = 2
"""The slot that stands for labels in pages. Slots 0 and 1 are properties of users' elements."""


@dataclass(frozen=True)
class Pointer:
    """A generation of an index, and the slot that holds its labels."""

    generation: int
    slot: int

    @property
    def in_pages(self) -> bool:
        return self.slot == IN_PAGES

    @property
    def format(self) -> int:
        return 2 if self.in_pages else 1


@dataclass(frozen=True)
class IndexNames:
    """The names that belong to one index. No suffix ends with another, so two indexes share none."""

    name: str

    def __post_init__(self) -> None:
        if "/" in checked(self.name, "index name"):
            raise InputError(f"the index name {self.name!r} holds a slash")

    def plain(self, value: str) -> str:
        """Return the property for a plain value, such as "connectivity"."""
        return f"mincut_{self.name}_{value}"

    def slot(self, number: int) -> str:
        return f"mincut_{self.name}_slot{number}"

    @property
    def number(self) -> str:
        return f"mincut_{self.name}_number"

    def page_prefix(self, generation: int | None = None) -> str:
        return f"{self.name}/" if generation is None else f"{self.name}/{generation}/"
