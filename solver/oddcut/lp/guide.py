"""HiGHS's dual simplex method on a rounded copy of an LP. Nothing that it says is believed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any, Literal, TypeAlias

import highspy
import numpy as np

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Stopped
from oddcut.lp.factor import Stop
from oddcut.lp.simplex import SparseRow

Array: TypeAlias = Any  # of numpy
Guess: TypeAlias = Literal["optimal", "infeasible", "cutoff", "unfinished", "failed"]

_HUGE = 2**300  # larger numbers are clamped, so that products of floats stay finite
_HIGHS_INFINITY = 1e19

_STATUS = highspy.HighsModelStatus
_GUESSES: dict[Any, Guess] = {
    _STATUS.kOptimal: "optimal",
    _STATUS.kInfeasible: "infeasible",
    _STATUS.kObjectiveBound: "cutoff",
    _STATUS.kIterationLimit: "unfinished",
}


def to_float(value: Number) -> float:
    return float(max(-_HUGE, min(_HUGE, value)))


def to_floats(values: Sequence[Number | None], infinity: int = 0) -> Array:
    """The values as floats; None is infinite, with the given sign."""
    return np.array([infinity * math.inf if v is None else to_float(v) for v in values], float)


def quiet_highs(**settings: Any) -> Any:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "parallel": "off", **settings}.items():
        highs.setOptionValue(name, value)
    return highs


def _within_reach(lower: Array, upper: Array) -> tuple[Array, Array]:
    """HiGHS takes a bound past 1e20 for infinite, and refuses it if it is on the wrong side."""
    return np.minimum(lower, _HIGHS_INFINITY), np.maximum(upper, -_HIGHS_INFINITY)


class Guide:
    """An LP that can gain and lose rows. Scaling, by powers of two, is hidden from the caller."""

    def __init__(self, cost: Sequence[Number], stop: Stop) -> None:
        self.stop, self.n = stop, len(cost)
        self.highs = quiet_highs(
            presolve="off", solver="simplex", simplex_strategy=1, small_matrix_value=1e-12
        )
        costs = to_floats(cost)
        bits = math.frexp(abs(costs).max(initial=0))[1]
        self.cost_scale = 2.0 ** min(0, options.HIGHS_SCALE_BITS - bits)
        self.row_scale = np.zeros(0)
        self.lower, self.upper = np.zeros(self.n), np.zeros(self.n)
        self.highs.addVars(self.n, self.lower, self.upper)
        self.highs.changeColsCost(self.n, np.arange(self.n), costs * self.cost_scale)
        self.size = self.n  # columns, rows and nonzeros, weighted by the time that they take
        self.work = 0
        self._options: dict[str, float] = {}

    def add_rows(
        self,
        rows: Sequence[SparseRow],
        lower: Sequence[Number | None],
        upper: Sequence[Number | None],
    ) -> None:
        lengths = np.array([len(columns) for columns, _ in rows], int)
        index = np.fromiter(chain.from_iterable(columns for columns, _ in rows), np.int32)
        values = to_floats(list(chain.from_iterable(values for _, values in rows)))
        owner, bits = np.repeat(np.arange(len(rows)), lengths), np.frexp(values)[1] - 1
        least, most = np.full(len(rows), 2000), np.full(len(rows), -2000)
        np.minimum.at(least, owner, bits)
        np.maximum.at(most, owner, bits)
        shift = np.maximum((least + most) // 2, most - options.HIGHS_SCALE_BITS)
        scale = 2.0 ** -shift.clip(-300, 300)
        sides = _within_reach(to_floats(lower, -1) * scale, to_floats(upper, 1) * scale)
        starts = np.cumsum(lengths) - lengths
        self.highs.addRows(len(rows), *sides, len(index), starts, index, values * scale[owner])
        self.row_scale = np.concatenate([self.row_scale, scale])

    def delete_rows(self, rows: Sequence[int]) -> None:
        self.highs.deleteRows(len(rows), np.array(rows, np.int32))
        self.row_scale = np.delete(self.row_scale, rows)

    def set_bounds(self, lower: Array, upper: Array) -> None:
        changed = ((lower != self.lower) | (upper != self.upper)).nonzero()[0]
        if len(changed):
            self.lower[changed], self.upper[changed] = bounds = lower[changed], upper[changed]
            self.highs.changeColsBounds(len(changed), changed, *_within_reach(*bounds))

    def solve(self, cutoff: float = math.inf, iterations: int | None = None) -> Guess:
        """Iterate until the end, until the objective passes the cutoff, or as often as allowed."""
        rows = len(self.row_scale)
        self.size = self.highs.getNumNz() + 2 * self.n + 10 * rows
        each = options.HIGHS_STALL_ITERATIONS_EACH
        allowed = iterations or options.HIGHS_STALL_ITERATIONS + each * (self.n + rows)
        unwatched = options.HIGHS_UNWATCHED_WORK // (self.size + 1)
        unwatched = min(allowed, max(options.HIGHS_UNWATCHED_ITERATIONS, unwatched))
        self._set("objective_bound", cutoff * self.cost_scale)
        guess = self._run(unwatched)
        if guess == "unfinished" and allowed > unwatched:
            self.highs.cbSimplexInterrupt.subscribe(self._watch)
            try:
                guess = self._run(allowed - unwatched)
            finally:
                self.highs.cbSimplexInterrupt.clear()
        return guess

    def _run(self, iterations: int) -> Guess:
        if self.stop():
            raise Stopped
        self._set("simplex_iteration_limit", iterations)
        self.highs.run()
        done = max(0, self.highs.getInfoValue("simplex_iteration_count")[1])
        self.charge(options.HIGHS_SET_UP_ITERATIONS + done)
        status = self.highs.getModelStatus()
        if status == _STATUS.kInterrupt:
            raise Stopped
        return _GUESSES.get(status, "failed")

    def _watch(self, event: Any) -> None:
        event.interrupt(self.stop())

    def charge(self, iterations: int) -> int:
        """Count iterations as work, by the size of the LP, and return that work."""
        work = iterations * (options.HIGHS_BASE_SIZE + self.size) // options.HIGHS_BASE_SIZE
        self.work += work
        return work

    def _set(self, option: str, value: float) -> None:
        if self._options.get(option) != value:
            self._options[option] = value
            self.highs.setOptionValue(option, value)

    def objective(self) -> float:
        return self.highs.getObjectiveValue() / self.cost_scale

    def solution(self) -> tuple[Array, Array]:
        """The point, and the rows' duals."""
        solution = self.highs.getSolution()
        duals = np.array(solution.row_dual) * self.row_scale / self.cost_scale
        return np.array(solution.col_value), duals

    def farkas(self) -> Array | None:
        """After "infeasible", multipliers of the rows that should show it."""
        if not self.highs.getDualRayExist()[1]:
            return None
        return self.highs.getDualRay()[2] * self.row_scale

    def basic_rows(self) -> Array:
        """For each row, whether it is in the basis."""
        basis, basic = self.highs.getBasis(), highspy.HighsBasisStatus.kBasic
        return np.array([status == basic for status in basis.row_status], bool) & basis.valid

    def basis(self) -> tuple[list[int], list[int]]:
        """The arguments of `Simplex.start_from`: the rows alone, if HiGHS has no basis."""
        basis, rows = self.highs.getBasis(), len(self.row_scale)
        statuses = [status.value for status in basis.col_status + basis.row_status]
        basic, upper = highspy.HighsBasisStatus.kBasic.value, highspy.HighsBasisStatus.kUpper.value
        if not basis.valid or statuses.count(basic) != rows:
            return list(range(self.n, self.n + rows)), []
        return (
            [j for j, status in enumerate(statuses) if status == basic],
            [j for j, status in enumerate(statuses) if status == upper],
        )
