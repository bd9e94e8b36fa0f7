"""The native search, for small problems of integer columns."""

from __future__ import annotations

import math
from typing import Any

from oddcheck.kernel.state import ceiling_of
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import small_search
from oddcut.control import Control, Outcome
from oddcut.search.problem import Problem, Tally
from oddcut.search.recorder import Recorder


def search_natively(
    problem: Problem, control: Control, best: Number | None, work: int, tally: Tally
) -> Outcome:
    """As `engine.search`. After so much work it gives up: `limit`, no bound, nothing recorded."""
    model, sides = problem.model, set(problem.backdoor.rows if problem.backdoor else ())
    graph = [i for i in range(model.rows) if i not in sides]
    ceiling = None if best is None else ceiling_of(best - model.offset) - 1
    most_nodes = work // options.NATIVE_WORK_PER_NODE
    if control.node_limit is not None:
        most_nodes = max(0, min(most_nodes, (control.node_limit - tally.solved) // 2))
    reach: Number = math.inf  # the last leaves prove no more than this

    def lowered(current: int) -> int:
        nonlocal reach
        if current == ceiling and not tally.attained:
            return current
        goal = ceiling_of(control.sufficient_bound(current + 1 + model.offset) - model.offset)
        reach = goal + model.offset
        return int(goal - 1)

    gap = (lowered, options.GAP_FIRST_NATIVE_WORK) if control.gap or control.abs_gap else ()
    limits = most_nodes, work, control.should_stop
    steps, point, nodes = small_search(model, graph, ceiling, *limits, *gap)
    tally.solved += min(nodes, most_nodes)
    control.statistics.nodes += min(nodes, most_nodes)
    control.statistics.points += point is not None
    if steps is None:
        return Outcome("limit", point)
    control.statistics.cuts += sum(step[0] == "cut" for step in steps)
    _record(problem, steps)
    value = None if point is None else model.objective(point)
    bound = best if value is None else value
    if bound is not None and reach < bound:
        control.report(value, reach, tally.solved)
        return Outcome("limit", point, bound=reach)
    control.report(value, bound, tally.solved)
    return Outcome("infeasible" if point is None else "optimal", point)


def _record(problem: Problem, steps: list[tuple[Any, ...]]) -> None:
    """The steps are in preorder. Each cut becomes the next row."""
    recorder = Recorder(problem.scope, problem.columns, problem.scope.round(problem.cutoff))
    facts, waiting = list(problem.facts), []
    for kind, subject, *rest in steps:
        if kind == "split":
            depth, (at, high_first) = len(recorder.path) - 1, rest
            recorder.split(depth, {subject: 1}, at)
            recorder.enter(depth, high_first)
            waiting.append((depth, not high_first))
        elif kind == "cut":
            facts.append(
                recorder.cut([facts[i] for i in subject], list(subject.values()), 2, *rest)
            )
        else:
            recorder.close([facts[i] for i in subject], list(subject.values()), *rest)
            if waiting:
                recorder.enter(*waiting.pop())
