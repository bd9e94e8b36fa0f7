"""Picks a method and runs it. Only that one is imported: start-up is most of a small solve."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcut.control import Control, Outcome
from oddcut.matching.method import matcher_for, solve_matching
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm, as_it_stands, standard_form

Method = Callable[[StandardForm, Backdoor, Control], Outcome]

METHODS = ("auto", "matching", "tall", "branch-cut", "algebraic", "graver")

# Branch-and-cut has stalled after this many nodes. A count, unlike a time, repeats exactly.
STALL_NODES = 20_000


@dataclass
class Run:
    """What one method made of a model. The proof is in the form."""

    form: StandardForm
    backdoor: Backdoor
    method: str
    outcome: Outcome


def run_plain_matching(model: Model, control: Control) -> Run | None:
    """Solve a matching with whole data at once: the standard form would take as long again."""
    form = as_it_stands(model)
    if (matcher := matcher_for(form)) is None:
        return None
    try:
        return Run(form, Backdoor(), "matching", solve_matching(form, matcher, control))
    except (TypeError, ValueError):  # The kernel refuses fractions and crossed bounds up front.
        return None


def run_method(form: StandardForm, method: str, control: Control) -> Run:
    if method in ("auto", "matching") and (matcher := matcher_for(form)):
        outcome = Outcome("infeasible") if form.refuted else solve_matching(form, matcher, control)
        return Run(form, Backdoor(), "matching", outcome)

    from oddcut.choice import analyze

    if method not in ("auto", "matching"):
        return run_chosen(form, method, _method(method), control)
    analysis = analyze(form)
    backdoor = analysis.backdoor
    if method == "matching":
        raise InputError(
            f"the method 'matching' needs integer columns and p = h = 0, but this model has "
            f"p = {len(backdoor.columns)} and h = {len(backdoor.rows)}; use the method 'auto'"
        )
    if analysis.method == "branch-cut" and not form.refuted:
        return _branch_cut_or_algebraic(form, backdoor, control)
    return _run(form, backdoor, analysis.method, control)


def run_chosen(form: StandardForm, name: str, solve: Method, control: Control) -> Run:
    """Run a method that the user asked for, on the reading that suits it."""
    from oddcut.choice import backdoor_for

    return _run(form, backdoor_for(form, name), name, control, solve)


def _run(
    form: StandardForm, backdoor: Backdoor, name: str, control: Control, solve: Method | None = None
) -> Run:
    if form.refuted:
        return Run(form, backdoor, name, Outcome("infeasible"))
    return Run(form, backdoor, name, (solve or _method(name))(form, backdoor, control))


def _method(name: str) -> Method:
    """Graver augmentation is not among these: it calls them for its steps."""
    if name == "tall":
        from oddcut.extra_columns import solve_tall

        return solve_tall
    if name == "algebraic":
        from oddcut.paper.algebraic import solve_algebraic

        return solve_algebraic
    from oddcut.search import solve_branch_cut

    return solve_branch_cut


def _branch_cut_or_algebraic(form: StandardForm, backdoor: Backdoor, control: Control) -> Run:
    """Prefer an exact proof, and settle for a probabilistic one if the search stalls."""
    from oddcut.paper.algebraic import suits

    if control.node_limit is not None or not suits(form, backdoor):
        return _run(form, backdoor, "branch-cut", control)
    search = _run(form, backdoor, "branch-cut", replace(control, node_limit=STALL_NODES))
    if search.outcome.status != "limit" or control.should_stop():
        return search
    rest = replace(control, start=search.outcome.point)
    try:
        tried = _run(standard_form(form.source), backdoor, "algebraic", rest)
    except InputError:  # larger than it looked
        return _run(standard_form(form.source), backdoor, "branch-cut", rest)
    return search if tried.outcome.status == "limit" else tried
