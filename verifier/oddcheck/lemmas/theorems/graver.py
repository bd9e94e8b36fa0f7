"""The `graver` rule: a point that no short step improves is optimal."""

from __future__ import annotations

from dataclasses import replace

from oddcheck import fields
from oddcheck.errors import require
from oddcheck.kernel.points import activities
from oddcheck.kernel.proof import refute
from oddcheck.kernel.state import Fact, State, Step
from oddcheck.lemmas import RULE_TRUST
from oddcheck.lemmas.theorems.shape import charge, current_model, shape_of
from oddcheck.model import Model
from oddcheck.numbers import Number, whole


def graver(state: State, step: Step) -> Fact:
    """The way to any better point is a conformal sum of Graver elements, and one of them improves.

    So if the nested proof leaves no improving step within the Graver bound, no point is better.
    If the point breaks rows, "better" means nearer to them, and so the model has no point at all.
    """
    fields.record(step, "the step", ("rule", "point", "rows", "proof"))
    model, limits = current_model(state), state.limits
    point = fields.numbers(step["point"], "the point", limits, model.columns)
    charge(state, point)
    for value, low, high, integer in zip(point, model.lower, model.upper, model.integer):
        inside = (low is None or low <= value) and (high is None or value <= high)
        require(inside, "the point is outside the current bounds")
        require(integer or value == low == high, "a continuous column is not fixed")
        require(not integer or value.denominator == 1, "the point is fractional")
    rows = fields.indices(step["rows"], "rows", model.rows)
    radius = shape_of(model, [], rows, limits).graver_bound(limits)
    sides = 2 * (model.columns + model.rows)
    state.meter.allow_sum([], [radius, *point], sides, sides + 100)
    steps, broken = steps_from(model, point)
    nested = State(within(steps, radius), 0, state.rules, limits, state.meter)
    refute(nested, step["proof"])
    state.rests_on.update(nested.rests_on)
    state.rests_on["the Graver bound of Lassota and Ligthart"] = RULE_TRUST["graver"]
    if broken:
        return Fact([], [], 1, None)
    return Fact(*state.forms.nonzero(steps.cost), steps.objective(point), None)


def steps_from(model: Model, point: list[Number]) -> tuple[Model, int]:
    """The model of the steps from a point within the bounds, and how many rows the point breaks.

    It minimises, and the zero step is a point of it. If rows are broken, it is the auxiliary
    instance: no row may get worse, and the objective is to move the broken ones toward their sides.
    """

    def shifted(sides: list[Number | None], values: list[Number]) -> list[Number]:
        return [None if side is None else whole(side - value) for side, value in zip(sides, values)]

    values = list(activities(model, point))
    lows, highs = shifted(model.row_lower, values), shifted(model.row_upper, values)
    repair, broken = [0] * model.columns, 0
    for sign, sides in (1, lows), (-1, highs):
        for i, side in enumerate(sides):
            if side is not None and sign * side > 0:
                sides[i], broken = 0, broken + 1
                for j, a in zip(*model.row(i)):
                    repair[j] -= sign * a
    cost = list(map(whole, repair)) if broken else [-c if model.maximize else c for c in model.cost]
    lower, upper = shifted(model.lower, point), shifted(model.upper, point)
    steps = replace(model, lower=lower, upper=upper, row_lower=lows, row_upper=highs)
    return replace(steps, maximize=False, offset=0, cost=cost), broken


def within(model: Model, radius: int) -> Model:
    """The model with every column between -radius and radius."""
    lower = [-radius if low is None else max(low, -radius) for low in model.lower]
    upper = [radius if high is None else min(high, radius) for high in model.upper]
    return replace(model, lower=lower, upper=upper)
