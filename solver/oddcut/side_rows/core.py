"""A model in the order that pricing needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from oddcheck.numbers import Number
from oddcut._native import complement
from oddcut.model.matrix import submatrix, submodel
from oddcut.model.vectors import joined, repeated, take
from oddcut.presolve.view import Origin, View


@dataclass(kw_only=True)
class Core(View):
    """A generalized matching with side rows. Its origin leads back to the whole model.

    The graph's rows come first in `model`, then the side rows. The graph's columns come first too.
    The others are *loose*: they are in side rows only, and are continuous or unbounded. Each fact
    has exactly its row's form and sides, and the checker's bounds are exactly the model's.
    """

    vertices: int  # the graph's rows
    edges: int  # the graph's columns

    @property
    def sides(self) -> range:
        return range(self.vertices, self.model.rows)

    @property
    def loose(self) -> range:
        return range(self.edges, self.model.columns)

    @property
    def step(self) -> int:
        """1 if the objective is always whole, so that a better point is better by 1; else 0."""
        model = self.model
        return int(all(model.integer[j] or not model.cost[j] for j in self.loose))


def within(value: Number, low: Number | None, high: Number | None) -> bool:
    return (low is None or low <= value) and (high is None or value <= high)


def whole_core(form: View, sides: Sequence[int], extra: Sequence[int]) -> Core:
    """The model in a core's order, as if the extra columns were not there."""
    old = form.model
    n, graph = old.columns, complement(sides, old.rows)
    outside = complement(submatrix(old, graph, complement([], n))[1], n)
    loose = [j for j in outside if not old.integer[j] or None in (old.lower[j], old.upper[j])]
    columns, rows = joined(complement([*loose, *extra], n), loose), joined(graph, list(sides))
    model, origin = submodel(old, rows, columns), Origin(columns, repeated(0, n))
    facts, edges = take(form.facts, rows), len(columns) - len(loose)
    return Core(
        form.scope,
        model,
        columns,
        facts,
        form.cutoff,
        origin=origin,
        vertices=len(graph),
        edges=edges,
    )
