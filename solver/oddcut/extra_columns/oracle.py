"""What the search in y asks about the rest of the model, and how a plain matching answers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

from oddcheck.numbers import Number
from oddcut.control import Control, Stopped
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.subproblem import DualSolution, Subproblem
from oddcut.lattice.directions import dot
from oddcut.matching import Evidence, Matcher, MatchingResult
from oddcut.model.vectors import Numbers


class Answer(NamedTuple):
    value: Number  # whole or inf; the search need not look for less at this y, and minimises it
    cut: Cut  # holds for every y; at this one, it rules out an objective of `value - 1` or less
    point: list[Number] | None = None  # of that value; needed only if it beats the best


class Oracle(Protocol):
    """Either call may raise Stopped."""

    def evaluate(self, y: Sequence[int], best: Number) -> Answer:
        """For a y within its bounds. Any value from `best` up will do for a y that is no better."""

    def recede(self, y: Sequence[int]) -> Cut | list[Number]:
        """For an even direction y: a cut against it, or a ray that improves the objective."""


class MatchingOracle:
    """One warm solve of the kernel for each call."""

    def __init__(self, subproblem: Subproblem, control: Control) -> None:
        self.subproblem, self.control = subproblem, control

    @cached_property
    def _matcher(self) -> Matcher:
        rest = self.subproblem
        return Matcher(len(rest.cost), rest.start, rest.index, rest.value)

    def evaluate(self, y: Sequence[int], best: Number) -> Answer:
        rest = self.subproblem
        result, value, duals = self._solve(y, Evidence.DUALS, rest.bounds)
        assert result.status != "unbounded", "a ray is looked for first"
        point = rest.with_y(result.x, y) if value < best else None
        return Answer(value, rest.cut(duals, y, value), point)

    def recede(self, y: Sequence[int]) -> Cut | list[Number]:
        rest = self.subproblem
        result, value, duals = self._solve(y, Evidence.ALL, list(map(at_zero, rest.bounds)))
        if result.status == "unbounded":
            return result.ray
        return rest.with_y(result.x, y) if value < 0 else rest.cut(duals, None)

    def _solve(
        self, y: Sequence[int], evidence: Evidence, bounds: Sequence[Numbers]
    ) -> tuple[MatchingResult, Number, DualSolution]:
        rest, (lower, upper), (low, high) = self.subproblem, bounds[:2], map(list, bounds[2:])
        for i, shift in rest.shifts(y).items():
            for side in low, high:
                side[i] = None if side[i] is None else side[i] - shift
        self.control.statistics.matchings += 1
        stop = self.control.should_stop
        result = self._matcher.solve(rest.cost, lower, upper, low, high, stop, evidence)
        if result.status == "limit":
            raise Stopped
        scale = result.denominator if result.status == "optimal" else 0
        value = result.objective + dot(rest.y_cost, y) if scale else math.inf
        return (
            result,
            value,
            DualSolution(scale, result.row_duals, result.reduced_costs, result.sets),
        )


def at_zero(bounds: Numbers) -> list[Number]:
    """The same bounds of the recession cone."""
    return [None if bound is None else 0 for bound in bounds]
