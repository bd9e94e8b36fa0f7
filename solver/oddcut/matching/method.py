"""The method for p = h = 0: one call of the kernel."""

from __future__ import annotations

from collections.abc import Sequence

from oddcheck.numbers import Number
from oddcut.control import Control, Outcome
from oddcut.matching import Evidence, Matcher
from oddcut.matching.result import MatchingResult
from oddcut.presolve.backdoor import are_harmless, continuous_columns
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref, Scope


def matcher_for(form: StandardForm) -> Matcher | None:
    """The kernel for a model that is a generalized matching as it stands, or else None."""
    model = form.model
    if not are_harmless(model, continuous_columns(model)):
        return None
    try:
        return Matcher(model.columns, model.start, model.index, model.value)
    except ValueError:  # a column that is too heavy
        return None


def solve_matching(form: StandardForm, matcher: Matcher, control: Control) -> Outcome:
    model, root = form.model, form.proof.root
    bounds = model.lower, model.upper, model.row_lower, model.row_upper
    control.statistics.matchings += 1
    result = matcher.solve(model.cost, *bounds, control.should_stop, Evidence.DUALS)
    if result.status == "limit":
        return Outcome("limit", control.start)
    if result.status == "unbounded":
        return Outcome("unbounded", result.x, result.ray)
    facts, multipliers = dual_sum(root, result, form.facts)
    if result.status == "optimal":
        facts.append(form.cutoff)
        multipliers.append(result.denominator)
    root.close(root.combine(facts, multipliers, {}))
    return Outcome(result.status, result.x if result.status == "optimal" else None)


def dual_sum(
    scope: Scope, result: MatchingResult, rows: Sequence[Ref], columns: Sequence[int] | None = None
) -> tuple[list[Ref], list[Number]]:
    """The kernel's duals as the facts and multipliers of a `combine`, odd sets included."""
    facts, multipliers = list(rows), list(result.row_duals)
    if result.sets.parents:
        facts.append(scope.odd_sets(result.sets, rows, columns))
        multipliers.append(1)
    return facts, multipliers
