"""The method for h = 0: a search in y, whose cuts come from the matching kernel."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcut import options
from oddcut.control import Control, Outcome, Stopped, finite
from oddcut.extra_columns.certify import Writer
from oddcut.extra_columns.master import Master
from oddcut.extra_columns.oracle import MatchingOracle
from oddcut.extra_columns.search import CellSearch
from oddcut.extra_columns.sharing import TallTeam
from oddcut.extra_columns.subproblem import Subproblem
from oddcut.extra_columns.tree import Box, Cell
from oddcut.model.vectors import absent
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.standard_form import StandardForm
from oddcut.presolve.switches import Hub, hubs_of, with_tight_bounds, without_ties


def _objection(model: Model, backdoor: Backdoor) -> str | None:
    if backdoor.rows:
        return "takes no side rows"
    if not all(model.integer):  # A continuous column has no parity classes.
        name = model.column_names[model.integer.index(False)]
        return f"needs integer columns, but {name!r} is continuous"
    if (p := len(backdoor.columns)) > options.TALL_MOST_COLUMNS:
        return f"takes at most {options.TALL_MOST_COLUMNS} extra columns, but this model has {p:,}"
    return None


def solve_tall(form: StandardForm, backdoor: Backdoor, control: Control) -> Outcome:
    form = replace(form, model=(model := without_ties(form.model)))
    if objection := _objection(model, backdoor):
        raise InputError(f"the method 'tall' {objection}; use the method 'branch-cut'")
    try:
        if hubs_of(model, backdoor.columns):
            form = with_tight_bounds(form, control.patience())
            model = form.model
        is_bounded = not absent(model.lower) and not absent(model.upper)
        hubs = hubs_of(model, backdoor.columns) if is_bounded else []
        master = _master(model, backdoor, control, hubs)
        ray = None if is_bounded else master.find_ray()
    except Stopped:
        return Outcome("limit", control.start)
    if ray is not None:  # Then any point will do, but there may be none.
        model = replace(model, cost=[0] * model.columns)
        master = _master(model, backdoor, replace(control, progress=None))
    if control.start is not None:
        master.start_from(model.objective(control.start), control.start)
    master.within_gap = True
    assert form.whole_cutoff is not None
    new_writer = partial(Writer, form, master.subproblem, master.pool.cuts, form.whole_cutoff)
    box = Box(master.subproblem.y_lower, master.subproblem.y_upper) if hubs else None
    search, writer = CellSearch(master, [Cell(box=box)]), new_writer()
    if ray is None or master.point is None:
        with suppress(Stopped):
            _explore(search, writer, master.control)

    point, (leaves, bound) = master.point, search.proved()
    if ray is not None and point is not None:
        return Outcome("unbounded", point, ray)
    if bound == -math.inf or (ray is not None and bound < math.inf):
        return Outcome("limit", point)
    if leaves[: len(search.leaves)] != search.leaves:  # only the top of the tree
        writer = new_writer()
    writer.close(leaves[writer.written :], bound)
    if bound < master.best:
        return Outcome("limit", point, bound=bound)
    return Outcome("infeasible" if point is None else "optimal", point)


def _master(model: Model, backdoor: Backdoor, control: Control, hubs: Sequence[Hub] = ()) -> Master:
    rest = Subproblem(model, backdoor.columns, hubs)
    return Master(rest, MatchingOracle(rest, control), control, rest.first_cuts())


def _explore(search: CellSearch, writer: Writer, control: Control) -> None:
    master, team = search.master, TallTeam(search, writer)
    limit = math.inf if control.node_limit is None else control.node_limit
    while search.bound < master.goal and search.visits < limit:
        if not team.advance(limit - search.visits):
            search.visit()
        if control.progress is not None:
            control.report(finite(master.best), finite(search.bound), search.visits)
    if search.bound < master.best:
        team.finish()
