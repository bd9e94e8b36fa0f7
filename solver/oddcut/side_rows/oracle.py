"""The priced side rows as an oracle for the search in y."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut.control import Stopped
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.oracle import Answer, at_zero
from oddcut.extra_columns.subproblem import DualSolution, Subproblem
from oddcut.lattice.directions import dot
from oddcut.model.vectors import replaced
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Scope
from oddcut.side_rows.core import Core, whole_core
from oddcut.side_rows.dual import NoBound, maximise
from oddcut.side_rows.heuristic import best_met
from oddcut.side_rows.incumbent import Incumbent
from oddcut.side_rows.pricing import Priced, Pricer, Prices


class PricedOracle:
    """Its value at y is the priced bound, rounded up. Points go to the incumbent instead."""

    def __init__(
        self,
        form: StandardForm,
        sides: list[int],
        subproblem: Subproblem,
        incumbent: Incumbent,
        stop: Callable[[], bool],
    ) -> None:
        self.subproblem, self.incumbent = subproblem, incumbent
        self.pricer = Pricer(
            whole_core(form, sides, subproblem.y_columns), stop, incumbent.statistics
        )
        self.rows = [*sorted(set(range(form.model.rows)).difference(sides)), *sides]
        self.prices: Prices | None = None  # those of the last pricing that ran to the end
        self.priced: dict[tuple[int, ...], Priced] = {}  # by y, for each such pricing
        self.settled: dict[tuple[int, ...], Scope] = {}  # each y with a draft that closes it

    def core_at(self, y: Sequence[int], core: Core) -> Core:
        """The core with y moved to the sides. Its facts still hold y."""
        shifts = list(map(self.subproblem.shifts(y).get, self.rows, repeat(0)))
        row_lower, row_upper = (
            [None if side is None else side - shift for side, shift in zip(sides, shifts)]
            for sides in (core.model.row_lower, core.model.row_upper)
        )
        offset = dot(self.subproblem.y_cost, y)
        model = replace(core.model, row_lower=row_lower, row_upper=row_upper, offset=offset)
        fixed = replaced(core.origin.fixed, self.subproblem.y_columns, list(y))
        return replace(core, model=model, origin=replace(core.origin, fixed=fixed))

    def restated(self, scope: Scope, y: Sequence[int]) -> Pricer:
        """The pricer at y, with facts for a scope whose bounds fix y."""
        core = self.core_at(y, self.pricer.core)
        facts = list(core.facts)
        for k, i in enumerate(self.rows):
            if i in self.subproblem.T:
                terms = {core.columns[j]: value for j, value in zip(*core.model.row(k))}
                facts[k] = scope.combine([facts[k]], [1], terms)
        terms = {j: -cost for j, cost in zip(core.columns, core.model.cost) if cost}
        cutoff = scope.combine([core.cutoff], [1], terms)
        return self.pricer.with_bounds_of(replace(core, facts=facts, cutoff=cutoff))

    def evaluate(self, y: Sequence[int], best: Number) -> Answer:
        """A settled y has an infinite value whatever its cut, so no node may hold it."""
        core = self.core_at(y, self.pricer.core)
        priced = self.priced.get(tuple(y)) or self._price(core, best)
        if not priced.beats(best, 1):
            self.prices, self.priced[tuple(y)] = priced.prices, priced
        bound = math.inf if priced.infeasible else priced.bound
        cut = self.subproblem.cut(self._duals(priced), y, bound)
        return Answer(
            math.inf if priced.infeasible or tuple(y) in self.settled else ceiling_of(bound), cut
        )

    def recede(self, y: Sequence[int]) -> Cut:
        """Raises NoBound in the place of a ray."""
        core, names = self.pricer.core, ("lower", "upper", "row_lower", "row_upper")
        cone: dict[str, Any] = {name: at_zero(getattr(core.model, name)) for name in names}
        core = self.core_at(y, replace(core, model=replace(core.model, **cone)))
        priced = self._price(core, math.inf, recession=True)
        if not priced.infeasible and priced.bound < 0:
            raise NoBound
        return self.subproblem.cut(self._duals(priced), None)

    def _price(self, core: Core, best: Number, recession: bool = False) -> Priced:
        pricer = self.pricer.with_bounds_of(core)
        dual = maximise(pricer, best, self.prices, rough=not recession)
        if not recession:
            self.incumbent.offer(core, best_met(pricer, dual))
        if not dual.finished:
            raise Stopped
        return dual.priced

    def _duals(self, priced: Priced) -> DualSolution:
        """The kernel's duals and the prices together, in the model's numbering."""
        result, prices, rows, columns = (
            priced.result,
            priced.prices,
            self.rows,
            self.pricer.core.columns,
        )
        factor = result.denominator if result.status == "optimal" else 0
        duals, reduced = [0] * len(rows), [0] * len(self.subproblem.cost)
        for i, dual in zip(rows, result.row_duals + [factor * m for m in prices.multipliers]):
            duals[i] = dual
        loose = [factor * cost for cost in self.pricer.loose_costs(prices)]
        for j, cost in zip(columns, result.reduced_costs + loose):
            reduced[j] = cost
        sets = result.sets
        sets = replace(
            sets,
            members=[[rows[i] for i in members] for members in sets.members],
            high_members=[rows[i] for i in sets.high_members],
            high_columns=[columns[j] for j in sets.high_columns],
            member_exceptions=[(s, rows[i]) for s, i in sets.member_exceptions],
            column_exceptions=[(s, columns[j]) for s, j in sets.column_exceptions],
        )
        return DualSolution(factor * prices.scale, duals, reduced, sets)
