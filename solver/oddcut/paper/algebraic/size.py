"""Estimates of the work. Its unit is about a microsecond of the checker, the slower part."""

from __future__ import annotations

import math

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm

SECOND = 10**6
MAX_VERTICES = 2000  # the checker's default limits take no more


def pfaffian_work(vertices: int, edges: int) -> int:
    return 120 + vertices**2 // 2 + vertices**3 // 200 + edges // 2


def guess_work(model: Model) -> int:
    """Of the relaxations and the maps for one value of y."""
    return 3000 + 30 * len(model.index)


def suits(form: StandardForm, backdoor: Backdoor) -> bool:
    """Whether the method would take seconds, even if no relaxation narrowed anything."""
    model, budget = form.model, options.ALGEBRAIC_SUITABLE_MICROS
    if form.refuted or guess_work(model) > budget // 10:
        return False
    # Each row is a vertex or more. Side rows take over ten evaluations, and each doubles them.
    least = pfaffian_work(len(set(model.start)) - len(backdoor.rows), 0)
    if least * max(10, 2 ** len(backdoor.rows)) > budget:
        return False
    bounds = list(zip(model.lower, model.upper, model.integer))
    if any(not integer and (low is None or low != high) for low, high, integer in bounds):
        return False
    widths = _widths(model)
    if widths is None:
        return False
    extras, sides = set(backdoor.columns), set(backdoor.rows)
    guesses = math.prod(widths[j] + 1 for j in extras)
    edges = [0 if j in extras else width for j, width in enumerate(widths)]

    vertices, half_edges, norms = 0, 0, [0] * model.columns
    degrees: dict[int, int] = {}
    least_degree = [math.inf] * model.columns
    for i in set(range(model.rows)) - sides:
        columns, values = model.row(i)
        reach = sum(abs(a) * edges[j] for j, a in zip(columns, values))
        least = sum(a * model.lower[j] + min(a, 0) * widths[j] for j, a in zip(columns, values))
        high = model.row_upper[i]
        degrees[i] = degree = reach if high is None else max(0, min(reach, high - least))
        half_edges += degree * (model.row_lower[i] != high)
        for j, a in zip(columns, values):
            norms[j] += abs(a)
            least_degree[j] = min(least_degree[j], degree if a > 0 else math.inf)
    for width, norm, degree in zip(edges, norms, least_degree):
        vertices += 2 * width * (width < degree or norm != 2)
        half_edges += width * (norm == 1)
    vertices += sum(degrees.values()) + half_edges

    evaluations = 1
    for terms in [dict(zip(*model.row(i))) for i in sides] + [dict(enumerate(model.cost))]:
        spread = sum(abs(a) * edges[j] for j, a in terms.items())
        values = [0, *(a for j, a in terms.items() if edges[j])]
        evaluations *= 1 + min(spread, (max(values) - min(values)) * (vertices // 2))
    each = evaluations * pfaffian_work(vertices, vertices**2 // 2) + guess_work(model)
    return vertices <= MAX_VERTICES and guesses * each <= budget


def _widths(model: Model) -> list[int] | None:
    """The range of each column, cut by the rows that only add columns up; None if infinite."""
    if None in model.lower:
        return None
    upper: list[Number] = list(model.upper)
    for i, high in enumerate(model.row_upper):
        columns, values = model.row(i)
        if high is not None and min(values, default=0) > 0:
            room = high - sum(a * model.lower[j] for j, a in zip(columns, values))
            for j, a in zip(columns, values):
                most = model.lower[j] + max(room, 0) // a
                upper[j] = most if upper[j] is None else min(upper[j], most)
    return None if None in upper else [high - low for low, high in zip(model.lower, upper)]
