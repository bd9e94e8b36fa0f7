"""Exact branch-and-cut for any model: presolve, search, restart, and record the proof."""

from __future__ import annotations

import math
from dataclasses import replace

from oddcheck.numbers import Number
from oddcut import options
from oddcut.control import Control, Outcome, Stopped, finite
from oddcut.lp.guide import to_floats
from oddcut.presolve.substitution import presolved
from oddcut.search.equations import close_by_equations
from oddcut.search.explorer import Explorer
from oddcut.search.problem import Problem, Tally
from oddcut.search.relaxation import Unbounded
from oddcut.search.sharing import ExplorerTeam
from oddcut.search.tree import record_tree

Point = list[Number]


def search(
    given: Problem,
    control: Control,
    best: Number | None = None,
    hint: Point | None = None,
    tally: Tally | None = None,
) -> Outcome:
    """Look for a point that costs less than `best`; `hint` is a good point to look near.

    The scope is closed for every claimed bound up to the value of the point if the status is
    `optimal`, up to `best` if it is `infeasible`, and up to the bound, if there is one, at a
    `limit`. Values include the offset. The control's gap ends the search with `limit`; it applies
    to `best` only if that is the hint's value.
    """
    tally = tally or Tally()
    tally.attained |= hint is not None and given.model.objective(hint) == best
    try:
        problem = presolved(given, control.should_stop)
    except Stopped:
        return Outcome("limit")
    origin, shrank = problem.origin, problem.model.columns < given.model.columns
    if problem.refuted or (shrank and close_by_equations(problem, control.should_stop)):
        return Outcome("infeasible")
    ceiling = math.inf if best is None else origin.own_value(best)
    explorer = Explorer(
        Problem.of(problem, problem.backdoor),
        control.reporting(origin.value),
        ceiling,
        tally.attained,
    )
    outcome = origin.outcome(_explore(explorer, hint and origin.restrict(hint), tally))
    if best is not None and outcome.bound is not None:
        outcome.bound = min(outcome.bound, best)
    return outcome


def _explore(explorer: Explorer, hint: Point | None, tally: Tally) -> Outcome:
    control, team = explorer.control, ExplorerTeam(explorer)
    if hint is not None:
        explorer.heuristics.trust(to_floats(hint))
    node_limit = math.inf if control.node_limit is None else control.node_limit - tally.solved
    try:
        explorer.start()
        while explorer.bound < explorer.goal and explorer.visits < node_limit:
            tally.adrift = explorer.steering.drift > tally.most_drift
            if tally.adrift or control.should_stop():
                break
            if _has_shrunk(explorer):
                team.finish()
                return _restart(explorer, hint, tally)
            if explorer.is_slow():
                team.finish()
                explorer.restart_on_forms()
            elif not team.advance(node_limit - explorer.visits):
                explorer.visit()
            if control.progress is not None:
                solved = tally.solved + explorer.visits
                control.report(finite(explorer.best), finite(explorer.bound), solved)
        if explorer.bound < explorer.best:
            team.finish()
    except Stopped:
        pass
    except Unbounded as unbounded:
        return _settle_unbounded(explorer, unbounded.ray, tally)
    return _finish(explorer, control.should_stop())


def _restart(explorer: Explorer, hint: Point | None, tally: Tally) -> Outcome:
    """Search again without the columns that the root has fixed."""
    tally.solved, tally.attained = tally.solved + explorer.visits, explorer.attained
    best, root, model = finite(explorer.best), explorer.root, explorer.problem.model
    outcome = search(explorer.with_cuts(), explorer.control, best, explorer.point or hint, tally)
    outcome, bound = outcome.or_point(explorer.point), outcome.bound
    value = explorer.best if outcome.point is None else model.objective(outcome.point)
    if outcome.status != "limit" and explorer.reach < value:
        return Outcome("limit", outcome.point, bound=explorer.reach)
    if outcome.status == "limit" and root.reason and (bound is None or bound < root.value):
        bound = min(root.value, value)
        record_tree(explorer.recorder, [root], model.columns, bound)
    return replace(outcome, bound=None if bound is None else min(bound, explorer.reach))


def _settle_unbounded(explorer: Explorer, ray: list[int], tally: Tally) -> Outcome:
    """With a ray in the LP, the problem is unbounded if it has any point at all.

    The search for one has no costs, so it can use the cutoff only once it has succeeded, and
    its proof is then not needed.
    """
    problem = explorer.within_box()
    problem.model = replace(problem.model, cost=[0] * problem.model.columns)
    outcome = search(problem, replace(explorer.control, progress=None), None, None, tally)
    if outcome.point is not None:
        return Outcome("unbounded", outcome.point, ray)
    return Outcome(outcome.status)


def _has_shrunk(explorer: Explorer) -> bool:
    if explorer.visits > options.RESTART_NODES or explorer.root.frame is not None:
        return False
    return explorer.fixed > max(
        options.RESTART_COLUMNS, options.RESTART_SHARE * explorer.problem.model.columns
    )


def _finish(explorer: Explorer, in_haste: bool) -> Outcome:
    """Record the proof of the best bound, or in haste of one with a short proof."""
    claim = explorer.bound
    if claim < explorer.best and in_haste:
        values = sorted(node.value for node in explorer.nodes if node.split is not None)
        size = len(explorer.relaxation.matrix.index) + explorer.problem.model.columns + 500
        allowed = max(options.STOP_NONZEROS // size, int(options.STOP_SHARE * len(values)))
        claim = min([claim, *values[allowed : allowed + 1]])
    if claim == -math.inf:
        return Outcome("limit", explorer.point)
    record_tree(explorer.recorder, explorer.nodes, explorer.problem.model.columns, claim)
    if claim < explorer.best:
        return Outcome("limit", explorer.point, bound=claim)
    return Outcome("infeasible" if explorer.point is None else "optimal", explorer.point)
