"""The numbers on which the theorems' bounds depend, recomputed from the model."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from gmpy2 import gcd

from oddcheck.errors import require
from oddcheck.growth import measure, require_short
from oddcheck.kernel.state import State
from oddcheck.limits import Limits
from oddcheck.model import Model
from oddcheck.numbers import Number


class Shape(NamedTuple):
    """A matrix that is a bidirected graph but for p columns and h rows."""

    columns: int  # all of them, with one slack for each inequality
    m: int  # rows of the graph
    p: int
    h: int
    largest: int  # absolute entry in those columns and rows, and at least 1

    def circuit_bound(self, limits: Limits) -> int:
        """No circuit has a larger entry (Lassota and Ligthart)."""
        rank = max(1, min(self.m + self.h, self.columns))
        power = _power(self.largest * rank, self.p + self.h, limits)
        return 2 ** (2 * self.p + 3 * self.h + 3) * power

    def proximity_radius(self, limits: Limits) -> int:
        """A difference of two points is a conformal sum of at most one circuit a column."""
        return self.columns * self.circuit_bound(limits)

    def graver_bound(self, limits: Limits) -> int:
        """If p = 0, no element of the Graver basis has a larger entry (Lassota and Ligthart)."""
        return 2 * _power(2 * self.largest * self.h * (2 * self.m + 1) + 1, self.h, limits)


def _power(base: int, exponent: int, limits: Limits) -> int:
    require_short(base.bit_length() * exponent, limits)
    return base**exponent


def charge(state: State, point: list[Number]) -> None:
    """Charge for a theorem's passes over the model: at a point, and to find its shape."""
    model, meter = state.model, state.meter
    meter.allow_point(model, point)
    each = max(meter.rows.steps(meter.rows), meter.sides.steps(meter.sides))
    entries = 50 * model.rows + 10 * (model.columns + len(model.value))
    meter.spend(entries * each + len(state.splits))
    meter.spend(model.columns * measure(model.cost, state.limits).steps(meter.rows))


def current_model(state: State) -> Model:
    """The model within the bounds that hold now."""
    n = state.model.columns
    return replace(state.model, lower=state.lower[:n], upper=state.upper[:n])


def shape_of(model: Model, columns: Iterable[int], rows: Iterable[int], limits: Limits) -> Shape:
    """Reject unless the rest of the matrix, with its rows in lowest terms, is a bidirected graph.

    Both theorems move from one point toward another, column by column. Such a move leaves a fixed
    column alone, and cannot break a row that has no side or only one other column: none counts.
    """
    moving = [low is None or low != high for low, high in zip(model.lower, model.upper)]
    extra, side = {j for j in columns if moving[j]}, set(rows)
    norms = [0] * model.columns
    slacks, m, h, largest = 0, 0, 0, 1
    for i, (low, high) in enumerate(zip(model.row_lower, model.row_upper)):
        row = {j: abs(a) for j, a in zip(*model.row(i)) if moving[j]}
        if len(row) < 2 or low is high is None:
            continue
        common = measure(list(row.values()), limits).denominator
        divisor = gcd(*((a * common).numerator for a in row.values()))
        for j, a in row.items():
            entry = int(a * common // divisor)
            if i in side or j in extra:
                largest = max(largest, entry)
            else:
                norms[j] += entry
        slacks, m, h = slacks + (low != high), m + (i not in side), h + (i in side)
    require(max(norms, default=0) <= 2, "a column outside the backdoor has a 1-norm above 2")
    return Shape(sum(moving) + slacks, m, len(extra), h, largest)
