"""Binary columns that switch a vertex on, as in facility location."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from oddcheck.model import Model
from oddcheck.numbers import Number
from oddcut import options
from oddcut._native import rows_of_length
from oddcut.control import Poll, polled
from oddcut.model.matrix import emptied, submatrix
from oddcut.model.vectors import absent, joined, repeated, take, where
from oddcut.presolve.propagation import Bounds, rows_of
from oddcut.presolve.restatement import Restatement
from oddcut.presolve.standard_form import StandardForm


class Hub(NamedTuple):
    """A row that says `sum of x <= capacity * switch`, where no x is negative."""

    row: int
    place: int  # of the switch among the extra columns
    sign: int  # of the row's entries in x
    capacity: int


def hubs_of(model: Model, extra: Sequence[int]) -> list[Hub]:
    """Some that share no x. Python sees only the rows with one extra column, a binary one."""
    start, places, values = map(list, submatrix(model, range(model.rows), extra))
    is_binary = [(model.lower[j], model.upper[j]) == (0, 1) for j in extra]
    hubs, taken = [], set[int]()
    for i, (first, end) in enumerate(pairwise(start)):
        if end == first + 1 and is_binary[place := places[first]]:
            sign, terms = -1 if values[first] > 0 else 1, dict(zip(*model.row(i)))
            capacity = abs(terms.pop(extra[place]))
            if (
                (model.row_upper if sign > 0 else model.row_lower)[i] == 0
                and set(terms.values()) == {sign}
                and set(take(model.lower, list(terms))) == {0}
                and taken.isdisjoint(terms)
            ):
                hubs.append(Hub(i, place, sign, capacity))
                taken.update(terms)
    return hubs


def with_tight_bounds(form: StandardForm, poll: Poll) -> StandardForm:
    """With what each row says of its columns. A switch ties an edge only by its upper bound."""
    model = form.model
    if not absent(model.upper) and not where(model.upper, 1, repeated(1, model.columns)):
        return form
    work = Restatement(form, poll, range(model.rows), with_costs=False)
    for row in polled(work.rows.values(), poll):
        found = work.bounds.tightened(row)
        if found and not (found[0].keys() & found[1].keys()):  # So no bounds cross.
            work.tighten(row)
    lower, upper = map(joined, work.bounds)
    return replace(form, model=replace(model, lower=lower, upper=upper))


def without_ties(model: Model) -> Model:
    """With the rows `x <= most * switch` emptied, where a hub and the other rows imply them.

    They serve a linear program, but make x too heavy. The whole points stay the same, so this needs
    no proof.
    """
    pairs = rows_of_length(model.start, 2, 2)
    ties: dict[int, tuple[int, int, Number]] = {}  # by row: x, the switch, and the most
    for sign, side, other in (
        (1, model.row_upper, model.row_lower),
        (-1, model.row_lower, model.row_upper),
    ):
        rows = take(pairs, absent(take(other, pairs)))
        for i in take(rows, where(take(side, rows), 0, repeated(0, len(rows)))):
            (b, switch), (a, x) = sorted((sign * a, j) for j, a in zip(*model.row(i)))
            if b < 0 < a:
                ties[i] = x, switch, -b // a
    switches = sorted({switch for _, switch, _ in ties.values()})
    if not 0 < len(switches) <= options.TALL_MOST_COLUMNS or not all(model.integer):
        return model
    rest = emptied(model, list(ties))
    owner = {
        x: switches[hub.place] for hub in hubs_of(rest, switches) for x in rest.row(hub.row)[0]
    }
    ties = {i: tie for i, tie in ties.items() if owner.get(tie[0]) == tie[1]}
    bounds = Bounds(model.lower, model.upper).copy()

    def implied() -> list[int]:
        uppers = ((i, bounds.upper[x], most) for i, (x, _, most) in ties.items())
        return [i for i, upper, most in uppers if upper is not None and upper <= most]

    for row in rows_of(rest, range(rest.rows)) if len(implied()) < len(ties) else ():
        bounds.take(bounds.tightened(row) or ({}, {}))
    return emptied(model, implied()) if ties else model
