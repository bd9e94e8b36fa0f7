"""Gives a small problem to the native search first. That needs neither NumPy nor HiGHS, whose
imports alone take longer than most such searches."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut._native import small_search
from oddcut.control import Control, Outcome
from oddcut.search.problem import Problem, Tally

MOST_ENTRIES = 400_000  # rows times columns, since its tableau is dense
WORK_PER_SECOND = 10**9  # roughly; the work is counted, and not timed
_NODES_PER_SECOND = 4000  # that the checker follows


def search(
    problem: Problem,
    control: Control,
    best: Number | None,
    hint: list[Number] | None,
    seconds: float,
    tally: Tally | None = None,
) -> Outcome:
    """As `engine.search`, which takes over if the native search would need more than `seconds`."""
    model, tally, point = problem.model, tally or Tally(), None
    if model.rows * model.columns <= MOST_ENTRIES and all(model.integer):
        sides = set(problem.backdoor.rows if problem.backdoor else ())
        graph = [i for i in range(model.rows) if i not in sides]
        ceiling = None if best is None else ceiling_of(best - model.offset) - 1
        most_nodes, work = int(seconds * _NODES_PER_SECOND), int(seconds * WORK_PER_SECOND)
        if control.node_limit is not None:
            most_nodes = max(0, min(most_nodes, (control.node_limit - tally.solved) // 2))
        steps, point, nodes = small_search(
            model, graph, ceiling, most_nodes, work, control.should_stop
        )
        tally.solved += min(nodes, most_nodes)
        if point is not None:
            best, hint = model.objective(point), point
        if steps is not None:
            _record(problem, steps)
            control.report(None if point is None else best, best, tally.solved)
            return Outcome("infeasible" if point is None else "optimal", point)

    from oddcut.search import engine

    return or_point(engine.search(problem, control, best, hint, tally), point)


def or_point(outcome: Outcome, point: list[Number] | None) -> Outcome:
    """The outcome of a search for something better than a point, if there is one."""
    if outcome.point is not None or point is None:
        return outcome
    status = "optimal" if outcome.status == "infeasible" else outcome.status
    return Outcome(status, point, bound=outcome.bound)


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
