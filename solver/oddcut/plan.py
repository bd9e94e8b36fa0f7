"""All routing: how to read a model, which method solves it, and when to change to another.

A method is imported only when it runs, since start-up is most of a small solve.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import TYPE_CHECKING

from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import rows_of_length
from oddcut.control import Control, Outcome, Poll, Stopped, never
from oddcut.matching.method import matcher_for, solve_matching
from oddcut.model.arrays import ArrayModel, listed
from oddcut.model.vectors import packed
from oddcut.presolve.backdoor import Backdoor, column_backdoor, smallest_backdoor
from oddcut.presolve.continuous import is_matching, least_backdoor
from oddcut.presolve.standard_form import StandardForm, standard_form
from oddcut.presolve.switches import hubs_of, without_ties
from oddcut.presolve.view import Origin
from oddcut.proof import Proof
from oddcut.proof.conclusion import Conclusion
from oddcut.proof.layout import lay_out
from oddcut.race import Entrant, Race, Run

if TYPE_CHECKING:
    from oddcut.search.problem import Problem, Tally

METHODS = ("auto", "matching", "tall", "branch-cut", "algebraic", "graver")


@dataclass(frozen=True)
class Analysis:
    """The backdoor and the method that `auto` starts with."""

    backdoor: Backdoor
    method: str  # "matching", "tall" or "branch-cut"
    reason: str
    columns_only: Backdoor


def analyze(form: StandardForm, poll: Poll = never) -> Analysis:
    """Of the model's backdoors, the one that should solve fastest.

    The tall method's work can double with each extra column, whatever their ranges. Branch-and-cut
    minds the ranges instead.
    """
    model = form.model
    columns = column_backdoor(model)
    choice = partial(Analysis, columns_only=columns)
    if not columns.columns or (not all(model.integer) and is_matching(model)):
        return choice(Backdoor(), "matching", "The model is a generalized matching as it stands.")
    p = len(columns.columns)
    tall_applies = p <= options.MANY_COLUMNS and all(model.integer)
    without = f"Without {count_of(p, 'column')} the model is a generalized matching"
    if tall_applies and p <= options.FEW_COLUMNS:
        return choice(columns, "tall", f"{without}, and so few are searched quickly.")
    untied = without_ties(model)
    few = columns if untied is model else column_backdoor(untied)
    if all(model.integer) and _are_switches(untied, few):
        what = f"Without {count_of(len(few.columns), 'column')}"
        what += " and the rows that tie single edges to them," * (untied is not model)
        why = "the model is a generalized matching, and they switch its vertices on and off"
        return choice(few, "tall", f"{what} {why}.")
    smallest = least_backdoor(model, poll)
    if tall_applies and _are_wide(model, columns):
        rows_save_little = 2 * (len(smallest.columns) + len(smallest.rows)) > p
        if rows_save_little or 2 * p >= model.columns:
            return choice(columns, "tall", f"{without}, and their ranges are too wide to branch.")
    parts = [(len(smallest.rows), "side row"), (len(smallest.columns), "extra column")]
    found = " and ".join(count_of(number, noun) for number, noun in parts if number)
    if not all(model.integer):
        why = "Some columns are continuous, and branch-and-cut takes those"
    else:
        why = f"The tall method would need {count_of(p, 'extra column')}"
    rest = f"without {found} the rest is a generalized matching" if found else "no row is extra"
    return choice(smallest, "branch-cut", f"{why}; {rest}.")


def backdoor_for(form: StandardForm, method: str, poll: Poll = never) -> Backdoor:
    """The backdoor for a method that the user asked for."""
    if method in ("matching", "tall"):
        return column_backdoor(without_ties(form.model))
    if method == "branch-cut":
        return least_backdoor(form.model, poll)
    return smallest_backdoor(form.model, poll=poll)


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _are_wide(model: Model, extra: Backdoor) -> bool:
    """Half of them, at least."""
    bounds = [(model.lower[j], model.upper[j]) for j in extra.columns]
    wide = [a is None or b is None or b - a > options.NARROW_RANGE for a, b in bounds]
    return 2 * sum(wide) >= len(wide)


def _are_switches(model: Model, extra: Backdoor) -> bool:
    """Most of them, and they are not too many."""
    if (p := len(extra.columns)) > options.TALL_MOST_COLUMNS:
        return False
    return 2 * len({hub.place for hub in hubs_of(model, extra.columns)}) > p


def conclude(model: ArrayModel, control: Control, method: str = "auto") -> Conclusion:
    """Solve any model, and lay out its proof. The control reports in the model's own units."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    if model.blocks:
        from oddcut.pairs.method import solve_blocks, solve_expanded

        search = partial(conclude, method=method)
        generates = method in ("auto", "matching", "branch-cut") and control.start is None
        return (solve_blocks if generates else solve_expanded)(model, control, search)
    try:
        found = run(model, method, control)
    except Stopped:  # before any method could begin
        outcome, answer = Outcome("limit", control.start), Conclusion("limit", method)
    else:
        outcome, backdoor = found.outcome, found.backdoor
        answer = Conclusion(outcome.status, found.method, len(backdoor.columns), len(backdoor.rows))
        if outcome.bound is not None:
            answer.bound = found.form.in_source_units(outcome.bound)
        if outcome.status in ("optimal", "infeasible") or outcome.bound is not None:
            answer.steps = lay_out(found.form.proof)
    answer.point, answer.ray = outcome.point and packed(outcome.point), outcome.ray
    if answer.point is not None and answer.status != "unbounded":
        answer.objective = model.objective(answer.point)
    if answer.status == "optimal":
        answer.bound = answer.objective
    return answer


