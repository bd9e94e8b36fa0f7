"""Finds roundings of a single row: extended covers, and other divisors of a knapsack."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from oddcut import options
from oddcut.lp.guide import Array
from oddcut.search.box import Box, signed
from oddcut.search.matrix import Matrix, Row


def knapsack_roundings(
    matrix: Matrix, count: int, box: Box, integer: Array, x: Array
) -> Iterator[tuple[tuple[Row, int], int, set[int]]]:
    """For some of the first `count` rows: a sign, a divisor, and the columns to take from above."""
    fractional = integer & (abs(x - np.rint(x)) > options.TOLERANCE)
    promising = (matrix.sums(fractional[matrix.index]) > 0) & (matrix.norms > matrix.lengths)
    starts = np.cumsum(matrix.lengths) - matrix.lengths
    for i in promising[:count].nonzero()[0][: options.COVER_ROWS].tolist():
        row, entries = matrix.rows[i], slice(starts[i], starts[i] + matrix.lengths[i])
        columns = matrix.index[entries]
        for sign, capacity in (1, -matrix.sides.lower[i]), (-1, matrix.sides.upper[i]):
            # As a knapsack: `weights·filled <= room`, with `filled` between 0 and `widths`.
            keys, weights = signed(columns, -sign * matrix.floats[entries])
            least, whole = box.floats[keys], integer[columns]
            room = capacity - weights @ least
            if room < np.inf and whole.any():
                filled = np.where(keys & 1, -x[columns], x[columns]) - least
                items = (whole & (filled > options.TOLERANCE)).nonzero()[0]
                widths = -box.floats[keys[items] ^ 1] - least[items]
                if best := _best_rounding(weights[items], filled[items], widths, room):
                    full = np.zeros(len(columns), bool)
                    full[items[best[1]]] = True
                    high = set(columns[full != (keys & 1)].tolist())
                    yield (row, sign), abs(row.values[items[best[0]]]), high


def _best_rounding(
    weights: Array, filled: Array, widths: Array, room: float
) -> tuple[int, Array] | None:
    """The item whose weight is the best divisor, and the items to count down from full."""
    finite = widths < np.inf
    widths = np.where(finite, widths, 0)
    order = np.argsort(np.where(finite, (widths - filled) / weights, np.inf), kind="stable")
    cover = np.zeros(len(weights), bool)
    cover[order[: np.searchsorted(np.cumsum((weights * widths)[order]), room, "right") + 1]] = True
    choices = np.argsort(-weights * (1 + (filled < widths)), kind="stable")[
        : options.COVER_DIVISORS
    ]
    divisors = weights[choices, None]
    best, deepest = None, options.TOLERANCE
    for full in (cover & finite, finite & (2 * filled > widths), finite):
        coefficients = np.where(full, np.ceil(weights / divisors), np.floor(weights / divisors))
        added = (coefficients * divisors - weights) @ (full * widths)
        violation = coefficients @ filled - np.floor((room + added) / divisors[:, 0])
        depth = violation / np.sqrt(1 + (coefficients**2).sum(axis=1))
        if depth.max(initial=0) > deepest:
            best, deepest = (int(choices[depth.argmax()]), full), depth.max()
    return best
