"""Restates a core's side rows in whole steps, where their values lie on a grid.

Less some multiples of the graph's equations, a row's entries are often multiples of one *step*.
That holds for a standardised count or age, up to the last digits of its floats, and for a row whose
other columns are fixed. Counted in steps, the row has short numbers, and its sides can be rounded
inward.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Poll, polled
from oddcut.model.arrays import ArrayModel
from oddcut.model.matrix import with_last_rows_at
from oddcut.model.vectors import where
from oddcut.presolve.propagation import Bounds
from oddcut.proof import Ref
from oddcut.side_rows.core import Core
from oddcut.side_rows.pricing import Prices


class _Counted(NamedTuple):
    """A side row in steps. It admits just the same whole points."""

    step: Number
    terms: dict[int, int]
    low: int | None
    high: int | None
    fact: Ref


def on_grids(core: Core, prices: Prices, poll: Poll) -> tuple[Core, Prices] | None:
    """The new core, and about the same prices; None if no row gains.

    If a row can take no value, the core is refuted. Linear in its size for each side row.
    """
    forest, old = _Forest(core), core.model
    found = {i: row for i in polled(core.sides, poll, 1) if (row := _counted(core, i, forest))}
    if not found:
        return None
    model, facts = ArrayModel(**vars(old)), list(core.facts)
    finer = 1 << options.PRICE_BITS
    multipliers = [finer * multiplier for multiplier in prices.multipliers]
    start, index, value = [0], list[int](), list[int]()
    for i, row in found.items():
        if row.low is not None and row.high is not None and row.low > row.high:
            core.scope.close(row.fact)
            return replace(core, refuted=True), prices
        facts[i] = row.fact
        multipliers[i - core.vertices] = int(multipliers[i - core.vertices] * row.step)
        index += row.terms
        value += row.terms.values()
        start.append(len(index))
    sides = [row.low for row in found.values()], [row.high for row in found.values()]
    model.append_rows((start, index, value), *sides)
    model = with_last_rows_at(model, list(found))
    return replace(core, model=model, facts=facts), Prices(finer * prices.scale, multipliers)


class _Forest:
    """Trees that span the graph's equations. All that lies outside them is one root."""

    def __init__(self, core: Core) -> None:
        model = core.model
        self.rows = {
            v: dict(zip(*model.row(v)))
            for v in where(model.row_lower, 0, model.row_upper)
            if v < core.vertices
        }
        self.ends: dict[int, list[int]] = {}  # for each column, the equations that hold it
        for v, terms in self.rows.items():
            for j in terms:
                self.ends.setdefault(j, []).append(v)
        self.links: dict[int, int | None] = {}  # each equation's column to its parent, in order
        for j, (v, *others) in self.ends.items():
            if not others and v not in self.links:
                self.links[v] = j
        self._grow(list(self.links))
        self.free: list[list[int]] = []  # the trees that do not reach the outside, each root first
        for v in self.rows:
            if v not in self.links:
                self.links[v] = None
                self.free.append(self._grow([v]))

    def _grow(self, tree: list[int]) -> list[int]:
        for v in tree:
            for j in self.rows[v]:
                for other in self.ends[j]:
                    if other not in self.links:
                        self.links[other] = j
                        tree.append(other)
        return tree

    def reduced(self, terms: dict[int, int]) -> tuple[dict[int, Number], dict[int, Number]]:
        """Multiples of the equations that clear a form on the trees, and the form less those.

        A tree with an odd cycle has one more multiple to choose, which clears that cycle too.
        """
        weights = self._weights(terms, dict.fromkeys(self.links, 0), self.links)
        for tree in self.free:
            turn = self._weights({}, {tree[0]: 1}, tree)
            odd = (j for v in tree for j in self.rows[v] if self._at(turn, j))
            if (j := next(odd, None)) is not None:
                times = mpq(terms.get(j, 0) - self._at(weights, j)) / self._at(turn, j)
                weights.update({v: weights[v] + times * turn[v] for v in tree})
        rest = {j: terms.get(j, 0) - self._at(weights, j) for j in terms.keys() | self.ends.keys()}
        return {v: w for v, w in weights.items() if w}, {j: a for j, a in sorted(rest.items()) if a}

    def _weights(
        self, terms: dict[int, int], weights: dict[int, Number], order: Collection[int]
    ) -> dict[int, Number]:
        for v in order:
            if (j := self.links[v]) is not None:
                weights[v], entry = 0, self.rows[v][j]
                left = terms.get(j, 0) - self._at(weights, j)
                weights[v] = left * entry if abs(entry) == 1 else mpq(left) / entry
        return weights

    def _at(self, weights: dict[int, Number], j: int) -> Number:
        return sum([weights[v] * self.rows[v][j] for v in self.ends.get(j, ())])


def _counted(core: Core, i: int, forest: _Forest) -> _Counted | None:
    """Row i in steps, if that moves a side inward or shortens long numbers."""
    model, terms = core.model, dict(zip(*core.model.row(i)))
    if not terms or max(terms) >= core.edges:
        return None
    (weights, rest), size = forest.reduced(terms), max(map(abs, terms.values()))
    if not (step := _step(rest.values(), size)):
        return None
    counts = {j: floor_of(a / step + mpq(1, 2)) for j, a in rest.items()}
    errors = {j: error for j, a in rest.items() if (error := a - step * counts[j])}
    least, most = Bounds(model.lower, model.upper).activity(errors)
    if least is None or most is None:
        return None
    shift = sum(weight * model.row_lower[v] for v, weight in weights.items())
    low, high, gains = None, None, []
    if (side := model.row_lower[i]) is not None:
        low = ceiling_of((side - shift - most) / step)
        gains.append(shift + step * low + least - side)
    if (side := model.row_upper[i]) is not None:
        high = floor_of((side - shift - least) / step)
        gains.append(side - shift - step * high - most)
    if not gains or min(gains) < 0:  # The errors decide whether a value at the side is admitted.
        return None
    is_shorter = (
        size >> options.NATIVE_BITS and not max(map(abs, counts.values())) >> options.NATIVE_BITS
    )
    if not is_shorter and options.GRID_LEAST_GAIN * max(gains) < step:
        return None
    counts = {j: count for j, count in counts.items() if count}
    fact = core.scope.combine(
        [core.facts[i], *(core.facts[v] for v in weights)],
        [1 / step, *(-weight / step for weight in weights.values())],
        {core.columns[j]: count for j, count in counts.items()},
    )
    return _Counted(step, counts, low, high, core.scope.round(fact))


def _step(values: Collection[Number], size: int) -> Number:
    """The greatest number of which the values are multiples, but for the errors that floats of the
    given size have; 0 if there is none."""
    exact = mpq(math.gcd(*[int(4 * value) for value in values]), 4)
    largest = max(map(abs, values), default=0)
    if largest <= exact * options.GRID_MOST_STEPS:
        return exact
    error, steps = options.GRID_NOISE * max(1, float(mpq(min(size, largest * 2**20)) / largest)), 1
    for value in values:
        count = steps * float(mpq(value) / largest)
        if abs(count - round(count)) > steps * error:
            near = Fraction(count).limit_denominator(max(1, options.GRID_MOST_STEPS // steps))
            if abs(count - near) > steps * error:
                return exact
            steps *= near.denominator
    return mpq(largest) / steps
