"""Finite bounds for every column, with their proof. Narrow bounds make small gadgets."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from oddcheck.errors import InputError
from oddcheck.model import Model
from oddcheck.numbers import quote
from oddcut.control import Stopped
from oddcut.presolve.backdoor import Backdoor
from oddcut.presolve.propagation import Bounds, propagate, rows_of
from oddcut.presolve.standard_form import StandardForm

if TYPE_CHECKING:
    from oddcut.paper.proximity.box import ProximityBox


def first_continuous(model: Model) -> int | None:
    """A continuous column, but for one that is fixed and in no row: an objective's constant."""
    used = set() if all(model.integer) else set(model.index)
    for j, integer in enumerate(model.integer):
        if not integer and (
            j in used or model.lower[j] is None or model.lower[j] != model.upper[j]
        ):
            return j
    return None


def require_integer(model: Model, user: str) -> None:
    if (j := first_continuous(model)) is not None:
        name = quote(model.column_names[j])
        raise InputError(f"{user} needs integer columns, but {name} is continuous")


def narrower_box(
    form: StandardForm, backdoor: Backdoor, box: Bounds, stop: Callable[[], bool] | None = None
) -> ProximityBox | None:
    """What the proximity theorem says within a box, unless it would leave the box as it is."""
    from oddcut.paper.proximity import find_box

    widths = list(filter(None, map(box.width, range(form.model.columns))))
    if not box.is_infinite() and max(widths, default=0) <= 8 * len(widths):  # the least radius
        return None
    found = find_box(form, backdoor, box.lower, box.upper, stop)
    return None if (found.lower, found.upper) == box else found


def finite_bounds(
    form: StandardForm, narrower: Callable[[Bounds], ProximityBox | None]
) -> Bounds | None:
    """What the rows imply, within the proximity box if `narrower` gives one, proved at the root.

    None if the proof has been closed instead.
    """
    rows, box = rows_of(form.model, form.facts), Bounds(form.model.lower, form.model.upper).copy()
    if not propagate(form.scope, rows, box):
        return None
    if (proximity := narrower(box)) is None:
        return box
    if proximity.status == "limit":
        raise Stopped
    proximity.record(form.scope)
    box = Bounds(proximity.lower, proximity.upper).copy()
    return box if proximity.status != "infeasible" and propagate(form.scope, rows, box) else None
