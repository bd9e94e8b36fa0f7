"""The expansion G_b: from a perfect b-matching to a perfect matching."""

from __future__ import annotations

from itertools import combinations, product

from oddcheck.model import Model
from oddcut.paper.reductions.stage import Stage
from oddcut.proof.maps import expansion_link


def expanded_size(stage: Stage) -> tuple[int, int]:
    """The vertices and the edges of G_b."""
    degree = stage.degree
    edges = sum(
        degree(u) * (degree(u) - 1) // 2 if u == v else degree(u) * degree(v)
        for (u, _), (v, _) in stage.ends()
    )
    return sum(map(degree, stage.vertices)), edges


def expand(stage: Stage) -> Stage:
    """Copy each vertex once for each unit of its degree, and join all copies of adjacent ones."""
    source, vertices, is_side = stage.model, stage.vertices, set(stage.sides)
    copies, rows = [], 0
    for i in range(source.rows):
        copies.append(range(rows, rows := rows + (1 if i in is_side else stage.degree(i))))
    origins: list[int] = []
    edges, incident = [], [list[int]() for _ in range(rows)]
    for j, ((u, _), (v, _)) in enumerate(stage.ends()):
        first = len(origins)
        for a, b in combinations(copies[u], 2) if u == v else product(copies[u], copies[v]):
            incident[a].append(len(origins))
            incident[b].append(len(origins))
            origins.append(j)
        edges.append(range(first, len(origins)))

    n = len(origins)
    assert (rows - len(is_side), n) == expanded_size(stage)  # which the limit on size relies on
    model = Model("perfect matching", source.maximize, source.offset)
    model.column_names, model.cost = [f"x{j}" for j in range(n)], [source.cost[j] for j in origins]
    model.lower, model.upper, model.integer = [0] * n, [1] * n, [True] * n
    for i, own in enumerate(copies):
        for row in own:
            if i in is_side:
                terms = {edge: a for j, a in zip(*source.row(i)) for edge in edges[j]}
                model.add_row(f"s{row}", terms, source.row_lower[i], source.row_upper[i])
            else:
                model.add_row(f"v{row}", dict.fromkeys(incident[row], 1), 1, 1)
    link = expansion_link(model, vertices, origins)
    return Stage(model, [copies[i][0] for i in stage.sides], [], (*stage.links, link))
