"""Finds the prices with the best bound: in floats, and exactly where those cannot tell."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from oddcheck.kernel.state import floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control, Stopped
from oddcut.lp import LpResult, solve_lp
from oddcut.model.vectors import common_denominator
from oddcut.presolve.view import View
from oddcut.side_rows.ascent import Ascent
from oddcut.side_rows.core import Core, whole_core
from oddcut.side_rows.linear import solve_linear, suits_linear
from oddcut.side_rows.pricing import Priced, Pricer, Prices

Measures: TypeAlias = tuple[int, ...]  # of a vector: its cost, and its value in each side row
Mix: TypeAlias = list[tuple[list[int], Number]]  # matchings, with shares that meet the side rows


class NoBound(Exception):
    """Pricing gives no bound that is of use, so the general search must take the model."""


@dataclass
class Dual:
    """The best bound, or a proof of infeasibility, and what was met on the way."""

    priced: Priced
    ascent: Ascent  # from which a search with a smaller tolerance can go on
    mix: Mix = field(default_factory=list)
    tolerance: Number = 0  # about so much may be left to gain
    finished: bool = True  # false if a limit came first
    point: list[float] | None = None  # the linear relaxation's, in the place of a mix


class RootPrices(NamedTuple):
    """The answer of `root_prices`. Row k of `priced.result` is the k-th row that is no side row,
    and its column k is the form's column `core.columns[k]`."""

    core: Core
    priced: Priced
    finished: bool  # false if a limit came first; the bound holds even then


def root_prices(
    form: View, sides: Sequence[int], control: Control, start: Prices | None = None
) -> RootPrices:
    """The best Lagrangian prices of the side rows, from `start` if given. Nothing is recorded.

    Without `sides` the form must be a generalized matching, but for columns in side rows only.
    All is in the form's units: it minimises, and its costs and rows are in lowest terms. The price
    of row `sides[k]` is `multipliers[k] / scale`. A positive price belongs to the row's low side,
    and a negative one to its high side. A column's priced cost, times `scale`, is

        scale * cost - the sum of multipliers[k] * its entry in row sides[k].

    `priced.result` is the kernel's answer for those whole costs, duals included, and no point costs
    less than `priced.bound`, which is exact. With a gap in the control, the prices may fall short
    of the best by a small part of it.

    If `priced.infeasible`, the form has no point. Either the graph alone has no matching, which is
    the result's status; or `scale` is 0, the multipliers are a ray, and the same sum is at least
    `priced.value` > 0 where it should be at most 0.

    Raises NoBound if the relaxation is unbounded, and Stopped at a limit before the first bound.
    """
    pricer = Pricer(whole_core(form, sides, []), control.should_stop, control.statistics)
    dual = maximise(pricer, math.inf, start if start and start.scale else None, control=control)
    if dual.finished and dual.tolerance > (wanted := _tolerance(dual.ascent, control)):
        dual = refined(dual, math.inf, wanted)
    return RootPrices(pricer.core, dual.priced, dual.finished)


def maximise(
    pricer: Pricer,
    best: Number,
    start: Prices | None = None,
    rough: bool = False,
    control: Control | None = None,
) -> Dual:
    """Raise the bound nearly as far as it goes, or until it beats `best`.

    The more rows there are, the wider is the gap to the optimum, and the more may be left. If
    `rough`, that is at least a part of a typical column's cost; with a control, a part of its gap.
    """
    ascent = Ascent(pricer, start)
    ascent.begin(best)
    share = mpq(len(pricer.units) ** 2, options.PRICE_FEW_ROWS**2 * options.PRICE_PRECISION)
    share = max(share if share * options.PRICE_PRECISION > 1 else 0, mpq(int(rough), 16))
    return _raised(ascent, best, max(_tolerance(ascent, control), share * pricer.typical))


def refined(dual: Dual, best: Number, tolerance: Number) -> Dual:
    """Go on with a smaller tolerance."""
    return _raised(dual.ascent, best, tolerance)


def stretched(dual: Dual) -> Dual:
    """Go on with far longer steps. Side rows that miss each other by a hair raise the bound without
    end, but so slowly that ordinary steps promise nothing."""
    least = _tolerance(dual.ascent, None)
    return _raised(dual.ascent, math.inf, least, options.PRICE_STRETCHES_NO_POINT)


def _tolerance(ascent: Ascent, control: Control | None) -> Number:
    least = mpq(ascent.pricer.typical, options.PRICE_PRECISION)
    if control is None or ascent.top is None or ascent.top.infeasible:
        return least
    bound = ascent.top.bound
    wanted = mpq(bound - control.sufficient_bound(bound)) / options.PRICE_GAP_SHARE
    return max(least, min(wanted, ascent.pricer.typical))  # Worse prices guide to no point.