def run(model: Model, method: str, control: Control) -> Run:
    """Solve a model that has no block."""
    poll = control.patience()
    form = standard_form(model, poll, for_kernel=method in ("auto", "matching"))
    poll()
    return run_method(form, method, control.reporting(form.in_source_units))


def run_method(form: StandardForm, method: str, control: Control) -> Run:
    if method not in ("auto", "matching"):
        return _run(form, backdoor_for(form, method, control.patience()), method, control)
    poll = control.patience()
    if matcher := matcher_for(form):
        outcome = Outcome("infeasible") if form.refuted else solve_matching(form, matcher, control)
        return Run(form, Backdoor(), "matching", outcome)
    analysis = analyze(form, poll)
    poll()
    backdoor = analysis.backdoor
    if method == "matching":
        raise InputError(
            f"the method 'matching' needs integer columns and p = h = 0, but this model has "
            f"p = {len(backdoor.columns)} and h = {len(backdoor.rows)}; use the method 'auto'"
        )
    if form.refuted:
        return Run(form, backdoor, analysis.method, Outcome("infeasible"))
    entrants = _entrants(form.model, analysis)
    if len(entrants) == 1 or control.node_limit is not None:
        return entrants[0].solve(form, control)
    return Race(entrants, form, control).run()


def _entrants(model: Model, analysis: Analysis) -> list[Entrant]:
    """The method of the analysis, and then those that might well beat it."""
    entries, first = len(model.index), analysis.backdoor
    set_up = entries // options.RACE_ENTRIES_PER_SET_UP
    per_lp = 2 + entries // options.RACE_ENTRIES_PER_NODE

    def searching(priced: bool) -> Entrant:
        def solve(form: StandardForm, control: Control) -> Run:
            is_known = analysis.method == "branch-cut"
            backdoor = first if is_known else least_backdoor(form.model, control.patience())
            return _branch_cut_or_algebraic(form, backdoor, control, priced)

        if priced and first.rows and first.columns:  # Most nodes are those of small cores.
            return Entrant(solve, set_up, 1, 1)
        return Entrant(solve, set_up, per_lp, per_lp / options.RACE_CUTS_PER_NODE)

    def tall(extra: Backdoor) -> Entrant:
        per_node = 1 + len(extra.columns) ** 2 // options.RACE_SQUARE_PER_NODE
        per_cut = per_node + entries // options.TALL_ENTRIES_PER_VISIT
        if _are_switches(model, extra):  # A node is one cut, and no LP.
            per_node, per_cut = 1, per_lp // options.RACE_SWITCH_CUTS_PER_NODE
        return Entrant(lambda form, own: _run(form, extra, "tall", own), 0, per_node, per_cut)

    p = len(first.columns)
    if analysis.method == "tall":
        is_sure = p <= options.SURE_COLUMNS or (
            p <= options.FEW_COLUMNS and _are_wide(model, first)
        )
        return [tall(first)] + [searching(True)] * (not is_sure)
    entrants = [searching(True)]
    if first.rows and options.SURE_COLUMNS < p <= options.RACE_MOST_COLUMNS:
        entrants.insert(p <= options.MOST_PRICED_COLUMNS, searching(False))
    if all(model.integer) and len(analysis.columns_only.columns) <= options.RACE_MOST_COLUMNS:
        entrants.append(tall(analysis.columns_only))
    return entrants


