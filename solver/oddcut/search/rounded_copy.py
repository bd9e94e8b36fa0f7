"""A relaxation with short numbers, for the native search of a problem with long ones.

A long row is divided by a power of two and rounded, and its sides give way by the most that the
rounding can change within the bounds. The proof derives each such row from the true one.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from oddcheck import gmp
from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.model.vectors import ratio
from oddcut.proof import Ref
from oddcut.search.problem import Problem


class RoundedCopy:
    """The problem's model must be in lists, with integer columns and finite bounds.

    `model` has no offset, and the rounded `cutoff` says that it costs at most the `ceiling`.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, old = problem, problem.model
        self.facts, self.model = list(problem.facts), replace(old, offset=0)
        self._unit: Number = 1  # of the copy's costs
        self._error: Number = 0  # the most by which they exceed the true ones, in those units
        cutoff, model = problem.cutoff, self.model
        if _is_long(old.cost):
            gains = [-cost for cost in old.cost]
            cutoff, gains, self._unit, _, self._error = self._rounded(
                cutoff, range(old.columns), gains
            )
            model.cost = [-gain for gain in gains]
        self.cutoff = problem.scope.round(cutoff)
        if not _is_long(old.value):
            return
        model.value, model.row_lower = list(old.value), list(old.row_lower)
        model.row_upper = list(old.row_upper)
        for i in (i for i in range(old.rows) if _is_long(old.row(i)[1])):
            fact, values, unit, least, most = self._rounded(self.facts[i], *old.row(i))
            self.facts[i] = problem.scope.round(fact)
            model.value[old.start[i] : old.start[i + 1]] = values
            low, high = old.row_lower[i], old.row_upper[i]
            model.row_lower[i] = None if low is None else ceiling_of(low / unit - most)
            model.row_upper[i] = None if high is None else floor_of(high / unit - least)

    def ceiling(self, best: Number) -> int:
        """The most that a point costs in the copy, if it truly costs less than `best`."""
        return ceiling_of(ratio(best - self.problem.model.offset, self._unit) + self._error) - 1

    def _rounded(
        self, fact: Ref, columns: Sequence[int], values: list[int]
    ) -> tuple[Ref, list[int], Number, Number, Number]:
        """A fact with short values; their unit; and the least and most that they leave out."""
        problem, model = self.problem, self.problem.model
        bits = max(map(abs, values)).bit_length() - options.NATIVE_ROUNDED_BITS
        short = [(value + (1 << bits - 1)) >> bits for value in values]
        ends = [
            sorted((value - (kept << bits)) * (side[j] or 0) for side in (model.lower, model.upper))
            for j, value, kept in zip(columns, values, short)
        ]
        unit = gmp.mpq(1 << bits)
        terms = {problem.columns[j]: kept for j, kept in zip(columns, short) if kept}
        least, most = (sum(side) / unit for side in zip(*ends))
        return problem.scope.combine([fact], [1 / unit], terms), short, unit, least, most


def _is_long(values: list[int]) -> bool:
    return max(map(abs, values), default=0) >> options.NATIVE_BITS > 0
