"""The tall method's subproblem, with the priced bound at y in the place of the matching's cost."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

from oddcheck.numbers import Number
from oddcut.control import Stopped
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.lattice.directions import dot
from oddcut.matching.result import MatchingResult
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Scope
from oddcut.side_rows.core import Core, Removals, whole_core
from oddcut.side_rows.dual import maximise
from oddcut.side_rows.heuristic import best_met
from oddcut.side_rows.incumbent import Incumbent
from oddcut.side_rows.pricing import Priced, Pricer, Prices


class PricedSubproblem(Subproblem):
    """Its results hold duals for all of the model's rows, but no x that means anything."""

    def __init__(
        self,
        form: StandardForm,
        sides: list[int],
        extra: list[int],
        incumbent: Incumbent,
        stop: Callable[[], bool],
    ) -> None:
        super().__init__(form.model, extra)
        self.incumbent = incumbent
        self.pricer = Pricer(whole_core(form, sides, extra), stop)
        self.rows = [*sorted(set(range(form.model.rows)).difference(sides)), *sides]
        position = {column: k for k, column in enumerate(self.x_columns)}
        self.positions = [position[column] for column in self.pricer.core.columns]
        self.enough: Number = math.inf  # a solve may end once its bound reaches this
        self.prices: Prices | None = None  # those of the last solve that ran to the end
        self.priced: dict[tuple[int, ...], Priced] = {}  # by y, for each such solve

    def core_at(self, y: Sequence[int], core: Core) -> Core:
        """The core with y moved to the sides. Its facts still hold y."""
        shifts = list(map(self.shifts(y).get, self.rows, repeat(0)))
        row_lower, row_upper = (
            [None if side is None else side - shift for side, shift in zip(sides, shifts)]
            for sides in (core.model.row_lower, core.model.row_upper)
        )
        offset = dot(self.y_cost, y)
        model = replace(core.model, row_lower=row_lower, row_upper=row_upper, offset=offset)
        return replace(core, model=model, removals=Removals(None, dict(zip(self.y_columns, y))))

    def restated(self, scope: Scope, y: Sequence[int]) -> Pricer:
        """The pricer at y, with facts for a scope whose bounds fix y."""
        core = self.core_at(y, self.pricer.core)
        facts = list(core.facts)
        for k, i in enumerate(self.rows):
            if i in self.T:
                terms = {core.columns[j]: value for j, value in zip(*core.model.row(k))}
                facts[k] = scope.combine([facts[k]], [1], terms)
        terms = {j: -cost for j, cost in zip(core.columns, core.model.cost) if cost}
        cutoff = scope.combine([core.cutoff], [1], terms)
        return self.pricer.with_bounds_of(replace(core, facts=facts, cutoff=cutoff))

    def solve(self, y: Sequence[int], stop: Callable[[], bool]) -> MatchingResult:
        core = self.core_at(y, self.pricer.core)
        if (priced := self.priced.get(tuple(y)) or self._bound(core, self.enough)) is None:
            return MatchingResult("limit")
        if not priced.beats(self.enough, 1):
            self.prices, self.priced[tuple(y)] = priced.prices, priced
        return self._in_model(priced, core)

    def solve_recession(self, y: Sequence[int], stop: Callable[[], bool]) -> MatchingResult:
        core = self.pricer.core
        cone: dict[str, Any] = {
            name: [None if bound is None else 0 for bound in getattr(core.model, name)]
            for name in ("lower", "upper", "row_lower", "row_upper")
        }
        core = self.core_at(y, replace(core, model=replace(core.model, **cone)))
        priced = self._bound(core, math.inf, recession=True)
        return MatchingResult("limit") if priced is None else self._in_model(priced, core)

    def cut(self, result: MatchingResult, y: Sequence[int] | None) -> Cut:
        cut = super().cut(result, y)
        cut.side = int(cut.side)  # It is whole, although the bound that it came from is not.
        return cut

    def _bound(self, core: Core, best: Number, recession: bool = False) -> Priced | None:
        """None at a limit."""
        pricer = self.pricer.with_bounds_of(core)
        try:
            dual = maximise(pricer, best, self.prices, rough=not recession)
        except Stopped:
            return None
        if not recession:
            self.incumbent.offer(core, best_met(pricer, dual))
        return dual.priced if dual.finished else None

    def _in_model(self, priced: Priced, core: Core) -> MatchingResult:
        """The kernel's duals and the prices together, in the numbering of the subproblem."""
        result, prices, rows, positions = priced.result, priced.prices, self.rows, self.positions
        factor = result.denominator if result.status == "optimal" else 0
        duals, reduced = [0] * len(rows), [0] * len(positions)
        for i, dual in zip(rows, result.row_duals + [factor * m for m in prices.multipliers]):
            duals[i] = dual
        loose = [factor * cost for cost in self.pricer.loose_costs(prices)]
        for j, cost in zip(positions, result.reduced_costs + loose):
            reduced[j] = cost
        sets = result.sets
        return MatchingResult(
            "infeasible" if priced.infeasible else "optimal",
            x=[0] * len(positions),
            objective=0 if priced.infeasible else priced.bound - core.model.offset,
            denominator=factor * prices.scale,
            row_duals=duals,
            reduced_costs=reduced,
            sets=replace(
                sets,
                members=[[rows[i] for i in members] for members in sets.members],
                high_members=[rows[i] for i in sets.high_members],
                high_columns=[positions[j] for j in sets.high_columns],
                member_exceptions=[(s, rows[i]) for s, i in sets.member_exceptions],
                column_exceptions=[(s, positions[j]) for s, j in sets.column_exceptions],
            ),
        )
