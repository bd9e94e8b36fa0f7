"""The method for p = h = 0: one call of the kernel."""

from __future__ import annotations

from collections.abc import Sequence

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.control import Control, Outcome
from oddcut.matching import Evidence, Matcher
from oddcut.matching.result import MatchingResult
from oddcut.model.matrix import rows_with
from oddcut.model.vectors import common_denominator, fractional, ratio, take
from oddcut.presolve.backdoor import Backdoor, continuous_columns
from oddcut.presolve.continuous import are_edges
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref, Scope


def matcher_for(form: StandardForm) -> Matcher | None:
    """The kernel for a model that is a generalized matching as it stands, or else None."""
    model = form.model
    try:
        matcher = Matcher(model.columns, model.start, model.index, model.value)
    except ValueError:  # a column that is too heavy
        return None
    return matcher if are_edges(model, Backdoor()) else None


def solve_matching(form: StandardForm, matcher: Matcher, control: Control) -> Outcome:
    root, result = form.proof.root, _solved(form.model, matcher, control)
    if result.status == "limit":
        return Outcome("limit", control.start)
    if result.status == "unbounded":
        return Outcome("unbounded", result.x, result.ray)
    if result.sets.parents:
        form.commit()
        facts, multipliers = dual_sum(root, result, form.facts)
    else:
        facts, multipliers = form.sum_of_rows(result.row_duals)
    if result.status == "optimal":
        facts.append(form.cutoff)
        multipliers.append(result.denominator)
    root.close(root.combine(facts, multipliers, {}))
    return Outcome(result.status, result.x if result.status == "optimal" else None)


def _solved(model: Model, matcher: Matcher, control: Control) -> MatchingResult:
    """With continuous edges, duals without odd sets, and a whole point if one is optimal."""
    bounds = model.lower, model.upper, model.row_lower, model.row_upper

    def in_units(scale: int) -> MatchingResult:
        """Scaling the bounds and sides scales the points, and leaves the duals as they are."""
        lower, upper, low, high = (
            side if scale == 1 else [b and int(b * scale) for b in side] for side in bounds
        )
        control.statistics.matchings += 1
        stop = control.should_stop
        result = matcher.solve(model.cost, lower, upper, low, high, stop, Evidence.DUALS)
        if scale > 1:
            result.x = [ratio(value, scale) for value in result.x]
            result.objective = ratio(result.objective, scale)
        return result

    if all(model.integer):
        return in_units(1)
    fractions = [b for side in bounds for b in take(side, fractional(side))]
    result = in_units(scale := common_denominator(fractions, "the bounds and sides")[0])
    if not result.sets.parents or not rows_with(model, continuous_columns(model)):
        return result
    halves = in_units(2 * scale)
    if (halves.status, halves.objective) == (result.status, result.objective):
        halves.x = result.x
    return halves


def dual_sum(
    scope: Scope, result: MatchingResult, rows: Sequence[Ref], columns: Sequence[int] | None = None
) -> tuple[list[Ref], list[Number]]:
    """The kernel's duals as the facts and multipliers of a `combine`, odd sets included."""
    facts, multipliers = list(rows), list(result.row_duals)
    if result.sets.parents:
        facts.append(scope.odd_sets(result.sets, rows, columns))
        multipliers.append(1)
    return facts, multipliers
