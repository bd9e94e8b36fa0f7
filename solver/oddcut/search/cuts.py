"""Chvátal-Gomory cuts that hold in the whole tree: built exactly, chosen by depth, and proved."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Stopped
from oddcut.lp.guide import Array
from oddcut.matching.separation import Separator
from oddcut.search.box import Box
from oddcut.search.covers import knapsack_roundings
from oddcut.search.halves import odd_sums
from oddcut.search.matrix import Row
from oddcut.search.problem import Problem
from oddcut.search.recorder import Recorder
from oddcut.search.relaxation import Relaxation


@dataclass
class _Cut:
    """`terms·z >= low`: the rows times their signs, over the divisor, with bounds and rounded."""

    rows: list[tuple[Row, int]]
    divisor: int
    terms: dict[int, int]
    low: int

    def shortened(self) -> tuple[list[tuple[Row, int]], dict[int, int], Number]:
        """The same cut, doubled and less some equations, if that has far fewer terms.

        An odd cut then runs over the boundary of its set, and not over the inside.
        """
        equations = [(row, -sign) for row, sign in self.rows if row.low == row.high]
        if self.divisor == 2 and equations:
            sums, side = _total(equations)
            for j, value in self.terms.items():
                sums[j] += 2 * value
            terms = {j: value for j, value in sorted(sums.items()) if value}
            if 0 < 3 * len(terms) < 2 * len(self.terms):
                return equations, terms, 2 * self.low + side
        return [], self.terms, self.low


class Cutter:
    """Uses the root's bounds, so that each cut is a fact of the root's scope."""

    def __init__(
        self, problem: Problem, relaxation: Relaxation, box: Box, recorder: Recorder
    ) -> None:
        self.problem, self.relaxation, self.box, self.recorder = problem, relaxation, box, recorder
        self.known: dict[tuple[object, ...], Row] = {}
        self.lower, self.upper = box.as_lists()
        self.separator: Separator | None = None
        self.credit = options.CUT_CREDIT

    def refresh_bounds(self) -> None:
        """To be called when the root's box has changed."""
        self.lower, self.upper = self.box.as_lists()

    def add_cuts(self, x: Array, estimates: list[float], at_root: bool, worth: float) -> int:
        """One more round, after those that gave these values of the LP. Returns its cuts' number.

        The root goes on while its value moves. Other nodes try about as often as a round
        raises their value by `worth`.
        """
        relaxation, rounds = self.relaxation, len(estimates)
        if at_root:
            recent, total = (estimates[-1] - estimates[k] for k in (max(0, rounds - 6), 0))
            if rounds > options.CUT_ROOT_ROUNDS or (rounds > 6 and recent <= total / 1000):
                return 0
        else:
            self.credit = min(self.credit + 0.02, options.CUT_CREDIT)
            if rounds > 1 and estimates[-1] - estimates[-2] <= worth:
                self.credit -= 3
                return 0
            if rounds > options.CUT_NODE_ROUNDS or self.credit < 1:
                return 0
        if not relaxation.is_tame(x):
            return 0
        relaxation.drop_old_cuts(options.CUT_ROOT_AGE if at_root else options.CUT_NODE_AGE)
        present = set(relaxation.matrix.rows)
        cuts = [row for row in self._separate(x, at_root) if row not in present]
        self.credit += 0 if at_root else 1.5 if cuts else -1
        if cuts:
            relaxation.add(cuts)
        return len(cuts)

    def _separate(self, x: Array, thorough: bool) -> list[Row]:
        """Cuts that the point violates, deepest first."""
        values, matrix = x.tolist(), self.relaxation.matrix
        integer, count = self.relaxation.objective.integer, self.relaxation.model_rows
        at_upper = set((self.box.upper - x < x - self.box.lower).nonzero()[0].tolist())
        cuts = [self._round(r, 2, at_upper) for r in odd_sums(matrix, count, self.box, integer, x)]
        if thorough:
            roundings = knapsack_roundings(matrix, count, self.box, integer, x)
            cuts += [self._round([row], divisor, high) for row, divisor, high in roundings]
            if self.relaxation.stop():
                raise Stopped
            cuts += self._odd_cuts(values)
        deep = []
        for cut in filter(None, cuts):
            if (
                cut.terms
                and max(map(abs, [cut.low >> 30, *cut.terms.values()])) <= options.CUT_LARGEST
            ):
                violation = cut.low - sum(a * values[j] for j, a in cut.terms.items())
                if violation >= options.CUT_LEAST_VIOLATION:
                    equations, terms, _ = short = cut.shortened()
                    depth = violation * (2 if equations else 1) / math.hypot(*terms.values())
                    deep += [(depth, cut, short)] if depth >= options.CUT_LEAST_DEPTH else []
        deep.sort(key=lambda found: -found[0])
        rows = (
            self._proved(cut, *short)
            for _, cut, short in deep[: options.CUTS_AT_ONCE + count // 10]
        )
        return list(dict.fromkeys(rows))

    def _odd_cuts(self, values: list[float]) -> Iterator[_Cut]:
        """Padberg and Rao's exact separation, for the rows of the matching."""
        if self.problem.backdoor is not None:
            self.separator = self.separator or Separator(self.problem.model, self.problem.backdoor)
            rows = self.relaxation.matrix.rows
            for cut in self.separator.separate(
                values, self.lower, self.upper, options.CUT_LEAST_VIOLATION
            ):
                signed = [(rows[i], int(2 * half)) for i, half in zip(cut.rows, cut.multipliers)]
                yield _Cut(signed, 2, dict(sorted(cut.terms.items())), cut.low)

    def _round(
        self, rows: list[tuple[Row, int]], divisor: int, at_upper: Container[int]
    ) -> _Cut | None:
        """Make each coefficient a multiple of the divisor, with the help of one of its bounds."""
        sums, side = _total(rows)
        terms, integer = {}, self.problem.model.integer
        for j, value in sorted(sums.items()):
            rounded = value // divisor if j in at_upper else -(-value // divisor)
            new = rounded if integer[j] else 0
            if added := new * divisor - value:
                bound = self.lower[j] if added > 0 else self.upper[j]
                if bound is None:
                    return None
                side += added * bound
            if new:
                terms[j] = new
        return _Cut(rows, divisor, terms, ceiling_of(mpq(side) / divisor))

    def _proved(
        self, cut: _Cut, equations: list[tuple[Row, int]], terms: dict[int, int], low: Number
    ) -> Row:
        name = (low, *terms.items())
        if name not in self.known:
            facts, signs = zip(*((row.fact, sign) for row, sign in cut.rows))
            fact = self.recorder.cut(facts, signs, cut.divisor, cut.terms)
            if equations:
                facts, signs = zip(*((row.fact, sign) for row, sign in equations))
                fact = self.problem.scope.combine([fact, *facts], [2, *signs])
            self.known[name] = Row(list(terms), list(terms.values()), low, None, fact)
        return self.known[name]


def _total(rows: list[tuple[Row, int]]) -> tuple[defaultdict[int, int], Number]:
    """The form and the low side of a sum of rows, each with its sign."""
    sums: defaultdict[int, int] = defaultdict(int)
    sides: list[Number] = []
    for row, sign in rows:
        sides.append(row.low if sign > 0 else row.high)
        for j, value in zip(row.columns, row.values):
            sums[j] += sign * value
    return sums, sum(sign * side for (_, sign), side in zip(rows, sides))
