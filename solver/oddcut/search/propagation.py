"""Chooses the rows to propagate in a node of the search, and keeps the reasons."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from oddcheck.kernel.state import ceiling_of
from oddcut import options
from oddcut.control import Stopped
from oddcut.lp.factor import Stop
from oddcut.lp.guide import Array
from oddcut.presolve.propagation import Bounds
from oddcut.presolve.propagation import Row as Terms
from oddcut.search.box import Box, signed
from oddcut.search.duals import Inference, Reason, bits_of
from oddcut.search.matrix import Matrix, Row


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
        for _ in range(options.PROPAGATION_ROUNDS if self.matrix.rows else 0):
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
        """Of each key in the row, only the opposite can gain a bound."""
        row = self.matrix.rows[i]
        entries = slice(self.starts[i], self.starts[i] + len(row.columns))
        keys, whole = self.keys[entries], self.whole[entries].tolist()
        far = [bound and -bound for bound in box.values(keys ^ 1)]
        terms = dict(enumerate(self.weights[entries].tolist()))
        better = Bounds(box.values(keys), far).tightened(
            Terms(terms, None, row.high, row.fact), whole
        )
        if better is None:
            return self._reason(i, keys, box)
        # A continuous column needs only some bound, and a whole one is the quickest to work with.
        if upper := {k: b for k, b in better[1].items() if whole[k] or far[k] is None}:
            tightened = keys[list(upper)] ^ 1
            bounds = np.array([-ceiling_of(bound) for bound in upper.values()], object)
            box.raise_all(tightened, bounds)
            found.append(Inference(self._reason(i, keys, box), tightened, bounds))
        return None

    def _reason(self, i: int, keys: Array, box: Box) -> Reason:
        uses = bits_of(keys, len(box.floats)) if self.tracks else 0
        return Reason(self.matrix.facts[i : i + 1], self.signs[i : i + 1], 0, uses)


def _at_most(row: Row, sign: int) -> Row:
    if sign < 0:
        return Row(row.columns, row.values, None, row.high, row.fact)
    return Row(row.columns, [-value for value in row.values], None, row.low and -row.low, row.fact)
