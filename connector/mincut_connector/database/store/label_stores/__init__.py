"""Where labels are kept: on users' elements, or in pages by their numbers. A sync asks no more than this."""

from mincut_connector.database.selection.options.settings import Settings
from mincut_connector.database.store.label_stores.in_pages import InPages
from mincut_connector.database.store.label_stores.interface import LabelStore
from mincut_connector.database.store.label_stores.on_elements import OnElements
from mincut_connector.database.store.names import IndexNames, Pointer


def store_type(settings: Settings) -> type[LabelStore]:
    """Return the kind of store that a sync with these settings writes into."""
    return InPages if settings.storage == "pages" else OnElements


def label_store(names: IndexNames, pointer: Pointer) -> LabelStore:
    """Return the store of the generation that a pointer names."""
    return (InPages if pointer.in_pages else OnElements)(names, pointer)
