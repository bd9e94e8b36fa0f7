"""Fixes the columns that no point better than a target can move.

A column whose reduced cost exceeds the gap stays at its bound. But the kernel's duals leave a
reduced cost of zero on every edge of its trees and blossoms. So each column at a bound is made
cheaper to move, by more than the gap. If the matching stays optimal, then the duals of that solve
give each of these columns a true reduced cost above the gap. If it does not, the columns that moved
lose their discount, and the rest try again. A long cycle collects many discounts and escapes, but
contraction shortens it, and the next round catches it.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import combination, differences, within_reach
from oddcut.matching.result import MatchingResult
from oddcut.model.vectors import Numbers, joined, ratio, replaced, support, take
from oddcut.proof import Scope
from oddcut.side_rows.contraction import contract
from oddcut.side_rows.core import Core, within
from oddcut.side_rows.dual import NoBound, maximise
from oddcut.side_rows.grids import on_grids
from oddcut.side_rows.pricing import Priced, Pricer, close_by, priced_sum


class Reduced(NamedTuple):
    """A core, and its best matching."""

    pricer: Pricer
    priced: Priced


def reduce(scope: Scope, pricer: Pricer, priced: Priced, target: Number) -> Reduced | None:
    """A core that holds every point better than the target, and its best matching.

    The prices stay, unless some side rows are restated on their grids.

    The steps are valid for every claimed bound up to the target. None if they closed the scope.
    """
    if target == math.inf:
        return Reduced(pricer, priced)
    if fixed := _with_objective_fixed(scope, pricer, priced, target):
        pricer, priced = fixed, fixed.solve(priced.prices)
    may_count = True
    while not priced.beats(target, pricer.core.step):
        before = pricer.core.edges
        core = _fix(scope, pricer, priced, target)
        pricer = pricer.of(core)
        priced = pricer.solve(priced.prices)
        if core.edges >= options.FIXING_WORTHWHILE * before and not priced.beats(target, core.step):
            may_count = may_count and len(core.model.index) <= options.GRID_MOST_ENTRIES
            if not (counted := may_count and on_grids(core, priced.prices, pricer.stop)):
                return Reduced(pricer, priced)
            if counted[0].refuted:
                return None
            may_count = False
            with suppress(NoBound):
                narrow = pricer.of(counted[0])
                pricer, priced = narrow, maximise(narrow, target, counted[1]).priced
    close_by(scope, pricer.core, priced)
    return None


def _fix(scope: Scope, pricer: Pricer, priced: Priced, target: Number) -> Core:
    core, prices = pricer.core, priced.prices
    gap = prices.scale * (target - core.step) - priced.value
    result, reduced = _spread_duals(pricer, priced, int(gap) + 1)
    gap *= result.denominator
    reduced = joined(reduced, [result.denominator * cost for cost in pricer.loose_costs(prices)])
    old, bounds, proved = core.model, [], []
    for sign, near, far in (-1, old.upper, old.lower), (1, old.lower, old.upper):
        columns, values = within_reach(reduced, sign, floor_of(gap), near, far, old.integer)
        bounds.append(replaced(far, columns, values))
        proved.append(dict(zip(take(core.columns, columns), values)))
    scope.tighten(scope.combine(*priced_sum(scope, core, prices, result)), *proved)
    model = replace(old, lower=bounds[0], upper=bounds[1])
    return contract(replace(core, scope=scope, model=model), pricer.stop)


def _with_objective_fixed(
    scope: Scope, pricer: Pricer, priced: Priced, target: Number
) -> Pricer | None:
    """Where the objective is one column, such as the size of a sample, fix it if the bound and the
    target leave it one value. No reduced cost shows that, and it is often in every side row."""
    core, model = pricer.core, pricer.core.model
    costly = support(model.cost)
    if len(costly) != 1 or costly[0] in core.loose or priced.beats(target, core.step):
        return None
    column, cost = core.columns[j := costly[0]], model.cost[j]
    ends = ratio(priced.bound - model.offset, cost), ratio(target - 1 - model.offset, cost)
    low, high = ceiling_of(min(ends)), floor_of(max(ends))
    if low != high or not within(low, model.lower[j], model.upper[j]):
        return None
    facts, multipliers = priced_sum(scope, core, priced.prices, priced.result)
    least = scope.combine(facts[:-1], multipliers[:-1], {column: multipliers[-1] * cost})
    from_below, from_above = (least, facts[-1]) if cost > 0 else (facts[-1], least)
    scope.tighten(from_below, lower={column: low})
    scope.tighten(from_above, upper={column: low})
    lower, upper = (replaced(side, [j], [low]) for side in (model.lower, model.upper))
    return pricer.with_bounds_of(replace(core, model=replace(model, lower=lower, upper=upper)))


def _spread_duals(pricer: Pricer, priced: Priced, wanted: int) -> tuple[MatchingResult, Numbers]:
    """Optimal duals that give many columns a reduced cost of `wanted`, and the reduced costs."""
    x, graph = priced.result.x, pricer.graph
    signs = [(at == low) - (at == high) for at, low, high in zip(x, graph.lower, graph.upper)]
    costs = pricer.costs(priced.prices)
    trial = list(combination([1, -wanted], [costs, signs]))
    for _ in range(options.FIXING_MOST_SOLVES):
        result = pricer.match(trial)
        move = differences(result.ray, [0] * len(x)) if result.ray else differences(result.x, x)
        if sum(trial[j] * change for j, change in move.items()) == 0:
            discount = result.denominator * wanted
            return result, combination([1, discount], [result.reduced_costs, signs])
        for j in move:
            trial[j], signs[j] = costs[j], 0
    return priced.result, priced.result.reduced_costs
