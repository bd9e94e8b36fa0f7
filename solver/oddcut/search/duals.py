"""Exact bounds on the objective, and on columns, from multipliers of the rows."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.lp.guide import Array, to_floats
from oddcut.model.vectors import common_denominator
from oddcut.search.box import FLOAT_SAFE, INT_SAFE, Box, signed, whole_array
from oddcut.search.matrix import Matrix


class Reason(NamedTuple):
    """A sum of facts and of the cutoff, as the proof will state it."""

    facts: Array
    multipliers: Array
    weight: int  # of the cutoff
    uses: int  # a bit for each key whose bound goes with the sum


class Inference(NamedTuple):
    """New bounds for some keys, in the form that `Box.raise_all` takes."""

    reason: Reason
    keys: Array
    bounds: Array


@dataclass(slots=True)
class Dual:
    """`reason.weight * cost·z >= total + (the slacks of the keys, times their weights)`."""

    reason: Reason
    keys: Array
    weights: Array
    total: Number
    value: Number  # no point of the box costs less; inf if it has no point


def bits_of(keys: Array, size: int) -> int:
    marks = np.zeros(size, bool)
    marks[keys] = True
    return int.from_bytes(np.packbits(marks, bitorder="little").tobytes(), "little")


def implied_bounds(
    box: Box, integer: Array, keys: Array, weights: Array, slack: Number
) -> tuple[Array, Array]:
    """The bounds that improve if the keys' weighted slacks add up to at most `slack`.

    A continuous column gains a bound only where it has none: that is all that rounded duals need.
    """
    slack, opposite, whole = floor_of(slack), keys ^ 1, integer[keys >> 1]
    old = box.floats[opposite]
    if slack < INT_SAFE and box.is_plain(keys, weights):
        bounds = -(box.floats[keys] + (slack // weights + ~whole))
        better = ((bounds > old) & (whole | (old == -math.inf))).nonzero()[0]
        if abs(bounds[better]).max(initial=0) < FLOAT_SAFE:
            return opposite[better], bounds[better]
    found = {}
    asked = (whole & (box.floats[keys] != -old)) | (old == -math.inf) | box.awkward[keys] & whole
    for key, weight in zip(keys[asked].tolist(), weights[asked].tolist()):
        bound = -(slack // weight + (not integer[key >> 1]) + box.get(key))
        if box.improves(key ^ 1, bound):
            found[key ^ 1] = bound
    return np.array(list(found), np.int64), np.array(list(found.values()), object)


class Objective:
    """Whole costs to minimise. If `whole`, so is the value of every point."""

    def __init__(self, cost: list[int], integer: list[bool]) -> None:
        self.cost, self.integer = cost, np.array(integer, bool)
        self.array, self.floats = whole_array(cost), to_floats(cost)
        self.largest = max(map(abs, cost), default=0)
        self.whole = all(whole or not c for whole, c in zip(integer, cost))

    def ceiling(self, best: Number) -> Number:
        """The most that a point can cost, by the cutoff, which is strict unless `whole`."""
        return best - self.whole

    def dual(
        self, matrix: Matrix, box: Box, rows: Array, multipliers: Array, weight: int
    ) -> Dual | None:
        """What whole multipliers prove, with what they leave of the costs charged to the bounds.

        With a weight of 0 they can only prove that the box is empty. None if they prove nothing.
        """
        cost = self.array if weight * (self.largest + 1) < INT_SAFE else self.array.astype(object)
        reduced = weight * cost - matrix.column_sums(rows, multipliers)
        columns = reduced.nonzero()[0]
        keys, weights = signed(columns, reduced[columns])
        from_bounds = box.least(keys, weights)
        from_rows = matrix.sides.least(*signed(rows, multipliers))
        if from_bounds is None or from_rows is None:
            return None
        total = from_bounds + from_rows
        if not weight and total <= 0:
            return None
        value = mpq(total, weight) if weight else math.inf
        reason = Reason(matrix.facts[rows], multipliers, weight, bits_of(keys, len(box.floats)))
        return Dual(
            reason, keys, weights, total, ceiling_of(value) if weight and self.whole else value
        )

    def exact_dual(self, matrix: Matrix, box: Box, duals: list[Number], weight: int) -> Dual | None:
        rows = [i for i, dual in enumerate(duals) if dual]
        multiple, multipliers = common_denominator([duals[i] for i in rows])
        return self.dual(
            matrix, box, np.array(rows, np.int64), whole_array(multipliers), weight * multiple
        )

    def rounded_dual(
        self, matrix: Matrix, box: Box, duals: Array, weight: int, loss: float
    ) -> Dual | None:
        """The same from floats, rounded to the fewest binary places that lose about `loss`."""
        rows = duals.nonzero()[0]
        rows = rows[matrix.sides.floats[2 * rows + (duals[rows] < 0)] > -math.inf]
        widths = box.widths()
        spread = matrix.norms[rows].sum() * widths.max(initial=1, where=widths < math.inf)
        bits = min(max(0, math.frexp(spread / loss)[1] - 1), options.MOST_DUAL_BITS)
        scaled = np.rint(duals[rows] * 2.0**bits)
        largest = abs(scaled).max(initial=0)
        if not math.isfinite(largest):
            return None
        rows, scaled = rows[scaled != 0], scaled[scaled != 0]
        if largest < INT_SAFE:
            multipliers = scaled.astype(np.int64)
        else:
            multipliers = np.array(list(map(int, scaled)), object)
        divisor = math.gcd(int(np.gcd.reduce(multipliers)), weight << bits) or 1
        if len(rows):
            multipliers //= divisor
        return self.dual(matrix, box, rows, multipliers, (weight << bits) // divisor)

    def fixings(self, dual: Dual, box: Box, best: Number) -> Inference | None:
        """Reduced-cost fixing, in the box in which the dual was evaluated."""
        slack = dual.reason.weight * self.ceiling(best) - dual.total
        keys, bounds = implied_bounds(box, self.integer, dual.keys, dual.weights, slack)
        return Inference(dual.reason, keys, bounds) if len(keys) else None
