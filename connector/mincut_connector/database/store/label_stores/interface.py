"""What a sync needs from a place that keeps labels."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

from mincut_connector.database.store.elements import LabelWrites
from mincut_connector.database.store.filing import Page
from mincut_connector.database.store.labels import Labelling
from mincut_connector.database.store.layouts.directory import LinkCodes
from mincut_connector.database.store.names import IndexNames, Pointer
from mincut_connector.database.store.pages import StoredPages
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers

NO_TAG = -1


@dataclass(frozen=True)
class Placement:
    """How one generation's labels get into the store: each element's tag afterwards, and what to write."""

    tags: Longs
    writes: LabelWrites
    pages: list[Page] = field(default_factory=list)
    about: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class LabelStore(ABC):
    """The labels of the ``pointer``'s generation.

    An element's **tag** is one integer that stands for what the store wrote on it.
    """

    names: IndexNames
    pointer: Pointer

    pending_property: ClassVar[str]
    """Where the index's node keeps the settings of an unfinished sync into this kind of store."""

    @staticmethod
    @abstractmethod
    def free_slot(live: Pointer | None) -> int:
        """Return the slot into which a sync can write while readers use the ``live`` generation."""

    @staticmethod
    @abstractmethod
    def link_codes(network: Network, rank: Numbers, shared_count: int) -> LinkCodes:
        """Return the codes to file the links' answers under, which a reader can work out from a label."""

    @property
    @abstractmethod
    def properties(self) -> list[str]:
        """The properties that this kind of store writes on users' elements."""

    @abstractmethod
    def tag(self, element: str) -> str:
        """Return Cypher for the element's tag, or ``NO_TAG``. It may use ``$generation``."""

    @abstractmethod
    def place(self, labelling: Labelling, has_new_values: Flags, live: StoredPages | None) -> Placement:
        """Work out what to write, given whose plain values change and the generation that readers use."""

    @abstractmethod
    def holds(self, element: str, placement: Placement) -> tuple[str, dict[str, Any]]:
        """Return a Cypher condition, with its parameters, that the element is part of this generation."""
