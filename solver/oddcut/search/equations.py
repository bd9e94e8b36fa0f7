"""Refutes a problem by its equations alone, read over the integers: gcd, parity, lattice."""

from __future__ import annotations

from collections import defaultdict

from oddcheck.numbers import Number
from oddcut import options
from oddcut.lattice import refute_equations
from oddcut.lp.factor import Stop
from oddcut.search.problem import Problem


def close_by_equations(problem: Problem, stop: Stop) -> bool:
    """Close the scope if the equations over integer columns have no whole solution at all."""
    model, scope = problem.model, problem.scope
    fixed = {
        j: low
        for j, (low, high) in enumerate(zip(model.lower, model.upper))
        if low is not None and low == high
    }
    rows: list[dict[int, int]] = []
    sides, origins = [], []
    for i, (side, high) in enumerate(zip(model.row_lower, model.row_upper)):
        if side is not None and side == high:
            terms = dict(zip(*model.row(i)))
            for j in [j for j in terms if j in fixed] if fixed else ():
                side -= terms.pop(j) * fixed[j]
            if side.denominator == 1 and all(map(model.integer.__getitem__, terms)):
                rows.append(terms)
                sides.append(int(side))
                origins.append(i)
    side_rows = set(problem.backdoor.rows if problem.backdoor else ())
    dense = [k for k, i in enumerate(origins) if i in side_rows]
    if not rows or (
        len(dense) * options.EQUATION_SAMPLE < len(rows)
        and _solvable_on_a_sample(rows, sides, dense)
    ):
        return False
    multipliers = refute_equations(rows, sides, stop)
    if multipliers is None:
        return False
    sums: defaultdict[int, Number] = defaultdict(int)
    for i, multiplier in multipliers.items():
        for j, value in rows[i].items():
            sums[problem.columns[j]] += multiplier * value
    form = {j: int(value) for j, value in sums.items() if value}
    facts = [problem.facts[origins[k]] for k in multipliers]
    scope.close(scope.round(scope.combine(facts, list(multipliers.values()), form)))
    return True


def _solvable_on_a_sample(rows: list[dict[int, int]], sides: list[int], dense: list[int]) -> bool:
    """Whether a spanning forest of the other rows, and a few more columns, give a solution.

    Potentials on the forest cancel its columns. That leaves one equation for each tree and for
    each dense row, so this usual case costs a small part of a full elimination.
    """
    graph = dict(enumerate(rows))
    for k in dense:
        del graph[k]
    ends: defaultdict[int, list[int]] = defaultdict(list)
    for k, row in graph.items():
        for j in row:
            ends[j].append(k)
    tree: dict[int, tuple[int, int]] = {}  # for each row, the root of its tree and its sign there
    links = []
    for root in graph:
        reached = [] if root in tree else [root]
        tree.setdefault(root, (root, 1))
        for k in reached:
            for j, value in graph[k].items():
                other = sum(ends[j]) - k
                if len(ends[j]) == 2 and other not in tree and graph[other][j] in (1, -1):
                    tree[other] = root, -tree[k][1] * value * graph[other][j]
                    reached.append(other)
                    links.append((k, other, j))
    sample = list(ends)[:: 1 + len(ends) // (options.EQUATION_SAMPLE * (len(dense) + 2))]
    small: defaultdict[int, dict[int, int]] = defaultdict(dict)
    totals: defaultdict[int, int] = defaultdict(int)
    for k, (root, sign) in tree.items():
        totals[root] += sign * sides[k]
    for j in sample:
        for k in ends[j]:
            root, sign = tree[k]
            small[root][j] = small[root].get(j, 0) + sign * graph[k][j]
    for d in dense:
        potential = dict.fromkeys(graph, 0)
        for k, other, j in links:
            potential[other] = -(rows[d].get(j, 0) + potential[k] * graph[k][j]) * graph[other][j]
        totals[d] = sides[d] + sum(value * sides[k] for k, value in potential.items())
        for j in sample:
            small[d][j] = rows[d].get(j, 0) + sum(potential[k] * graph[k][j] for k in ends[j])
    forms = [{j: value for j, value in small[k].items() if value} for k in totals]
    return refute_equations(forms, list(totals.values())) is None
