"""What is left of a model once y is fixed, and the cuts in y that its duals give."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.extra_columns.cuts import Cut, Duals
from oddcut.extra_columns.parities import odd_positions
from oddcut.extra_columns.simplex import norm
from oddcut.lattice.directions import dot
from oddcut.matching.result import OddSets
from oddcut.model.vectors import Numbers, joined, least_sum, support, take
from oddcut.presolve.switches import Hub


class DualSolution(NamedTuple):
    """Multipliers that sum a subproblem's rows, odd cuts and bounds to `scale` times its costs."""

    scale: int  # 0 if they show that there is no x
    rows: Sequence[int]
    columns: Sequence[int]  # the reduced costs; needed only where `cut` is given no finite value
    sets: OddSets


class Subproblem:
    """A standard form as `row_lower <= T y + M x <= row_upper`. None is an infinite bound.

    Rows and columns keep their numbers: in x, the columns of y are empty, and fixed at zero.
    Set-up takes a few passes over the model's Vectors, and p steps for each row of T.
    """

    def __init__(self, model: Model, y_columns: Sequence[int], hubs: Sequence[Hub] = ()) -> None:
        self.model, self.hubs = model if hubs else None, hubs  # whose switches are priced
        self.y_columns, self.p = list(y_columns), len(y_columns)
        self.y_cost, self.y_lower, self.y_upper = (
            list(take(values, self.y_columns)) for values in (model.cost, model.lower, model.upper)
        )
        # So many of the first cuts are the bounds of y.
        self.y_bounds = sum(bound is not None for bound in self.y_lower + self.y_upper)
        self.row_lower: list[Number] = list(model.row_lower)
        self.row_upper: list[Number] = list(model.row_upper)
        self.cost, self.lower, self.upper = (
            joined(self.with_y(values, [0] * self.p))
            for values in (model.cost, model.lower, model.upper)
        )
        self.bounds = self.lower, self.upper, self.row_lower, self.row_upper
        in_y, in_x = (joined(self.with_y([1 - a] * model.columns, [a] * self.p)) for a in (1, 0))
        of_y, of_x = list(support(take(in_y, model.index))), support(take(in_x, model.index))
        start = list(model.start)
        self.start = [entry - bisect_left(of_y, entry) for entry in start]
        self.index, self.value = take(model.index, of_x), take(model.value, of_x)
        self.T: dict[int, list[int]] = {}  # the rows that are not zero
        for entry in of_y:
            row = self.T.setdefault(bisect_right(start, entry) - 1, [0] * self.p)
            row[self.y_columns.index(model.index[entry])] = model.value[entry]
        self.T_columns = [
            [(i, row[j]) for i, row in self.T.items() if row[j]] for j in range(self.p)
        ]
        self.masks = {i: odd_positions(row) for i, row in self.T.items()}
        self.ranges = {i: self._range(i) for i in self.T}  # of T y, by one row and the bounds of x

    def with_y(self, x: Numbers, y: Sequence[Number]) -> list[Number]:
        point = list(x)
        for column, value in zip(self.y_columns, y):
            point[column] = value
        return point

    def shifts(self, y: Sequence[int]) -> dict[int, int]:
        """T y, in the rows of T that are not zero."""
        shifts = dict.fromkeys(self.T, 0)
        for value, entries in zip(y, self.T_columns):
            for i, a in entries:
                shifts[i] += a * value
        return shifts

    def first_cuts(self) -> list[Cut]:
        """The bounds of y, the rows without x, and θ's bound from the bounds of x."""
        cuts = []
        for j, bounds in enumerate(zip(self.y_lower, self.y_upper)):
            for sign, bound in zip((1, -1), bounds):
                if bound is not None:
                    cuts.append(Cut([sign * (k == j) for k in range(self.p + 1)], sign * bound))
        for i in self.T:
            if self.start[i] == self.start[i + 1]:
                sides = zip((1, -1), self.ranges[i])
                cuts += [self._row_cut(i, sign) for sign, side in sides if side is not None]
        if (least := least_sum(self.cost, self.lower, self.upper)) is not None:
            cuts.append(Cut([-a for a in self.y_cost] + [1], least, {}, Duals({}, OddSets(), [])))
        return cuts

    def row_cut(self, y: Sequence[int]) -> Cut | None:
        """The row that y breaks the most whatever x is. This saves a call of the kernel."""
        broken = []
        for (i, value), (low, high) in zip(self.shifts(y).items(), self.ranges.values()):
            if low is not None and value < low:
                broken.append((mpq(low - value, norm(self.T[i])), i, 1))
            elif high is not None and value > high:
                broken.append((mpq(value - high, norm(self.T[i])), i, -1))
        return self._row_cut(*max(broken)[1:]) if broken else None

    def _range(self, i: int) -> tuple[Number, Number]:
        entries = slice(self.start[i], self.start[i + 1])
        lower, upper = ([b[j] for j in self.index[entries]] for b in (self.lower, self.upper))
        least = least_sum(self.value[entries], lower, upper)
        most = least_sum(self.value[entries], upper, lower)
        low, high = self.row_lower[i], self.row_upper[i]
        return (
            None if low is None or most is None else low - most,
            None if high is None or least is None else high - least,
        )

    def _row_cut(self, i: int, sign: int) -> Cut:
        normal = [sign * a for a in self.T[i]] + [0]
        return Cut(normal, sign * self.ranges[i][sign < 0], {}, Duals({i: sign}, OddSets(), []))

    def cut(self, duals: DualSolution, y: Sequence[int] | None, value: Number = math.inf) -> Cut:
        """The cut from duals at y, which prove the objective `value` there, or from a ray's duals.

        It is tight at y, or cuts y off. A set is odd at y, and wherever its mask has the same
        remainder; elsewhere its cut says nothing, and its multiplier is given back.
        This takes a pass over the rows and, without a finite value, one over the matrix.
        """
        scale, sets = duals.scale, duals.sets
        in_sets = self._weights_in_sets(sets)
        normal = [
            sum([(duals.rows[i] + in_sets.get(i, 0)) * a for i, a in entries]) - scale * cost
            for entries, cost in zip(self.T_columns, self.y_cost)
        ]
        if y is not None and value < math.inf:
            side = scale * value + dot(normal, y)
        else:
            side = least_sum(duals.rows, self.row_lower, self.row_upper)
            side += least_sum(duals.columns, self.lower, self.upper)
            side += self._side_of_sets(duals, in_sets) if sets.parents else 0
        assert side == int(side), "whole multipliers of whole sides"

        here = odd_positions(y or ())
        attachments, by_mask = [], defaultdict[int, int](int)
        for number, mask in enumerate(self._masks_of_sets(sets)):
            if mask:
                odd, multiplier = (here & mask).bit_count() % 2 == 1, sets.multipliers[number]
                attachments.append((number, mask, odd))
                by_mask[mask] += -multiplier if odd else multiplier
                side -= multiplier * odd
        rows = dict(compress(enumerate(duals.rows), duals.rows))
        return Cut([*normal, scale], int(side), dict(by_mask), Duals(rows, sets, attachments))

    def _masks_of_sets(self, sets: OddSets) -> list[int]:
        masks = [0] * (len(sets.parents) + 1)
        for number in reversed(range(len(sets.parents))):
            for i in sets.members[number]:
                masks[number] ^= self.masks.get(i, 0)
            masks[sets.parents[number]] ^= masks[number]
        return masks[:-1]

    def _weights_in_sets(self, sets: OddSets) -> dict[int, int]:
        """The coefficient of each row's form in the sum of the odd cuts. Equations have none."""
        high, weights = set(sets.high_members), {}
        depth = [0] * (len(sets.parents) + 1)
        for number, parent in enumerate(sets.parents):
            depth[number] = depth[parent] + sets.multipliers[number]
            for i in sets.members[number]:
                if self.row_lower[i] != self.row_upper[i]:
                    weights[i] = -depth[number] if i in high else depth[number]
        for number, i in sets.member_exceptions:
            if i in weights:
                weights[i] += 2 * sets.multipliers[number] * (1 if i in high else -1)
        return weights

    def _side_of_sets(self, duals: DualSolution, in_sets: dict[int, int]) -> int:
        """The low side of the sum of the odd cuts, before their attachments."""
        sets, start = duals.sets, self.start
        # What is left of a column's cost is its own coefficient in that sum.
        own = [duals.scale * cost - reduced for cost, reduced in zip(self.cost, duals.columns)]
        for i, dual in enumerate(duals.rows):
            if weight := dual + in_sets.get(i, 0):
                entries = slice(start[i], start[i + 1])
                for j, value in zip(self.index[entries], self.value[entries]):
                    own[j] -= weight * value
        side = sum(sets.multipliers)
        rows = self.row_lower, self.row_upper
        for weights, high, exceptions, lower, upper in (
            (in_sets.items(), sets.high_members, sets.member_exceptions, *rows),
            (enumerate(own), sets.high_columns, sets.column_exceptions, self.lower, self.upper),
        ):
            is_high = set(high)
            side += sum(w * (upper[k] if k in is_high else lower[k]) for k, w in weights if w)
            side -= sum(sets.multipliers[s] * (upper[k] - lower[k]) for s, k in exceptions)
        return side
