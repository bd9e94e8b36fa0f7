"""The LP of a node: solved in floats and certified, or else solved exactly."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.lp.factor import Stop
from oddcut.lp.guide import Array, Guide, to_float, to_floats
from oddcut.lp.simplex import Simplex, SparseRow
from oddcut.search.box import Box
from oddcut.search.duals import Dual, Objective
from oddcut.search.matrix import Matrix, Row


@dataclass(slots=True)
class Solution:
    """A certified bound and, unless that settles the node, the LP's optimum."""

    dual: Dual
    estimate: float = math.inf  # of the objective
    x: Array = None
    point: list[Number] | None = None  # the same as x, if it was found exactly


class Unbounded(Exception):
    """The LP has this ray, of whole numbers."""

    def __init__(self, ray: list[int]) -> None:
        self.ray = ray


class Relaxation:
    """The model's rows come first. Cuts, and the rows that a node assumes, come and go."""

    def __init__(self, objective: Objective, rows: Sequence[Row], stop: Stop) -> None:
        self.objective, self.stop = objective, stop
        self.matrix = Matrix(len(objective.cost), [])
        self.guide = Guide(objective.cost, stop)
        self.model_rows = len(rows)
        self.assumed: Sequence[Row] = ()
        self.ages = np.zeros(0, np.int64)
        self._own_basis_solves = 0
        self._basic: list[int] = []  # columns, at the last exact solve
        self._tight: set[Row] = set()
        self.add(rows)

    def add(self, rows: Sequence[Row]) -> None:
        self.matrix.add(rows)
        self.ages = np.concatenate([self.ages, np.zeros(len(rows), np.int64)])
        sparse = [(row.columns, row.values) for row in rows]
        self.guide.add_rows(sparse, [row.low for row in rows], [row.high for row in rows])

    def _keep(self, kept: Array) -> None:
        if not kept.all():
            self.matrix.keep(kept)
            self.ages = self.ages[kept]
            self.guide.delete_rows((~kept).nonzero()[0])

    def assume(self, rows: Sequence[Row]) -> None:
        """Replace the rows that hold in the current node only."""
        if rows is not self.assumed:
            stale = set(self.assumed).difference(rows)
            self._keep(np.array([row not in stale for row in self.matrix.rows], bool))
            self.add([row for row in rows if row not in self.assumed])
            self.assumed = rows

    def cuts(self) -> list[Row]:
        """Those that have had a multiplier lately."""
        rows = list(zip(self.matrix.rows, self.ages))[self.model_rows :]
        return [row for row, age in rows if row.fact >= 0 and age < 3]

    def drop_old_cuts(self, age: int) -> None:
        """Drop cuts without a multiplier in so many solves; only slack ones, to keep the basis."""
        old = (self.ages >= age) & (self.matrix.facts >= 0)
        old[: self.model_rows] = False
        if 4 * old.sum() > len(old) - self.model_rows:
            self._keep(~(old & self.guide.basic_rows()))

    def solve(self, box: Box, best: Number, exact: bool = False) -> Solution:
        """Solve the LP in a box, at least until it shows that no point beats `best`."""
        solution = self._from_floats(box, best, exact)
        return solution or self._exactly(box)

    def estimate(self, box: Box, best: Number, iterations: int | None = None) -> float:
        """Roughly the LP's value after some iterations; inf if it seems unable to beat `best`."""
        self.guide.set_bounds(box.lower, box.upper)
        ceiling = self._cutoff(best)
        guess = self.guide.solve(ceiling, iterations)
        if guess in ("infeasible", "cutoff") or self.guide.objective() > ceiling:
            return math.inf
        return self.guide.objective()

    def unfinished_dual(self, box: Box) -> Dual | None:
        """What the duals of an interrupted solve are worth."""
        duals = self.guide.solution()[1]
        return self.objective.rounded_dual(self.matrix, box, duals, 1, options.TOLERANCE)

    def _cutoff(self, best: Number) -> float:
        if best == math.inf:
            return best
        ceiling = to_float(self.objective.ceiling(best))
        return ceiling + 100 * options.TOLERANCE + 100 * options.OBJECTIVE_NOISE * abs(ceiling)

    def _from_floats(self, box: Box, best: Number, exact: bool) -> Solution | None:
        guide, objective, matrix = self.guide, self.objective, self.matrix
        guide.set_bounds(box.lower, box.upper)
        cutoff = self._cutoff(best)
        guess = guide.solve(cutoff)
        if guess == "infeasible":
            return self._refutation(box)
        if guess not in ("optimal", "cutoff"):
            return None
        (x, duals), value = guide.solution(), guide.objective()
        self.ages = np.where(duals == 0, self.ages + 1, 0)
        if guess == "cutoff" or value > cutoff:
            margin = max(options.TOLERANCE, value - cutoff)
            for loss in margin, margin * options.TOLERANCE:
                dual = objective.rounded_dual(matrix, box, duals, 1, loss)
                if dual is not None and dual.value >= best:
                    return Solution(dual)
            return None
        noise = options.TOLERANCE + options.OBJECTIVE_NOISE * (abs(objective.floats) @ abs(x))
        gap = math.inf if best == math.inf else to_float(best) - value
        loss = max(noise / 100, min(gap / 1000, options.TOLERANCE * (1 + abs(value))))
        dual = objective.rounded_dual(matrix, box, duals, 1, loss)
        if dual is not None and dual.value >= best:
            return Solution(dual)
        if exact or dual is None or gap < noise or not self.is_tame(x):
            return None
        if value - to_float(dual.value) > noise + max(4 * loss, min(gap / 20, abs(value) / 1000)):
            return None
        return Solution(dual, value, np.minimum(np.maximum(x, box.lower), box.upper))

    def is_tame(self, x: Array) -> bool:
        return (
            abs(x).max(initial=0) < options.TAME_VALUE
            and self.matrix.norms.max(initial=0) < options.TAME_ROW
        )

    def _refutation(self, box: Box) -> Solution | None:
        ray = self.guide.farkas()
        if ray is None or not 0 < (size := (abs(ray) * self.matrix.norms).max()) < math.inf:
            return None
        self.ages[ray != 0] = 0
        for loss in size / 1000, size * options.OBJECTIVE_NOISE:
            if dual := self.objective.rounded_dual(self.matrix, box, ray, 0, loss):
                return Solution(dual)
        return None

    def simplex(self, box: Box, more: Sequence[Row] = ()) -> Simplex:
        """The exact LP in a box, with some more rows, at the basis that HiGHS last had."""
        rows = [*self.matrix.rows, *more]
        lower, upper = box.as_lists()
        sparse: list[SparseRow] = [(row.columns, row.values) for row in rows]
        simplex = Simplex(
            sparse, lower + [row.low for row in rows], upper + [row.high for row in rows], self.stop
        )
        basis, at_upper = self.guide.basis()
        simplex.start_from(basis + simplex.basis[len(basis) :], at_upper)
        return simplex

    def _exactly(self, box: Box) -> Solution:
        """Start from HiGHS's basis or, while that proves far off, from the last exact one."""
        simplex, rows, n = self.simplex(box), self.matrix.rows, self.matrix.columns
        if self._own_basis_solves:
            loose = [n + i for i, row in enumerate(rows) if row not in self._tight]
            basis = [
                *self._basic,
                *loose,
                *(n + i for i, row in enumerate(rows) if row in self._tight),
            ]
            simplex.start_from(basis[: len(rows)], ())
        result = simplex.solve(self.objective.cost)
        self._own_basis_solves = (
            self._own_basis_solves - 1
            if self._own_basis_solves
            else options.OWN_BASIS_SOLVES * (simplex.pivots > 3)
        )
        self._basic = [j for j in simplex.basis if j < n]
        self._tight = set(rows).difference(rows[j - n] for j in simplex.basis if j >= n)
        self.guide.charge(options.EXACT_PIVOT_ITERATIONS * (3 + simplex.pivots))
        if result.status == "unbounded":
            raise Unbounded(result.ray)
        optimal = result.status == "optimal"
        dual = self.objective.exact_dual(self.matrix, box, result.duals, int(optimal))
        assert dual is not None
        if not optimal:
            return Solution(dual)
        return Solution(dual, to_float(result.objective), to_floats(result.point), result.point)

    def completion(self, box: Box, values: dict[int, int]) -> list[Number] | None:
        """The best point of the LP that has the given values, if it is whole where it must be."""
        box = box.copy()
        for column, value in values.items():
            box.raise_to(2 * column, value)
            box.raise_to(2 * column + 1, -value)
        if box.crossed() is not None:
            return None
        if box.fixed().all():
            point = box.as_lists()[0]
            return point if self.matrix.admits(point) else None
        self.guide.set_bounds(box.lower, box.upper)
        if self.guide.solve() == "infeasible" and self._refutation(box):
            return None
        found = self._exactly(box).point
        return None if found is None or self.fractional(found) else found

    def fractional(self, point: list[Number]) -> list[int]:
        """The integer columns in which an exact point is not whole."""
        integer = self.objective.integer
        return [j for j, value in enumerate(point) if value.denominator != 1 and integer[j]]
