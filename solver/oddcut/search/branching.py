"""Chooses a column to split: by pseudocosts, and by probing where they are not reliable yet."""

from __future__ import annotations

import math

import numpy as np

from oddcheck.kernel.state import floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.lp.guide import Array
from oddcut.search.box import Box
from oddcut.search.relaxation import Relaxation, Solution
from oddcut.search.tree import Split


class Pseudocosts:
    """For each key, the gains in the LP's value for each unit by which its bound was raised."""

    def __init__(self, columns: int) -> None:
        # The last entry of each is for all keys together.
        self.sums, self.counts = np.zeros(2 * columns + 1), np.zeros(2 * columns + 1)

    def observe(self, key: int, down: float, gain: float) -> None:
        if math.isfinite(gain):
            for place in key, -1:
                self.sums[place] += max(gain, 0) / max(down if key & 1 else 1 - down, 0.01)
                self.counts[place] += 1

    def copy(self) -> Pseudocosts:
        copy = Pseudocosts(0)
        copy.sums, copy.counts = self.sums.copy(), self.counts.copy()
        return copy

    def take_in(self, later: Pseudocosts, earlier: Pseudocosts) -> None:
        """Add what a copy has observed since it was `earlier`."""
        self.sums += later.sums - earlier.sums
        self.counts += later.counts - earlier.counts

    def mean(self) -> float:
        return (self.sums[-1] + options.LEAST_GAIN) / (self.counts[-1] + options.LEAST_GAIN)

    def expected(self, keys: Array) -> Array:
        return (self.sums[keys] + self.mean() / 10) / (self.counts[keys] + 1 / 10)


def choose_column(
    relaxation: Relaxation,
    costs: Pseudocosts,
    box: Box,
    solution: Solution,
    columns: Array,
    best: Number,
) -> Split:
    """The split with the best product of gains, among columns in which the LP is fractional."""
    if solution.point is None:
        values = solution.x[columns]
        floors, downs = np.floor(values), values - np.floor(values)
    else:
        floors = np.array([floor_of(solution.point[j]) for j in columns], object)
        downs = np.array([float(solution.point[j] % 1) for j in columns])
    scores = costs.expected(2 * columns + 1) * downs * costs.expected(2 * columns) * (1 - downs)
    seen = np.minimum(costs.counts[2 * columns], costs.counts[2 * columns + 1])
    order = np.argsort(-scores, kind="stable")
    chosen, top, idle = order[0], -math.inf, 0
    for k in order[: options.MOST_PROBES if len(order) > 1 and solution.point is None else 0]:
        score = scores[k]
        if seen[k] < options.RELIABLE_PROBES:
            score, column, at = 1.0, int(columns[k]), int(floors[k])
            for key, bound in (2 * column + 1, -at), (2 * column, at + 1):
                side = box.copy()
                side.raise_to(key, bound)
                gain = relaxation.estimate(side, best, options.PROBE_ITERATIONS) - solution.estimate
                costs.observe(key, downs[k], gain)
                score *= max(gain, options.LEAST_GAIN)
                if score == math.inf:
                    break
        chosen, top, idle = (k, score, 0) if score > top else (chosen, top, idle + 1)
        if idle >= options.IDLE_PROBES or top == math.inf:
            break
    return Split({int(columns[chosen]): 1}, int(floors[chosen]), float(downs[chosen]))
