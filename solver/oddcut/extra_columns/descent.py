"""Finds a good y and the cuts around it in few calls of the kernel, before any splitting.

Nothing here is needed for the proof. Left to itself, the search would evaluate the corners of its
relaxation, which at first lie far from any good point.
"""

from __future__ import annotations

import math

from oddcheck.numbers import Number
from oddcut import options
from oddcut.extra_columns.cuts import Cut
from oddcut.extra_columns.master import Master
from oddcut.extra_columns.parities import pivot
from oddcut.extra_columns.simplex import Basis, Region, norm
from oddcut.extra_columns.tree import Cell
from oddcut.lattice.directions import Integers, dot


def descend(master: Master, node: Cell) -> None:
    """Walk to a feasible y, and then downhill within a trust region."""
    walk = _Walk(master, node)
    for step in walk.inward, walk.downhill:
        walk.basis = None
        for _ in range(options.TALL_DESCENT_STEPS * master.p):
            if not step():
                break


class _Walk:
    """Each step evaluates one point, and tells whether to go on."""

    def __init__(self, master: Master, node: Cell) -> None:
        self.master, self.p = master, master.p
        self.path = [branch.cut for branch in node.path]
        self.parities = node.parities  # and whatever else it takes to avoid odd sets
        self.radius = 2
        self.basis: Basis | None = None

    def inward(self) -> bool:
        """Try the centre of the largest cube within the cuts."""
        if self.master.best_y is not None:
            return False
        pool, downward = self.master.pool, [0] * self.p + [-1]
        # The bounds come first. They may be absent or huge, so the other cuts limit the cube.
        bounds = self.master.subproblem.y_bounds
        scales = [abs(c.side) // norm(c.normal) for c in pool.cuts[bounds:] if not c.normal[-1]]
        cuts = [*self.path, Cut(downward, -max(scales, default=0))]
        normals, sides = [], {}
        for k, cut in self.numbered(cuts).items():
            *slope, scale = cut.normal
            normals.append(cut.normal if scale else [*slope, -sum(map(abs, slope))])
            if scale <= 0:
                sides[k] = cut.side_in(self.parities)
        point = self.minimise(normals, sides, downward)
        if point is None or point[-1] < 0:
            return False
        self.radius = max(2, int(point[-1]))
        return self.evaluate(self.parities.rounded(point[:-1])) is not None

    def downhill(self) -> bool:
        """Try the lowest point of the cuts within a cube around the best point."""
        master, best = self.master, self.master.best
        if master.best_y is None:
            return False
        centre = master.best_y
        cube = [
            Cut([sign * (k == j) for k in range(self.p + 1)], sign * value - self.radius)
            for j, value in enumerate(centre)
            for sign in (1, -1)
        ]
        pivots = {pivot(mask) for mask, _ in self.parities.fixed}
        steps = [1 + (j in pivots) for j in range(self.p)]
        cuts, sides = self.numbered(self.path + cube), {}
        for k, cut in cuts.items():
            if cut.normal[-1]:  # Each class has odd sets of its own; expect as much from them.
                sides[k] = cut.best_side
            else:  # Leave room for rounding.
                room = dot(list(map(abs, cut.normal)), steps) // 2
                sides[k] = (cut.best_side if any(cut.normal) else cut.side_in(self.parities)) + room
        point = self.minimise([cut.normal for cut in cuts.values()], sides, master.objective)
        if point is None or point[-1] >= best:
            return False
        y, promised = self.parities.rounded(point[:-1]), best - point[-1]
        if (value := self.evaluate(y)) is None:
            return False
        step = max(abs(a - b) for a, b in zip(y, centre))
        if value < best and 2 * (best - value) >= promised:
            self.radius = max(self.radius, 2 * step)
        elif best < value < math.inf and value - best > promised:
            self.radius = max(2, step // 2)
        return True

    def numbered(self, local: list[Cut]) -> dict[int, Cut]:
        """The pool's cuts and then these, by their numbers in a Region."""
        return dict(enumerate(self.master.pool.cuts)) | dict(enumerate(local, -len(local)))

    def minimise(
        self, normals: list[Integers], sides: dict[int, int], objective: Integers
    ) -> list[Number] | None:
        region = Region(normals, sides, self.master.check_stop)
        self.basis, _, point, _ = region.minimise(objective, self.basis)
        return point

    def evaluate(self, y: Integers) -> Number | None:
        """The value at y, or None if nothing can be learnt there."""
        master, subproblem = self.master, self.master.subproblem
        if tuple(y) in master.cut_at or any(
            (low is not None and value < low) or (high is not None and value > high)
            for value, low, high in zip(y, subproblem.y_lower, subproblem.y_upper)
        ):
            return None
        value = master.evaluate(y)
        cut = master.pool.cuts[-1]
        if not any(cut.normal):  # Leave the classes in which these sets are odd.
            for mask, weight in cut.weights.items():
                rest, remainder = self.parities.reduce(mask)
                if rest:
                    self.parities = self.parities.fixing(rest, remainder ^ (weight > 0))
        return value
