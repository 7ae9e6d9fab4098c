"""What a sync needs from a place that keeps labels."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

from mincut_connector.database.store.elements import Writing
from mincut_connector.database.store.filing import Page
from mincut_connector.database.store.labels import Answers
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.store.pages import StoredPages
from mincut_oracle.runtime.arrays import Flags, Longs

NO_MARK = -1


@dataclass(frozen=True)
class Placement:
    """How one generation's labels get into the store: each element's mark afterwards, and what to write."""

    marks: Longs
    writing: Writing
    pages: list[Page] = field(default_factory=list)
    about: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class LabelStore(ABC):
    """The labels of the ``pointer``'s generation.

    An element's **mark** is one integer that stands for what the store wrote on it.
    """

    names: IndexNames
    pointer: Pointer

    @property
    @abstractmethod
    def properties(self) -> list[str]:
        """Those that this kind of store writes on users' elements."""

    @abstractmethod
    def mark(self, element: str) -> str:
        """Cypher for the element's mark, or ``NO_MARK``. It may use ``$generation``."""

    @abstractmethod
    def place(self, answers: Answers, has_new_values: Flags, live: StoredPages | None) -> Placement:
        """Work out what to write, given whose plain values change and the generation that readers use."""

    @abstractmethod
    def holds(self, element: str, placement: Placement) -> tuple[str, dict[str, Any]]:
        """A Cypher condition, with its parameters, that the element is part of this generation."""
