"""The native search, for small problems of integer columns."""

from __future__ import annotations

from typing import Any

from oddcheck.kernel.state import ceiling_of
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import small_search
from oddcut.control import Control, Outcome
from oddcut.model.matrix import activities
from oddcut.search.problem import Problem, Tally
from oddcut.search.recorder import Recorder
from oddcut.search.rounded_copy import RoundedCopy


def search_natively(
    problem: Problem, control: Control, best: Number | None, work: int, tally: Tally
) -> Outcome:
    """As `engine.search`. After so much work it gives up: `limit`, no bound, nothing recorded."""
    model, sides = problem.model, set(problem.backdoor.rows if problem.backdoor else ())
    if None in model.lower or None in model.upper:
        return Outcome("limit")
    graph = [i for i in range(model.rows) if i not in sides]
    most_nodes = work // options.NATIVE_WORK_PER_NODE
    if control.node_limit is not None:
        most_nodes = max(0, min(most_nodes, (control.node_limit - tally.solved) // 2))
    copy = RoundedCopy(problem)
    referee = _Referee(copy, control, best, tally)
    limits = most_nodes, work, control.should_stop
    steps, _, nodes = small_search(copy.model, graph, referee.ceiling, *limits, referee)
    referee.count(min(nodes, most_nodes))
    point, best, goal = referee.point, referee.best, referee.goal
    if steps is None:
        return Outcome("limit", point)
    control.statistics.cuts += sum(step[0] == "cut" for step in steps)
    _record(copy, steps)
    control.report(None if point is None else best, goal, tally.solved)
    if goal != best:
        return Outcome("limit", point, bound=goal)
    return Outcome("infeasible" if point is None else "optimal", point)


class _Referee:
    """Tests the search's points on the true numbers, applies the gap, and reports progress."""

    def __init__(
        self, copy: RoundedCopy, control: Control, best: Number | None, tally: Tally
    ) -> None:
        self.copy, self.control, self.tally = copy, control, tally
        self.best: Number = best  # the value to beat, if any
        self.goal: Number = best  # the bound that is being proved
        self.point: list[Number] | None = None
        self.refused: set[tuple[int, ...]] = set()  # points that only the rounding lets pass
        self.nodes = 0

    @property
    def ceiling(self) -> int | None:
        return None if self.goal is None else self.copy.ceiling(self.goal)

    def count(self, nodes: int) -> None:
        self.tally.solved += nodes - self.nodes
        self.control.statistics.nodes += nodes - self.nodes
        self.nodes = nodes

    def __call__(self, point: list[int] | None, nodes: int, work: int) -> int | bool | None:
        control, model = self.control, self.copy.problem.model
        if point is None:
            self.count(nodes)
            control.report(self.point and self.best, None, self.tally.solved)
            if control.should_stop():
                return False
        elif tuple(point) not in self.refused:
            value = model.objective(point)
            if (self.best is None or value < self.best) and not _broken_row(model, point):
                self.point, self.best = list(point), value
                self.goal = value if self.goal is None else min(self.goal, value)
                control.statistics.points += 1
            elif point != self.point:
                self.refused.add(tuple(point))
                if len(self.refused) > options.NATIVE_MOST_REFUSED:
                    return False
        is_attained = self.point is not None or self.tally.attained
        if is_attained and work >= options.GAP_FIRST_NATIVE_WORK:
            enough = control.sufficient_bound(self.best) - model.offset
            self.goal = min(self.goal, ceiling_of(enough) + model.offset)
        return self.ceiling


def _broken_row(model: Model, point: list[int]) -> tuple[int, int] | None:
    """A row that the point breaks, with 1 for its low side and -1 for its high one."""
    sides = zip(activities(model, point), model.row_lower, model.row_upper)
    for i, (value, low, high) in enumerate(sides):
        if low is not None and value < low:
            return i, 1
        if high is not None and value > high:
            return i, -1
    return None


def _record(copy: RoundedCopy, steps: list[tuple[Any, ...]]) -> None:
    """The steps are in preorder. Each cut becomes the next row."""
    problem = copy.problem
    recorder = Recorder(problem.scope, problem.columns, copy.cutoff)
    facts, waiting = list(copy.facts), []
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
            if kind == "leaf":
                recorder.close([facts[i] for i in subject], list(subject.values()), *rest)
            elif broken := _broken_row(problem.model, subject):
                recorder.close([problem.facts[broken[0]]], [broken[1]])
            else:
                recorder.close([problem.cutoff], [1])
            if waiting:
                recorder.enter(*waiting.pop())
