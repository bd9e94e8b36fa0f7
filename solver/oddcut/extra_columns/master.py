"""What is known about y: the pool of cuts, and the best point."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control, Stopped
from oddcut.extra_columns.cuts import Cut, Pool
from oddcut.extra_columns.oracle import Oracle
from oddcut.extra_columns.simplex import Basis, Minimum, Region, norm
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Cell
from oddcut.lattice.directions import Directions, Integers, dot
from oddcut.model.vectors import common_denominator
from oddcut.search.lenstra import Minimise, Spans, point_inside


class Master:
    """`best` is the least value that the oracle has given, at `best_y`; inf and None before."""

    def __init__(
        self, subproblem: Subproblem, oracle: Oracle, control: Control, cuts: list[Cut]
    ) -> None:
        self.subproblem, self.oracle, self.control, self.p = (
            subproblem,
            oracle,
            control,
            subproblem.p,
        )
        self.pool = Pool(self.p, cuts)
        self.cut_at: dict[tuple[int, ...], int] = {}  # for each y that was evaluated
        self.best: Number = math.inf
        self.best_y: list[int] | None = None
        self.within_gap = False  # whether `best` is a point's value, to which the gap applies
        self.point: list[Number] | None = None  # in the model's columns, if the oracle gave one
        self.work = 0  # a measure of time that repeats exactly, in visits of nodes
        self.oracle_work = (
            1 + len(subproblem.index) // options.TALL_ENTRIES_PER_VISIT
        )  # of each call
        self.objective = [0] * self.p + [1]

    @property
    def goal(self) -> Number:
        """Only values below this one are worth looking for."""
        goal = self.control.sufficient_bound(self.best) if self.within_gap else self.best
        return ceiling_of(goal) if goal < self.best else goal

    def check_stop(self) -> None:
        if self.control.should_stop():
            raise Stopped

    def start_from(self, value: Number, point: list[Number] | None) -> None:
        """Look only for values below this one, near the point. Without a point it is inf."""
        self.best, self.point = value, point
        self.best_y = None if point is None else [point[j] for j in self.subproblem.y_columns]

    def evaluate(self, y: Sequence[int]) -> Number:
        """The oracle's value at a y within its bounds. Adds the cut that shows it."""
        self.check_stop()
        cut, value = self.subproblem.row_cut(y), math.inf
        if cut is None:
            self.work += self.oracle_work
            value, cut, point = self.oracle.evaluate(y, self.best)
            if value < self.best:
                self.best, self.best_y, self.point = value, list(y), point
                self.control.statistics.points += point is not None
        self.control.statistics.cuts += 1
        self.cut_at[tuple(y)] = self.pool.add(cut)
        return value

    def find_ray(self) -> list[Number] | None:
        """A ray that improves the objective, or else cuts that bound every node's relaxation."""
        while (ray := CellRegion(self, Cell()).minimise(self.objective).ray) is not None:
            divisor = math.gcd(*ray[:-1]) or 1
            found = self.oracle.recede([2 * int(value // divisor) for value in ray[:-1]])
            if not isinstance(found, Cut):
                return found
            self.pool.add(found)
        return None


class CellRegion(Region):
    """A region in (y, θ) that holds every point of a node; with `improving`, every point below
    the goal. Rows are numbered as in a Leaf, and the pool's come in only when they are violated."""

    def __init__(self, master: Master, node: Cell, improving: bool = False) -> None:
        self.master, self.pool, self.parities = master, master.pool, node.parities
        self.in_class = self.pool.sides[node.parities]
        self.local = [(branch.cut.normal, branch.side) for branch in reversed(node.path)]
        if improving and master.best_y is not None:
            self.local.insert(0, ([0] * master.p + [-1], 1 - master.goal))
        numbered = enumerate(self.local, -len(self.local))
        sides = {k: side for k, (normal, side) in numbered if any(normal)}
        normals = self.pool.normals + [normal for normal, _ in self.local]
        super().__init__(normals, sides, master.check_stop)
        self.shared = len(self.pool.cuts)

    def minimise(
        self, objective: Integers, basis: Basis | None = None, limit: Number = math.inf
    ) -> Minimum:
        self._take(k for k in basis or () if k is not None and k >= 0)
        return super().minimise(objective, basis, limit)

    def lowest(self, basis: Basis | None) -> Minimum:
        """Minimise θ, or show that it cannot beat the best. Floats take most of the pivots."""
        objective, limit = self.master.objective, self.master.best - 1
        sizes = [abs(side) + norm(self.normals[k]) for k, side in self.sides.items()]
        screen = self.pool.screen(sizes if limit == math.inf else [*sizes, limit])
        rows = [k for k in basis or () if k is not None]
        if screen is not None and len(rows) == len(objective):
            guess = screen.better_basis(rows, self.parities.fixed, self.local, float(limit))
            with suppress(ZeroDivisionError):  # Its rows are dependent after all.
                return self.minimise(objective, list(guess), limit)
        return self.minimise(objective, basis, limit)

    def extend(self, point: list[Number] | None) -> bool:
        size = len(self.sides)
        self._take(
            range(self.shared)
            if point is None
            else list(islice(self._violated(point), options.TALL_CUTS_AT_ONCE))
        )
        return len(self.sides) > size

    def _take(self, rows: Iterable[int]) -> None:
        self.sides.update({k: self._side(k) for k in rows})

    def _side(self, k: int) -> int:
        if k not in self.in_class:
            self.in_class[k] = self.pool.cuts[k].side_in(self.parities)
        return self.in_class[k]

    def _violated(self, point: list[Number]) -> Iterator[int]:
        """The cuts that are held back and violated."""
        screen = self.pool.screen(point)
        rows = screen.suspects(point, self.parities.fixed) if screen else range(self.shared)
        if suspects := [k for k in rows if k not in self.sides]:
            scale, scaled = common_denominator(point)
            for k in suspects:
                if dot(self.normals[k], scaled) < scale * self._side(k):
                    yield k

    def rows_in_y(self) -> Iterator[tuple[Integers, int]]:
        """What the rows taken so far ask of a y whose value is below the goal."""
        for k, side in self.sides.items():
            normal = self.normals[k]
            if not normal[-1]:
                yield normal, side
            elif self.master.best_y is not None:
                yield normal, side - normal[-1] * (self.master.goal - 1)

    def allows(self, y: Sequence[int]) -> bool:
        """Whether a whole y may be below the goal, for all that the cuts say."""
        if self.master.best_y is None:
            self.extend(None)
        if any(dot(normal, y) < side for normal, side in self.rows_in_y()):
            return False
        point = [*y, self.master.goal - 1]
        return self.master.best_y is None or next(self._violated(point), None) is None

    def in_y(self, basis: Basis | None) -> Minimise:
        """The LP for Lenstra's step. Each solve starts from the one before."""

        def minimise(form: Integers) -> tuple[list[Number], Integers | None]:
            nonlocal basis
            basis, _, point, ray = self.minimise([*form, 0], basis)
            assert point is not None
            return point[:-1], ray and ray[:-1]

        return minimise

    def point_inside(
        self, spans: Spans, directions: Directions, target: list[Number]
    ) -> Integers | None:
        """A point of the class that the region allows. There is one unless a direction is thin."""

        def nearest(y: list[Number]) -> Integers:
            return self.parities.point(directions.nearest(self.parities.coordinates(y)))

        def may_recede(y: list[Number]) -> bool:
            """Far enough out, only the rows that run along every ray can object."""
            point, rows = nearest(y), self.rows_in_y()
            return any(
                dot(a, point) < b and sum(dot(a, ray) for ray in spans.rays) > 0 for a, b in rows
            )

        def rounded(y: list[Number]) -> Integers | None:
            return point if self.allows(point := nearest(y)) else None

        return point_inside(spans, target, rounded, may_recede)
