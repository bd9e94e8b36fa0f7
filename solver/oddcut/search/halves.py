"""Finds {0, 1/2} cuts, of which odd cuts are a case, by elimination modulo 2.

A sum of rows gives a violated cut if its side is odd, while the slacks of the rows and of the
columns that are odd in it add up to less than 1. The heaviest slacks are eliminated first (Koster,
Zymolka and Kutschka 2009); on a graph, that contracts the heaviest edges first. Extra columns and
side rows need no special care, so the cuts hold for every y.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from oddcut import options
from oddcut.lp.guide import Array
from oddcut.search.box import Box
from oddcut.search.matrix import Matrix, Row


@dataclass(slots=True)
class _Sum:
    rows: set[int]
    slacks: set[int]  # of column j as j, and of row i as ~i; only those that are not zero
    odd: bool
    size: int


def odd_sums(
    matrix: Matrix, count: int, box: Box, integer: Array, x: Array
) -> list[list[tuple[Row, int]]]:
    """Sums of the first `count` rows, each row with the sign that picks its nearer side."""
    below, above = x - box.lower, box.upper - x
    distance = np.minimum(below, above)
    nearest: Array = np.where(above < below, box.upper, box.lower)
    nearest[distance == np.inf] = 0
    activity, sides = matrix.activities(x), matrix.sides
    high = sides.upper - activity < activity - sides.lower
    high &= sides.lower != sides.upper
    side = np.where(high, sides.upper, sides.lower)
    slack = abs(activity - side)
    usable = (slack < options.HALF_CUT_SLACK) & (matrix.sums(~integer[matrix.index]) == 0)
    usable[count:] = False
    odd = (matrix.value & 1).astype(bool) & usable[matrix.owner]
    parity = (np.where(usable, side, 0) + matrix.sums(odd * nearest[matrix.index])) % 2 == 1
    loose = (odd & (distance[matrix.index] > options.TOLERANCE)).nonzero()[0]

    weights = {~i: slack[i] for i in (usable & (slack > options.TOLERANCE)).nonzero()[0].tolist()}
    slacks = defaultdict(set, {~name: {name} for name in weights})
    columns = matrix.index[loose]
    weights.update(zip(columns.tolist(), distance[columns].tolist()))
    for i, j in zip(matrix.owner[loose].tolist(), columns.tolist()):
        slacks[i].add(j)
    sums = [_Sum({i}, names, parity[i], len(matrix.rows[i].columns)) for i, names in slacks.items()]
    return [
        [(matrix.rows[i], -1 if high[i] else 1) for i in rows] for rows in _eliminate(sums, weights)
    ]


def _eliminate(sums: list[_Sum], weights: dict[int, float]) -> list[list[int]]:
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for k, item in enumerate(sums):
        for name in item.slacks:
            holders[name].add(k)
    # For each sum, the lightest that it has been while odd.
    found: dict[int, tuple[float, list[int]]] = {}

    def look_at(k: int) -> None:
        weight, limit = (
            0.0,
            found[k][0] - options.TOLERANCE if k in found else options.HALF_CUT_SLACK,
        )
        for name in sums[k].slacks:
            weight += weights[name]
            if weight > limit:
                return
        if weight <= limit:
            found[k] = weight, sorted(sums[k].rows)

    for k, item in enumerate(sums):
        if item.odd:
            look_at(k)
    work = 0
    for name in sorted(weights, key=lambda name: -weights[name]):
        if not holders[name] or work > options.HALF_CUT_WORK:
            continue
        first = min(holders[name], key=lambda k: (sums[k].size, k))
        pivot, others = sums[first], holders[name] - {first}
        for shared in pivot.slacks:
            holders[shared].discard(first)
            holders[shared] ^= others
        for k in others:
            item = sums[k]
            item.rows ^= pivot.rows
            item.slacks ^= pivot.slacks
            item.odd ^= pivot.odd
            item.size += pivot.size
            work += len(pivot.rows) + len(pivot.slacks)
            if item.odd:
                look_at(k)
    return [rows for _, rows in sorted(found.values())[: 50 + len(sums) // 2]]
