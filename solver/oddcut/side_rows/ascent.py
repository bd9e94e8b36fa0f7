"""Looks for the best prices in floats, by the proximal bundle method.

Each matching that is met is a *cut*: it limits the bound at all prices. The next prices are the
best for the cuts, less a penalty on the square of their distance from the *centre*, the best prices
so far. The size of the steps follows how well they keep their promise, as in Kiwiel's method. The
duals of that program mix the matchings so that they meet the side rows.

Most solves take short costs, and only the columns of small reduced cost. Now and then a
*checkpoint* solves the whole model exactly at the centre. That proves a bound, and brings in
further columns.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.kernel.state import floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import Bundle, complement, smallest
from oddcut.model.vectors import joined, support
from oddcut.side_rows.pricing import Priced, Pricer, Prices, rough
from oddcut.side_rows.working_set import WorkingSet


class Cut(NamedTuple):
    """A matching that was met. Its measures are its cost and its side rows, as in the sketch."""

    measures: list[float]
    work: WorkingSet
    values: list[int]  # in that working set

    @property
    def x(self) -> list[int]:
        return self.work.whole(self.values)


class _Centre(NamedTuple):
    prices: list[float]
    bound: float


class Ascent:
    """Floats are in the units of the pricer's sketch, in which a typical cost is about 1."""

    def __init__(self, pricer: Pricer, start: Prices | None) -> None:
        self.pricer, self.scale = pricer, pricer.scale
        self.top: Priced | None = None  # the best exact bound, or a proof of infeasibility
        self.cuts: dict[int, Cut] = {}  # by their names in the bundle
        self.rays: list[list[int]] = []  # of the graph
        self.promise = math.inf  # the best bound that the cuts allow near the centre
        self.steps = 0
        self._bundle, self._units = _first_bundle(pricer), pricer.sketch.spreads
        prices = pricer.rough_prices(start) if start else [0.0] * len(self._units)
        self._centre = self._checked = _Centre(prices, -math.inf)
        self._whole = self._work = WorkingSet(pricer, [])
        self._first_move = 1 / (options.PRICE_WARM_MOVE if start else options.PRICE_FIRST_MOVE)
        self._step = 0.0  # the prices move by so much for each unit by which the mix misses a row
        self._failures = 0  # steps since the centre or their size last changed
        self._successes = 0  # steps in a row that have moved the centre
        self._names, self._last_check = 0, 0
        self._ray_test = float(options.PRICE_SUSPECT)  # the size of prices that is tested next

    def shares(self) -> list[tuple[Cut, float]]:
        """The mix."""
        return [(self.cuts[name], share) for name, share in self._bundle.shares().items() if share]

    @property
    def noise(self) -> float:
        """Floats cannot tell bounds apart that differ by less."""
        return options.PRICE_NOISE * (1 + max(abs(cut.measures[0]) for cut in self.cuts.values()))

    def begin(self, best: Number) -> None:
        """The first checkpoint."""
        self._check(best)

    def jump(self, prices: list[float], best: Number) -> None:
        """Go on from prices that were found in another way, if they are better."""
        if self._check(best, prices) and self._centre.prices is prices:
            self._step, self._first_move = 0, 1 / options.PRICE_WARM_MOVE

    def test_ray(self, prices: list[float]) -> None:
        """Take the prices as a proof of infeasibility, if they are one."""
        pricer, size = self.pricer, self._size(prices)
        if size and (exact := pricer.exact_prices([p / min(size, 1) for p in prices], self.scale)):
            ray = Prices(0, exact.multipliers)
            if pricer.constant(ray) is not None:
                tested = pricer.solve(ray)
                self.top = tested if not tested.result.ray and tested.infeasible else self.top

    def is_decided(self, best: Number) -> bool:
        return self.top is not None and self.top.beats(best, self.pricer.core.step)

    def run(self, best: Number, tolerance: float, stretches: int, steps: int = 0) -> bool:
        """Raise the bound until it beats `best`, or no step promises more than the tolerance: not
        even if it is made so many times longer. False if floats have not got that far, or not
        within the steps that are given."""
        pricer, left = self.pricer, stretches
        enough = math.inf if best == math.inf else pricer.rough_value(best - pricer.core.step)
        last_step = self.steps + (steps or options.PRICE_STEPS * (len(self._units) + 8))
        while not self.is_decided(best):
            if self.steps == last_step or not (found := self._next_prices()):
                if self._centre is not self._checked:
                    self._check(best)
                return self.is_decided(best)
            prices, self.promise = found
            if self.promise - self._centre.bound > max(tolerance, self.noise):
                left = stretches if self._try(prices) and left < stretches - 1 else left
                if self._is_check_due(enough):
                    self._check(best)
            elif left:
                self._step, left = options.PRICE_STRETCH * self._step, left - 1
            elif self._centre is self._checked:
                self._step /= options.PRICE_STRETCH**stretches
                if self.top is None or self.noise > tolerance:
                    return False
                return self.promise - pricer.rough_value(self.top.bound) <= 2 * tolerance
            else:
                self._refine_scale(tolerance)
                if not self._check(best):
                    return False
        return True

    def _next_prices(self) -> tuple[list[float], float] | None:
        centre = self._centre.prices
        if not self._step:
            self._step = self._first_move
            if found := self._bundle.solve(centre, self._step):
                self._step *= self._first_move / max(self._distance(found[0], centre), 1e-3)
        self._step = min(self._step, options.PRICE_LONGEST_STEP)
        found = self._bundle.solve(centre, self._step)
        self.cuts = {name: self.cuts[name] for name in self._bundle.shares()}
        return found

    def _distance(self, a: list[float], b: list[float]) -> float:
        """About by how much the change of prices changes a column's cost."""
        return math.hypot(*[(p - q) * unit for p, q, unit in zip(a, b, self._units)])

    def _add(self, work: WorkingSet, x: list[int], ray: list[int], prices: list[float]) -> float:
        """Take in a matching, and its ray if it has one. Returns the bound at these prices."""
        self._names += 1
        self.cuts[self._names] = cut = Cut(work.measure(x), work, x)
        self._bundle.add_cut(cut.measures, self._names)
        if not ray:
            return self._bundle.bound(cut.measures, prices)
        # The ray is made a little cheaper, so that rounded prices do not let it in again.
        cost, *values = self.pricer.sketch.measure(work.columns, ray)
        margin = options.PRICE_RAY_MARGIN * rough(sum(map(abs, ray)))
        self._bundle.add_column([cost - margin, *values], 0, 0, math.inf)
        self.rays.append([a - b for a, b in zip(work.whole(ray), work.whole([0] * len(ray)))])
        return -math.inf

    def _try(self, prices: list[float]) -> bool:
        """Solve at some prices, and size the next step. Returns whether they are the new centre."""
        self.steps += 1
        self.pricer.statistics.pricings += 1
        work, centre = self._work, self._centre
        result = work.solve(work.costs(prices))
        bound = self._add(work, result.x, result.ray, prices)
        if bound == -math.inf or centre.bound == -math.inf:
            self._centre = centre if bound == -math.inf else _Centre(prices, bound)
            return bound > centre.bound
        gain = self.promise - centre.bound
        kept = (bound - centre.bound) / gain
        # A parabola through both bounds has its top at this multiple of the step.
        multiple = min(max(1 / (2 - 2 * min(kept, 0.99)), 0.1), 10)
        if kept > options.PRICE_SUCCESS:
            self._successes += 1
            if self._successes > options.PRICE_SUCCESSES:
                multiple, self._successes = max(multiple, 2), 0
            self._step *= max(multiple, 1)
            self._centre, self._failures = _Centre(prices, bound), 0
            return True
        self._failures, self._successes = self._failures + 1, 0
        error = self._bundle.bound(self.cuts[self._names].measures, centre.prices) - centre.bound
        if self._failures > options.PRICE_FAILURES and error > options.PRICE_FAR_CUT * gain:
            self._step, self._failures = self._step * max(multiple, options.PRICE_SHRINK), 0
        return False

    def _size(self, prices: list[float]) -> float:
        return self._distance(prices, [0.0] * len(prices))

    def _is_check_due(self, enough: float) -> bool:
        centre, checked = self._centre, self._checked
        if centre is checked:
            return False
        if centre.bound > enough or self._size(centre.prices) > self._ray_test:
            return True
        if self._work is self._whole:  # A run that is stopped has only the bound of the last.
            return self.steps >= 2 * self._last_check + options.PRICE_CHECK_STEPS
        ratio = len(self._whole.columns) / len(self._work.columns)
        far = max(2 * self._size(checked.prices), 4 * self._first_move)
        is_far = self._distance(centre.prices, checked.prices) > far
        return is_far or self.steps - self._last_check >= options.SIFTING_PATIENCE * ratio

    def _refine_scale(self, tolerance: float) -> None:
        """Rounding a price loses its error times the width of the mix in that row."""
        rows = list(zip(*(cut.measures for cut, _ in self.shares())))[1:]
        width = sum(mpq(max(row) - min(row)) * unit for row, unit in zip(rows, self.pricer.units))
        needed = 4 * width / (mpq(max(tolerance, self.noise)) * self.pricer.cost_unit)
        self.scale = max(self.scale, 1 << floor_of(needed).bit_length())

    def _check(self, best: Number, at: list[float] | None = None) -> bool:
        """A checkpoint, at the centre or elsewhere. False if the rounded prices give no bound."""
        pricer, centre = self.pricer, at or self._centre.prices
        self._last_check = self.steps
        prices = pricer.exact_prices(centre, self.scale)
        if not prices and self.cuts:
            return False
        priced = pricer.solve(prices or Prices(0, [0] * len(centre)))
        result = priced.result
        if priced.infeasible:
            self.top = priced
            return True
        bound = self._add(self._whole, result.x, result.ray, centre)
        if not prices or result.ray:
            bound = -math.inf
        elif self.top is None or priced.bound > self.top.bound:
            self.top = priced
        if bound >= self._checked.bound:
            self._checked = _Centre(centre, bound)
        else:  # The working set has misled the steps.
            self._step /= 4
        self._centre = self._checked
        if prices and (size := self._size(centre)) > self._ray_test:
            self._ray_test = 4 * size
            self.test_ray(centre)
        if not self.is_decided(best):
            self._work = self._sifted(priced) if bound > -math.inf else self._whole
        return bound > -math.inf

    def _sifted(self, priced: Priced) -> WorkingSet:
        """The working set with the columns of least reduced cost added, if that is still few."""
        x, edges = priced.result.x, self.pricer.core.edges
        count = options.SIFTING_COLUMNS * (len(support(joined(x))) + len(self._units) + 100)
        if 2 * count > edges or (self._work is self._whole and self.steps):
            return self._whole
        columns = smallest(priced.result.reduced_costs, count)
        if self._work is not self._whole:
            columns = complement(complement(joined(columns, self._work.columns), edges), edges)
        return self._whole if 2 * len(columns) > edges else WorkingSet(self.pricer, x, columns)


def _first_bundle(pricer: Pricer) -> Bundle:
    """One with the slacks and the loose columns."""
    core, model, units = pricer.core, pricer.core.model, pricer.units
    bundle = Bundle(pricer.sketch.spreads)

    def ends(low: Number | None, high: Number | None, unit: int = 1) -> tuple[float, float]:
        return (
            -math.inf if low is None else rough(low, unit),
            math.inf if high is None else rough(high, unit),
        )

    for k, i in enumerate(core.sides):
        bundle.add_column([0.0, -1.0], k, *ends(model.row_lower[i], model.row_upper[i], units[k]))
    for j, terms in zip(core.loose, pricer.loose):
        first, last = min(terms, default=0), max(terms, default=-1)
        values = [rough(terms.get(k, 0), units[k]) for k in range(first, last + 1)]
        cost = rough(model.cost[j], pricer.cost_unit)
        bundle.add_column([cost, *values], first, *ends(model.lower[j], model.upper[j]))
    return bundle