def _run(
    form: StandardForm, backdoor: Backdoor, method: str, control: Control, priced: bool = True
) -> Run:
    solve: Callable[..., Outcome] = partial(_branch_cut, priced=priced)
    if form.refuted:
        return Run(form, backdoor, method, Outcome("infeasible"))
    if method == "tall":
        from oddcut.extra_columns import solve_tall as solve
    elif method == "algebraic":
        from oddcut.paper.algebraic import solve_algebraic as solve
    elif method == "graver":
        from oddcut.paper.graver import solve_graver

        solve = partial(solve_graver, oracle=best_step)
    return Run(form, backdoor, method, solve(form, backdoor, control))


def best_step(steps: Model, control: Control, method: str = "auto") -> tuple[Outcome, Proof]:
    """The oracle of Graver augmentation: the other methods find its steps."""
    found = run_method(standard_form(steps), method, control)
    return found.outcome, found.form.proof


def _branch_cut_or_algebraic(
    form: StandardForm, backdoor: Backdoor, control: Control, priced: bool
) -> Run:
    """Prefer an exact proof, and settle for a probabilistic one if the search stalls."""
    from oddcut.paper.algebraic import suits

    if control.node_limit is not None or backdoor.continuous_edges or not suits(form, backdoor):
        return _run(form, backdoor, "branch-cut", control, priced)
    limited = replace(control, node_limit=options.STALL_NODES)
    search = _run(form, backdoor, "branch-cut", limited, priced)
    if search.outcome.status != "limit" or control.should_stop():
        return search
    point = search.outcome.point
    if point is not None and control.suffices(search.outcome.bound, form.model.objective(point)):
        return search
    rest = replace(control, start=point)
    try:
        tried = _run(standard_form(form.source), backdoor, "algebraic", rest)
    except InputError:  # larger than it looked
        return _run(standard_form(form.source), backdoor, "branch-cut", rest, priced)
    return search if tried.outcome.status == "limit" else tried


def _branch_cut(form: StandardForm, backdoor: Backdoor, control: Control, priced: bool) -> Outcome:
    """Solve at trust `exact`, unless the search drifts off along an unbounded column."""
    from oddcut.search.problem import Tally

    tally = Tally(most_drift=options.MOST_DRIFT)
    if inner := simplified(form, backdoor, control.patience()):
        origin, within = inner.origin, inner.origin.control(control)
        if inner.refuted:
            return Outcome("infeasible")
        if matcher := matcher_for(inner):
            return origin.outcome(solve_matching(inner, matcher, within))
        assert inner.backdoor is not None
        inner.commit_for_search()
        outcome = origin.outcome(_price_or_search(inner, inner.backdoor, within, tally, priced))
    else:
        outcome = _price_or_search(form, backdoor, control, tally, priced)
    if not tally.adrift:
        return outcome
    from oddcut.paper.proximity.boxed_search import search_within_box

    form.scope = standard_form(form.source).scope  # The box needs the bounds as they were.
    improve = partial(_improve, start=outcome.point, tally=Tally(tally.solved))
    if backdoor.continuous_edges:
        backdoor = smallest_backdoor(form.model, poll=control.patience())
    return search_within_box(form, backdoor, control, outcome.point, improve)


