"""The simplex method with bounds, in rational arithmetic, from any starting basis."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from gmpy2 import mpq

from oddcheck.numbers import Number, whole
from oddcut import options
from oddcut.control import Stopped
from oddcut.lp.factor import Entries, Factor, Stop
from oddcut.model.vectors import common_denominator

SparseRow: TypeAlias = tuple[Sequence[int], Sequence[Number]]  # columns, and their coefficients


@dataclass
class LpResult:
    """A verdict with its evidence. A positive dual belongs to its row's lower side.

    If optimal, the rows times `duals` and the bounds add up to `cost·z >= cost·point`. If
    infeasible, they add up to `0 >= something positive`. If unbounded, there are `point` and `ray`.
    """

    status: Literal["optimal", "infeasible", "unbounded", "limit"]
    point: list[Number] = field(default_factory=list)
    objective: Number = 0
    duals: list[Number] = field(default_factory=list)
    ray: list[int] = field(default_factory=list)  # coprime


class Simplex:
    """The variables are the n columns, then the rows' values s, tied by `A z - s = 0`.

    A nonbasic variable sits at one of its bounds, or at 0 if it has none. Each solve starts from
    the basis that the last one left. A pivot takes O(nonzeros of A and of the factor) operations.
    """

    def __init__(
        self,
        rows: Sequence[SparseRow],
        lower: list[Number | None],
        upper: list[Number | None],
        stop: Stop,
    ) -> None:
        self.rows, self.lower, self.upper, self.stop = rows, lower, upper, stop
        self.n = n = len(lower) - len(rows)
        self.columns: list[Entries] = [[] for _ in range(n)] + [[(i, -1)] for i in range(len(rows))]
        for i, (columns, values) in enumerate(rows):
            for j, value in zip(columns, values):
                self.columns[j].append((i, value))
        self.basis = list(range(n, len(lower)))
        self.value: list[Number] = [self._bound(j, False) for j in range(len(lower))]
        self.reduced: list[Number] = []  # costs, by variable
        self.pivots = 0
        self.idle = 0  # pivots since the objective last moved

    def start_from(self, basis: list[int], at_upper: Iterable[int]) -> None:
        """Take one variable for each row, independent or not, and the others' preferred sides."""
        assert len(basis) == len(self.rows)
        self.basis = basis
        for j in at_upper:
            self.value[j] = self._bound(j, True)

    def solve(self, cost: Sequence[Number]) -> LpResult:
        """Minimise: dual steps, on costs shifted to suit the basis, then primal ones."""
        self._factorise()
        self._price(cost)
        shifted = self._make_dual_feasible()
        self._compute_basic_values()
        self.idle = 0
        if (farkas := self._dual_steps()) is not None:
            return LpResult("infeasible", duals=list(map(whole, farkas)))
        ray = None
        if shifted:
            self._price(cost)
            self.idle = 0
            ray = self._primal_steps()
        point = list(map(whole, self.value[: self.n]))
        if ray is not None:
            return LpResult("unbounded", point, ray=ray)
        objective = whole(sum(c * value for c, value in zip(cost, point) if value))
        return LpResult("optimal", point, objective, list(map(whole, self.reduced[self.n :])))

    def _bound(self, j: int, upper: bool) -> Number:
        first, second = (self.upper, self.lower) if upper else (self.lower, self.upper)
        return (second[j] or 0) if first[j] is None else first[j]

    def _factorise(self) -> None:
        self.factor = Factor([self.columns[j] for j in self.basis], self.stop)
        if self.factor.dependent:
            for k, i in zip(self.factor.dependent, self.factor.uncovered):
                self.basis[k] = self.n + i
            self._factorise()

    def _times_matrix(self, multipliers: list[Number]) -> dict[int, Number]:
        sums: defaultdict[int, Number] = defaultdict(int)
        for i, multiplier in enumerate(multipliers):
            if multiplier:
                sums[self.n + i] = -multiplier
                for j, value in zip(*self.rows[i]):
                    sums[j] += multiplier * value
        return sums

    def _price(self, cost: Sequence[Number]) -> None:
        self.reduced = reduced = [*cost, *[0] * len(self.rows)]
        duals = self.factor.solve_transposed([reduced[j] for j in self.basis])
        for j, value in self._times_matrix(duals).items():
            reduced[j] -= value

    def _make_dual_feasible(self) -> bool:
        """Move each variable to its cheaper bound. Say if a cost was shifted for want of one."""
        shifted = False
        for j, reduced in enumerate(self.reduced):
            if reduced:
                bound = self.lower[j] if reduced > 0 else self.upper[j]
                if bound is None:
                    self.reduced[j], shifted = 0, True
                else:
                    self.value[j] = bound
        return shifted

    def _compute_basic_values(self) -> None:
        for j in self.basis:
            self.value[j] = 0
        self._follow([(j, value) for j, value in enumerate(self.value) if value])

    def _solved(self, moves: Entries) -> list[Number]:
        right: list[Number] = [0] * len(self.rows)
        for j, amount in moves:
            for i, entry in self.columns[j]:
                right[i] += entry * amount
        return self.factor.solve(right)

    def _follow(self, moves: Entries) -> None:
        """Let the basic variables make up for moves of nonbasic ones."""
        for j, change in zip(self.basis, self._solved(moves)):
            if change:
                self.value[j] -= change

    def _tableau_row(self, k: int) -> tuple[list[Number], dict[int, Number]]:
        unit = [0] * len(self.rows)
        unit[k] = 1
        multipliers = self.factor.solve_transposed(unit)
        return multipliers, self._times_matrix(multipliers)

    def _move(self, entering: int, step: Number, solved: list[Number]) -> None:
        if self.stop():
            raise Stopped
        self.pivots += 1
        self.value[entering] += step
        for j, entry in zip(self.basis, solved):
            if entry:
                self.value[j] -= entry * step

    def _exchange(
        self, k: int, entering: int, row: dict[int, Number], solved: list[Number]
    ) -> None:
        if ratio := mpq(self.reduced[entering]) / row[entering]:
            for j, entry in row.items():
                self.reduced[j] -= ratio * entry
        self.basis[k] = entering
        if len(self.factor.updates) < options.LP_UPDATES:
            self.factor.replace(k, solved)
        else:
            self._factorise()

    def _may_move(self, j: int, up: bool) -> bool:
        return self.value[j] != (self.upper[j] if up else self.lower[j])

    def _violations(self) -> list[tuple[int, Number]]:
        """For each position of the basis that is out of bounds, the move that mends it."""
        found = []
        for k, j in enumerate(self.basis):
            value, low, high = self.value[j], self.lower[j], self.upper[j]
            if low is not None and value < low:
                found.append((k, low - value))
            elif high is not None and value > high:
                found.append((k, high - value))
        return found

    def _dual_steps(self) -> list[Number] | None:
        """Pivot until the point is feasible, or return the multipliers that show none to be."""
        while violations := self._violations():
            if self.idle > options.LP_IDLE_PIVOTS:
                k, need = min(violations, key=lambda pair: self.basis[pair[0]])
            else:
                k, need = max(violations, key=lambda pair: abs(pair[1]))
            leaving, target = self.basis[k], self.value[self.basis[k]] + need
            multipliers, row = self._tableau_row(k)
            entering = self._dual_ratio_test(leaving, need, row)
            if entering is None:
                return [-y for y in multipliers] if need > 0 else multipliers
            self.idle = 0 if self.reduced[entering] else self.idle + 1
            solved = self._solved([(entering, 1)])
            self._move(entering, mpq(self.value[leaving] - target) / row[entering], solved)
            self._exchange(k, entering, row, solved)
        return None

    def _dual_ratio_test(self, leaving: int, need: Number, row: dict[int, Number]) -> int | None:
        """The entering variable. Cheaper ones whose whole range is too little change sides."""
        candidates = sorted(
            (abs(mpq(self.reduced[j]) / entry), j)
            for j, entry in row.items()
            if entry and j != leaving and self._may_move(j, (entry < 0) == (need > 0))
        )
        left, flips = abs(need), []
        for _, j in candidates:
            low, high = self.lower[j], self.upper[j]
            if self.idle <= options.LP_IDLE_PIVOTS and low is not None and high is not None:
                left -= abs(row[j]) * (high - low)
                if left > 0:
                    flips.append((j, high - low if self.value[j] == low else low - high))
                    continue
            if flips:
                for flipped, amount in flips:
                    self.value[flipped] += amount
                self._follow(flips)
            return j
        return None

    def _primal_steps(self) -> list[int] | None:
        """Pivot until the point is optimal, or return a ray."""
        reduced, value = self.reduced, self.value
        while gains := [j for j, d in enumerate(reduced) if d and self._may_move(j, d < 0)]:
            entering = gains[0]
            if self.idle <= options.LP_IDLE_PIVOTS:
                entering = max(gains, key=lambda j: abs(reduced[j]))
            sign = 1 if reduced[entering] < 0 else -1
            solved = self._solved([(entering, 1)])
            rates = {j: -sign * entry for j, entry in zip(self.basis, solved) if entry}
            rates[entering] = sign
            blocks = [
                (mpq(bound - value[j]) / rate, j)
                for j, rate in rates.items()
                if (bound := self.upper[j] if rate > 0 else self.lower[j]) is not None
            ]
            if not blocks:
                _, ray = common_denominator([rates.get(j, 0) for j in range(self.n)])
                divisor = math.gcd(*ray)
                return [entry // divisor for entry in ray]
            step, leaving = min(blocks)
            self.idle = 0 if step else self.idle + 1
            self._move(entering, sign * step, solved)
            if leaving != entering:
                k = self.basis.index(leaving)
                self._exchange(k, entering, self._tableau_row(k)[1], solved)
        return None
