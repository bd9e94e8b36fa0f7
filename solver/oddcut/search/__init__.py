"""Branch-and-cut: the method for side rows, continuous columns, and any other model."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from oddcheck.errors import InputError
from oddcheck.numbers import Number
from oddcut.control import Control, Outcome
from oddcut.matching.method import matcher_for, solve_matching
from oddcut.presolve.backdoor import Backdoor, smallest_backdoor
from oddcut.presolve.standard_form import StandardForm, standard_form
from oddcut.search.equations import close_by_equations
from oddcut.search.problem import Problem, Tally
from oddcut.search.slacks import WithoutSlacks, defining_rows
from oddcut.search.small_search import or_point, search
from oddcut.side_rows import solve_priced

__all__ = ["solve_branch_cut"]

_MOST_DRIFT = 200
_NATIVE_SECONDS = 0.1  # The general search knows more, and a model of any kind may need that.


def solve_branch_cut(form: StandardForm, backdoor: Backdoor, control: Control) -> Outcome:
    """Solve at trust `exact`, unless the search drifts off along an unbounded column."""
    tally, model = Tally(most_drift=_MOST_DRIFT), form.model
    if slacks := defining_rows(model):
        outcome = _without_slacks(WithoutSlacks(form, slacks), control, tally)
    else:
        outcome = _solve(form, backdoor, control, tally)
    if not tally.adrift:
        return outcome
    form.proof = standard_form(form.source).proof  # The box needs the bounds as they were.
    return _within_proximity(form, backdoor, control, Tally(tally.solved), outcome.point)


def _without_slacks(plain: WithoutSlacks, outer: Control, tally: Tally) -> Outcome:
    form, control = plain.form, plain.control(outer)
    if form.refuted:
        return Outcome("infeasible")
    if matcher := matcher_for(form):
        return plain.outcome(solve_matching(form, matcher, control))
    return plain.outcome(_solve(form, smallest_backdoor(form.model), control, tally))


def _solve(form: StandardForm, backdoor: Backdoor, control: Control, tally: Tally) -> Outcome:
    """Try the matching kernel, the equations alone, and then the general search."""
    problem = _problem(form, backdoor)

    @cache
    def is_refuted() -> bool:
        return control.start is None and close_by_equations(problem, control.should_stop)

    if outcome := solve_priced(form, backdoor, control, is_refuted):
        return outcome
    return (
        Outcome("infeasible") if is_refuted() else _improve(tally, problem, control, control.start)
    )


def _problem(form: StandardForm, backdoor: Backdoor) -> Problem:
    columns = range(form.model.columns)
    return Problem(form.proof.root, form.model, columns, form.facts, form.cutoff, backdoor)


def _improve(
    tally: Tally, problem: Problem, control: Control, start: list[Number] | None
) -> Outcome:
    """Search for something better than a known point, if any, and fall back on that point."""
    best = None if start is None else problem.model.objective(start)
    return or_point(search(problem, control, best, start, _NATIVE_SECONDS, tally), start)


def _within_proximity(
    form: StandardForm,
    backdoor: Backdoor,
    control: Control,
    tally: Tally,
    start: list[Number] | None,
) -> Outcome:
    """The last resort for unbounded columns: a finite box, which rests on a theorem."""
    from oddcut.paper.proximity import find_box

    problem = _problem(form, backdoor)
    try:
        box = find_box(form, backdoor, stop=control.should_stop)
    except InputError:  # The theorem does not apply, or its box is too large to write down.
        return _improve(tally, problem, control, start)
    box.record(problem.scope)
    if box.status in ("infeasible", "limit"):
        return Outcome(box.status, start)
    problem.model = replace(form.model, lower=box.lower, upper=box.upper)
    if box.status == "optimal":
        return _improve(tally, problem, control, start)
    problem.model.cost = [0] * form.model.columns
    outcome = _improve(tally, problem, replace(control, progress=None), start)
    if outcome.point is None:
        return Outcome(outcome.status)
    return Outcome("unbounded", outcome.point, box.ray)
