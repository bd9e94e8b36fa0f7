"""The best point so far."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from oddcheck.kernel.points import activities
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.lp import solve_lp
from oddcut.side_rows.core import Core, within


class Refuted(Exception):
    """The model has no point, and the proof is closed."""


class Incumbent:
    """A point of the whole model and its value, or None and infinity."""

    def __init__(
        self, model: Model, point: list[Number] | None, is_refuted: Callable[[], bool]
    ) -> None:
        self.model, self.point, self.is_refuted = model, point, is_refuted
        self.value: Number = math.inf if point is None else model.objective(point)

    def doubt(self) -> None:
        """Before long work without a point: raise Refuted if there is a short reason for that."""
        if self.point is None and self.is_refuted():
            raise Refuted

    def take(self, core: Core, values: Sequence[Number]) -> None:
        """Keep a feasible point of a core if it is better."""
        point = core.lift(values)
        value = self.model.objective(point)
        if value < self.value:
            self.point, self.value = point, value

    def offer(self, core: Core, candidates: Iterable[list[int]]) -> None:
        """Take the first vector over a core's graph that its loose columns can make feasible."""
        model = core.model
        lower, upper = model.lower + model.row_lower, model.upper + model.row_upper
        for x in candidates:
            loose = _completion(core, x) if core.loose else []
            if loose is not None:
                values = [*x, *loose]
                if all(map(within, values + activities(model, values), lower, upper)):
                    self.take(core, values)
                    return


def _completion(core: Core, x: list[int]) -> list[Number] | None:
    """The best values for the loose columns, if they are whole where they must be."""
    model, edges = core.model, core.edges
    used = activities(model, [*x, *[0] * len(core.loose)])
    rest = Model(cost=model.cost[edges:], lower=model.lower[edges:], upper=model.upper[edges:])
    for i in core.sides:
        terms = [(j - edges, value) for j, value in zip(*model.row(i)) if j >= edges]
        sides = model.row_lower[i], model.row_upper[i]
        rest.add_row("", terms, *(None if side is None else side - used[i] for side in sides))
    solution = solve_lp(rest)
    whole = all(v.denominator == 1 for v, i in zip(solution.point, model.integer[edges:]) if i)
    return solution.point if solution.status == "optimal" and whole else None
