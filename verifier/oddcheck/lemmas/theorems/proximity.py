"""The `proximity` rule: it is enough to look near an optimum of the relaxation."""

from __future__ import annotations

from dataclasses import replace

from oddcheck import fields
from oddcheck.errors import require
from oddcheck.kernel.points import activities, check_point
from oddcheck.kernel.state import State, Step
from oddcheck.lemmas import RULE_TRUST
from oddcheck.lemmas.theorems.shape import charge, current_model, shape_of
from oddcheck.model import Model
from oddcheck.numbers import Number


def proximity(state: State, step: Step) -> None:
    """For each point there is one in the box, no worse, that lies between it and the LP's optimum.

    That point keeps the rows and the current bounds, and it beats the cutoff if the first does.
    It might break a split on several columns, or on a floor, so none may be open.
    """
    fields.record(step, "the step", ("rule", "point", "columns", "rows"), ("duals",))
    model, limits = current_model(state), state.limits
    for split in state.splits:
        side = split.second_side
        is_bound = side.values in ([1], [-1]) and side.columns[0] < model.columns
        require(is_bound, "a split is open that is no bound on a column of the model")
    point = fields.numbers(step["point"], "the point", limits, model.columns)
    charge(state, point)
    check_point(replace(model, integer=[False] * model.columns), point)
    if "duals" in step:
        duals = fields.numbers(step["duals"], "duals", limits, model.rows)
        state.meter.allow_sum([], duals, model.columns, len(model.value))
        _require_optimal(model, point, duals)
    else:
        require(state.bound is None, "a claim with a bound needs the duals")
    columns = fields.indices(step["columns"], "columns", model.columns)
    rows = fields.indices(step["rows"], "rows", model.rows)
    radius = shape_of(model, columns, rows, limits).proximity_radius(limits)
    state.meter.keep_bounds([radius, *point], 2 * model.columns)
    for column, value in enumerate(point):
        state.tighten(column, value - radius, value + radius)
    state.rests_on["the proximity bound of Lassota and Ligthart"] = RULE_TRUST["proximity"]


def _require_optimal(model: Model, point: list[Number], duals: list[Number]) -> None:
    """Complementary slackness: a positive price is at a lower side, a negative at an upper."""
    reduced = [-cost if model.maximize else cost for cost in model.cost]
    for i, dual in enumerate(duals):
        for j, a in zip(*model.row(i)):
            reduced[j] -= dual * a
    for kind, prices, values, lower, upper in (
        ("row", duals, activities(model, point), model.row_lower, model.row_upper),
        ("column", reduced, point, model.lower, model.upper),
    ):
        for price, value, low, high in zip(prices, values, lower, upper):
            tight = not price or value == (low if price > 0 else high)
            require(tight, f"the duals price a {kind} that is not at that side")
