"""Binary columns that switch a vertex on, as in facility location."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from oddcheck.model import Model
from oddcut.control import Poll, polled
from oddcut.model.matrix import submatrix
from oddcut.model.vectors import absent, joined, repeated, take, where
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
