"""Format 1: each element carries its label, in the slot that was not live. A sync rewrites them all."""

from itertools import accumulate, repeat
from typing import Any

import numpy as np

from mincut_connector.database.quoting import quoted
from mincut_connector.database.selection.scan import Columns
from mincut_connector.database.store.elements import Writing, batch_size
from mincut_connector.database.store.label_stores.interface import NO_MARK, LabelStore, Placement
from mincut_connector.database.store.labels import Answers, Lists
from mincut_connector.database.store.pages import StoredPages
from mincut_oracle.runtime.arrays import Flags, Longs

# A mark is the label's checksum, which the server works out: one integer travels quicker than a list.
_PRIME, _BASE = 2**31 - 1, 48_271


class OnElements(LabelStore):
    @property
    def properties(self) -> list[str]:
        return [self.names.slot(0), self.names.slot(1)]

    def mark(self, element: str) -> str:
        checksum = f"reduce(sum = 0, x IN label | (sum * {_BASE} + x % {_PRIME} + {_PRIME}) % {_PRIME})"
        return self._of_label(element, checksum, str(NO_MARK))

    def place(self, answers: Answers, has_new_values: Flags, live: StoredPages | None) -> Placement:
        labels, places = answers.of_nodes_and_rows(self.pointer.generation), answers.places()

        def columns(rows: Longs) -> Columns:
            taken = labels.take(places[rows])
            return {"labels": taken.values.tolist(), "bounds": taken.bounds.tolist()}

        assignment = f"{self._slot('e')} = $labels[$bounds[row]..$bounds[row + 1]]"
        writing = Writing(np.arange(len(places)), assignment, columns, batch_size(len(places)))
        return Placement(_checksums(labels)[places], writing)

    def holds(self, element: str, placement: Placement) -> tuple[str, dict[str, Any]]:
        return self._of_label(element, "true", "false"), {"generation": self.pointer.generation}

    def _slot(self, element: str) -> str:
        return f"{element}.{quoted(self.names.slot(self.pointer.slot))}"

    def _of_label(self, element: str, value: str, otherwise: str) -> str:
        # The comprehension names the label, so that the server decodes it once and not at each mention.
        return f"""[label IN [{self._slot(element)}] |
            CASE WHEN NOT label IS :: LIST<INTEGER> THEN {otherwise}
                 WHEN label[0] = $generation THEN {value} ELSE {otherwise} END][0]"""


def _checksums(labels: Lists) -> Longs:
    """What ``mark`` gives for each label.

    >>> _checksums(Lists(np.array([0, 1, 3]), np.array([5, 2, -1]))).tolist() == [5, 2 * _BASE - 1]
    True
    """
    sizes = labels.sizes
    powers = list(
        accumulate(repeat(_BASE, sizes.max()), lambda power, base: power * base % _PRIME, initial=1)
    )
    from_the_end = np.repeat(labels.bounds[1:] - 1, sizes) - np.arange(len(labels.values))
    terms = labels.values % _PRIME * np.array(powers)[from_the_end] % _PRIME
    checksums: Longs = np.add.reduceat(terms, labels.bounds[:-1]) % _PRIME
    return checksums
