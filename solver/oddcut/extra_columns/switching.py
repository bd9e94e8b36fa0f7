"""The steps of the search while some binary columns are free that switch vertices on.

The kernel's cut charges a closed vertex its whole capacity at the best edge's gain, so it says
little about other y. A Lagrangian cut charges each edge only its own gain. One such cut bounds a
node, whose region is a box: no linear program is needed.
"""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import chain

from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import SwitchPricer
from oddcut.extra_columns.cuts import Cut, Duals
from oddcut.extra_columns.master import Master
from oddcut.extra_columns.tree import Box, Cell, YSplit
from oddcut.matching.result import OddSets
from oddcut.model.vectors import least_sum


class Switching:
    """Works on the cells that have a box. Their paths are splits of binary columns alone."""

    def __init__(self, master: Master) -> None:
        self.master, rest = master, master.subproblem
        self.pricer: SwitchPricer | None = None
        assert rest.model is not None
        with suppress(OverflowError):
            self.pricer = SwitchPricer(rest.model, rest.y_columns, rest.hubs)
        self.barriers: list[int] = []  # the pool's cuts in y alone
        self.seen = rest.y_bounds  # of the pool's cuts

    def successors(self, node: Cell) -> list[Cell]:
        """As the search's own. A node that comes back without its box is left to that."""
        master, box = self.master, node.box
        assert box is not None
        free = [j for j, (low, high) in enumerate(zip(box.lower, box.upper)) if high - low == 1]
        if any(self._bound_by(node, k) == math.inf for k in self._barriers()):
            return [node]
        if box.lower == box.upper:
            if (y := tuple(box.lower)) not in master.cut_at:
                master.evaluate(y)
            self._bound_by(node, master.cut_at[y])
        elif free and (found := self._price(node, box)):
            k, mean = found
            if self._bound_by(node, k) < master.goal:
                self._round(node, k, mean, free)
            return [node] if node.bound >= master.goal else self._split(node, k, mean, free)
        node.box, node.new_class = None, False
        return [node]

    def _barriers(self) -> list[int]:
        cuts = self.master.pool.cuts
        self.barriers += [k for k in range(self.seen, len(cuts)) if not cuts[k].normal[-1]]
        self.seen = len(cuts)
        return self.barriers

    def _least(self, k: int, lower: list[int], upper: list[int]) -> Number:
        """The least objective that a cut allows within a box."""
        cut = self.master.pool.cuts[k]
        *slopes, scale = cut.normal
        need = cut.side - sum(w for w in cut.weights.values() if w > 0)
        need -= least_sum(slopes, upper, lower)
        return -(-need // scale) if scale else math.inf if need > 0 else -math.inf

    def _bound_by(self, node: Cell, k: int) -> Number:
        """Raise a node's bound to what one cut says, if that is more. Returns the node's bound."""
        assert node.box is not None
        if (bound := self._least(k, node.box.lower, node.box.upper)) > node.bound:
            slopes = self.master.pool.normals[k]
            node.bound, node.duals = bound, {k: 2}  # A split's side counts twice.
            for depth, (split, high, _, _) in enumerate(node.path):
                if (slope := slopes[split.on_y.index(1)]) and (slope < 0) == high:
                    node.duals[-1 - depth] = abs(slope)
        return node.bound

    def _price(self, node: Cell, box: Box) -> tuple[int, list[float]] | None:
        """A new cut's number, and the y of the relaxation; None if the numbers are too long."""
        master, goal = self.master, self.master.goal
        if self.pricer is None:
            return None
        patience = options.SWITCH_PATIENCE * (1 if node.path else options.SWITCH_ROOT_FACTOR)
        limits = options.SWITCH_MOST_ROUNDS * patience, patience, options.SWITCH_LEAST_SHARE
        prices, mean, steps = self.pricer.ascend(
            box.prices, box.lower, box.upper, float(goal), *limits, master.control.should_stop
        )
        master.work += steps * master.oracle_work // options.SWITCH_STEPS_PER_MATCHING
        master.control.statistics.pricings += 1
        node.box = box._replace(prices=prices)
        if not (found := self.pricer.cut(prices, box.lower, box.upper, options.SWITCH_PRICE_BITS)):
            return None
        scale, side, slopes, rows, ties = found
        cut = Cut([-a for a in slopes] + [scale], side, {}, Duals(rows, OddSets(), [], ties))
        master.control.statistics.cuts += 1
        return master.pool.add(cut), mean

    def _round(self, node: Cell, k: int, mean: list[float], free: list[int]) -> None:
        """Ask the kernel about the likeliest switches, as many as the relaxation has, or so."""
        assert node.box is not None
        master, order = self.master, sorted(free, key=lambda j: -mean[j])
        total = sum(mean[j] for j in free) - sum(node.box.lower[j] for j in free)
        for count in sorted(range(len(free) + 1), key=lambda count: abs(count - total)):
            y = [min(max(round(v), low), high) for v, low, high in zip(mean, *node.box[:2])]
            for place, j in enumerate(order):
                y[j] = node.box.lower[j] + (place < count)
            if all(self._least(barrier, y, y) < math.inf for barrier in self._barriers()):
                if tuple(y) in master.cut_at or self._least(k, y, y) >= master.goal:
                    return
                if master.evaluate(y) < math.inf or master.best < math.inf:
                    return

    def _split(self, node: Cell, k: int, mean: list[float], free: list[int]) -> list[Cell]:
        """Split off each value that the cut rules out, and then halve the least certain column."""
        assert node.box is not None
        goal, slopes, closed = self.master.goal, self.master.pool.normals[k], []
        room = (goal - self._least(k, *node.box[:2])) * slopes[-1]
        for j in [j for j in free if abs(slopes[j]) >= room]:
            closed.append(self._child(node, j, slopes[j] < 0, k))
            node = self._child(node, j, slopes[j] > 0, k)
            free.remove(j)
        if not free:
            return [*closed, node]
        j = min(free, key=lambda j: abs(mean[j] % 1 - 0.5))
        return list(chain(closed, (self._child(node, j, high, k) for high in (False, True))))

    def _child(self, node: Cell, j: int, high: bool, k: int) -> Cell:
        assert node.box is not None
        lower, upper = list(node.box.lower), list(node.box.upper)
        child = node.child(YSplit([int(i == j) for i in range(len(lower))], {}, lower[j]), high)
        lower[j] = upper[j] = lower[j] + high
        child.box = Box(lower, upper, node.box.prices)
        self._bound_by(child, k)
        return child
