"""Splits on lattice-reduced forms, where splitting on columns wanders (Lenstra 1983).

Exact LPs find chords and rays that span the node's region, below the cutoff. LLL then gives the
integer forms in which it is thin. Only forms that are bounded on the region are split, so the
search ends; and where no form is thin, rounding a point well inside the region succeeds.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gmpy2 import mpq

from oddcheck.kernel.state import floor_of
from oddcheck.numbers import Number
from oddcut.lattice import solution_lattice
from oddcut.lattice.directions import Directions, dot, identity, reduced_directions
from oddcut.lp.simplex import LpResult
from oddcut.search.box import Box
from oddcut.search.matrix import Row
from oddcut.search.relaxation import Relaxation, Solution
from oddcut.search.tree import Frame, Node, Split

_REPEATS = 3  # splits of one form on a path, after which the region has another shape
_TOLERANCE = 1e-4
_FARTHEST = 2**14  # the most binary places by which an inner point is moved


def split_in_frame(frame: Frame, solution: Solution) -> Split | None:
    """The thinnest form that is fractional at the LP's optimum, if there is one."""
    point = solution.point or solution.x.tolist()
    for terms in frame.forms:
        value = sum(a * point[j] for j, a in terms.items())
        at = floor_of(value) if solution.point else math.floor(value)
        if (value != at) if solution.point else _TOLERANCE < value - at < 1 - _TOLERANCE:
            return Split(terms, at, float(value - at))
    return None


def has_worn_out(node: Node, frame: Frame, split: Split) -> bool:
    since = (above for above in node.ancestors() if above.depth >= frame.depth)
    return sum(above.terms == split.terms for above in since) >= _REPEATS + len(frame.forms) // 8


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
class Region:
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
        self.corners = [self._shadow(self.simplex.solve(objective.cost).point)]  # the optimum first
        self.rays: list[list[int]] = []
        self.chords: list[list[Number]] = []
        forms = identity(len(self.columns))
        if any(None in self.box.bounds(j) for j in self.columns):
            forms = self._find_rays(forms)
        self._find_chords(forms)
        self.directions = reduced_directions(len(self.columns), self.chords, self.rays)

    def _shadow(self, vector: list[Number]) -> list[Number]:
        return [vector[j] for j in self.columns]

    def _extremes(self, form: list[int]) -> Iterator[LpResult]:
        for sign in 1, -1:
            cost = [0] * len(self.relaxation.objective.cost)
            for j, value in zip(self.columns, form):
                cost[j] = sign * value
            yield self.simplex.solve(cost)

    def _find_rays(self, forms: list[list[int]]) -> list[list[int]]:
        """Returns a basis of the forms that are bounded on the region."""
        bounded = []
        while forms:
            form = forms.pop()
            if ray := next((result.ray for result in self._extremes(form) if result.ray), None):
                self.rays.append(self._shadow(ray))
                forms = _orthogonal(forms, form, self.rays[-1])
            else:
                bounded.append(form)
        return bounded

    def _find_chords(self, forms: list[list[int]]) -> None:
        """Each is the longest in a form that the earlier ones leave constant."""
        while forms:
            form = forms.pop()
            ends = [self._shadow(result.point) for result in self._extremes(form)]
            chord = [far - near for near, far in zip(*ends)]
            if dot(form, chord):
                self.corners += ends
                self.chords.append(chord)
                forms = _orthogonal(forms, form, chord)

    def frame(self, depth: int) -> Frame:
        return _frame(self.directions, self.columns, depth)

    def thinnest_split(self) -> Split | None:
        """A split that narrows the thinnest form, even if the LP's optimum is whole in it."""
        optimum = dict(zip(self.columns, self.corners[0]))
        flat = [form for form in self.directions.flat if dot(form, self.corners[0]) % 1]
        for terms in (_terms(form, self.columns) for form in flat + self.directions.bounded):
            value = sum(a * optimum[j] for j, a in terms.items())
            form = [terms.get(j, 0) for j in self.columns]
            at_top = value % 1 == 0 and all(dot(form, corner) <= value for corner in self.corners)
            return Split(terms, floor_of(value) - at_top)
        return None

    def inner_point(self) -> list[Number] | None:
        """A point of the problem, as near the LP's optimum as rounding still finds one."""
        optimum, count = self.corners[0], len(self.corners)
        inward = [mpq(sum(values), count) - values[0] for values in zip(*self.corners)]
        outward = [sum(ray[k] for ray in self.rays) for k in range(len(optimum))]

        def attempt(halvings: int, length: int) -> list[Number] | None:
            target = [z + a / 2**halvings + length * b for z, a, b in zip(optimum, inward, outward)]
            values = dict(zip(self.columns, self.directions.nearest(target)))
            return self.relaxation.completion(self.box, values)

        length = 0
        while (point := attempt(0, length)) is None:
            length = max(length + 1, length**2)
            if not self.rays or length.bit_length() > _FARTHEST:
                return None
        good, bad = 0, max(floor_of(abs(step)).bit_length() for step in inward) + 1
        while bad - good > 1:
            middle = (good + bad) // 2
            nearer = attempt(middle, length)
            point, good, bad = (point, good, middle) if nearer is None else (nearer, middle, bad)
        return point


def _orthogonal(forms: list[list[int]], pivot: list[int], vector: list[Number]) -> list[list[int]]:
    """The forms, each less the multiple of the pivot that makes it vanish on the vector."""
    result = []
    for form in forms:
        ratio = mpq(dot(form, vector)) / dot(pivot, vector)
        new = [int(a * ratio.denominator - b * ratio.numerator) for a, b in zip(form, pivot)]
        divisor = math.gcd(*new)
        result.append([value // divisor for value in new])
    return result
