"""Finds the odd cuts that a point violates, after Padberg and Rao, with capacities.

Rows are vertices, and one more vertex stands for the outside. Each column is an edge between the
rows in which it is odd, and each inequality is an edge to the outside. An edge weighs its smaller
slack. The slacks across a cut add up to a whole number at every integer point, and if that number
must be odd it is at least 1. Letchford, Reinelt and Theis showed that a most violated cut is among
those of one Gomory-Hu tree, with at most one edge taken from its farther side.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

from gmpy2 import mpq

from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import Number, quote
from oddcut import options
from oddcut.matching.cut_tree import Graph, Weight, light_cuts
from oddcut.presolve.backdoor import Backdoor

Point = Sequence[Weight]
Bounds = Sequence[Number | None]

_OUTSIDE = -1  # the vertex at the other end of half-edges and inequalities


@dataclass(frozen=True)
class OddCut:
    """`terms·z >= low`. To prove it, `combine` the rows into these terms, and `round`."""

    terms: dict[int, int]
    low: int
    rows: list[int]
    multipliers: list[Number]  # each is 1/2 or -1/2
    violation: Weight  # low - terms·point; at most 1/2


def separate_odd_cuts(model: Model, point: Sequence[Number]) -> list[OddCut]:
    """Odd cuts that an exact point of the relaxation violates; the first is a most violated one.

    The model has integer columns and whole data, and no column is odd in more than two rows.
    If it is a generalized matching, the list is empty just when the point is in the integer hull.
    """
    limits = [*model.lower, *model.upper, *model.row_lower, *model.row_upper]
    if not all(hasattr(value, "denominator") for value in point) or len(point) != model.columns:
        raise InputError(f"the point must have {model.columns} exact numbers (int or mpq)")
    if not all(model.integer) or any(
        a.denominator != 1 for a in filter(None, model.value + limits)
    ):
        raise InputError("odd cuts need integer columns, and whole coefficients, sides and bounds")
    separator = Separator(model)
    for j in separator.extra:
        raise InputError(f"column {quote(model.column_names[j])} is odd in more than two rows")
    values = [*point, *(_activity(model, i, point) for i in range(model.rows))]
    names = model.column_names + model.row_names
    sides = model.lower + model.row_lower, model.upper + model.row_upper
    for name, value, low, high in zip(names, values, *sides):
        if (low is not None and value < low) or (high is not None and value > high):
            raise InputError(f"the point violates {quote(name)}, so it needs no odd cut")
    return _Support(separator, point, model.lower, model.upper, least=0).cuts()


class _Slack(NamedTuple):
    """The distance `sign * (value - side)` of a row or a column from one of its sides."""

    weight: Weight
    side: int
    sign: int
    is_row: bool
    item: int


class Separator:
    """The graph of a model with whole coefficients and sides, for separating many points.

    The backdoor's rows are left out, as are rows with a continuous column. Its columns, and any
    that are odd in three rows, are *extra*. Where a cut is odd in one, it takes that column's
    least slack: from a bound, or from a side row that is odd in it alone, as `0 <= y - 2q <= 1` is.
    The separation is exact while those slacks are zero, and a heuristic otherwise.
    """

    def __init__(self, model: Model, backdoor: Backdoor | None = None) -> None:
        self.model = model
        self.odd: dict[int, list[int]] = {}  # for each usable row, the columns that are odd in it
        for i in range(model.rows):
            columns, values = model.row(i)
            if all(map(model.integer.__getitem__, columns)):
                self.odd[i] = [j for j, a in zip(columns, values) if a % 2]
        backdoor = backdoor or Backdoor()
        side_rows = set(backdoor.rows)
        self.vertices = [i for i in self.odd if i not in side_rows]
        self.ends: dict[int, list[int]] = defaultdict(list)
        for i in self.vertices:
            for j in self.odd[i]:
                self.ends[j].append(i)
        extra = {*backdoor.columns, *(j for j, ends in self.ends.items() if len(ends) > 2)}
        # For each extra column, the rows that are odd in it alone.
        self.extra: dict[int, list[int]] = {j: [] for j in sorted(extra) if j in self.ends}
        for i, columns in self.odd.items():
            if len(columns) == 1 and columns[0] in self.extra and i in side_rows:
                self.extra[columns[0]].append(i)
        self.edges = [
            (j, *[*ends, _OUTSIDE][:2]) for j, ends in self.ends.items() if j not in self.extra
        ]

    def separate(
        self, point: Point, lower: Bounds = (), upper: Bounds = (), least: float = 1e-3
    ) -> list[OddCut]:
        """Cuts that a floating-point solution violates by more than `least` > 0, the deepest first.

        They are exactly valid within the bounds given, which default to the model's.
        """
        lower, upper = lower or self.model.lower, upper or self.model.upper
        return _Support(self, point, lower, upper, least).cuts()


class _Support:
    """The graph at one point: edges without slack are dropped, and those with much are merged.

    Building it takes about linear time. Each component then takes a maximum flow for each vertex.
    """

    def __init__(
        self, separator: Separator, point: Point, lower: Bounds, upper: Bounds, least: Weight
    ) -> None:
        self.separator, self.model = separator, separator.model
        self.point, self.lower, self.upper = point, lower, upper
        self.zero = options.ODD_CUT_ZERO if least else 0  # an exact point needs no tolerance
        self.limit = 1 - 2 * least  # on the weight of a cut that is violated by more than `least`
        # A cut that takes each slack from the nearer side is odd if it holds an odd number of the
        # vertices that are marked here. The last entry is the outside's, and is never read.
        self.parity = [0] * (self.model.rows + 1)
        self.leader = [*range(self.model.rows), _OUTSIDE]
        self.light: list[tuple[int, int, list[_Slack]]] = []  # edges with a slack in (zero, limit)
        self.extra_slack: dict[int, list[_Slack]] = {}  # the least of each extra column, if any
        self.members: dict[int, list[int]] = defaultdict(list)  # the rows of a merged vertex
        self.incident: dict[int, list[tuple[int, list[_Slack]]]] = defaultdict(list)  # light edges
        for j, u, v in separator.edges:
            value, low, high = point[j], lower[j], upper[j]
            if value in (low, high):  # Most columns are at a bound.
                if value % 2:
                    self.parity[u] ^= 1
                    self.parity[v] ^= 1
            else:
                self.add_edge(u, v, self.column_slacks(j))
        for i in separator.vertices:
            if (side := self.model.row_lower[i]) is not None and side == self.model.row_upper[i]:
                self.parity[i] ^= side % 2
            else:
                self.add_edge(i, _OUTSIDE, self.row_slacks(i))
        for j, rows in separator.extra.items():
            slacks = [*self.column_slacks(j), *(s for i in rows for s in self.row_slacks(i))]
            self.extra_slack[j] = nearest = sorted(slacks)[:1]
            if nearest and nearest[0].side % 2:
                for i in separator.ends[j]:
                    self.parity[i] ^= 1

    def column_slacks(self, j: int) -> list[_Slack]:
        return _slacks(self.point[j], self.lower[j], self.upper[j], False, j)

    def row_slacks(self, i: int) -> list[_Slack]:
        model = self.model
        low, high = model.row_lower[i], model.row_upper[i]
        if low is not None and low == high:  # From above, the edges at zero drop out of the cut.
            return [_Slack(0, low, -1, True, i)]
        return _slacks(_activity(model, i, self.point), low, high, True, i)

    def add_edge(self, u: int, v: int, slacks: list[_Slack]) -> None:
        if not slacks or slacks[0].weight >= self.limit:
            first, second = sorted((self.find(u), self.find(v)))
            self.leader[second] = first
            return
        self.parity[u] ^= slacks[0].side % 2
        self.parity[v] ^= slacks[0].side % 2
        if slacks[0].weight > self.zero:
            self.light.append((u, v, slacks))

    def find(self, vertex: int) -> int:
        leader = self.leader
        while leader[vertex] != vertex:
            leader[vertex] = leader[leader[vertex]]
            vertex = leader[vertex]
        return vertex

    def cuts(self) -> list[OddCut]:
        return sorted(self.violated(), key=lambda cut: -cut.violation)

    def violated(self) -> Iterator[OddCut]:
        """Try each component whole, and go on to its cut tree unless that is as deep as can be."""
        for i in self.separator.vertices:
            self.members[self.find(i)].append(i)
        self.members.pop(_OUTSIDE, None)
        for u, v, slacks in self.light:
            u, v = self.find(u), self.find(v)
            if u != v:
                self.incident[u].append((v, slacks))
                self.incident[v].append((u, slacks))
        seen = {_OUTSIDE}
        for first in self.members:
            if first in seen:
                continue
            component = [first]
            seen.add(first)
            for vertex in component:
                fresh = dict.fromkeys(v for v, _ in self.incident[vertex] if v not in seen)
                seen.update(fresh)
                component += fresh
            whole = self.cut_around(component)
            if whole is not None:
                yield whole
            if len(component) > 1 and (whole is None or 1 - 2 * whole.violation > self.zero):
                yield from filter(None, map(self.cut_around, self.tree_sides(component)))

    def tree_sides(self, component: list[int]) -> Iterator[list[int]]:
        graph: Graph = {vertex: {} for vertex in [_OUTSIDE, *component]}
        for u in component:
            for v, slacks in self.incident[u]:
                graph[u][v] = graph[u].get(v, 0) + slacks[0].weight
            if _OUTSIDE in graph[u]:
                graph[_OUTSIDE][u] = graph[u][_OUTSIDE]
        closed = not graph[_OUTSIDE]
        if closed:
            del graph[_OUTSIDE]
        most = options.ODD_CUT_TREE_VERTICES if self.zero else None
        for side in light_cuts(graph, next(iter(graph)), self.limit, self.zero, most):
            if closed and 2 * len(side) > len(component):  # The other side is sparser.
                yield sorted(set(component).difference(side))
            elif len(side) < len(component):
                yield side

    def cut_around(self, side: list[int]) -> OddCut | None:
        """The deepest cut around some merged vertices, if it is violated."""
        rows = [i for vertex in side for i in self.members[vertex]]
        inside = set(side)
        crossing = [slacks for u in side for v, slacks in self.incident[u] if v not in inside]
        weight = sum(slacks[0].weight for slacks in crossing)
        flipped = None
        if not sum(map(self.parity.__getitem__, rows)) % 2:
            # A second slack is from the next whole number, so it changes the parity.
            flips = [(s[1].weight - s[0].weight, s[1]) for s in crossing if len(s) == 2]
            if not flips:
                return None
            rise, flipped = min(flips)
            weight += rise
        return self.cut_of(rows, flipped) if weight < self.limit else None

    def cut_of(self, rows: list[int], flipped: _Slack | None) -> OddCut | None:
        """Add up the slacks of the rows, and of the columns that are then odd; halve and round."""
        sums: dict[int, int] = defaultdict(int)
        taken: list[_Slack] = []

        def take(slacks: list[_Slack]) -> None:
            slack = flipped if flipped is not None and flipped in slacks else slacks[0]
            taken.append(slack)
            for j, a in zip(*self.model.row(slack.item)) if slack.is_row else [(slack.item, 1)]:
                sums[j] += slack.sign * a

        for i in rows:
            take(self.row_slacks(i))
        for j in [j for j, total in sums.items() if total % 2]:
            slacks = self.extra_slack[j] if j in self.extra_slack else self.column_slacks(j)
            if not slacks:
                return None
            take(slacks)
        weight = sum(slack.weight for slack in taken)
        constant = sum(slack.sign * slack.side for slack in taken)
        if weight >= self.limit or not constant % 2:
            return None
        used = [slack for slack in taken if slack.is_row]
        return OddCut(
            {j: int(total // 2) for j, total in sorted(sums.items()) if total},
            int(constant + 1) // 2,
            [slack.item for slack in used],
            [mpq(slack.sign, 2) for slack in used],
            (1 - weight) / 2 if self.zero else mpq(1 - weight) / 2,
        )


def _slacks(
    value: Weight, low: Number | None, high: Number | None, is_row: bool, item: int
) -> list[_Slack]:
    """The slacks that are below 1, the smaller first. No other is of use in a violated cut."""
    slacks = [
        _Slack(max(sign * (value - side), 0), side, sign, is_row, item)
        for sign, side in ((1, low), (-1, high))
        if side is not None and side - 1 < value < side + 1
    ]
    return sorted(slacks)


def _activity(model: Model, i: int, point: Point) -> Weight:
    columns, values = model.row(i)
    return sum(map(mul, values, map(point.__getitem__, columns)))
