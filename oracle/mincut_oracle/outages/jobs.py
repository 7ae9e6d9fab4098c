"""Running the kernels on a batch of outages, with a sweep for each one that repairs cannot answer in time."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from mincut_oracle.answers.pieces import PieceTable, concatenate_rows, one_row
from mincut_oracle.flow.build import node_levels
from mincut_oracle.flow.failures import Ragged
from mincut_oracle.flow.flow_network import FlowNetwork
from mincut_oracle.kernels.outages.outage import FailedLinks, ReducedNetwork, ThreadState, answer_outages
from mincut_oracle.kernels.outages.workspace import Witnesses
from mincut_oracle.runtime.arrays import Ints, Longs
from mincut_oracle.runtime.budget import Budget
from mincut_oracle.runtime.pools import Pool

STEPS_OF_A_SWEEP = 500
"""What computing all levels anew is reckoned to take, for each node and link. A longer repair gives way."""

# One outage in this many is tried first. None counts for more than this part of what the sample may take.
_SAMPLE, _MOST_FOR_ONE = 256, 1 / 8


class Repairs(NamedTuple):
    """What the kernels need to answer outages by repairs."""

    network: ReducedNetwork
    witnesses: Witnesses
    states: Pool[ThreadState]


@dataclass
class Job:
    """All that a thread, or a worker of a cluster, needs to answer any chunk of a batch of outages."""

    flow_network: FlowNetwork
    levels: Longs
    order: Ints  # the nodes by rank
    links: Ragged  # those that fail in each outage
    most: int  # the units that each of them loses, at most
    repairs: Repairs | None
    threads_of_a_sweep: int | None

    def __call__(self, chunk: range, budget: Budget) -> PieceTable:
        """Return a row for each outage of the chunk."""
        if self.repairs is None:
            return concatenate_rows([self._sweep(row, budget) for row in chunk])
        parts, row, failed = [], chunk.start, FailedLinks(*self.links, self.most, self._sweep_steps)
        with self.repairs.states.borrow() as state:
            answer = partial(answer_outages, self.repairs.network, self.repairs.witnesses, state, failed)
            if row > 0:
                # An outage may reuse the repair of the one before. Redo that one free of charge, so that the
                # count of steps does not depend on where chunks begin.
                answer((row - 1, row))
            while row < chunk.stop:
                done, steps = answer((row, chunk.stop))
                parts.append(_collect(state, done))
                budget.spend(steps, len(parts[-1].values))
                row += done
                if state.status["gave_up"][0]:
                    parts.append(self._sweep(row, budget))
                    row += 1
        return concatenate_rows(parts) if len(parts) != 1 else parts[0]

    def check_estimate(self, budget: Budget) -> None:
        """Raise ``OutageLimitError`` if a sample shows that the whole batch would pass a fresh ``budget``.

        A few outages often take most of the work, so no single one may decide the estimate.
        """
        if self.repairs is None:
            budget.spend(self.links.row_count * self._sweep_steps, 0)
            return
        sample, row = self.links.take(np.arange(_SAMPLE - 1, self.links.row_count, _SAMPLE)), 0
        most_steps = int(min(self._sweep_steps, budget.most_steps / _SAMPLE * _MOST_FOR_ONE))
        most_pieces = budget.most_pieces / _SAMPLE * _MOST_FOR_ONE
        failed = FailedLinks(*sample, self.most, most_steps)
        with self.repairs.states.borrow() as state:
            answer = partial(answer_outages, self.repairs.network, self.repairs.witnesses, state, failed)
            while row < sample.row_count:
                done, steps = answer((row, sample.row_count))
                pieces = np.diff(state.output.ends[:done], prepend=0).clip(max=most_pieces).sum()
                budget.spend(_SAMPLE * steps, _SAMPLE * int(pieces))
                row += done + int(state.status["gave_up"][0])

    @property
    def _sweep_steps(self) -> int:
        # Even the smallest sweep pays for its calls and allocations.
        return int(STEPS_OF_A_SWEEP * (self.flow_network.size + self.flow_network.link_count + 200))

    def _sweep(self, row: int, budget: Budget) -> PieceTable:
        """Return one outage, by computing all levels of the network without its links."""
        links = self.links.row(row)
        lowered = self.flow_network.lowered(np.append(links, links + self.flow_network.link_count), self.most)
        table = one_row(self.levels[self.order], node_levels(lowered, self.threads_of_a_sweep)[self.order])
        budget.spend(self._sweep_steps, len(table.values))
        return table


def _collect(state: ThreadState, count: int) -> PieceTable:
    """Return a copy of the ``count`` answers that the kernel has just written."""
    start = np.append(0, state.output.ends[:count]).astype(np.int64)
    pieces = state.output.pieces[: start[-1]]
    return PieceTable(start, np.column_stack((pieces["begin"], pieces["end"])), np.array(pieces["value"]))
