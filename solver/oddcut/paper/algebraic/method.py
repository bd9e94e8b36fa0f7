"""The search: which plans to evaluate, and the proof once the answer is known."""

from __future__ import annotations

from contextlib import suppress

from oddcheck.errors import InputError
from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number, whole
from oddcut import options
from oddcut.control import Control, Outcome, Stopped
from oddcut.lp import LpResult, solve_lp
from oddcut.paper.algebraic.evaluation import best_matching
from oddcut.paper.algebraic.plan import Plan, TooLarge, make_plan
from oddcut.paper.algebraic.relaxation import LpCache, integer_costs
from oddcut.paper.algebraic.size import MAX_VERTICES, SECOND
from oddcut.paper.proximity.box import ProximityBox
from oddcut.paper.reductions.bounds import finite_bounds, narrower_box, require_integer
from oddcut.paper.reductions.chain import lift_point
from oddcut.paper.reductions.stage import spell_count
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.propagation import Bounds
from oddcut.presolve.standard_form import StandardForm, standard_form


class PlanSearch:
    """Finds the answer with scratch proofs; only the last plan is recorded in the form's.

    A *full* plan covers every point that would be news: any point while none is known, and then any
    better one. A good point makes it far smaller, because reduced costs then fix most columns. So
    while it is large, *trial* plans look close to the relaxation's optimum, in value and in place.
    """

    def __init__(self, form: StandardForm, backdoor: Backdoor, control: Control) -> None:
        require_integer(form.model, "the method 'algebraic'")
        self.form, self.backdoor, self.control = form, backdoor, control
        self.cost = integer_costs(form.model)
        fixed = zip(form.model.cost, form.model.lower, form.model.integer)
        self.constant = sum(cost * value for cost, value, integer in fixed if not integer)
        self.best = control.start
        self.bound: int | None = None  # the relaxation's, without the constant
        self.proximity: ProximityBox | None = None
        self.guesses = 0
        self.cache = LpCache(control.should_stop)

    def run(self) -> Outcome:
        form, root = self.form, self.form.proof.root
        lp = solve_lp(form.model, self.control.should_stop)
        if lp.status == "limit":
            return Outcome("limit", self.best)
        if lp.status == "infeasible":
            root.close(root.combine(form.facts, lp.duals, {}))
            return Outcome("infeasible")
        if lp.status == "optimal":
            self.bound = ceiling_of(lp.objective - self.constant)
        try:
            box = self._search(lp)
            if self.best is None or not self._meets_relaxation():
                self._prove(box)
                return Outcome("infeasible" if self.best is None else "optimal", self.best)
        except TooLarge as error:
            return self._refute_or_refuse(error)
        except Stopped:
            pass
        if self.bound is None:
            found = self.best is not None
            return Outcome("unbounded", self.best, lp.ray) if found else Outcome("limit")
        gain = {j: -cost for j, cost in self.cost.items()}
        cutoff = root.round(root.combine([form.cutoff], [1], gain))
        root.close(root.combine([*form.facts, cutoff], [*lp.duals, 1], {}))
        if self._meets_relaxation():
            return Outcome("optimal", self.best)
        return Outcome("limit", self.best, bound=whole(self.bound + self.constant))

    def _search(self, lp: LpResult) -> Bounds | None:
        """Make `best` the answer. Return the finite box that was searched, if there is one."""
        box = None if self._meets_relaxation() else finite_bounds(self._scratch(), self._narrower)
        spent, gap = 0, 0
        least_work: dict[int | None, int] = {}  # of the full plan, by its limit
        while box is not None and not self._meets_relaxation():
            plan = trial = None
            budget = min(SECOND + 2 * spent, options.ALGEBRAIC_MOST_MICROS)
            if least_work.get(self._limit(), 0) <= budget:
                try:
                    plan = self._plan(box, self._limit(), budget)
                except TooLarge as error:
                    least_work[self._limit()] = error.work
            if plan is None and spent < options.ALGEBRAIC_TRIAL_MICROS:
                with suppress(TooLarge):
                    limit = None if self.bound is None or not self.cost else self.bound + gap
                    if limit is not None and self.best is not None:
                        limit = min(limit, self._value(self.best) - 1)
                    near = _near(lp.point, gap + 1, box)
                    trial = self._plan(near, limit, options.ALGEBRAIC_TRIAL_MICROS)
            if trial is not None:
                self._evaluate(trial)
                spent += trial.work + options.ALGEBRAIC_SMALL_MICROS
                gap = 2 * gap + 1 + gap * gap // 64
                continue
            knew_a_point = self.best is not None
            self._evaluate(plan or self._plan(box, self._limit(), options.ALGEBRAIC_MOST_MICROS))
            if knew_a_point or self.best is None:
                break
        return box

    def _refute_or_refuse(self, error: TooLarge) -> Outcome:
        """An infinite model whose equations have no whole solution needs no box and no Pfaffian."""
        from oddcut.search.equations import close_by_equations
        from oddcut.search.problem import Problem

        form = self.form
        problem = Problem(
            form.proof.root, form.model, range(form.model.columns), form.facts, form.cutoff
        )
        if self.best is None and close_by_equations(problem, self.control.should_stop):
            return Outcome("infeasible")
        raise InputError(
            f"this model is too large for the method 'algebraic': it needs at least "
            f"{error.cause}, or {spell_count(error.work // SECOND)} s to check, and the limits "
            f"are {options.ALGEBRAIC_MOST_MICROS // SECOND} s and the order {MAX_VERTICES:,}; "
            f"narrow its bounds, or use the method 'auto'"
        )

    def _evaluate(self, plan: Plan) -> None:
        points = list(plan.points)
        if found := best_matching([guess for _, guess in plan.guesses], self.control):
            points.append(lift_point(self.form.source, found[0].matching, found[1]))
        known = [] if self.best is None else [self.best]
        self.best = min(known + points, key=self._value, default=None)
        self.guesses += len(plan.guesses)
        if self.bound is not None:
            value = None if self.best is None else self._value(self.best) + self.constant
            self.control.report(value, self.bound + self.constant, self.guesses)

    def _prove(self, box: Bounds | None) -> None:
        """Record that nothing beats `best`. That is known by now, so nothing is evaluated."""
        finite_bounds(self.form, lambda _: self.proximity)
        if box is not None:
            plan = make_plan(self.form, self.backdoor, box, self._limit(), None, self.cache)
            if plan.points:
                raise RuntimeError("the Pfaffians missed a point; try another seed")
            for scope, guess in plan.guesses:
                guess.refute(scope)

    def _narrower(self, box: Bounds) -> ProximityBox | None:
        self.proximity = narrower_box(self.form, self.backdoor, box, self.control.should_stop)
        return self.proximity

    def _plan(self, box: Bounds, limit: int | None, budget: int) -> Plan:
        node_limit = self.control.node_limit
        if node_limit is not None and self.guesses >= node_limit:
            raise Stopped
        if self.best is not None and self.bound is not None:
            value = self._value(self.best) + self.constant
            if self.control.suffices(self.bound + self.constant, value):
                raise Stopped
        return make_plan(self._scratch(), self.backdoor, box, limit, budget, self.cache)

    def _scratch(self) -> StandardForm:
        return standard_form(self.form.source)

    def _value(self, point: list[Number]) -> int:
        return int(sum(cost * point[j] for j, cost in self.cost.items()))

    def _limit(self) -> int | None:
        return None if self.best is None else self._value(self.best) - 1

    def _meets_relaxation(self) -> bool:
        """Whether `best` settles the matter: it reaches the bound, or there is a ray from it."""
        return self.best is not None and (
            self.bound is None or self._value(self.best) <= self.bound
        )


def _near(centre: list[Number], radius: int, box: Bounds) -> Bounds:
    """The part of a box that is within a radius of the point nearest to the centre."""
    near = box.copy()
    for j, (value, low, high) in enumerate(zip(centre, *box)):
        inside = min(max(value, low), high)
        near.lower[j] = max(low, floor_of(inside) - radius)
        near.upper[j] = min(high, ceiling_of(inside) + radius)
    return near