def _raised(ascent: Ascent, best: Number, tolerance: Number, stretches: int = 0) -> Dual:
    pricer, few = ascent.pricer, len(ascent.pricer.units) <= options.PRICE_EXACT_ROWS
    stretches = stretches or (options.PRICE_STRETCHES if few else 1)
    slack = float(mpq(tolerance) / pricer.cost_unit)
    try:
        is_settled = False
        if suits_linear(pricer):
            is_settled = ascent.run(best, slack, stretches, options.LINEAR_AFTER_STEPS)
            if not is_settled and (found := _by_linear(ascent, best, slack)):
                return found
        is_settled = is_settled or ascent.run(best, slack, stretches)
        if ascent.top is not None and (is_settled or not few):
            shares = [] if ascent.is_decided(best) else ascent.shares()
            mix: Mix = [(cut.x, share) for cut, share in shares]
            if mix and is_settled:
                left = max(ascent.promise - pricer.rough_value(ascent.top.bound), 0)
                tolerance = min(tolerance, mpq(left + ascent.noise) * pricer.cost_unit)
        else:
            mix = _ExactMaster(ascent).run(best, tolerance)
    except Stopped:
        if ascent.top is None:
            raise
        return Dual(ascent.top, ascent, finished=False)
    if ascent.top is None:
        raise NoBound
    return Dual(ascent.top, ascent, mix, tolerance)


def _by_linear(ascent: Ascent, best: Number, slack: float) -> Dual | None:
    """Move the ascent to the prices of the linear relaxation. The answer, if none are better."""
    pricer = ascent.pricer
    if not (linear := solve_linear(pricer)):
        return None
    if linear.point is None:
        ascent.test_ray(linear.prices)
        return None
    ascent.jump(linear.prices, best)
    if ascent.top is None or ascent.is_decided(best):
        return None
    is_reached = linear.value - pricer.rough_value(ascent.top.bound) <= slack
    return Dual(ascent.top, ascent, point=linear.point) if is_reached else None


class _ExactMaster:
    """Kelley's cutting planes, from the matchings and rays that the floats have met.

    This takes over where the numbers differ too much in size, where the side rows are barely
    infeasible, and where rays leave the prices no room for rounding.
    """

    def __init__(self, ascent: Ascent) -> None:
        self.ascent, self.pricer = ascent, ascent.pricer
        matchings = [cut.x for cut in ascent.cuts.values()]
        self.matchings: dict[Measures, list[int]] = {self.pricer.measure(x): x for x in matchings}
        self.rays = dict.fromkeys(map(self.pricer.measure, ascent.rays))

    def run(self, best: Number, tolerance: Number) -> Mix:
        """Improve the ascent's `top`, and return the mix."""
        ascent, pricer, may_round = self.ascent, self.pricer, True
        while not ascent.is_decided(best):
            solution = self.solve()
            duals = solution.duals[:-1]
            prices = Prices(*common_denominator(duals))
            if solution.status == "infeasible":
                prices = Prices(0, prices.multipliers)
            elif ascent.top and solution.objective - ascent.top.bound <= tolerance:
                return [(x, s) for x, s in zip(self.matchings.values(), solution.point) if s]
            elif may_round and not self.rays:
                short = self.rounded(solution, tolerance)
                prices = prices if pricer.constant(short) is None else short
            priced = pricer.solve(prices)
            result, known = priced.result, len(self.matchings) + len(self.rays)
            if result.ray:
                self.rays[pricer.measure(result.ray)] = None
            elif priced.infeasible or (
                prices.scale and (ascent.top is None or priced.bound > ascent.top.bound)
            ):
                ascent.top = priced
            self.matchings[pricer.measure(result.x)] = result.x
            may_round = may_round and len(self.matchings) + len(self.rays) > known
        return []

    def rounded(self, solution: LpResult, tolerance: Number) -> Prices:
        """The master's duals, as short as does no harm."""
        mixed = [measures for measures, share in zip(self.matchings, solution.point) if share]
        width = sum(max(row) - min(row) for row in list(zip(*mixed))[1:])
        scale = max(self.ascent.scale, 1 << floor_of(4 * width / mpq(tolerance)).bit_length())
        return Prices(scale, [floor_of(y * scale + mpq(1, 2)) for y in solution.duals[:-1]])

    def solve(self) -> LpResult:
        """The cheapest mix of the matchings that meets the side rows."""
        core = self.pricer.core
        source, rows = core.model, range(len(core.sides))
        # Measuring from one matching keeps the numbers small, and the guiding floats accurate.
        base = next(reversed(self.matchings))
        columns = [[*(a - b for a, b in zip(measures, base)), 1] for measures in self.matchings]
        columns += [[*measures, 0] for measures in self.rays]
        lower = [0] * len(columns) + source.lower[core.edges :]
        upper = [None] * len(columns) + source.upper[core.edges :]
        for j, terms in zip(core.loose, self.pricer.loose):
            columns.append([source.cost[j], *(terms.get(k, 0) for k in rows), 0])
        cost, *entries = zip(*columns)
        model = Model(offset=source.offset + base[0], cost=list(cost), lower=lower, upper=upper)
        for i, row, shift in zip(core.sides, entries, base[1:]):
            sides = source.row_lower[i], source.row_upper[i]
            model.add_row("", enumerate(row), *(s if s is None else s - shift for s in sides))
        model.add_row("", enumerate(entries[-1]), 1, 1)
        solution = solve_lp(model, self.pricer.stop)
        if solution.status == "limit":
            raise Stopped
        if solution.status == "unbounded":
            raise NoBound
        return solution
