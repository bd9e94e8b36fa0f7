"""The last resort for unbounded columns: a search in a finite box, which rests on a theorem."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from oddcheck.errors import InputError
from oddcheck.numbers import Number
from oddcut.control import Control, Outcome
from oddcut.paper.proximity import find_box
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm
from oddcut.search.problem import Problem


def search_within_box(
    form: StandardForm,
    backdoor: Backdoor,
    control: Control,
    start: list[Number] | None,
    improve: Callable[[Problem, Control], Outcome],
) -> Outcome:
    """`improve` searches a problem for a point that beats `start`, and falls back on that."""
    problem = Problem.of(form, backdoor)
    try:
        box = find_box(form, backdoor, stop=control.should_stop)
    except InputError:  # The theorem does not apply, or its box is too large to write down.
        return improve(problem, control)
    box.record(problem.scope)
    if box.status in ("infeasible", "limit"):
        return Outcome(box.status, start)
    problem.model = replace(form.model, lower=box.lower, upper=box.upper)
    if box.status == "optimal":
        return improve(problem, control)
    problem.model.cost = [0] * form.model.columns
    outcome = improve(problem, replace(control, progress=None))
    if outcome.point is None:
        return Outcome(outcome.status)
    return Outcome("unbounded", outcome.point, box.ray)
