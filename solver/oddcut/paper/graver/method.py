"""The Graver method: guess the extra columns, and augment from the rounded relaxation."""

from __future__ import annotations

import math
from dataclasses import replace

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.control import Control, Outcome, Stopped
from oddcut.lp import LpResult, solve_lp
from oddcut.paper.graver.augmentation import Augmentation, Oracle
from oddcut.paper.graver.plan import graver_radius, plan
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Scope
from oddcut.proof.theorems import graver_step


def solve_graver(
    form: StandardForm, backdoor: Backdoor, control: Control, oracle: Oracle
) -> Outcome:
    search = _GuessSearch(form, plan(form, backdoor), control, oracle)
    try:
        return search.run()
    except Stopped:
        root = search.root_lp
        if root is None or root.status != "optimal":
            return Outcome("limit", search.best)
        search.close_by_duals(form.proof.root, root)
        return Outcome("limit", search.best, bound=search.bound_of(root))


class _GuessSearch:
    """Splits on the guessed columns until each is fixed, unless the relaxation settles a scope."""

    def __init__(
        self, form: StandardForm, backdoor: Backdoor, control: Control, oracle: Oracle
    ) -> None:
        self.oracle = oracle
        self.form, self.backdoor, self.control = form, backdoor, control
        self.best = control.start
        self.root_lp: LpResult | None = None
        self.reach: Number = math.inf  # the least bound of a scope that its relaxation closed
        self.nodes = 0  # relaxations and steps

    def run(self) -> Outcome:
        stack = [(self.form.proof.root, self.form.model)]
        while stack:
            scope, model = stack.pop()
            self.count_node()
            lp = solve_lp(model, self.control.should_stop)
            if lp.status == "limit":
                raise Stopped
            self.root_lp = self.root_lp or lp
            open_columns = [j for j in self.backdoor.columns if model.lower[j] != model.upper[j]]
            if self.settles(lp):
                self.close_by_duals(scope, lp)
            elif open_columns:
                stack += _split(scope, model, open_columns[0], lp.point[open_columns[0]])
            elif self.walk(scope, model, lp) and lp.status == "unbounded":
                return Outcome("unbounded", self.best, lp.ray)
        if self.best is not None and self.reach < self.form.model.objective(self.best):
            return Outcome("limit", self.best, bound=self.reach)
        return Outcome("infeasible") if self.best is None else Outcome("optimal", self.best)

    def walk(self, scope: Scope, model: Model, lp: LpResult) -> bool:
        """Augment until the scope is closed, or shown unbounded; return whether it has a point."""
        source = replace(self.form.source, lower=model.lower, upper=model.upper)
        start = [floor_of(2 * v + 1) // 2 if i else v for v, i in zip(lp.point, model.integer)]
        walk = Augmentation(
            source, graver_radius(source, self.backdoor.rows), start, self.control, self.oracle
        )
        while walk.proof is None:
            if not walk.broken:
                self.best = min(self.best or walk.point, walk.point, key=model.objective)
                if lp.status == "unbounded":
                    return True
                if self.settles(lp):
                    self.close_by_duals(scope, lp)
                    return True
            self.count_node()
            walk.advance()
        fact = scope.lemma(graver_step(walk.point, self.backdoor.rows, walk.proof))
        if not walk.broken:
            fact = scope.combine([fact, self.form.cutoff], [abs(self.form.scale), 1])
        scope.close(fact)
        return not walk.broken

    def bound_of(self, lp: LpResult) -> Number:
        return lp.objective if self.form.whole_cutoff is None else ceiling_of(lp.objective)

    def settles(self, lp: LpResult) -> bool:
        if lp.status != "optimal" or self.best is None:
            return lp.status == "infeasible"
        return self.bound_of(lp) >= self.control.sufficient_bound(
            self.form.model.objective(self.best)
        )

    def close_by_duals(self, scope: Scope, lp: LpResult) -> None:
        form = self.form
        cutoff = form.cutoff if form.whole_cutoff is None else form.whole_cutoff
        if lp.status == "optimal":
            self.reach = min(self.reach, self.bound_of(lp))
        multipliers = [*lp.duals, int(lp.status == "optimal")]
        scope.close(scope.combine([*form.facts, cutoff], multipliers, {}))

    def count_node(self) -> None:
        control, root = self.control, self.root_lp
        if control.should_stop() or self.nodes == control.node_limit:
            raise Stopped
        self.nodes += 1
        value = None if self.best is None else self.form.model.objective(self.best)
        bound = self.bound_of(root) if root and root.status == "optimal" else None
        control.report(value, bound, self.nodes)


def _split(scope: Scope, model: Model, j: int, value: Number) -> list[tuple[Scope, Model]]:
    """The two sides of a split next to a value of column j; the last is nearer to it."""
    at = floor_of(value) - (value == model.upper[j])
    below = replace(model, upper=[*model.upper[:j], at, *model.upper[j + 1 :]])
    above = replace(model, lower=[*model.lower[:j], at + 1, *model.lower[j + 1 :]])
    sides = list(zip(scope.split({j: 1}, at), (below, above)))
    return sides if 2 * (value - at) > 1 else sides[::-1]
