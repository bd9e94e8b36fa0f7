"""Replaces edges by paths: the one gadget behind capacities, signs, coefficients and quadrangles.

A column x from 0 to u becomes a path whose inner vertices have the degree u. Its edges then take
the values x, u - x, x, ... in turn. So the path enforces the capacity, ends in u - x if its length
is even, and has room for a negative coefficient on u - x, or for a large one spread over several x.
A column with no end becomes an even cycle.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from gmpy2 import mpq

from oddcheck.numbers import Number
from oddcut.paper.reductions.stage import Builder, Ends, Stage, require_size
from oddcut.proof.maps import Reason


def to_b_matching(stage: Stage, simple: bool) -> Stage:
    """From equations with two ends or none to a column, to a b-matching without capacities.

    If `simple`, the graph is simple, and no cost or side coefficient of an edge is negative.
    An edge stays as it is where that allows it, and the degree of an end implies its capacity.
    """
    model, ends = stage.model, stage.ends()
    degrees = {i: stage.degree(i) for i in stage.vertices}
    for own, upper in zip(ends, model.upper):
        for vertex, sign in own:
            degrees[vertex] += upper if sign < 0 else 0
    extras = set(stage.extras)
    steady = {i for i in degrees if extras.isdisjoint(model.row(i)[0])}
    negative = {j for j, cost in enumerate(model.cost) if cost < 0}
    negative.update(j for i in stage.sides for j, a in zip(*model.row(i)) if a < 0)

    lengths, capacities, joined = [], {}, set()
    for j, own in enumerate(ends):
        if j in extras:
            lengths.append(1)
        elif not own or own[1][1] < 0:
            lengths.append(4 if simple and not own else 2)
        else:
            pair = u, v = own[0][0], own[1][0]
            uses = 1 + (u == v)
            tight = [w for w in pair if w in steady and degrees[w] <= uses * stage.capacity(j)]
            kept = tight and not (simple and (u == v or pair in joined or j in negative))
            lengths.append(1 if kept else 3)
            if kept:
                capacities[j] = {tight[0]: mpq(1, uses)}
                joined.add(pair)
    return _Paths(stage, ends, lengths, "b-matching", capacities).build(signed=not simple)


def to_quadrangles(stage: Stage) -> Stage:
    """Put each 0/1 column of a model that has side rows alone on a cycle of length 4."""
    lengths = [4] * stage.model.columns
    return _Paths(stage, stage.ends(), lengths, "quadrangles").build()


def to_unit_coefficients(stage: Stage, max_size: int) -> Stage:
    """Make every side coefficient of a perfect matching 0 or 1. None may be negative."""
    model = stage.model
    largest = [1] * model.columns
    for i in stage.sides:
        for column, value in zip(*model.row(i)):
            largest[column] = max(largest[column], value)
    added = 2 * (sum(largest) - model.columns)
    if not added:
        return stage
    what = "the model with 0/1 side rows"
    require_size(what, model.rows + added, model.columns + added, max_size)
    lengths = [2 * value - 1 for value in largest]
    return _Paths(stage, stage.ends(), lengths, "0/1 side rows").build(unit=True)


class _Paths:
    """The target lists the source's rows first, and the edges of each path in their order."""

    def __init__(
        self,
        stage: Stage,
        ends: Sequence[Ends],
        lengths: Sequence[int],
        name: str,
        capacities: Mapping[int, Reason] | None = None,
    ) -> None:
        """With `capacities`, the reasons for the edges that stay, no edge has an upper bound."""
        self.stage, self.ends, self.lengths, self.capacities = stage, ends, lengths, capacities
        self.builder = Builder(stage, name)
        self.first: list[int] = []  # edge of each path
        self.joint: dict[int, int] = {}  # the inner vertex between an edge and the one before it

    def build(self, signed: bool = False, unit: bool = False) -> Stage:
        """`signed` leaves negative coefficients as they are, and `unit` spreads the large ones."""
        source, builder = self.stage.model, self.builder
        self.add_edges()
        sides = set(self.stage.sides)
        for i in range(source.rows):
            entries = zip(*source.row(i))
            if i in sides:
                terms, shift = self.side_terms(dict(entries), signed, unit)
            else:
                terms, shift = self.vertex_terms(dict(entries), i)
            low, high = source.row_lower[i] + shift, source.row_upper[i] + shift
            builder.row(terms, low, high, {i: 1}, side=i in sides)
            builder.backward.rows.append((i, {i: 1, **self.to_first_edges(terms)}))
        self.add_inner_vertices()
        cost, shift = self.side_terms(dict(enumerate(source.cost)), signed or unit, False)
        for column, value in cost.items():
            builder.model.cost[column] = value
        builder.model.offset -= shift
        builder.backward.objective = self.to_first_edges(cost)
        return builder.finish()

    def add_edges(self) -> None:
        source, builder, extras = self.stage.model, self.builder, set(self.stage.extras)
        inner = source.rows
        for j, (length, upper) in enumerate(zip(self.lengths, source.upper)):
            self.first.append(first := builder.model.columns)
            bound = upper if self.capacities is None or j in extras else None
            images = ({j: 1}, 0), ({j: -1}, upper)
            for position in range(length):
                builder.column(0, bound, images[position % 2], j in extras)
            self.joint.update(zip(range(first + 1, first + length), range(inner, inner + length)))
            inner += length - 1 + self.is_cycle(j)
            builder.backward.images.append(({first: 1}, 0))
            if bound is None and self.capacities is not None:
                reason = self.capacities[j] if length == 1 else {self.joint[first + 1]: 1}
                builder.backward.bounds.append((j, reason))

    def add_inner_vertices(self) -> None:
        for j, (first, length) in enumerate(zip(self.first, self.lengths)):
            upper = self.stage.capacity(j)
            for position in range(length - 1 + self.is_cycle(j)):
                following = first + (position + 1) % length
                self.builder.row({first + position: 1, following: 1}, upper, upper)

    def is_cycle(self, j: int) -> bool:
        return not self.ends[j] and self.lengths[j] > 1

    def vertex_terms(self, terms: dict[int, Number], vertex: int) -> tuple[dict[int, Number], int]:
        """A vertex's row over the paths' ends, and by how much its degree grows."""
        new: dict[int, Number] = {}
        shift = 0
        for j, value in terms.items():
            first, last = self.first[j], self.first[j] + self.lengths[j] - 1
            if first == last:
                new[first] = value
                continue
            for edge, (end, sign) in zip((first, last), self.ends[j]):
                if end == vertex:
                    new[edge] = 1
                    shift += self.stage.capacity(j) if sign < 0 else 0
        return new, shift

    def side_terms(
        self, terms: dict[int, Number], signed: bool, unit: bool
    ) -> tuple[dict[int, Number], Number]:
        """A side row or the costs over the paths, and by how much its value grows."""
        new: dict[int, Number] = {}
        shift = 0
        for j, value in terms.items():
            first = self.first[j]
            if value < 0 and not signed and self.lengths[j] > 1:
                new[first + 1] = -value
                shift -= value * self.stage.capacity(j)
            elif unit:
                new.update(dict.fromkeys(range(first, first + 2 * value, 2), 1))
            else:
                new[first] = value
        return new, shift

    def to_first_edges(self, terms: dict[int, Number]) -> dict[int, Number]:
        """The multiples of inner vertices whose addition moves each term to its first edge."""
        multipliers, pending = {}, dict(terms)
        for edge in sorted(terms, reverse=True):
            while edge in self.joint and (value := pending.pop(edge, 0)):
                multipliers[self.joint[edge]] = -value
                edge -= 1
                pending[edge] = pending.get(edge, 0) - value
        return multipliers
