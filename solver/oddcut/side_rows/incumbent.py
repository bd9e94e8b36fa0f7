"""The best point so far."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.lp import solve_lp
from oddcut.model.arrays import listed
from oddcut.model.matrix import activities, submodel
from oddcut.model.vectors import Numbers, repeated, replaced, take, where
from oddcut.options import Statistics
from oddcut.side_rows.core import Core


class Refuted(Exception):
    """The model has no point, and the proof is closed."""


class Incumbent:
    """A point of the whole model and its value, or None and infinity."""

    def __init__(
        self,
        model: Model,
        point: list[Number] | None,
        is_refuted: Callable[[], bool],
        statistics: Statistics,
    ) -> None:
        self.model, self.point, self.is_refuted = model, point, is_refuted
        self.statistics = statistics
        self.value: Number = math.inf if point is None else model.objective(point)

    def try_nothing(self) -> None:
        """Take the point that chooses as little as the bounds allow, if that is feasible."""
        model = self.model
        point = zeros = repeated(0, model.columns)
        for sign, bounds in (1, model.lower), (-1, model.upper):
            columns = where(bounds, sign, zeros)
            point = replaced(point, columns, take(bounds, columns))
        if _meets_rows(model, point):
            self._keep(list(point))

    def try_refuting(self) -> None:
        """Before long work without a point: raise Refuted if there is a short reason for that."""
        if self.point is None and self.is_refuted():
            raise Refuted

    def take(self, core: Core, values: Sequence[Number]) -> None:
        """Keep a feasible point of a core if it is better."""
        self._keep(core.origin.lift(values))

    def _keep(self, point: list[Number]) -> None:
        value = self.model.objective(point)
        if value < self.value:
            self.point, self.value = point, value
            self.statistics.points += 1

    def offer(self, core: Core, candidates: Iterable[list[int]]) -> None:
        """Take the first vector over a core's graph that its loose columns can make feasible."""
        model = core.model
        for x in candidates:
            loose = _completion(core, x) if core.loose else []
            if loose is not None:
                values = [*x, *loose]
                if _within(values, model.lower, model.upper) and _meets_rows(model, values):
                    self.take(core, values)
                    return


def _within(values: Numbers, lower: Numbers, upper: Numbers) -> bool:
    return not where(values, -1, lower) and not where(values, 1, upper)


def _meets_rows(model: Model, point: Numbers) -> bool:
    return _within(activities(model, point), model.row_lower, model.row_upper)


def _completion(core: Core, x: list[int]) -> list[Number] | None:
    """The best values for the loose columns, if they are whole where they must be."""
    model = core.model
    used = activities(model, [*x, *[0] * len(core.loose)])
    rest = listed(submodel(model, core.sides, core.loose))
    for sides in rest.row_lower, rest.row_upper:
        sides[:] = [None if side is None else side - used[i] for i, side in zip(core.sides, sides)]
    solution = solve_lp(rest)
    whole = all(v.denominator == 1 for v, i in zip(solution.point, rest.integer) if i)
    return solution.point if solution.status == "optimal" and whole else None