def simplified(form: StandardForm, backdoor: Backdoor, poll: Poll) -> StandardForm | None:
    """After row operations, which go into the proof, with its backdoor; None if there are none."""
    from oddcut.presolve.row_operations import with_rows_moved
    from oddcut.presolve.substitution import without_slacks

    if (inner := without_slacks(form, poll)) is None:
        return with_rows_moved(replace(form, origin=Origin()), backdoor, poll)
    inner.backdoor = Backdoor() if inner.refuted else least_backdoor(inner.model, poll)
    return with_rows_moved(inner, inner.backdoor, poll) or inner


def _price_or_search(
    form: StandardForm, backdoor: Backdoor, control: Control, tally: Tally, priced: bool
) -> Outcome:
    """Try to price the side rows out, then the equations alone, and then the general search."""
    from oddcut.search.equations import close_by_equations
    from oddcut.search.problem import Problem

    problem = Problem.of(form, None if backdoor.continuous_edges else backdoor)

    @cache
    def is_refuted() -> bool:
        return control.start is None and close_by_equations(problem, control.should_stop)

    if priced and (outcome := solve_priced(form, backdoor, control, is_refuted)):
        return outcome
    return (
        Outcome("infeasible") if is_refuted() else _improve(problem, control, control.start, tally)
    )


def solve_priced(
    form: StandardForm, backdoor: Backdoor, control: Control, is_refuted: Callable[[], bool]
) -> Outcome | None:
    """The verdict, or None, with no bound or split recorded, where the general search is better.

    `is_refuted` tries to close the proof by the equations alone. That takes a while, so it is asked
    only if no point turns up.
    """
    model, sides = form.model, backdoor.rows
    vertices = len(rows_of_length(model.start, 1, model.columns)) - len(sides)
    if backdoor.continuous_edges or not 0 < len(sides) <= options.MOST_SIDE_ROWS:
        return None
    is_large = model.columns >= max(
        options.FEWEST_COLUMNS, options.COLUMNS_PER_SIDE_ROW * len(sides)
    )
    if not is_large and vertices < max(
        options.FEWEST_VERTICES, options.VERTICES_PER_SIDE_ROW * len(sides)
    ):
        return None
    from oddcut.side_rows.method import extra_columns_of, has_whole_bounds, price_and_search

    extra = extra_columns_of(model, backdoor)
    if extra and (len(extra) > options.RACE_MOST_COLUMNS or not has_whole_bounds(model)):
        return None
    if not all(model.integer[j] for j in extra):
        return None
    return price_and_search(form, sides, extra, control, is_refuted, search_core)


def _improve(
    problem: Problem, control: Control, start: list[Number] | None, tally: Tally
) -> Outcome:
    """Search for something better than a known point, if any, and fall back on that point."""
    best = None if start is None else problem.model.objective(start)
    return _search(problem, control, best, start, options.NATIVE_WORK, tally).or_point(start)


def search_core(
    problem: Problem, control: Control, best: Number | None, hint: list[Number] | None
) -> Outcome:
    from oddcut.search.problem import Tally

    return _search(problem, control, best, hint, options.NATIVE_WORK_ON_CORES, Tally())


def _search(
    problem: Problem,
    control: Control,
    best: Number | None,
    hint: list[Number] | None,
    work: int,
    tally: Tally,
) -> Outcome:
    """As `search.engine.search`, which takes over once the native search has done its `work`.

    That one needs neither NumPy nor HiGHS, whose imports alone take longer than most searches.
    """
    model, point = problem.model, None
    tally.attained = hint is not None and model.objective(hint) == best
    if model.rows * model.columns <= options.MOST_NATIVE_ENTRIES and all(model.integer):
        from oddcut.search.small_search import search_natively

        small = replace(problem, model=listed(model))
        outcome = search_natively(small, control, best, work, tally)
        if outcome.status != "limit" or outcome.bound is not None:
            return outcome
        if work > options.NATIVE_WORK and control.should_stop():  # A core's bound is known.
            return outcome
        if (point := outcome.point) is not None:
            best, hint = model.objective(point), point
    from oddcut.search import engine

    return engine.search(problem, control, best, hint, tally).or_point(point)
