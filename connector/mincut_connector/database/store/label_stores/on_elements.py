"""Format 1: each element carries its label, in the slot that was not live. A sync rewrites them all."""

from itertools import accumulate, repeat
from typing import Any

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.scan import Columns
from mincut_connector.database.store.elements import LabelWrites, batch_size
from mincut_connector.database.store.filing import ends_code
from mincut_connector.database.store.label_stores.interface import NO_TAG, LabelStore, Placement
from mincut_connector.database.store.labels import Labelling
from mincut_connector.database.store.layouts.directory import LinkCodes
from mincut_connector.database.store.names import Pointer
from mincut_connector.database.store.pages import StoredPages
from mincut_oracle.flow.failures import Ragged
from mincut_oracle.network import Network
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers

# A tag is the label's checksum, which the server works out: one integer travels quicker than a list.
_PRIME, _BASE = 2**31 - 1, 48_271


class OnElements(LabelStore):
    pending_property = "pending"

    @staticmethod
    def free_slot(live: Pointer | None) -> int:
        return int(live is not None and live.slot == 0)

    @staticmethod
    def link_codes(network: Network, rank: Numbers, shared_count: int) -> LinkCodes:
        return LinkCodes(ends_code(rank[network.a], rank[network.b], network.node_count), network.units)

    @property
    def properties(self) -> list[str]:
        return [self.names.slot(0), self.names.slot(1)]

    def tag(self, element: str) -> str:
        checksum = f"reduce(sum = 0, x IN label | (sum * {_BASE} + x % {_PRIME} + {_PRIME}) % {_PRIME})"
        return self._of_label(element, checksum, str(NO_TAG))

    def place(self, labelling: Labelling, has_new_values: Flags, live: StoredPages | None) -> Placement:
        labels, places = labelling.of_nodes_and_rows(self.pointer.generation), labelling.places()

        def columns(rows: Longs) -> Columns:
            taken = labels.take(places[rows])
            return {"labels": taken.items.tolist(), "bounds": taken.start.tolist()}

        assignment = f"{self._slot('e')} = $labels[$bounds[row]..$bounds[row + 1]]"
        writes = LabelWrites(np.arange(len(places)), assignment, columns, batch_size(len(places)))
        return Placement(_checksums(labels)[places], writes)

    def holds(self, element: str, placement: Placement) -> tuple[str, dict[str, Any]]:
        return self._of_label(element, "true", "false"), {"generation": self.pointer.generation}

    def _slot(self, element: str) -> str:
        return f"{element}.{quoted(self.names.slot(self.pointer.slot))}"

    def _of_label(self, element: str, value: str, otherwise: str) -> str:
        # The comprehension names the label, so that the server decodes it once and not at each mention.
        return f"""[label IN [{self._slot(element)}] |
            CASE WHEN NOT label IS :: LIST<INTEGER> THEN {otherwise}
                 WHEN label[0] = $generation THEN {value} ELSE {otherwise} END][0]"""


def _checksums(labels: Ragged) -> Longs:
    """Return what ``tag`` gives for each label.

    >>> _checksums(Ragged(np.array([0, 1, 3]), np.array([5, 2, -1]))).tolist() == [5, 2 * _BASE - 1]
    True
    """
    sizes = np.diff(labels.start)
    powers = list(
        accumulate(repeat(_BASE, sizes.max()), lambda power, base: power * base % _PRIME, initial=1)
    )
    from_the_end = np.repeat(labels.start[1:] - 1, sizes) - np.arange(len(labels.items))
    terms = labels.items % _PRIME * np.array(powers)[from_the_end] % _PRIME
    checksums: Longs = np.add.reduceat(terms, labels.start[:-1]) % _PRIME
    return checksums
