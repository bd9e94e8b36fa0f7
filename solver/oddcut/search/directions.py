"""Splits on lattice-reduced forms, where splitting on columns wanders."""

from __future__ import annotations

import math
from dataclasses import dataclass

from gmpy2 import mpq

from oddcheck.kernel.state import floor_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut.lattice import solution_lattice
from oddcut.lattice.directions import Directions, dot, reduced_directions
from oddcut.search.box import Box
from oddcut.search.lenstra import measure, point_inside
from oddcut.search.matrix import Row
from oddcut.search.relaxation import Relaxation, Solution
from oddcut.search.tree import Frame, Node, Split


def split_in_frame(frame: Frame, solution: Solution) -> Split | None:
    """The thinnest form that is fractional at the LP's optimum, if there is one."""
    point = solution.point or solution.x.tolist()
    for terms in frame.forms:
        value = sum(a * point[j] for j, a in terms.items())
        at = floor_of(value) if solution.point else math.floor(value)
        if (
            (value != at)
            if solution.point
            else options.FORM_TOLERANCE < value - at < 1 - options.FORM_TOLERANCE
        ):
            return Split(terms, at, float(value - at))
    return None


def has_worn_out(node: Node, frame: Frame, split: Split) -> bool:
    since = (above for above in node.ancestors() if above.depth >= frame.depth)
    return (
        sum(above.terms == split.terms for above in since)
        >= options.FORM_REPEATS + len(frame.forms) // 8
    )


def ball_frame(equations: list[Row], box: Box, depth: int) -> Frame:
    """The frame of the ellipsoid in a finite box, cut by equations (Aardal, Hurkens and Lenstra).

    It takes no LP, and suits a knapsack over many narrow columns better than chords do.
    """
    from flint import fmpq, fmpq_mat

    columns = (~box.fixed()).nonzero()[0].tolist()
    rows = [[dict(zip(row.columns, row.values)).get(j, 0) for j in columns] for row in equations]
    _, steps = solution_lattice(rows, [0] * len(rows), len(columns)) or ([], [])
    axes = []
    if steps:
        widths = [math.ceil(width) for width in box.widths()[columns].clip(1).tolist()]
        scaled = fmpq_mat([[fmpq(a, width) for a, width in zip(step, widths)] for step in steps])
        projection = scaled.transpose() * (scaled * scaled.transpose()).solve(fmpq_mat(steps))
        axes = [[mpq(int(a.p), int(a.q)) for a in axis] for axis in projection.tolist()]
    return _frame(reduced_directions(len(columns), axes), columns, depth)


def _frame(directions: Directions, columns: list[int], depth: int) -> Frame:
    return Frame(depth, [_terms(form, columns) for form in directions.flat + directions.bounded])


def _terms(form: list[int], columns: list[int]) -> dict[int, int]:
    sign = 1 if next(filter(None, form)) > 0 else -1
    return {j: sign * value for j, value in zip(columns, form) if value}


@dataclass
class Shadow:
    """The shadow of a node's region on some integer columns. Vectors have an entry for each."""

    relaxation: Relaxation
    box: Box
    columns: list[int]
    best: Number

    def __post_init__(self) -> None:
        objective, cutoff = self.relaxation.objective, []
        if self.best != math.inf and objective.largest:
            priced = [j for j, cost in enumerate(objective.cost) if cost]
            costs = [objective.cost[j] for j in priced]
            cutoff = [Row(priced, costs, None, objective.ceiling(self.best), -1)]
        self.simplex = self.relaxation.simplex(self.box, cutoff)
        self.optimum = self._shadow(self.simplex.solve(objective.cost).point)
        self.spans = measure(self._minimise, len(self.columns))
        self.spans.ends.append(self.optimum)
        self.directions = reduced_directions(len(self.columns), self.spans.chords, self.spans.rays)

    def _shadow(self, vector: list[Number]) -> list[Number]:
        return [vector[j] for j in self.columns]

    def _minimise(self, form: list[int]) -> tuple[list[Number], list[Number] | None]:
        cost = [0] * len(self.relaxation.objective.cost)
        for j, value in zip(self.columns, form):
            cost[j] = value
        result = self.simplex.solve(cost)
        return self._shadow(result.point), self._shadow(result.ray) if result.ray else None

    def frame(self, depth: int) -> Frame:
        return _frame(self.directions, self.columns, depth)

    def thinnest_split(self) -> Split | None:
        """A split that narrows the thinnest form, even if the LP's optimum is whole in it."""
        optimum = dict(zip(self.columns, self.optimum))
        flat = [form for form in self.directions.flat if dot(form, self.optimum) % 1]
        for terms in (_terms(form, self.columns) for form in flat + self.directions.bounded):
            value = sum(a * optimum[j] for j, a in terms.items())
            form = [terms.get(j, 0) for j in self.columns]
            at_top = value % 1 == 0 and all(
                dot(form, corner) <= value for corner in self.spans.ends
            )
            return Split(terms, floor_of(value) - at_top)
        return None

    def inner_point(self) -> list[Number] | None:
        """A point of the problem, as near the LP's optimum as rounding still finds one."""

        def rounded(target: list[Number]) -> list[Number] | None:
            values = dict(zip(self.columns, self.directions.nearest(target)))
            return self.relaxation.completion(self.box, values)

        def may_recede(point: list[Number]) -> bool:
            return int(max(map(abs, point))).bit_length() < options.FARTHEST_BITS

        return point_inside(self.spans, self.optimum, rounded, may_recede)
