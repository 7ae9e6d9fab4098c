"""The loop that adds rows to the integer program until its solution survives every outage."""

from __future__ import annotations

from contextlib import closing
from itertools import count

import numpy as np

from mincut_oracle import progress
from mincut_oracle.flow.failures import Ragged
from mincut_oracle.planning.proposals.least_cost.program import CoveringProgram
from mincut_oracle.planning.proposals.least_cost.requirements import Requirement, ViolatedCut
from mincut_oracle.planning.proposals.least_cost.solver import Solver
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers, ranges


class PlanSearch:
    """Finds the cheapest candidates that meet a ``requirement``, given the ``costs`` of all."""

    def __init__(self, requirement: Requirement, costs: Numbers) -> None:
        self._requirement, self._program = requirement, CoveringProgram(costs)
        self._rounds = count(1)
        # Of c candidates, candidate i has the arcs i and c + i.
        xs, ys, forward, backward = requirement.candidate_links
        self._tails, heads, self._units = np.append(xs, ys), np.append(ys, xs), np.append(forward, backward)
        carrying = np.flatnonzero(self._units)
        self._arcs_into = Ragged.from_pairs(requirement.node_count, heads[carrying], carrying)
        self._candidate_count = len(costs)

    def run(self, deadline: float) -> tuple[Flags, float | None]:
        """Return the candidates to build, and a lower bound on the cost if the time ran out."""
        chosen = np.zeros(self._candidate_count, np.bool_)
        with closing(Solver(deadline)) as solver:
            while self._add_violated_rows(chosen):
                solution = self._program.solve(solver)
                if solution.chosen is None or not solution.is_optimal:
                    break
                chosen = solution.chosen
            else:
                return chosen, None
        # The time is up. The last optimum, which had fewer rows, is both a bound and one place to start.
        tried = solution.chosen, chosen, np.zeros_like(chosen)
        starts = {start.tobytes(): start for start in tried if start is not None}
        best = min(map(self._repaired, starts.values()), key=self._program.cost)
        return best, max(self._program.cost(chosen), solution.lower_bound, self._program.quick_lower_bound())

    def _repaired(self, start: Flags) -> Flags:
        """Return a choice that meets the requirement, made from ``start`` without the solver."""
        chosen = self._program.pruned(self._program.completed(start))
        while self._add_violated_rows(chosen):
            chosen = self._program.completed(chosen)
        leaner = self._program.pruned(chosen)
        return chosen if (leaner == chosen).all() or self._add_violated_rows(leaner) else leaner

    def _add_violated_rows(self, chosen: Flags) -> bool:
        """Add the rows of cuts that are too small with the ``chosen`` candidates. Return if there are any."""
        done = next(self._rounds)
        progress.report("planning", done - 1, done)
        with progress.listening(lambda *_: None):
            cuts = self._requirement.violated_cuts(chosen)
        for cut in cuts:
            self._add_rows(cut, chosen)
        return bool(cuts)

    def _add_rows(self, cut: ViolatedCut, chosen: Flags) -> None:
        columns, units = self._crossing(cut)
        is_working = columns != cut.failed_candidate
        need = cut.shortfall + sum(units[is_working & chosen[columns]].tolist())
        self._program.add_row(columns[is_working], units[is_working], need)
        if cut.needs_a_spare:
            # Whichever new link fails, it is no smaller than the smallest, and the others must suffice.
            clipped = units.clip(max=need)
            self._program.add_row(columns, clipped, need + int(clipped.min()))

    def _crossing(self, cut: ViolatedCut) -> tuple[Longs, Longs]:
        """Return the candidates that would carry into the cut, in rising order, and their units."""
        start, arcs = self._arcs_into
        arcs = arcs[ranges(start[cut.entries], start[cut.entries + 1] - start[cut.entries])]
        arcs = arcs[~np.isin(self._tails[arcs], cut.exits) & (self._tails[arcs] != cut.failed_node)]
        columns, position = np.unique(arcs % self._candidate_count, return_inverse=True)
        # Where nodes have limits, both arcs of one link can cross.
        units = np.zeros(len(columns), np.int64)
        np.add.at(units, position, self._units[arcs])
        return columns, units
