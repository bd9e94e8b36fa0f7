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
from dataclasses import replace
from typing import NamedTuple

from oddcheck.kernel.state import floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import combination, differences, within_reach
from oddcut.matching.result import MatchingResult
from oddcut.model.vectors import Numbers, joined, replaced, take
from oddcut.proof import Scope
from oddcut.side_rows.contraction import contract
from oddcut.side_rows.core import Core
from oddcut.side_rows.pricing import Priced, Pricer, close_by, priced_sum


class Reduced(NamedTuple):
    """A core, and its best matching."""

    pricer: Pricer
    priced: Priced


def reduce(scope: Scope, pricer: Pricer, priced: Priced, target: Number) -> Reduced | None:
    """A core that holds every point better than the target, and its matching at the same prices.

    The steps are valid for every claimed bound up to the target. None if they closed the scope.
    """
    if target == math.inf:
        return Reduced(pricer, priced)
    while not priced.beats(target, pricer.core.step):
        before = pricer.core.edges
        core = _fix(scope, pricer, priced, target)
        pricer = pricer.of(core)
        priced = pricer.solve(priced.prices)
        if core.edges >= options.FIXING_WORTHWHILE * before and not priced.beats(target, core.step):
            return Reduced(pricer, priced)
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
