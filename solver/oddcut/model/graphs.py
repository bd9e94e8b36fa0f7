"""From a graph to a model: a row for each vertex, and a column for each edge."""

from __future__ import annotations

from oddcheck.formats.graph import Graph
from oddcut import _native
from oddcut.model.arrays import ArrayModel
from oddcut.model.vectors import Texts, repeated


def incidence_model(
    graph: Graph, row_names: Texts, column_names: Texts, head_sign: int = 1
) -> ArrayModel:
    """Each edge may be used once, and each vertex at most once."""
    vertices, edges = len(graph.vertices), len(graph.tails)
    start, index, value = _native.incidence(vertices, graph.tails, graph.heads, head_sign)
    return ArrayModel(
        graph=graph,
        column_names=column_names,
        cost=graph.weights,
        lower=repeated(0, edges),
        upper=repeated(1, edges),
        integer=[True] * edges,
        row_names=row_names,
        row_lower=repeated(None, vertices),
        row_upper=repeated(1, vertices),
        start=start,
        index=index,
        value=value,
    )
