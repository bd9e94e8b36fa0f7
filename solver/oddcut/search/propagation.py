"""Bounds that follow from one row and the bounds of its other columns."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of, floor_of
from oddcheck.numbers import Number
from oddcut.control import Stopped
from oddcut.lp.factor import Stop
from oddcut.lp.guide import Array
from oddcut.search.box import Box, signed
from oddcut.search.duals import Inference, Reason, bits_of, implied_bounds
from oddcut.search.matrix import Matrix, Row

_ROUNDS = 6  # two rows can raise each other's bounds for ever


class Propagator:
    """Floats pick the rows that may tighten something; each is then worked out exactly.

    Reasons say which bounds they use only if `tracks`; at the root, all are recorded anyway.
    """

    def __init__(
        self, rows: Sequence[Row], integer: Array, stop: Stop, tracks: bool = True
    ) -> None:
        self.integer, self.stop, self.tracks = integer, stop, tracks
        # Each side becomes a row of its own, `values·z <= high`, with the multiplier of its fact.
        sides = [(row, 1) for row in rows if row.low is not None]
        sides += [(row, -1) for row in rows if row.high is not None]
        self.signs = np.array([sign for _, sign in sides], np.int64)
        self.matrix = matrix = Matrix(len(integer), [_at_most(row, sign) for row, sign in sides])
        self.keys, self.weights = signed(matrix.index, matrix.value)
        self.sizes, self.whole = abs(matrix.floats), integer[matrix.index]
        self.starts = np.cumsum(matrix.lengths) - matrix.lengths

    def propagate(self, box: Box, found: list[Inference]) -> Reason | None:
        """Tighten the box, and append what was inferred. Return a contradiction if there is one."""
        for _ in range(_ROUNDS if self.matrix.rows else 0):
            before = len(found)
            for i in self._promising(box):
                if self.stop():
                    raise Stopped
                if (contradiction := self._from_row(i, box, found)) is not None:
                    return contradiction
            if len(found) == before:
                break
        return None

    def _promising(self, box: Box) -> list[int]:
        matrix, near, far = self.matrix, box.floats[self.keys], box.floats[self.keys ^ 1]
        endless = near == -math.inf
        slack = matrix.sides.upper - matrix.sums(self.sizes * np.where(endless, 0, near))
        reach = np.where(self.whole | (far == -math.inf), self.sizes * -(near + far), 0)
        promising = np.maximum.reduceat(reach, self.starts) > slack
        if endless.any():
            count = matrix.sums(endless)
            unbounded = matrix.sums(endless & (far == -math.inf))
            promising = np.where(count == 0, promising, (count == 1) & (unbounded == 1))
        return promising.nonzero()[0].tolist()

    def _from_row(self, i: int, box: Box, found: list[Inference]) -> Reason | None:
        row = self.matrix.rows[i]
        entries = slice(self.starts[i], self.starts[i] + len(row.columns))
        keys, weights = self.keys[entries], self.weights[entries]
        least = box.least(keys, weights)
        if least is None:
            tightened, bounds = self._bound_the_free_column(row, box, keys, weights)
        elif least > row.high:
            return self._reason(i, keys, box)
        else:
            tightened, bounds = implied_bounds(box, self.integer, keys, weights, row.high - least)
        if len(tightened):
            box.raise_all(tightened, bounds)
            found.append(Inference(self._reason(i, keys, box), tightened, bounds))
        return None

    def _bound_the_free_column(
        self, row: Row, box: Box, keys: Array, weights: Array
    ) -> tuple[Array, Array]:
        """The one key without a lower bound still gets an upper one."""
        free = box.floats[keys] == -math.inf
        (key,), (weight,) = keys[free].tolist(), weights[free].tolist()
        others: Number = box.least(keys[~free], weights[~free])
        most = mpq(row.high - others, weight)
        bound = -(floor_of(most) if self.integer[key >> 1] else ceiling_of(most))
        count = int(box.floats[key ^ 1] == -math.inf)
        return np.array([key ^ 1][:count], np.int64), np.array([bound][:count], object)

    def _reason(self, i: int, keys: Array, box: Box) -> Reason:
        uses = bits_of(keys, len(box.floats)) if self.tracks else 0
        return Reason(self.matrix.facts[i : i + 1], self.signs[i : i + 1], 0, uses)


def _at_most(row: Row, sign: int) -> Row:
    if sign < 0:
        return Row(row.columns, row.values, None, row.high, row.fact)
    return Row(row.columns, [-value for value in row.values], None, row.low and -row.low, row.fact)
