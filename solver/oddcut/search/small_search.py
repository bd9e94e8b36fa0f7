"""The native search, for small problems of integer columns."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import small_search
from oddcut.control import Control, Outcome
from oddcut.search.problem import Problem, Tally


def search_natively(
    problem: Problem, control: Control, best: Number | None, work: int, tally: Tally
) -> Outcome:
    """As `engine.search`. After so much work it gives up: `limit`, and nothing is recorded."""
    model, sides = problem.model, set(problem.backdoor.rows if problem.backdoor else ())
    graph = [i for i in range(model.rows) if i not in sides]
    ceiling = None if best is None else ceiling_of(best - model.offset) - 1
    most_nodes = work // options.NATIVE_WORK_PER_NODE
    if control.node_limit is not None:
        most_nodes = max(0, min(most_nodes, (control.node_limit - tally.solved) // 2))
    steps, point, nodes = small_search(model, graph, ceiling, most_nodes, work, control.should_stop)
    tally.solved += min(nodes, most_nodes)
    if steps is None:
        return Outcome("limit", point)
    _record(problem, steps)
    value = None if point is None else model.objective(point)
    control.report(value, best if value is None else value, tally.solved)
    return Outcome("infeasible" if point is None else "optimal", point)


def _record(problem: Problem, steps: list[tuple[Any, ...]]) -> None:
    facts, columns = list(problem.facts), problem.columns
    cutoff, scopes = problem.scope.round(problem.cutoff), [problem.scope]
    for kind, *step in steps:
        scope = scopes[-1]
        if kind == "cut":
            signs, terms = step
            halves = [mpq(sign, 2) for sign in signs.values()]
            form = {columns[j]: value for j, value in terms.items()}
            facts.append(scope.round(scope.combine([facts[i] for i in signs], halves, form)))
        elif kind == "split":
            column, at, high_first = step
            low, high = scope.split({columns[column]: 1}, at)
            scopes[-1:] = (low, high) if high_first else (high, low)
        else:
            multipliers, weight = step
            named = [*map(facts.__getitem__, multipliers), cutoff]
            scope.close(scope.combine(named, [*multipliers.values(), weight], {}))
            scopes.pop()
