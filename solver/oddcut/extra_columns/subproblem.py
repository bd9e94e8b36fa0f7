"""The matching that is left once y is fixed, and the cuts in y that its duals give."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, compress
from operator import mul

from gmpy2 import mpq

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.extra_columns.cuts import Cut, Duals
from oddcut.extra_columns.parities import odd_positions
from oddcut.extra_columns.simplex import norm
from oddcut.lattice.directions import dot
from oddcut.matching import Evidence, Matcher
from oddcut.matching.result import MatchingResult, OddSets


class Subproblem:
    """A standard form without side rows, as `row_lower <= T y + M x <= row_upper`.

    Rows keep their numbers. `x_columns` and `y_columns` lead from positions to the model's columns.
    A bound of None is infinite.
    """

    def __init__(self, model: Model, y_columns: Sequence[int]) -> None:
        self.y_columns = list(y_columns)
        extra = set(y_columns)
        in_x = [column not in extra for column in range(model.columns)]
        self.x_columns = list(compress(range(model.columns), in_x))
        self.cost, self.y_cost = self._parts(model.cost)
        self.lower, self.y_lower = self._parts(model.lower)
        self.upper, self.y_upper = self._parts(model.upper)
        # So many of the first cuts are the bounds of y.
        self.y_bounds = sum(bound is not None for bound in self.y_lower + self.y_upper)
        self.row_lower: list[Number] = model.row_lower
        self.row_upper: list[Number] = model.row_upper

        kept = list(map(in_x.__getitem__, model.index))
        x_position, kept_before = [0, *accumulate(in_x)], [0, *accumulate(kept)]
        self.start = [kept_before[entry] for entry in model.start]
        self.index = [x_position[column] for column in compress(model.index, kept)]
        self.value = list(compress(model.value, kept))
        self.T: dict[int, list[int]] = {}  # the rows that are not zero
        for i in range(model.rows):
            if self.start[i + 1] - self.start[i] < model.start[i + 1] - model.start[i]:
                entries = dict(zip(*model.row(i)))
                self.T[i] = [entries.get(column, 0) for column in y_columns]
        self.T_columns = [
            [(i, row[j]) for i, row in self.T.items() if row[j]] for j in range(self.p)
        ]
        self.masks = {i: odd_positions(row) for i, row in self.T.items()}
        self.ranges = {i: self._range(i) for i in self.T}  # of T y, by one row and the bounds of x
        self._matcher: Matcher | None = None

    def _parts(self, values: list[Number]) -> tuple[list[Number], list[Number]]:
        return [values[j] for j in self.x_columns], [values[j] for j in self.y_columns]

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_matcher": None}

    @property
    def p(self) -> int:
        return len(self.y_columns)

    def in_columns(self, y: Sequence[Number], x: Sequence[Number]) -> list[Number]:
        point: list[Number] = [0] * (len(y) + len(x))
        for column, value in zip(self.y_columns + self.x_columns, [*y, *x]):
            point[column] = value
        return point

    def shifts(self, y: Sequence[int]) -> dict[int, int]:
        """T y, in the rows of T that are not zero."""
        shifts = dict.fromkeys(self.T, 0)
        for value, entries in zip(y, self.T_columns):
            for i, a in entries:
                shifts[i] += a * value
        return shifts

    def solve(self, y: Sequence[int], stop: Callable[[], bool]) -> MatchingResult:
        bounds = self.lower, self.upper, self.row_lower, self.row_upper
        return self._solve(y, stop, Evidence.DUALS, *bounds)

    def solve_recession(self, y: Sequence[int], stop: Callable[[], bool]) -> MatchingResult:
        """The cheapest x that completes y to a ray. With y even, no odd set takes part."""
        bounds = self.lower, self.upper, self.row_lower, self.row_upper
        cone = ([None if b is None else 0 for b in side] for side in bounds)
        return self._solve(y, stop, Evidence.ALL, *cone)

    def _solve(
        self, y: Sequence[int], stop: Callable[[], bool], evidence: Evidence, *bounds: list[Number]
    ) -> MatchingResult:
        lower, upper, row_lower, row_upper = *bounds[:2], list(bounds[2]), list(bounds[3])
        for i, shift in self.shifts(y).items():
            if row_lower[i] is not None:
                row_lower[i] -= shift
            if row_upper[i] is not None:
                row_upper[i] -= shift
        if self._matcher is None:
            self._matcher = Matcher(len(self.cost), self.start, self.index, self.value)
        return self._matcher.solve(self.cost, lower, upper, row_lower, row_upper, stop, evidence)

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

    def cut(self, result: MatchingResult, y: Sequence[int] | None) -> Cut:
        """The cut from a solve at y, or from a recession solve if y is None.

        It is tight at y, or cuts y off. A set is odd at y, and wherever its mask has the same
        remainder; elsewhere its cut says nothing, and its multiplier is given back.
        """
        sets, scale = result.sets, result.denominator if result.status == "optimal" else 0
        in_sets = self._weights_in_sets(sets)
        slope = [
            sum([(result.row_duals[i] + in_sets.get(i, 0)) * a for i, a in entries])
            for entries in self.T_columns
        ]
        if scale and y is not None:
            side = scale * result.objective + dot(slope, y)
        else:
            side = least_sum(result.row_duals, self.row_lower, self.row_upper)
            side += least_sum(result.reduced_costs, self.lower, self.upper)
            side += self._side_of_sets(result, scale, in_sets) if sets.parents else 0

        here = odd_positions(y or ())
        attachments, by_mask = [], defaultdict[int, int](int)
        for number, mask in enumerate(self._masks_of_sets(sets)):
            if mask:
                odd, multiplier = (here & mask).bit_count() % 2 == 1, sets.multipliers[number]
                attachments.append((number, mask, odd))
                by_mask[mask] += -multiplier if odd else multiplier
                side -= multiplier * odd
        rows = dict(compress(enumerate(result.row_duals), result.row_duals))
        normal = [value - scale * a for value, a in zip(slope, self.y_cost)] + [scale]
        return Cut(normal, side, dict(by_mask), Duals(rows, sets, attachments))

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

    def _side_of_sets(self, result: MatchingResult, scale: int, in_sets: dict[int, int]) -> int:
        """The low side of the sum of the odd cuts, before their attachments."""
        sets = result.sets
        # What is left of a column's cost is its own coefficient in that sum.
        own = [scale * cost - reduced for cost, reduced in zip(self.cost, result.reduced_costs)]
        for i, dual in enumerate(result.row_duals):
            if weight := dual + in_sets.get(i, 0):
                for entry in range(self.start[i], self.start[i + 1]):
                    own[self.index[entry]] -= weight * self.value[entry]
        side = sum(sets.multipliers)
        for weights, high, exceptions, lower, upper in (
            (
                in_sets.items(),
                sets.high_members,
                sets.member_exceptions,
                self.row_lower,
                self.row_upper,
            ),
            (enumerate(own), sets.high_columns, sets.column_exceptions, self.lower, self.upper),
        ):
            is_high = set(high)
            side += sum(w * (upper[k] if k in is_high else lower[k]) for k, w in weights if w)
            side -= sum(sets.multipliers[s] * (upper[k] - lower[k]) for s, k in exceptions)
        return side


def least_sum(weights: Sequence[int], lower: Sequence[Number], upper: Sequence[Number]) -> Number:
    """The least weighted sum within the bounds, or None; with the bounds swapped, the greatest."""
    bounds = [low if w > 0 else high for w, low, high in zip(weights, lower, upper) if w]
    return None if None in bounds else sum(map(mul, filter(None, weights), bounds))
