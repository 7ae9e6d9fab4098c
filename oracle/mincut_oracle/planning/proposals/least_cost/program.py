"""The integer program: its rows in exact integers, and the ways to find candidates that satisfy them."""

from __future__ import annotations

import heapq
import math
from typing import Any

import numpy as np

from mincut_oracle.planning.proposals.least_cost.solver import Solution, Solver
from mincut_oracle.runtime.arrays import Flags, Longs, Numbers, starts_of

# The solver's tolerances are absolute, so its costs are scaled to lie between 1 and 10 to this power.
_MOST_COST_DIGITS = 12
# The solver gets a row that needs more than this as fractions of what it needs.
_MOST_UNSCALED_NEED = 1000


class CoveringProgram:
    """Choose the cheapest candidates such that in each row their units add up to what the row needs."""

    def __init__(self, costs: Numbers) -> None:
        self._costs = costs
        self._columns: list[Longs] = []
        self._units: list[Longs] = []
        self._needs: list[int] = []
        self._known: set[tuple[bytes, bytes, int]] = set()

    def cost(self, chosen: Flags) -> float:
        return math.fsum(self._costs[chosen])

    def add_row(self, columns: Longs, units: Longs, need: int) -> None:
        """Require that the chosen ones among the candidates ``columns`` bring ``need`` of their ``units``.

        Clipping the units and dividing by their common divisor keep the whole solutions, and cut off
        fractional ones.
        """
        units = units.clip(max=need)
        divisor = int(np.gcd.reduce(units))
        units, need = units // divisor, -(-need // divisor)
        if (row := (columns.tobytes(), units.tobytes(), need)) not in self._known:
            self._known.add(row)
            self._columns.append(columns)
            self._units.append(units)
            self._needs.append(need)

    def solve(self, solver: Solver) -> Solution:
        """Return the cheapest choice, or the best that is found in time. It has no needless candidate."""
        while True:
            matrix, needs = self._matrix()
            solution = self._solve_in_floats(solver, matrix, needs)
            if solution.chosen is None or not solution.is_optimal:
                return solution
            broken = np.flatnonzero(matrix @ solution.chosen < needs)
            if not len(broken):
                return solution._replace(chosen=self.pruned(solution.chosen))
            # These rows hold only within the solver's tolerance. Each needs one more of its candidates.
            for row in broken.tolist():
                others = self._columns[row][~solution.chosen[self._columns[row]]]
                self.add_row(others, np.ones(len(others), np.int64), 1)

    def completed(self, chosen: Flags) -> Flags:
        """Return ``chosen`` and more candidates, picked greedily, that satisfy all rows together."""
        matrix, needs = self._matrix()
        by_column, extended = matrix.tocsc(), chosen.copy()
        lacking = (needs - matrix @ chosen).clip(min=0)

        def price(candidate: int) -> float:
            """Return its cost for each row that it would satisfy, where a part of a row counts as such."""
            rows, units = _column(by_column, candidate)
            gain = (np.minimum(units, lacking[rows]) / needs[rows]).sum()
            return float(self._costs[candidate] / gain) if gain else math.inf

        useful = np.flatnonzero(((lacking > 0) @ matrix > 0) & ~chosen).tolist()
        # A price only rises, so one that is still the least when it is computed again is the least of all.
        heap = sorted((price(candidate), candidate) for candidate in useful)
        while lacking.any():
            known, candidate = heapq.heappop(heap)
            if (current := price(candidate)) == known:
                extended[candidate] = True
                rows, units = _column(by_column, candidate)
                lacking[rows] -= np.minimum(units, lacking[rows])
            elif current < math.inf:
                heapq.heappush(heap, (current, candidate))
        return self.pruned(extended, keep=chosen)

    def pruned(self, chosen: Flags, keep: Flags | None = None) -> Flags:
        """Return ``chosen`` without the candidates that no row needs, dropping the dearest first."""
        matrix, needs = self._matrix()
        by_column, spare, chosen = matrix.tocsc(), matrix @ chosen - needs, chosen.copy()
        optional = np.flatnonzero(chosen if keep is None else chosen & ~keep)
        for candidate in optional[np.argsort(-self._costs[optional], kind="stable")].tolist():
            rows, units = _column(by_column, candidate)
            if (spare[rows] >= units).all():
                spare[rows] -= units
                chosen[candidate] = False
        return chosen

    def quick_lower_bound(self) -> float:
        """Return a lower bound on the least cost by dual ascent: each row needs at least one candidate."""
        unspent, bound = self._costs.copy(), 0.0
        for columns in sorted(self._columns, key=len):
            cheapest = unspent[columns].min()
            unspent[columns] -= cheapest
            bound += cheapest
        return float(bound)

    def _matrix(self) -> tuple[Any, Longs]:
        from scipy.sparse import csr_array

        units, columns = (
            np.concatenate([np.empty(0, np.int64), *rows]) for rows in (self._units, self._columns)
        )
        starts = starts_of(np.fromiter(map(len, self._columns), np.int64))
        shape = len(self._needs), len(self._costs)
        return csr_array((units, columns, starts), shape=shape), np.array(self._needs, np.int64)

    def _solve_in_floats(self, solver: Solver, matrix: Any, needs: Longs) -> Solution:
        from scipy.sparse import csr_array

        used, columns = np.unique(matrix.indices, return_inverse=True)
        divisors = np.where(needs > _MOST_UNSCALED_NEED, needs, 1)
        values = matrix.data / np.repeat(divisors, np.diff(matrix.indptr))
        rows = csr_array((values, columns.astype(np.int32), matrix.indptr.astype(np.int32)))
        scale = _cost_scale(self._costs[used])
        chosen, bound, is_optimal = solver.solve(self._costs[used] * scale, rows, needs / divisors)
        if chosen is not None:
            chosen = np.isin(np.arange(len(self._costs)), used[chosen])
        return Solution(chosen, bound / scale, is_optimal)


def _column(by_column: Any, column: int) -> tuple[Numbers, Longs]:
    """Return the rows that hold a candidate, and its units in each."""
    entries = slice(by_column.indptr[column], by_column.indptr[column + 1])
    return by_column.indices[entries], by_column.data[entries]


def _cost_scale(costs: Numbers) -> float:
    """Return the power of ten that brings the least cost up to 1, as far as the greatest allows."""
    digits = np.log10(costs[costs > 0])
    if not len(digits):
        return 1.0
    return 10.0 ** min(max(0, -math.floor(digits.min())), _MOST_COST_DIGITS - math.ceil(digits.max()), 300)
