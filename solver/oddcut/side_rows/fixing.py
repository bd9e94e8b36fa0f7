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
from typing import NamedTuple

from oddcheck.numbers import Number
from oddcut._native import combination, differences
from oddcut.matching.result import MatchingResult
from oddcut.proof import Scope
from oddcut.side_rows.contraction import contract
from oddcut.side_rows.core import Core
from oddcut.side_rows.pricing import (
    Priced,
    Pricer,
    close_by,
    priced_sum,
)

_WORTH_ANOTHER_ROUND = 0.9  # the share of the columns that a round may leave
_MOST_SOLVES = 30  # in one round; after them, no column has a discount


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
        pricer = Pricer(core, pricer.stop)
        priced = pricer.solve(priced.prices)
        if core.edges >= _WORTH_ANOTHER_ROUND * before and not priced.beats(target, core.step):
            return Reduced(pricer, priced)
    close_by(scope, pricer.core, priced)
    return None


def _fix(scope: Scope, pricer: Pricer, priced: Priced, target: Number) -> Core:
    core, prices = pricer.core, priced.prices
    gap = prices.scale * (target - core.step) - priced.value
    result, reduced = _spread_duals(pricer, priced, int(gap) + 1)
    gap *= result.denominator
    reduced += [result.denominator * cost for cost in pricer.loose_costs(prices)]
    lower: list[Number] = list(core.model.lower)  # finite wherever a reduced cost leans on it
    upper: list[Number] = list(core.model.upper)
    raised, lowered = {}, {}
    for j, (rate, integer) in enumerate(zip(reduced, core.model.integer)):
        if rate and integer:
            reach = int(gap // abs(rate))
            if rate > 0 and (upper[j] is None or lower[j] + reach < upper[j]):
                upper[j] = lowered[core.columns[j]] = lower[j] + reach
            elif rate < 0 and (lower[j] is None or upper[j] - reach > lower[j]):
                lower[j] = raised[core.columns[j]] = upper[j] - reach
    scope.tighten(scope.combine(*priced_sum(scope, core, prices, result)), raised, lowered)
    return contract(scope, core, lower, upper, pricer.stop)


def _spread_duals(pricer: Pricer, priced: Priced, wanted: int) -> tuple[MatchingResult, list[int]]:
    """Optimal duals that give many columns a reduced cost of `wanted`, and the reduced costs."""
    x = priced.result.x
    signs = [(at == low) - (at == high) for at, low, high in zip(x, pricer.lower, pricer.upper)]
    costs = pricer.costs(priced.prices)
    trial = combination([1, -wanted], [costs, signs])
    for _ in range(_MOST_SOLVES):
        result = pricer.match(trial)
        move = differences(result.ray, [0] * len(x)) if result.ray else differences(result.x, x)
        if sum(trial[j] * change for j, change in move.items()) == 0:
            discount = result.denominator * wanted
            return result, combination([1, discount], [result.reduced_costs, signs])
        for j in move:
            trial[j], signs[j] = costs[j], 0
    return priced.result, list(priced.result.reduced_costs)
