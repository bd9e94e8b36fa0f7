"""Finds the prices with the best bound, by cutting planes inside a moving box.

The master program mixes the matchings met so far so as to meet the side rows. Its duals are the
next prices. Plain cutting planes jump about, which takes several times as many solves, so the
prices are kept near the best ones so far (Marsten, Hogan and Blankenship's box step).
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TypeAlias

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Stopped
from oddcut.lp import LpResult, solve_lp
from oddcut.model.vectors import common_denominator
from oddcut.side_rows.pricing import Priced, Pricer, Prices

Measures: TypeAlias = tuple[int, ...]  # of a vector: its cost, and its value in each side row


class NoBound(Exception):
    """Pricing gives no bound that is of use, so the general search must take the model."""


@dataclass
class Dual:
    """The best bound, or a proof of infeasibility, and what was met on the way."""

    priced: Priced
    matchings: dict[Measures, list[int]] = field(default_factory=dict)
    mix: dict[Measures, Number] = field(default_factory=dict)  # shares that meet the side rows
    finished: bool = True  # false if a limit came first


def maximise(
    pricer: Pricer, best: Number, start: Prices | None = None, rough: bool = False
) -> Dual:
    """Raise the bound as far as it goes, or until it beats `best`.

    If `rough`, it is enough to come within a part of a typical column's cost of the best bound.
    """
    master, top = _Master(pricer, start), None
    prices = master.rounded(master.centre)
    if pricer.constant(prices) is None:
        prices = Prices(0, [0] * len(master.centre))
    try:
        while True:
            priced = pricer.solve(prices)
            bounded = priced.result.status != "unbounded"
            if bounded and priced.beats(best, pricer.core.step):
                return Dual(priced)
            news = master.add(priced)
            if bounded and prices.scale:
                news |= master.move(priced)
                top = priced if priced.bound == master.bound else top
            if not news and not master.loosen():
                break
            prices = master.next_prices()
            if master.exhausted(rough):
                break
    except Stopped:
        if top is None:
            raise
        return Dual(top, master.matchings, finished=False)
    if top is None:
        raise NoBound
    return Dual(top, master.matchings, master.mix)


class _Master:
    """The matchings and rays met so far, and the box."""

    def __init__(self, pricer: Pricer, start: Prices | None) -> None:
        self.pricer = pricer
        self.matchings: dict[Measures, list[int]] = {}
        self.rays: dict[Measures, None] = {}
        self.typical, *entries = pricer.typical
        if not any(pricer.table[0]):
            self.typical = max([1, *(abs(column[0]) for column in pricer.loose)])
        self.units = [mpq(self.typical, entry) for entry in entries]  # of each price
        self.tolerance = min(mpq(self.typical, options.PRICE_PRECISION), mpq(1, 4))
        self.scale = 1 << floor_of(16 * max(pricer.largest) / self.tolerance).bit_length()
        self.centre = [mpq(m, start.scale) for m in start.multipliers] if start else []
        self.centre = self.centre or [mpq(0)] * len(entries)
        self.bound: Number = -math.inf  # at the centre
        box = options.PRICE_WARM_BOX if start else options.PRICE_FIRST_BOX
        self.radius: Number | None = mpq(1, box)  # in units
        self.shrinks = 0
        self.exact = False  # whether prices are no longer rounded
        self.promise: Number = math.inf  # the best bound that the box may hold
        self.mix: dict[Measures, Number] = {}  # the master's optimum, unless the box held it back

    def add(self, priced: Priced) -> bool:
        """Take in a matching, and its ray if it has one. Returns whether either is new."""
        known, result = len(self.matchings) + len(self.rays), priced.result
        self.matchings[tuple(self.pricer.measure(result.x))] = result.x
        if result.ray:
            self.rays[tuple(self.pricer.measure(result.ray))] = None
        return len(self.matchings) + len(self.rays) > known

    def move(self, priced: Priced) -> bool:
        """Centre the box on the best prices, and size it by how well the step kept its promise.

        Returns whether the box has moved on, having held the prices back.
        """
        point = [mpq(m, priced.prices.scale) for m in priced.prices.multipliers]
        grown = False
        if self.radius is not None and 0 < self.gain < math.inf:
            kept = (priced.bound - self.bound) / self.gain
            if grown := kept > 0.5 and not self.mix:
                self.loosen()
            elif kept < 0.4 and self.shrinks < options.PRICE_MOST_SHRINKS:
                # A parabola through both bounds has its top at this share of the step.
                share = max(mpq(1, 8), 1 / (2 - 2 * kept))
                # With many rows, a step more often fails for want of cuts than by its length.
                share = 1 - (1 - share) * min(1, mpq(3, len(point)))
                step = max(abs(a - b) / unit for a, b, unit in zip(point, self.centre, self.units))
                self.radius = _short(share * step) if step else self.radius
                self.shrinks += 1
        if priced.bound > self.bound:
            self.bound, self.centre = priced.bound, point
        return grown

    def loosen(self) -> bool:
        """Widen the box if it held the prices back, or else stop rounding. False if neither can."""
        if self.radius is not None and not self.mix:
            self.radius = 2 * self.radius if self.radius < options.PRICE_WIDEST_BOX else None
        elif self.exact:
            return False
        else:
            self.exact = True
        return True

    @property
    def gain(self) -> Number:
        """How much the bound may yet rise within the box."""
        known = self.bound > -math.inf and self.promise < math.inf
        return self.promise - self.bound if known else math.inf

    def exhausted(self, rough: bool) -> bool:
        if rough and len(self.matchings) > len(self.units) and self.shrinks:
            return 4 * self.gain <= self.typical
        return bool(self.mix) and self.gain <= self.tolerance

    def rounded(self, multipliers: list[Number]) -> Prices:
        return Prices(self.scale, [floor_of(m * self.scale + mpq(1, 2)) for m in multipliers])

    def next_prices(self) -> Prices:
        """The master's duals, rounded as far as does no harm: short numbers are faster."""
        solution = self.solve()
        if solution.status == "unbounded" and self.radius is not None:
            self.radius = None
            solution = self.solve()
        if solution.status == "unbounded":
            raise NoBound
        duals, self.mix, self.promise = solution.duals[:-1], {}, math.inf
        if solution.status == "infeasible":
            return Prices(0, common_denominator(duals)[1])
        self.promise = solution.objective
        shares = {measures: s for measures, s in zip(self.matchings, solution.point) if s}
        used = len(self.matchings) + len(self.rays) + len(self.pricer.loose)
        if not any(solution.point[used:]):
            self.mix = shares
        spread = sum(max(row) - min(row) for row in list(zip(*shares))[1:])
        allowed = max(self.tolerance, mpq(min(self.gain, self.typical)) / 16)
        self.scale = max(self.scale, 1 << floor_of(spread / allowed).bit_length())
        prices = self.rounded(duals)
        if self.exact or self.rays or self.pricer.constant(prices) is None:
            return Prices(*common_denominator(duals))
        return prices

    def solve(self) -> LpResult:
        """Mix the matchings. A side row may be broken, at the prices on the box's boundary."""
        core = self.pricer.core
        source, h = core.model, len(core.sides)
        # Measuring from one matching keeps the numbers small, and the guiding floats accurate.
        base = next(reversed(self.matchings))
        columns = [[*(a - b for a, b in zip(measures, base)), 1] for measures in self.matchings]
        columns += [[*measures, 0] for measures in (*self.rays, *self.pricer.loose)]
        count = len(self.matchings) + len(self.rays)
        lower = [0] * count + source.lower[core.edges :]
        upper = [None] * count + source.upper[core.edges :]
        for i, centre in enumerate(self.centre if self.radius else ()):
            for sign in 1, -1:
                edge = ceiling_of((sign * centre + self.radius * self.units[i]) * self.scale)
                columns.append([mpq(edge, self.scale), *(sign * (k == i) for k in range(h + 1))])
                lower.append(0)
                upper.append(None)
        cost, *rows = zip(*columns)
        model = Model(offset=source.offset + base[0], cost=list(cost), lower=lower, upper=upper)
        for i, row, shift in zip(core.sides, rows, base[1:]):
            sides = source.row_lower[i], source.row_upper[i]
            model.add_row("", enumerate(row), *(s if s is None else s - shift for s in sides))
        model.add_row("", enumerate(rows[-1]), 1, 1)
        solution = solve_lp(model, self.pricer.stop)
        if solution.status == "limit":
            raise Stopped
        return solution


def _short(value: Number) -> Number:
    """A positive number, rounded up to a few binary digits."""
    scale = 16 << floor_of(1 / value).bit_length()
    return mpq(ceiling_of(value * scale), scale)
