"""What is left of a model after some columns are fixed or eliminated, and the way back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm
from oddcut.proof import Ref


@dataclass
class Removals:
    """The columns that one reduction took out, in the proof's numbering."""

    earlier: Removals | None
    fixed: dict[int, Number] = field(default_factory=dict)
    # A column, and the equation `terms·z = side` in which it has the coefficient 1 or -1.
    eliminated: list[tuple[int, dict[int, int], Number]] = field(default_factory=list)


@dataclass
class Core:
    """A generalized matching with side rows, all of it known to the checker.

    The graph's rows come first in `model`, then the side rows. The graph's columns come first too.
    The others are *loose*: they are in side rows only, and are continuous or unbounded. Each fact
    has exactly its row's form and sides, and the checker's bounds are exactly the model's.
    """

    model: Model
    vertices: int  # the graph's rows
    edges: int  # the graph's columns
    columns: Sequence[int]  # the proof's column for each of the model's
    facts: Sequence[Ref]
    cutoff: Ref  # -(cost·z + offset) > -K
    removals: Removals

    @property
    def sides(self) -> range:
        return range(self.vertices, self.model.rows)

    @property
    def loose(self) -> range:
        return range(self.edges, self.model.columns)

    @property
    def backdoor(self) -> Backdoor:
        return Backdoor([], list(self.sides))

    @property
    def step(self) -> int:
        """1 if the objective is always whole, so that a better point is better by 1; else 0."""
        model = self.model
        return int(all(model.integer[j] or not model.cost[j] for j in self.loose))

    def lift(self, values: Sequence[Number]) -> list[Number]:
        """The point of the whole model that has these values in the core."""
        point = dict(zip(self.columns, values))
        removals: Removals | None = self.removals
        while removals is not None:
            point.update(removals.fixed)
            for column, terms, side in reversed(removals.eliminated):
                others = sum(a * point[j] for j, a in terms.items() if j != column)
                point[column] = terms[column] * (side - others)
            removals = removals.earlier
        return [point[j] for j in range(len(point))]


def within(value: Number, low: Number | None, high: Number | None) -> bool:
    return (low is None or low <= value) and (high is None or value <= high)


def whole_core(form: StandardForm, sides: Sequence[int], extra: Sequence[int]) -> Core:
    """The model in a core's order, as if the extra columns were not there."""
    source = form.model
    graph = sorted(set(range(source.rows)).difference(sides))
    in_graph = set(chain.from_iterable(source.row(i)[0] for i in graph))
    loose = [
        j
        for j in sorted(set(range(source.columns)) - in_graph)
        if not source.integer[j] or source.lower[j] is None or source.upper[j] is None
    ]
    columns = sorted(set(range(source.columns)).difference(loose, extra)) + loose
    rows = [*graph, *sides]
    model = Model(
        cost=[source.cost[j] for j in columns],
        lower=[source.lower[j] for j in columns],
        upper=[source.upper[j] for j in columns],
        integer=[source.integer[j] for j in columns],
        row_lower=[source.row_lower[i] for i in rows],
        row_upper=[source.row_upper[i] for i in rows],
    )
    position = {j: k for k, j in enumerate(columns)} if loose or extra else None
    for i in rows:
        index, values = source.row(i)
        if position is not None:
            entries = sorted((position[j], a) for j, a in zip(index, values) if j in position)
            index, values = [k for k, _ in entries], [a for _, a in entries]
        model.index += index
        model.value += values
        model.start.append(len(model.index))
    facts, edges = [form.facts[i] for i in rows], len(columns) - len(loose)
    return Core(model, len(graph), edges, columns, facts, form.cutoff, Removals(None))
