"""The exact relaxation, as a source of proved bounds on columns and on side rows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Stopped
from oddcut.lp import LpResult, solve_lp
from oddcut.paper.reductions.equations import Window
from oddcut.presolve.propagation import Bounds, Row, propagate, rows_of
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref, Scope


def integer_costs(model: Model) -> dict[int, Number]:
    """The costs without the objective's constant, which a fixed continuous column may hold."""
    return {j: cost for j, cost in enumerate(model.cost) if cost and model.integer[j]}


class LpCache:
    """The relaxations of one model that have been solved. The proof's plan repeats the last one."""

    def __init__(self, stop: Callable[[], bool]) -> None:
        self.stop = stop
        self._solved: dict[tuple[Any, ...], LpResult] = {}

    def solve(self, model: Model) -> LpResult:
        key = tuple(map(tuple, (model.cost, model.lower, model.upper, model.row_lower)))
        lp = self._solved.get(key) or solve_lp(model, self.stop)
        if lp.status == "limit" or self.stop():
            raise Stopped
        if len(self._solved) * model.columns > options.ALGEBRAIC_CACHED_COLUMNS:
            self._solved.clear()
        self._solved[key] = lp
        return lp


class CappedLp:
    """The form's rows, and `cost·z <= limit` if there is a limit. Without one, the cost is zero.

    The proof takes that row from the cutoff, so it holds if the claimed bound is at most limit + 1.
    """

    def __init__(self, form: StandardForm, limit: int | None, cache: LpCache) -> None:
        self.limit, self.cache = limit, cache
        self.cost = {} if limit is None else integer_costs(form.model)
        self.rows = rows_of(form.model, form.facts)
        if limit is not None:
            gain, root = {j: -cost for j, cost in self.cost.items()}, form.proof.root
            self.rows.append(
                Row(gain, -limit, None, root.round(root.combine([form.cutoff], [1], gain)))
            )
        self.facts = [row.fact for row in self.rows]
        self.model = Model(cost=[0] * form.model.columns, integer=form.model.integer)
        for row in self.rows:
            self.model.add_row("", row.terms, row.low, row.high)

    def minimise(self, terms: dict[int, Number], box: Bounds) -> LpResult:
        cost = [terms.get(j, 0) for j in range(self.model.columns)]
        return self.cache.solve(replace(self.model, cost=cost, lower=box.lower, upper=box.upper))

    def narrow(self, scope: Scope, box: Bounds) -> LpResult | None:
        """Narrow a finite box in place, and return the optimum in it; or close the scope."""
        priced: list[Row] = []
        lp = None
        for _ in range(options.ALGEBRAIC_PRICING_ROUNDS):
            before = box.copy()
            if not propagate(scope, priced + self.rows, box):
                return None
            if lp is not None and box == before:
                break
            if (lp := self._feasible(scope, self.cost, box)) is None or not self.cost:
                break
            priced = [self._reduced_costs(scope, lp)]
        return lp

    def narrow_widest(self, scope: Scope, box: Bounds) -> bool:
        """Bound each of the widest columns by two relaxations. False if the scope was closed."""
        wide = [j for j in range(self.model.columns) if box.width(j) > options.ALGEBRAIC_WIDE_RANGE]
        for j in sorted(wide, key=box.width, reverse=True)[: options.ALGEBRAIC_WIDE_COLUMNS]:
            for terms in {j: 1}, {j: -1}:
                if (lp := self._feasible(scope, terms, box)) is None:
                    return False
                bound = Row(terms, lp.objective, None, scope.combine(self.facts, lp.duals, terms))
                if not propagate(scope, [bound], box):
                    return False
        return True

    def skips_a_side(self, scope: Scope, rows: Iterable[int], box: Bounds) -> bool:
        """Close the scope if one of these rows, or the cost, has no value in its window."""
        cost = [] if self.limit is None else [Row(self.cost, None, self.limit, -1)]
        for row in [*(self.rows[i] for i in rows), *cost]:
            window = self.window(scope, row, box)[0]
            if window.low > window.high:
                facts = window.facts  # One for both sides is a contradiction as it stands.
                scope.close(facts[0] if len(facts) == 1 else scope.combine(facts, [1, -1], {}))
                return True
        return False

    def window(self, scope: Scope, row: Row, box: Bounds) -> tuple[Window, int, int]:
        """The values that a row's form can take in a box where the relaxation is feasible.

        The form is `divisor * (the window's form) + constant`; the result is these three.
        """
        divisor = math.gcd(*(a for j, a in row.terms.items() if box.width(j))) or 1
        terms = {j: a // divisor for j, a in row.terms.items() if box.width(j)}
        constant = sum(a * box.lower[j] for j, a in row.terms.items() if j not in terms)
        facts: list[Ref] = []
        if row.low is not None and row.low == row.high:
            low = high = mpq(row.low - constant, divisor)
            facts.append(scope.combine([row.fact], [mpq(1, divisor)], terms))
        else:
            least = self.minimise(terms, box)
            most = self.minimise({j: -a for j, a in terms.items()}, box)
            low, high = least.objective, -most.objective
            facts.append(scope.combine(self.facts, least.duals, terms))
            facts.append(scope.combine(self.facts, [-dual for dual in most.duals], terms))
        window = Window(terms, ceiling_of(low), floor_of(high), list(map(scope.round, facts)))
        return window, divisor, constant

    def _feasible(self, scope: Scope, terms: dict[int, Number], box: Bounds) -> LpResult | None:
        lp = self.minimise(terms, box)
        if lp.status == "infeasible":
            scope.close(scope.combine(self.facts, lp.duals, {}))
            return None
        return lp

    def _reduced_costs(self, scope: Scope, lp: LpResult) -> Row:
        """The duals' sum of the rows, and the limit: no column can go far from its best bound."""
        scale = math.lcm(*(int(dual.denominator) for dual in lp.duals))
        multipliers = [int(dual * scale) for dual in lp.duals]
        multipliers[-1] += scale
        terms: dict[int, Number] = defaultdict(int)
        low = 0
        for row, multiplier in zip(self.rows, multipliers):
            if multiplier:
                low += multiplier * (row.low if multiplier > 0 else row.high)
                for column, value in row.terms.items():
                    terms[column] += multiplier * value
        fact = scope.combine(self.facts, multipliers)
        return Row({j: a for j, a in terms.items() if a}, low, None, fact)
